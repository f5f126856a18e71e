using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>
/// What a coarse sample of the plane shows before any tile is computed. The sample depends on the plane alone, so every
/// shard and every resumed run finds the same.
/// </summary>
/// <param name="IsOverfull">Whether the sample alone has too many attractors, so that no tile need tell them apart.</param>
/// <param name="Traps">On a plane of initial values, what stops orbits early.</param>
/// <param name="Atlas">On a plane of two parameters, the series.</param>
internal sealed record Preview(bool IsOverfull, TrapSet? Traps = null, SeriesAtlas? Atlas = null)
{
    private const int Side = 32;

    /// <summary>With one parameter axis the sample is a few whole lines, which is enough to see a continuum.</summary>
    private const int Lines = 4, CellsOfLine = 128;

    /// <summary>A plane of no more cells is done sooner than its preview.</summary>
    private const int SmallPlane = 64 * 64;

    public static Preview Of(BasinPlane plane, OrbitClassifier classifier, Tracer tracer, IDevice device, CancellationToken cancellationToken)
    {
        if (plane.ParameterAxes < 2 && plane.Plane.Cells <= SmallPlane)
        {
            return new Preview(false);
        }

        (int across, int down) = plane.ParameterAxes != 1 ? (Side, Side) : plane.AlongX ? (Lines, CellsOfLine) : (CellsOfLine, Lines);
        double[] xs = Spread(plane.Plane.X, across, 0.38), ys = Spread(plane.Plane.Y, down, 0.71);
        double[][] inputs = [[.. ys.SelectMany(_ => xs)], [.. ys.SelectMany(y => xs.Select(_ => y))]];
        OrbitEnd[] ends = [.. classifier.Classify(device, inputs, cancellationToken).Select((orbit, i) => OrbitEnd.Of([inputs[0][i], inputs[1][i]], orbit))];
        if (plane.ParameterAxes == 2)
        {
            var atlas = SeriesAtlas.Of(tracer, device, xs, ys, ends, cancellationToken);
            return new Preview(atlas is null, Atlas: atlas);
        }

        Dictionary<int, Census> lines = [];
        List<KnownAttractor> found = [];
        foreach ((int i, OrbitEnd end) in ends.Index().Where(orbit => OrbitEnd.IsAttractor(orbit.Item.Label.Mode)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            int line = plane.LineOf(i % xs.Length, i / xs.Length);
            Census census = lines[line] = lines.GetValueOrDefault(line) ?? new Census(tracer, plane.Limit);
            if (census.Identify(end, out _) is not (>= 0 and int attractor))
            {
                return new Preview(true);
            }

            found.Add(census.Attractors[attractor]);
        }

        KnownAttractor[] largestFirst = [.. found.CountBy(attractor => attractor).OrderByDescending(count => count.Value).Select(count => count.Key)];
        TrapSet? traps = plane.ParameterAxes == 0 ? new TrapSet(classifier, tracer, largestFirst, cancellationToken) : null;
        return new Preview(false, traps is { Catches.Count: > 0 } ? traps : null);
    }

    /// <summary>The centres of up to so many evenly spaced cells. The two axes' shifts keep the sample off the diagonals, which are often invariant.</summary>
    private static double[] Spread(Axis axis, int most, double shift)
    {
        int count = Math.Min(most, axis.Size);
        return [.. Enumerable.Range(0, count).Select(i => axis.Centre((int)((i + shift) * axis.Size / count)))];
    }
}
