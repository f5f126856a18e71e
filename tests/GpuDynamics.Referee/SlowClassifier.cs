namespace GpuDynamics.Referee;

/// <summary>
/// Labels a start by brute force: it iterates until the orbit repeats or fails, and otherwise measures the exponent over
/// two long legs. It then does so again from nudged starts, and scores the start only if all agree.
/// </summary>
/// <param name="Steps">The length of an orbit that neither repeats nor fails; at least 10,000.</param>
public sealed record SlowClassifier(int Steps = 300_000)
{
    private const int FirstLeg = 128, LongestPeriod = 4096;

    /// <summary>Errors magnified by e²⁰ take a rounding to 10⁻⁷, from where it may decide the orbit's fate.</summary>
    private const double SensitiveStretch = 20;

    /// <summary>Were two fates equally likely, all of 16 nudged starts would share the first one once in 65,000 cells.</summary>
    private const int NudgesIfSensitive = 16, NudgesOtherwise = 2;

    private const double Nudge = 1e-12;

    /// <summary>The growth of errors over a leg: above the first it is chaos, and below the second it is none.</summary>
    private const double ChaoticGrowth = 15, NoGrowth = 0.1;

    /// <summary>On an invariant curve two legs cover the same range, to this share of it.</summary>
    private const double SameRange = 1e-3;

    /// <summary>A start is not scored if it is still chaotic after this many steps and then settles on something else.</summary>
    public int LongTransient { get; init; } = 3000;

    /// <summary>The rulings at the centres of a square of cells, lowest row first.</summary>
    public Ruling[] Classify(PlainPlane plane, int size) =>
        [.. Enumerable.Range(0, size * size).AsParallel().AsOrdered().Select(cell => Classify(plane.MapAt(cell, size)))];

    public Ruling Classify(PlainMap map)
    {
        var walk = new Walk(map, [.. map.States.Select(state => state.Start)]);
        Ruling ruling = Follow(map, walk, Steps);
        if (!ruling.IsScored)
        {
            return ruling;
        }

        // The long orbit has shown that chaos or a curve lasts. A short one shows whether a nudged start ends elsewhere.
        bool aperiodic = ruling.Label[0] is 'C' or 'Q';
        int nudges = walk.GreatestStretch > SensitiveStretch && ruling.Label[0] != 'C' ? NudgesIfSensitive : NudgesOtherwise;
        var random = new Random(1);
        for (int trial = 0; trial < nudges; trial++)
        {
            var nudged = new Walk(map, [.. map.States.Select(state => Nudged(state, Nudge * ((2 * random.NextDouble()) - 1)))]);
            Ruling? other = aperiodic ? Settle(map, nudged, LongTransient) : Follow(map, nudged, Steps);
            if (other is not null && other.Label != ruling.Label)
            {
                return other.IsScored ? Ruling.Unscored($"{ruling.Label}, but {other.Label} from a nudged start") : other;
            }
        }

        return ruling;
    }

    private static double Nudged(State state, double share) => state.Start + (state.IsLogarithm ? share : share * state.Start);

    private Ruling Follow(PlainMap map, Walk walk, int steps)
    {
        Ruling ruling = Settle(map, walk, steps / 3) ?? Measure(map, walk, steps / 3);
        bool wasChaotic = walk.GreatestStretch > SensitiveStretch && walk.StretchedUntil > LongTransient;
        return wasChaotic && ruling.IsScored && ruling.Label[0] != 'C'
            ? Ruling.Unscored($"{ruling.Label}, after chaos until step {walk.StretchedUntil}")
            : ruling;
    }

    /// <summary>Follows the orbit through legs of doubling length. Null if it neither repeats nor fails.</summary>
    private static Ruling? Settle(PlainMap map, Walk walk, int steps)
    {
        Ruling? ruling = null;
        while (ruling is null && walk.Steps < steps)
        {
            walk.Go(Math.Min(Math.Max(FirstLeg, walk.Steps), steps - walk.Steps));
            ruling = Ending(map, walk);
        }

        return ruling;
    }

    private static Ruling? Ending(PlainMap map, Walk walk) =>
        walk.Failure is { } failure ? new Ruling(failure) : CycleSearch.From(map, walk, Math.Min(walk.Steps / 2, 2 * LongestPeriod));

    private static Ruling Measure(PlainMap map, Walk walk, int steps)
    {
        // Sinking logarithms are left out of the twin: their exponent is zero, and would hide a negative one.
        double[] before = walk.Point;
        Leg lead = walk.Go(steps / 8);
        walk.Ignore([.. map.States.Select((state, i) => CycleSearch.IsDying(state, before[i], walk.Point[i], lead.High[i]))]);
        Leg first = walk.Go(steps);
        if (Ending(map, walk) is { } early)
        {
            return early;
        }

        Leg second = walk.Go(steps);
        return Ending(map, walk) ?? (CycleSearch.IsHeld(map, walk, LongestPeriod)
            ? Ruling.Unscored("rounding holds the orbit on a cycle that repels")
            : Aperiodic(map, lead, first, second, steps));
    }

    private static Ruling Aperiodic(PlainMap map, Leg lead, Leg first, Leg second, int steps)
    {
        int[] states = [.. Enumerable.Range(0, map.States.Length)];
        if (states.Any(i => map.States[i].IsLogarithm && !Dead(i) && !Recurs(i)) || map.Group.Any(i => !Dead(i) && !Present(i)))
        {
            return Ruling.Unscored("a population neither recurs nor dies out");
        }

        string extinct = map.Group.Length > 0 && map.Group.All(Dead) ? "/0" : "";
        double exponent = (first.Growth + second.Growth) / (2 * steps);
        if (Math.Min(first.Growth, second.Growth) > ChaoticGrowth)
        {
            return new Ruling("C" + extinct, Exponent: exponent);
        }

        bool neutral = Math.Max(Math.Abs(first.Exponent), Math.Abs(second.Exponent)) * steps < NoGrowth;
        return neutral && states.All(i => Dead(i) || Steady(i))
            ? new Ruling("Q" + extinct, Exponent: second.Exponent)
            : Ruling.Unscored(FormattableString.Invariant($"no cycle, and the exponents {first.Exponent:G3} and {second.Exponent:G3}"));

        bool Dead(int i) => map.States[i].IsLogarithm
            ? double.IsNegativeInfinity(second.High[i])
                || (second.High[i] < first.High[i] && first.High[i] < Math.Min(lead.High[i], CycleSearch.NegligibleLogarithm))
            : CycleSearch.Size(map.States[i], second, i) < CycleSearch.Zero;

        bool Recurs(int i) => Math.Min(first.High[i], second.High[i]) > Math.Log(CycleSearch.Present);

        bool Present(int i) => CycleSearch.Size(map.States[i], second, i) > CycleSearch.Present;

        bool Steady(int i) =>
            Math.Abs(second.High[i] - first.High[i]) + Math.Abs(second.Low[i] - first.Low[i])
            <= (SameRange * (second.High[i] - second.Low[i])) + CycleSearch.Zero;
    }
}
