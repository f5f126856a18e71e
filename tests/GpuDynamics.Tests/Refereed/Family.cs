using GpuDynamics.Orbits;
using GpuDynamics.Referee;
using GpuDynamics.Tests.Modes;

namespace GpuDynamics.Tests.Refereed;

/// <summary>A plane of maps, written once for the product and once for the referee.</summary>
internal sealed record Family(Model Model, Interval X, Interval Y, Func<double, double, PlainMap> Map)
{
    /// <summary>The referee's budget: twelve times the product's default.</summary>
    public int Steps { get; init; } = 60_000;

    /// <summary>Compares the two on a window that the seed moves in from each edge, by up to a twentieth.</summary>
    public Scorecard Score(int seed, int size = 32)
    {
        var random = new Random(seed);
        var plane = new PlainPlane(Narrow(X), Narrow(Y), Map);
        Ruling[] rulings = new SlowClassifier(Steps).Classify(plane, size);
        SettledOrbit[] orbits = Settled.Over(Model, new Plane(AxisOf(plane.X), AxisOf(plane.Y)));
        int[] scored = [.. Enumerable.Range(0, rulings.Length).Where(cell => rulings[cell].IsScored)];
        return new Scorecard(rulings.Length, scored.Length, [.. scored.Where(IsMissed).Select(cell => new Scorecard.Miss(
            FormattableString.Invariant($"--set {X.Name}={plane.X.Centre(cell % size, size)} --set {Y.Name}={plane.Y.Centre(cell / size, size)}"),
            rulings[cell],
            orbits[cell].Label.ToString()))]);

        // Above the maximum period the right answer is ?.
        bool IsMissed(int cell) => orbits[cell].Label.ToString() != rulings[cell].Label
            && !(rulings[cell].Period > new OrbitSettings().MaxPeriod && orbits[cell].Mode == Mode.Unresolved);

        Axis AxisOf(Interval range) => new(range.Name, range.From, range.To, size);

        Interval Narrow(Interval range)
        {
            double margin = (range.To - range.From) / 20;
            return range with { From = range.From + (margin * random.NextDouble()), To = range.To - (margin * random.NextDouble()) };
        }
    }
}

internal sealed record Scorecard(int Cells, int Scored, Scorecard.Miss[] Misses)
{
    /// <summary>The misses that claim something false, as against those that are left unresolved.</summary>
    public int Wrong => Misses.Count(miss => miss.Found[0] != '?');

    public int Undecided => Misses.Length - Wrong;

    public override string ToString() =>
        $"{Scored} of {Cells} cells are scored; {Wrong} are wrong and {Undecided} undecided\n{string.Join('\n', Misses.AsEnumerable())}";

    public sealed record Miss(string Values, Ruling Right, string Found)
    {
        public override string ToString() =>
            FormattableString.Invariant($"{Values}: {Right.Label} with exponent {Right.Exponent:G3}, not {Found}");
    }
}
