using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The ranges in which a search starts. They also give each state its unit, so that no tolerance depends on the model's.</summary>
internal sealed record StateBox
{
    /// <summary>No solution is followed further from the origin, in units of the ranges or of the orbits' peaks.</summary>
    public const double Horizon = 1000;

    /// <summary>A chosen range is at least so many times as large as what it must hold.</summary>
    public const double Headroom = 4;

    private const double Slack = 1e-9;

    private readonly HostMap host;
    private readonly StateRange?[] known;
    private readonly double[] sizes, peaks;

    /// <param name="host">The map.</param>
    /// <param name="known">The range of each state that has one.</param>
    /// <param name="sizes">For each other state, a magnitude that its range must hold.</param>
    /// <param name="peaks">For each other state, a magnitude to which it must be followed.</param>
    public StateBox(HostMap host, StateRange?[] known, double[] sizes, double[] peaks)
    {
        (this.host, this.known, this.sizes, this.peaks) = (host, known, sizes, peaks);
        Ranges = [.. known.Select((range, i) => range ?? Around(host.Map.States[i].Name, sizes[i]))];
        Scales = Array.ConvertAll(Ranges, ScaleOf);
        Reach = [.. Scales.Select((scale, i) => Horizon * (IsChosen(i) ? Math.Max(scale, peaks[i]) : scale))];
    }

    public StateRange[] Ranges { get; private init; }

    public double[] Scales { get; init; }

    /// <summary>The magnitude of each state up to which solutions are followed.</summary>
    public double[] Reach { get; init; }

    /// <summary>Whether the user narrowed the search, so that attractors outside the ranges are not wanted.</summary>
    public bool Confines { get; init; }

    /// <summary>Says which ranges were chosen here, if any.</summary>
    public IReadOnlyList<string> Notes => !known.Contains(null) ? [] :
    [
        "Where the model gives no range, one was chosen from the sizes of its orbit and fixed points: "
            + string.Join(", ", Ranges.Where((_, i) => IsChosen(i))
                .Select(range => FormattableString.Invariant($"{range.State} in {range.Low:g6}:{range.High:g6}")))
            + ". A range from 0 keeps a state non-negative.",
    ];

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

    /// <summary>Whether a state's range was chosen for it.</summary>
    public bool IsChosen(int state) => known[state] is null;

    public bool IsAngle(int state) => host.Map.States[state].Modulus is not null;

    /// <summary>Whether a state cannot be negative, which a range from 0 says.</summary>
    public bool IsAmount(int state) => known[state] is { Low: 0 } && !IsAngle(state);

    /// <summary>The greatest share of the way to the end of its range that a state of a point has gone from 0. Angles do not count.</summary>
    public double Share(double[] point, bool chosenOnly = false) => point.Select((value, i) =>
        IsAngle(i) || (chosenOnly && !IsChosen(i)) ? 0 : Math.Abs(value) / Math.Max(-Ranges[i].Low, Ranges[i].High)).Max();

    /// <summary>The box whose chosen ranges, shrunk by a factor, are widened to hold some points.</summary>
    public StateBox Holding(double[][] points, double shrink) => new(
        host, known, [.. sizes.Select((size, i) => points.Select(point => Math.Abs(point[i])).Append(shrink * size).Max())], peaks)
    {
        Confines = Confines,
    };

    /// <summary>The part of the box that has the size of a point within it. States that are 0 there shrink like the largest.</summary>
    public StateBox Around(double[] point)
    {
        StateRange[] ranges = [.. Ranges.Select((range, i) =>
        {
            StateRange near = Around(range.State, point[i] != 0 ? Math.Abs(point[i]) : Share(point) * Scales[i]);
            near = near with { Low = Math.Max(near.Low, range.Low), High = Math.Min(near.High, range.High) };
            return IsAngle(i) || near.Low >= near.High ? range : near;
        })];
        return this with { Ranges = ranges, Scales = Array.ConvertAll(ranges, ScaleOf) };
    }

    /// <summary>Whether a point is in the box, its faces included.</summary>
    /// <param name="point">The point.</param>
    /// <param name="moduli">The circle of each angle, and 0 for the other states.</param>
    /// <param name="givenOnly">Whether the ranges that were chosen do not count.</param>
    public bool Contains(ReadOnlySpan<double> point, double[] moduli, bool givenOnly = false)
    {
        for (int i = 0; i < point.Length; i++)
        {
            double half = (Ranges[i].High - Ranges[i].Low) / 2;
            if (!(givenOnly && IsChosen(i))
                && Math.Abs(HostMap.Difference(point[i], Ranges[i].Low + half, moduli[i])) > half + (Slack * Scales[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a point that is exact in its own units is within the given ranges.</summary>
    public bool Admits(double[] point, double[] moduli) =>
        Contains(point, moduli, givenOnly: true) && !point.Where((value, i) => value < 0 && IsAmount(i)).Any();

    /// <summary>
    /// Whether a solution may be followed to a point. It may leave the box, which is drawn for one set of parameters, but an
    /// amount stays non-negative.
    /// </summary>
    public bool Allows(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if (point[i] < -Slack * Scales[i] && IsAmount(i))
            {
                return false;
            }
        }

        return IsWithinReach(point);
    }

    public bool IsWithinReach(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if (Math.Abs(point[i]) > Reach[i] && !IsAngle(i))
            {
                return false;
            }
        }

        return true;
    }

    private static double ScaleOf(StateRange range) => Math.Max(range.High - range.Low, Math.Max(-range.Low, range.High));

    private static StateRange Around(string state, double size)
    {
        double reach = size is > 1e-300 and < 1e300 ? double.Exp10(Math.Ceiling(Math.Log10(Headroom * size))) : 10;
        return new StateRange(state, -reach, reach);
    }
}
