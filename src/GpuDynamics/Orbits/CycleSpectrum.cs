using GpuDynamics.Kernels;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuDynamics.Orbits;

/// <summary>
/// The Lyapunov exponents of a cycle, ln|multiplier| per step. The product of a long cycle's Jacobians would lose its
/// small multipliers to rounding, so it is never formed. Orthogonal iteration round the cycle, Jₖ·Qₖ = Qₖ₊₁·Rₖ, brings
/// it to the form W·Rₚ···R₁ with W = Q₀ᵀ·Qₚ, which falls into diagonal blocks of multipliers of like size.
/// </summary>
internal static class CycleSpectrum
{
    /// <summary>Enough to part multipliers whose sizes differ by a factor of 3.</summary>
    private const int MostSweeps = 28;

    private const double Uncoupled = 1e-13;

    /// <summary>Two stand-ins for an infinite slope, beside the largest finite one. An exponent that tells them apart is infinite.</summary>
    private const double Steep = 1e9, Steeper = 1e12;

    /// <summary>
    /// The exponents, the largest first, from the Jacobian (row by row) at each point of the cycle in turn. They are +∞ along an
    /// infinite slope, and the lowest that is reported where a Jacobian is singular.
    /// </summary>
    public static double[] Of(int states, IReadOnlyList<double[]> derivatives, CancellationToken cancellationToken)
    {
        double largest = derivatives.SelectMany(entries => entries).Where(double.IsFinite).Append(1).Max(Math.Abs);
        double[] With(double steep)
        {
            double Finite(double slope) => double.IsFinite(slope) ? slope : largest * (slope < 0 ? -steep : steep);
            Matrix<double>[] jacobians = [.. derivatives.Select(entries => CreateMatrix.Dense(states, states, Array.ConvertAll(entries, Finite)).Transpose())];
            int rank = jacobians.Min(Rank);
            return [.. Iterate(states, jacobians, cancellationToken).Select((exponent, j) => j < rank ? exponent : LyapunovSettings.LowestExponent)];
        }

        // One such slope moves ln|multiplier| by ln(Steeper/Steep)/states at least.
        double least = 0.5 * Math.Log(Steeper / Steep) / states / derivatives.Count;
        return derivatives.All(entries => Array.TrueForAll(entries, double.IsFinite))
            ? With(0)
            : [.. With(Steep).Zip(With(Steeper), (a, b) => b - a > least ? double.PositiveInfinity : a - b > least ? LyapunovSettings.LowestExponent : a).OrderDescending()];
    }

    /// <summary>The rank to within rounding, after rows and columns are brought to one size so that units do not matter.</summary>
    private static int Rank(Matrix<double> jacobian)
    {
        Matrix<double> even = jacobian;
        for (int side = 0; side < 2; side++)
        {
            Vector<double> sizes = even.RowNorms(double.PositiveInfinity);
            even = even.MapIndexed((row, _, entry) => entry == 0 ? 0 : entry / sizes[row]).Transpose();
        }

        return even.Svd(computeVectors: false).S.Count(value => value > TangentFrame.Cancellation(NumberFormat.Binary64));
    }

    private static double[] Iterate(int states, Matrix<double>[] jacobians, CancellationToken cancellationToken)
    {
        Matrix<double> frame = CreateMatrix.DenseIdentity<double>(states);
        var factors = new Matrix<double>[jacobians.Length];
        for (int sweep = 1; ; sweep++)
        {
            Matrix<double> first = frame;
            for (int k = 0; k < factors.Length; k++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                QR<double> qr = (jacobians[k] * frame).QR(QRMethod.Full);
                (frame, factors[k]) = (qr.Q, qr.R);
            }

            Matrix<double> turn = first.TransposeThisAndMultiply(frame);
            List<(int First, int Size)> blocks = Blocks(turn);
            if (blocks.Count == states || sweep == MostSweeps)
            {
                return [.. blocks.SelectMany(block => OfBlock([.. factors, turn], block.First, block.Size))
                    .Select(log => Math.Max(LyapunovSettings.LowestExponent, log / factors.Length)).OrderDescending()];
            }
        }
    }

    private static List<(int First, int Size)> Blocks(Matrix<double> turn)
    {
        var blocks = new List<(int, int)>();
        for (int first = 0, end = 1; first < turn.RowCount; end++)
        {
            if (end == turn.RowCount || turn.SubMatrix(end, turn.RowCount - end, 0, end).FrobeniusNorm() < Uncoupled)
            {
                blocks.Add((first, end - first));
                first = end;
            }
        }

        return blocks;
    }

    /// <summary>ln|eigenvalue| of the product of the factors' blocks, which is rescaled as it grows.</summary>
    private static IEnumerable<double> OfBlock(Matrix<double>[] factors, int first, int size)
    {
        Matrix<double> product = CreateMatrix.DenseIdentity<double>(size);
        double logScale = 0;
        foreach (Matrix<double> factor in factors)
        {
            product = factor.SubMatrix(first, size, first, size) * product;
            double norm = product.L1Norm();
            if (!double.IsNormal(norm))
            {
                return Enumerable.Repeat(norm < 1 ? double.NegativeInfinity : double.NaN, size);
            }

            product /= norm;
            logScale += Math.Log(norm);
        }

        return size == 1 ? [logScale] : product.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => logScale + Math.Log(value.Magnitude));
    }
}
