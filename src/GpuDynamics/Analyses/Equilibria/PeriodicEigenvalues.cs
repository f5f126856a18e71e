using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// The eigenvalues of a product of matrices, each accurate beside its own size; in the product itself the small ones are
/// rounding errors of the large. Orthogonal iteration, Jₖ·Qₖ = Qₖ₊₁·Rₖ, turns the product into Q₀ᵀ·Qₚ·Rₚ···R₁, which has
/// a diagonal block for each group of eigenvalues of like size.
/// </summary>
internal static class PeriodicEigenvalues
{
    /// <summary>Each sweep shrinks a coupling by the ratio of two sizes, so a gap of a factor 3 opens: 3⁻²⁸ is below <see cref="Uncoupled"/>.</summary>
    private const int Sweeps = 28;

    private const double Uncoupled = 1e-13;

    /// <summary>In no order. The matrices are finite, given row by row, and the first acts first.</summary>
    public static Complex[] Of(IReadOnlyList<double[]> matrices, int order)
    {
        Matrix<double>[] steps = [.. matrices.Select(rows => CreateMatrix.Dense(order, order, rows).Transpose())];
        var triangles = new Matrix<double>[steps.Length];
        Matrix<double> frame = CreateMatrix.DenseIdentity<double>(order);
        for (int sweep = 1; ; sweep++)
        {
            Matrix<double> start = frame;
            foreach ((int k, Matrix<double> step) in steps.Index())
            {
                QR<double> factors = (step * frame).QR(QRMethod.Full);
                (frame, triangles[k]) = (factors.Q, factors.R);
            }

            Matrix<double> turn = start.TransposeThisAndMultiply(frame);
            int[] cuts = [0, .. Enumerable.Range(1, order - 1).Where(cut => turn.SubMatrix(cut, order - cut, 0, cut).FrobeniusNorm() < Uncoupled), order];
            if (cuts.Length > order || sweep == Sweeps)
            {
                return [.. cuts.Zip(cuts.Skip(1)).SelectMany(block => OfBlock([.. triangles, turn], block.First, block.Second - block.First))];
            }
        }
    }

    private static Complex[] OfBlock(Matrix<double>[] factors, int first, int size) => Eigenvalues.Of(
        factors.Select(factor => factor.SubMatrix(first, size, first, size)).Aggregate((product, next) => next * product).ToColumnMajorArray(), size);
}
