using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuDynamics.Orbits;

/// <summary>
/// Parts a cycle's multipliers by size. In the product of its Jacobians the small ones are rounding errors of the large, so it
/// is never formed. Orthogonal iteration round the cycle, Jₖ·Qₖ = Qₖ₊₁·Rₖ, turns it into Q₀ᵀ·Qₚ·Rₚ···R₁, which has a diagonal
/// block for each group of multipliers of like size.
/// </summary>
internal static class PeriodicSchur
{
    /// <summary>Each sweep shrinks a coupling by the ratio of two sizes, so a gap of a factor 3 opens: 3⁻²⁸ is below <see cref="Uncoupled"/>.</summary>
    private const int Sweeps = 28;

    private const double Uncoupled = 1e-13;

    public static Matrix<double> FromRows(double[] entries, int order) => CreateMatrix.Dense(order, order, entries).Transpose();

    /// <summary>For each block, the factors of its product. In both lists the first acts first.</summary>
    public static IEnumerable<Matrix<double>[]> Blocks(Matrix<double>[] steps, CancellationToken cancellationToken)
    {
        int order = steps[0].RowCount;
        var triangles = new Matrix<double>[steps.Length];
        Matrix<double> frame = CreateMatrix.DenseIdentity<double>(order);
        for (int sweep = 1; ; sweep++)
        {
            Matrix<double> start = frame;
            foreach ((int k, Matrix<double> step) in steps.Index())
            {
                cancellationToken.ThrowIfCancellationRequested();
                QR<double> factors = (step * frame).QR(QRMethod.Full);
                (frame, triangles[k]) = (factors.Q, factors.R);
            }

            Matrix<double> turn = start.TransposeThisAndMultiply(frame);
            int[] cuts = [0, .. Enumerable.Range(1, order - 1).Where(cut => turn.SubMatrix(cut, order - cut, 0, cut).FrobeniusNorm() < Uncoupled), order];
            if (cuts.Length > order || sweep == Sweeps)
            {
                return cuts.Zip(cuts.Skip(1), (first, end) => triangles.Append(turn).Select(factor => factor.SubMatrix(first, end - first, first, end - first)).ToArray());
            }
        }
    }
}
