using GpuDynamics.Analyses.Continuation;

namespace GpuDynamics;

/// <summary>How a multiplier of a fixed point or cycle meets the unit circle.</summary>
public enum BifurcationKind
{
    /// <summary>At +1, where two solutions meet and vanish.</summary>
    Fold,

    /// <summary>At +1, where branches of solutions cross. The pitchfork of a symmetric map is of this kind too.</summary>
    Transcritical,

    /// <summary>At −1, where the period doubles.</summary>
    Flip,

    /// <summary>As a complex pair, where an invariant circle branches off.</summary>
    NeimarkSacker,
}

/// <summary>A point of a bifurcation curve.</summary>
public readonly record struct BoundaryPoint
{
    internal BoundaryPoint(double x, double y, bool stable) => (X, Y, Stable) = (x, y, stable);

    /// <summary>The parameter of the horizontal axis.</summary>
    public double X { get; }

    /// <summary>The parameter of the vertical axis.</summary>
    public double Y { get; }

    /// <summary>Whether no other multiplier is outside the unit circle, so that a region of stability ends here.</summary>
    public bool Stable { get; }
}

/// <summary>A curve in a plane of parameters along which a fixed point or cycle bifurcates.</summary>
public sealed class BoundaryCurve
{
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

    /// <summary>The kind as tables spell it.</summary>
    internal string KindName => Kind switch
    {
        BifurcationKind.Fold => "fold",
        BifurcationKind.Transcritical => "transcritical",
        BifurcationKind.Flip => "flip",
        _ => "neimark-sacker",
    };

    /// <summary>The parts of the curve that bound a region of stability, or the other parts.</summary>
    internal IEnumerable<BoundaryPoint[]> Stretches(bool stable)
    {
        (int First, int Count)[] runs = [.. Runs.Where(Points.Count - 1, i => (Points[i].Stable && Points[i + 1].Stable) == stable)];
        BoundaryPoint[][] parts = Array.ConvertAll(runs, run => Points.Skip(run.First).Take(run.Count + 1).ToArray());

        // A closed curve starts wherever it was found, which may be in the middle of a part.
        bool wraps = runs is [(0, _), .., var last] && last.First + last.Count == Points.Count - 1
            && Closes(point => point.X) && Closes(point => point.Y);
        return wraps ? [[.. parts[^1], .. parts[0][1..]], .. parts[1..^1]] : parts;

        bool Closes(Func<BoundaryPoint, double> along) =>
            Math.Abs(along(Points[0]) - along(Points[^1])) <= 1e-9 * (Points.Max(along) - Points.Min(along));
    }
}
