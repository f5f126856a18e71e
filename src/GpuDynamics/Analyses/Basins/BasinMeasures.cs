namespace GpuDynamics;

/// <summary>How hard it is to tell an orbit's fate from its start. A value is NaN where the plane is too small for it or has no boundary.</summary>
public sealed record BasinMeasures
{
    internal const int UsualBox = 5, SmallestBox = 2, LargestBox = 1024;

    internal BasinMeasures(int box, double entropy, double boundaryEntropy, double uncertaintyExponent) =>
        (Box, Entropy, BoundaryEntropy, UncertaintyExponent) = (box, entropy, boundaryEntropy, uncertaintyExponent);

    /// <summary>The side of the boxes of the entropies, in cells.</summary>
    public int Box { get; }

    /// <summary>The basin entropy of Daza et al. (2016), in natural units: the mean entropy of the labels in a box.</summary>
    public double Entropy { get; }

    /// <summary>The same over the boxes with several labels. Above ln 2, the boundary is fractal.</summary>
    public double BoundaryEntropy { get; }

    /// <summary>
    /// The power of ε with which the share of starts grows whose fate an error of ε changes: 1 for a smooth boundary, and
    /// the number of axes minus its dimension for a fractal one.
    /// </summary>
    public double UncertaintyExponent { get; }

    /// <summary>
    /// The share of the cells on a boundary that have every basin within 5 cells. It is near 1 for Wada basins, where any boundary
    /// point borders on all of them, and NaN with under three basins.
    /// </summary>
    public double Wada { get; internal init; } = double.NaN;
}
