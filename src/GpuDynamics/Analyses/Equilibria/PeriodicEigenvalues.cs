using System.Numerics;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The eigenvalues of a product of matrices, each accurate beside its own size.</summary>
internal static class PeriodicEigenvalues
{
    /// <summary>In no order. The matrices are finite, given row by row, and the first acts first.</summary>
    public static Complex[] Of(IReadOnlyList<double[]> matrices, int order) =>
    [
        .. PeriodicSchur.Blocks(matrices, order, CancellationToken.None)
            .SelectMany(factors => Eigenvalues.Of(factors.Aggregate((product, next) => next * product).ToColumnMajorArray(), factors[0].RowCount)),
    ];
}
