using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The greatest magnitude of each state on the orbits from the model's initial state.</summary>
/// <param name="Early">In the first steps.</param>
/// <param name="Settled">After the transient, on the orbits that do not run away.</param>
/// <param name="Peak">The same with outbreaks, which are so far above the usual values that they say nothing of the units.</param>
internal sealed record OrbitSizes(double[] Early, double[] Settled, double[] Peak)
{
    private const int Steps = 400, FirstSteps = 3;

    /// <summary>The factor above the initial value and the median from which a value is an outbreak.</summary>
    private const double Outbreak = 100;

    /// <summary>The most that the first steps add to the size, since they may be the start of a divergence.</summary>
    private const double FirstGrowth = 10;

    /// <param name="host">The map.</param>
    /// <param name="samples">Values of its inputs.</param>
    public static OrbitSizes Of(HostMap host, IReadOnlyList<double[]> samples)
    {
        var sizes = new OrbitSizes(new double[host.States], new double[host.States], new double[host.States]);
        foreach (double[] inputs in samples)
        {
            List<double[]> orbit = [host.Start(inputs)];
            for (int n = host.Map.FirstStep; orbit.Count < Math.Max(Steps, 4 * host.Map.Forcing); n = host.After(n))
            {
                orbit.Add(new double[host.States]);
                host.Step(orbit[^2], n, inputs, orbit[^1]);
            }

            double[][] series = [.. Enumerable.Range(0, host.States).Select(i => orbit.Select(point => Math.Abs(point[i])).ToArray())];
            int half = orbit.Count / 2;
            bool runsAway = series.Any(values => !values.All(double.IsFinite))
                || series.Max(values => values[half..].Max()) > 2 * series.Max(values => values[..half].Max());
            foreach ((int i, double[] values) in series.Index())
            {
                double first = values.FirstOrDefault(value => value > 0 && double.IsFinite(value));
                double early = values[..FirstSteps].Where(double.IsFinite).DefaultIfEmpty().Max();
                sizes.Early[i] = Math.Max(sizes.Early[i], Math.Min(early, FirstGrowth * first));
                if (!runsAway)
                {
                    double[] late = values[half..];
                    Array.Sort(late);
                    sizes.Settled[i] = Math.Max(sizes.Settled[i], Math.Min(late[^1], Outbreak * Math.Max(first, late[late.Length / 2])));
                    sizes.Peak[i] = Math.Max(sizes.Peak[i], late[^1]);
                }
            }
        }

        return sizes;
    }
}
