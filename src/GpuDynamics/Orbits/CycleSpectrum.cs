using GpuDynamics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace GpuDynamics.Orbits;

/// <summary>The Lyapunov exponents of a cycle, ln|multiplier| per step.</summary>
internal static class CycleSpectrum
{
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
            double[][] jacobians = [.. derivatives.Select(entries => Array.ConvertAll(entries, Finite))];
            int rank = jacobians.Min(rows => Rank(CreateMatrix.Dense(states, states, rows).Transpose()));
            return [.. PeriodicSchur.Blocks(jacobians, states, cancellationToken).SelectMany(OfBlock).OrderDescending()
                .Select((log, j) => Math.Max(LyapunovBatch.LowestExponent, j < rank ? log / jacobians.Length : double.NegativeInfinity))];
        }

        // One such slope moves ln|multiplier| by ln(Steeper/Steep)/states at least.
        double least = 0.5 * Math.Log(Steeper / Steep) / states / derivatives.Count;
        return derivatives.All(entries => Array.TrueForAll(entries, double.IsFinite))
            ? With(0)
            : [.. With(Steep).Zip(With(Steeper), (a, b) => b - a > least ? double.PositiveInfinity : a - b > least ? LyapunovBatch.LowestExponent : a).OrderDescending()];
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

    /// <summary>ln|eigenvalue| of the product of a block's factors, which is rescaled as it grows.</summary>
    private static IEnumerable<double> OfBlock(Matrix<double>[] factors)
    {
        int size = factors[0].RowCount;
        Matrix<double> product = CreateMatrix.DenseIdentity<double>(size);
        double logScale = 0;
        foreach (Matrix<double> factor in factors)
        {
            product = factor * product;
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
