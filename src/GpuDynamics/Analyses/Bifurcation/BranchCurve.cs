namespace GpuDynamics;

/// <summary>A quantity at a fixed point, or at one point of a cycle, over a stretch of an axis on which the stability stays the same.</summary>
public sealed class BranchCurve
{
    internal BranchCurve(int period, bool stable, IReadOnlyList<(double Parameter, double Value)> points) =>
        (Period, Stable, Points) = (period, stable, points);

    /// <summary>The least period; 1 for a fixed point.</summary>
    public int Period { get; }

    /// <summary>Whether no multiplier is outside the unit circle.</summary>
    public bool Stable { get; }

    /// <summary>The points in order along the curve, which may turn back at a fold.</summary>
    public IReadOnlyList<(double Parameter, double Value)> Points { get; }
}
