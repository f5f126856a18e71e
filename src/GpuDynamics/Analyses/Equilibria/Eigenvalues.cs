using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The eigenvalues of a real matrix.</summary>
internal static class Eigenvalues
{
    /// <summary>In no order; all NaN when they cannot be found. The matrix is overwritten.</summary>
    public static Complex[] Of(double[] matrix, int order)
    {
        if (double.IsFinite(Vectors.Norm(matrix)))
        {
            return order == 1 ? [matrix[0]]
                : order == 2 ? OfTwoByTwo(matrix[0], matrix[1], matrix[2], matrix[3])
                : ByQrIteration(matrix, order);
        }

        // The squares of the elements overflow, as after a long forcing period of growth.
        double largest = matrix.Max(Math.Abs);
        return Array.TrueForAll(matrix, double.IsFinite)
            ? Array.ConvertAll(Of(Vectors.Times(1 / largest, matrix), order), value => value * largest)
            : Unknown(order);
    }

    public static Complex[] Unknown(int order) => [.. Enumerable.Repeat(Complex.NaN, order)];

    private static Complex[] OfTwoByTwo(double a, double b, double c, double d)
    {
        double mean = (a + d) / 2, discriminant = ((a - d) * (a - d) / 4) + (b * c), root = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            return [new(mean, root), new(mean, -root)];
        }

        // The difference of mean and root would lose a small eigenvalue, so that comes from the determinant.
        double larger = mean + Math.CopySign(root, mean);
        return b * c == 0 ? [a, d] : [larger, root > Math.Abs(mean) / 2 ? ((a * d) - (b * c)) / larger : mean - Math.CopySign(root, mean)];
    }

    // A method of its own, so that maps of one or two states never load the library.
    private static Complex[] ByQrIteration(double[] matrix, int order)
    {
        var values = new Complex[order];
        try
        {
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(false, order, matrix, new double[matrix.Length], values, new double[matrix.Length]);
            return values;
        }
        catch (NonConvergenceException)
        {
            return Unknown(order);
        }
    }
}
