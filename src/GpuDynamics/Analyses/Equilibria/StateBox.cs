using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The ranges in which a search starts. They also give each state its unit, so that no tolerance depends on the model's.</summary>
internal sealed class StateBox
{
    /// <summary>No solution is followed further from the origin, in units of <see cref="Scales"/>.</summary>
    public const double Horizon = 1000;

    private const double Slack = 1e-9;

    private readonly bool[] isAngle;

    /// <param name="model">The model, whose ranges are used.</param>
    /// <param name="given">Ranges that take their place.</param>
    /// <param name="host">The model's map.</param>
    /// <param name="samples">Values of the map's inputs, whose orbits suggest a range for a state that has none.</param>
    public StateBox(Model model, IReadOnlyList<StateRange> given, HostMap host, IReadOnlyList<double[]> samples)
    {
        StateRange?[] known = Known(model, given);
        double[] sizes = known.Contains(null) ? Sizes(host, samples) : [];
        Ranges = [.. known.Select((range, i) => range ?? Around(model.States[i], sizes[i]))];
        Scales = [.. Ranges.Select(range => Math.Max(range.High - range.Low, Math.Max(-range.Low, range.High)))];
        isAngle = [.. host.Map.States.Select(state => state.Modulus is not null)];
        string[] chosen = [.. Ranges.Where((_, i) => known[i] is null).Select(range => FormattableString.Invariant($"{range.State} in {range.Low}:{range.High}"))];
        Notes = chosen.Length == 0 ? [] :
        [
            $"Where the model gives no range, one was chosen from the size of its orbit: {string.Join(", ", chosen)}. A range from 0 keeps a state non-negative.",
        ];
    }

    public StateRange[] Ranges { get; }

    public double[] Scales { get; }

    /// <summary>Says which ranges were chosen here, if any.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The range of each state that the settings or the model give.</summary>
    /// <exception cref="InputException">A given range is empty, repeated or not that of a state.</exception>
    public static StateRange?[] Known(Model model, IReadOnlyList<StateRange> given)
    {
        var named = new Dictionary<string, StateRange>();
        foreach (StateRange range in given)
        {
            string name = new Axis(model.DeclaredName(range.State), range.Low, range.High, 1).Name;
            if (!model.States.Contains(name))
            {
                throw new InputException($"A search runs over the ranges of states, but '{name}' is a parameter.");
            }

            if (!named.TryAdd(name, range with { State = name }))
            {
                throw new InputException($"'{name}' is given two ranges.");
            }
        }

        return [.. model.States.Select(name =>
            named.GetValueOrDefault(name) ?? (model.RangeOf(name) is (double low, double high) ? new StateRange(name, low, high) : null))];
    }

    /// <summary>Whether a point is in the box, its faces included.</summary>
    /// <param name="point">The point.</param>
    /// <param name="moduli">The circle of each angle, and 0 for the other states.</param>
    public bool Contains(ReadOnlySpan<double> point, double[] moduli)
    {
        for (int i = 0; i < point.Length; i++)
        {
            double half = (Ranges[i].High - Ranges[i].Low) / 2;
            if (Math.Abs(HostMap.Difference(point[i], Ranges[i].Low + half, moduli[i])) > half + (Slack * Scales[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether a solution may be followed to a point. It may leave the box, which is drawn for one set of parameters, but a
    /// state whose range starts at 0 is an amount, and stays non-negative.
    /// </summary>
    public bool Allows(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if (!isAngle[i] && (Math.Abs(point[i]) > Horizon * Scales[i] || (Ranges[i].Low == 0 && point[i] < -Slack * Scales[i])))
            {
                return false;
            }
        }

        return true;
    }

    private static StateRange Around(string state, double size)
    {
        double reach = size is > 1e-300 and < 1e300 ? double.Exp10(Math.Ceiling(Math.Log10(4 * size))) : 10;
        return new StateRange(state, -reach, reach);
    }

    /// <summary>The greatest magnitude of each state on the orbits; of one that runs away, only the first steps count.</summary>
    private static double[] Sizes(HostMap host, IReadOnlyList<double[]> samples)
    {
        const int steps = 400, firstSteps = 3;
        var sizes = new double[host.States];
        foreach (double[] inputs in samples)
        {
            List<double[]> orbit = [host.Start(inputs)];
            for (int n = host.Map.FirstStep; orbit.Count < steps; n = host.After(n))
            {
                orbit.Add(new double[host.States]);
                host.Step(orbit[^2], n, inputs, orbit[^1]);
            }

            bool runsAway = !(Largest(orbit[(steps / 2)..]) <= 2 * Largest(orbit[..(steps / 2)])) || !double.IsFinite(Largest(orbit));
            foreach (double[] point in orbit.Take(runsAway ? firstSteps : steps))
            {
                sizes = [.. sizes.Zip(point, (size, value) => double.IsFinite(value) ? Math.Max(size, Math.Abs(value)) : size)];
            }
        }

        return sizes;

        static double Largest(List<double[]> points) => points.SelectMany(point => point).Aggregate(0.0, (most, value) => Math.Max(most, Math.Abs(value)));
    }
}
