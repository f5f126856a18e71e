namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Householder QR of one small matrix after another, in place. A search solves about a million systems of a few
/// unknowns, on which a general library spends most of its time allocating.
/// </summary>
internal sealed class LeastSquares(int rows, int columns)
{
    /// <summary>Stands in for a zero pivot, so that a singular system gives a long null vector, as inverse iteration needs.</summary>
    private const double TinyPivot = 1e-20;

    private readonly double[] matrix = new double[rows * columns], pivots = new double[columns], weights = new double[columns];

    /// <summary>The least magnitude on the diagonal of R, which is tiny when the matrix is singular.</summary>
    public double LeastPivot { get; private set; }

    /// <summary>The sign of a square matrix's determinant. Each reflection changes it.</summary>
    public int Sign
    {
        get
        {
            int sign = 1;
            foreach (double pivot in pivots)
            {
                sign = pivot > 0 ? -sign : sign;
            }

            return sign;
        }
    }

    /// <summary>An element of the matrix. All must be set anew before each <see cref="Factor"/>.</summary>
    public ref double this[int row, int column] => ref matrix[(column * rows) + row];

    public void Factor()
    {
        LeastPivot = double.PositiveInfinity;
        for (int k = 0; k < columns; k++)
        {
            Span<double> mirror = Below(k, k);
            double norm = Vectors.Norm(mirror), pivot = -Math.CopySign(norm, mirror[0]);
            LeastPivot = Math.Min(LeastPivot, norm);
            mirror[0] -= pivot;
            (pivots[k], weights[k]) = norm < TinyPivot ? (TinyPivot, 0) : (pivot, 1 / (pivot * mirror[0]));
            for (int j = k + 1; j < columns; j++)
            {
                Reflect(k, Below(k, j));
            }
        }
    }

    /// <summary>The x that brings Ax nearest to <paramref name="right"/>, which is padded with zeros.</summary>
    public double[] Solve(ReadOnlySpan<double> right)
    {
        Span<double> turned = stackalloc double[rows];
        right.CopyTo(turned);
        for (int k = 0; k < columns; k++)
        {
            Reflect(k, turned[k..]);
        }

        var x = new double[columns];
        for (int k = columns - 1; k >= 0; k--)
        {
            x[k] = turned[k] / pivots[k];
            for (int i = 0; i < k; i++)
            {
                turned[i] -= x[k] * this[i, k];
            }
        }

        return x;
    }

    private Span<double> Below(int row, int column) => matrix.AsSpan((column * rows) + row, rows - row);

    private void Reflect(int k, Span<double> vector)
    {
        Span<double> mirror = Below(k, k);
        double factor = weights[k] * Vectors.Dot(mirror, vector);
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] += factor * mirror[i];
        }
    }
}
