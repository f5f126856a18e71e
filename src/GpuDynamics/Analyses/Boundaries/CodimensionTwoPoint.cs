namespace GpuDynamics;

/// <summary>What happens at a point of a bifurcation curve besides the bifurcation itself.</summary>
public enum CodimensionTwoKind
{
    /// <summary>Two fold curves meet, and the hysteresis between them ends.</summary>
    Cusp,

    /// <summary>A flip turns from supercritical to subcritical, and a fold of the doubled cycles starts.</summary>
    GeneralisedFlip,

    /// <summary>A Neimark–Sacker bifurcation turns from supercritical to subcritical.</summary>
    Chenciner,

    /// <summary>A complex pair of multipliers meets at +1, and its Neimark–Sacker curve ends.</summary>
    Resonance1To1,

    /// <summary>A complex pair meets at −1, and its Neimark–Sacker curve ends on a flip curve.</summary>
    Resonance1To2,

    /// <summary>The pair of a Neimark–Sacker curve turns by a third of a circle.</summary>
    Resonance1To3,

    /// <summary>The pair of a Neimark–Sacker curve turns by a quarter of a circle.</summary>
    Resonance1To4,

    /// <summary>The multipliers +1, of a fold, and −1.</summary>
    FoldFlip,

    /// <summary>The multiplier +1, of a fold, and a complex pair.</summary>
    FoldNeimarkSacker,

    /// <summary>The multiplier −1 and a complex pair.</summary>
    FlipNeimarkSacker,

    /// <summary>Two complex pairs.</summary>
    DoubleNeimarkSacker,

    /// <summary>The multipliers +1, where branches cross, and −1.</summary>
    TranscriticalFlip,

    /// <summary>The multiplier +1, where branches cross, and a complex pair.</summary>
    TranscriticalNeimarkSacker,
}

/// <summary>A point of a plane of parameters at which a fixed point or cycle meets two conditions of bifurcation at once.</summary>
public sealed class CodimensionTwoPoint
{
    internal CodimensionTwoPoint(CodimensionTwoKind kind, int period, BoundaryPoint at, IReadOnlyList<double> point, double[] solution) =>
        (Kind, Period, X, Y, Stable, Point, Solution) = (kind, period, at.X, at.Y, at.Stable, point, solution);

    /// <summary>The two conditions.</summary>
    public CodimensionTwoKind Kind { get; }

    /// <summary>The least period, in steps, of the cycle.</summary>
    public int Period { get; }

    /// <summary>The parameter of the horizontal axis.</summary>
    public double X { get; }

    /// <summary>The parameter of the vertical axis.</summary>
    public double Y { get; }

    /// <inheritdoc cref="BifurcationPoint.Point"/>
    public IReadOnlyList<double> Point { get; }

    /// <summary>Whether no multiplier is outside the unit circle, so that it lies on the edge of a region of stability.</summary>
    public bool Stable { get; }

    /// <summary>The scaled states and the shares of the parameters.</summary>
    internal double[] Solution { get; }

    /// <summary>The kind as tables spell it.</summary>
    internal string KindName => Kind switch
    {
        CodimensionTwoKind.Cusp => "cusp",
        CodimensionTwoKind.GeneralisedFlip => "generalised-flip",
        CodimensionTwoKind.Chenciner => "chenciner",
        CodimensionTwoKind.FoldFlip => "fold-flip",
        CodimensionTwoKind.FoldNeimarkSacker => "fold-neimark-sacker",
        CodimensionTwoKind.FlipNeimarkSacker => "flip-neimark-sacker",
        CodimensionTwoKind.DoubleNeimarkSacker => "double-neimark-sacker",
        CodimensionTwoKind.TranscriticalFlip => "transcritical-flip",
        CodimensionTwoKind.TranscriticalNeimarkSacker => "transcritical-neimark-sacker",
        _ => $"resonance-1:{Kind - CodimensionTwoKind.Resonance1To1 + 1}",
    };
}
