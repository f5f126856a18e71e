using GpuDynamics.Analyses.Continuation;

namespace GpuDynamics;

/// <summary>A point of a bifurcation curve.</summary>
public readonly record struct BoundaryPoint
{
    internal BoundaryPoint(double x, double y, bool stable) => (X, Y, Stable) = (x, y, stable);

    /// <summary>The parameter of the horizontal axis.</summary>
    public double X { get; }

    /// <summary>The parameter of the vertical axis.</summary>
    public double Y { get; }

    /// <summary>Whether no other multiplier is outside the unit circle, so that a region of stability ends here.</summary>
    public bool Stable { get; internal init; }

    /// <summary>
    /// On a flip or Neimark–Sacker curve, whether the bifurcation is soft or hard. Null elsewhere, and where it is degenerate.
    /// </summary>
    public Criticality? Criticality { get; internal init; }
}

/// <summary>A curve in a plane of parameters along which a fixed point or cycle bifurcates.</summary>
public sealed class BoundaryCurve
{
    private static readonly int[] NearestPoints = [0, 1, 2, -1, 3, -2];

    internal BoundaryCurve(BifurcationKind kind, int period, IReadOnlyList<BoundaryPoint> points, IReadOnlyList<BoundaryPoint> cusps) =>
        (Kind, Period, Points, Cusps) = (kind, period, points, cusps);

    /// <summary>The bifurcation.</summary>
    public BifurcationKind Kind { get; }

    /// <summary>The least period, in steps, of the cycle that bifurcates.</summary>
    public int Period { get; }

    /// <summary>The points in order along the curve. A closed curve ends with its first point.</summary>
    public IReadOnlyList<BoundaryPoint> Points { get; }

    /// <summary>Those of the points at which a fold curve has a cusp.</summary>
    public IReadOnlyList<BoundaryPoint> Cusps { get; }

    /// <summary>The parts of the curve that bound a region of stability, or the other parts.</summary>
    internal IEnumerable<BoundaryPoint[]> Stretches(bool stable) => Parts(chord => IsStable(chord) == stable);

    /// <summary>Those parts, cut further where the criticality changes.</summary>
    internal IEnumerable<BoundaryPoint[]> Stretches(bool stable, Criticality? criticality) =>
        Parts(chord => IsStable(chord) == stable && CriticalityOf(chord) == criticality);

    /// <summary>The parts of one criticality, stable or not.</summary>
    internal IEnumerable<BoundaryPoint[]> Stretches(Criticality criticality) => Parts(chord => CriticalityOf(chord) == criticality);

    private bool IsStable(int chord) => Points[chord].Stable && Points[chord + 1].Stable;

    /// <summary>A point of codimension two has none, nor have the few that closely enclose it. Their chords take the nearest.</summary>
    private Criticality? CriticalityOf(int chord) => NearestPoints.Select(offset => chord + offset)
        .Where(i => i >= 0 && i < Points.Count).Select(i => Points[i].Criticality).FirstOrDefault(criticality => criticality is not null);

    private BoundaryPoint[][] Parts(Func<int, bool> holdsChord)
    {
        (int First, int Count)[] runs = [.. Runs.Where(Points.Count - 1, holdsChord)];
        BoundaryPoint[][] parts = Array.ConvertAll(runs, run => Points.Skip(run.First).Take(run.Count + 1).ToArray());

        // A closed curve starts wherever it was found, which may be in the middle of a part.
        bool wraps = runs is [(0, _), .., var last] && last.First + last.Count == Points.Count - 1
            && Closes(point => point.X) && Closes(point => point.Y);
        return wraps ? [[.. parts[^1], .. parts[0][1..]], .. parts[1..^1]] : parts;

        bool Closes(Func<BoundaryPoint, double> along) =>
            Math.Abs(along(Points[0]) - along(Points[^1])) <= 1e-9 * (Points.Max(along) - Points.Min(along));
    }
}
