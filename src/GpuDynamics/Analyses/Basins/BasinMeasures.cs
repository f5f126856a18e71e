namespace GpuDynamics;

/// <summary>How hard it is to tell an orbit's fate from its start. A value is NaN where the plane is too small for it or has no boundary.</summary>
/// <param name="Box">The side of the boxes of the entropies, in cells.</param>
/// <param name="Entropy">The basin entropy of Daza et al. (2016), in natural units: the mean entropy of the labels in a box.</param>
/// <param name="BoundaryEntropy">The same over the boxes with several labels. Above ln 2, the boundary is fractal.</param>
/// <param name="UncertaintyExponent">
/// The power of ε with which the share of starts grows whose fate an error of ε changes: 1 for a smooth boundary, and
/// 2 minus its dimension for a fractal one.
/// </param>
public sealed record BasinMeasures(int Box, double Entropy, double BoundaryEntropy, double UncertaintyExponent)
{
    internal const int UsualBox = 5, SmallestBox = 2, LargestBox = 1024;
}
