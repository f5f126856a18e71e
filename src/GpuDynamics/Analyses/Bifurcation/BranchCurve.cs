namespace GpuDynamics;

/// <summary>A quantity at a fixed point, or at one point of a cycle, over a stretch of an axis on which the stability stays the same.</summary>
/// <param name="Period">The least period; 1 for a fixed point.</param>
/// <param name="Stable">Whether no multiplier is outside the unit circle.</param>
/// <param name="Points">The points in order along the curve, which may turn back at a fold.</param>
public sealed record BranchCurve(int Period, bool Stable, IReadOnlyList<(double Parameter, double Value)> Points);
