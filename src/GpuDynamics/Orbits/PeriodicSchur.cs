using MathNet.Numerics.LinearAlgebra;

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

    /// <summary>For each block, the factors of its product. In both lists the first acts first.</summary>
    /// <param name="steps">The Jacobians, row by row.</param>
    /// <param name="order">The number of states.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static IEnumerable<Matrix<double>[]> Blocks(IReadOnlyList<double[]> steps, int order, CancellationToken cancellationToken)
    {
        RowMatrix[] triangles = [.. steps.Select(_ => new RowMatrix(order))];
        RowMatrix frame = RowMatrix.Identity(order), turn = new(order);
        double[] back = new double[order * order];
        for (int sweep = 1; ; sweep++)
        {
            for (int column = 0; column < order; column++)
            {
                frame.Read(column, back.AsSpan(column * order, order));
            }

            for (int k = 0; k < triangles.Length; k++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                triangles[k].SetToProduct(steps[k], frame);
                frame = triangles[k].Factor();
            }

            turn.SetToProduct(back, frame);
            int[] cuts = [0, .. Enumerable.Range(1, order - 1).Where(cut => IsUncoupled(turn, cut)), order];
            if (cuts.Length > order || sweep == Sweeps)
            {
                return cuts.Zip(cuts.Skip(1), (first, end) => triangles.Append(turn).Select(factor =>
                    CreateMatrix.Dense(end - first, end - first, (i, j) => factor[first + i, first + j])).ToArray());
            }
        }
    }

    /// <summary>Whether the first so many columns have nothing in the later rows.</summary>
    private static bool IsUncoupled(RowMatrix turn, int cut)
    {
        double square = 0;
        for (int i = cut; i < turn.Order && square < Uncoupled * Uncoupled; i++)
        {
            for (int j = 0; j < cut; j++)
            {
                square += turn[i, j] * turn[i, j];
            }
        }

        return square < Uncoupled * Uncoupled;
    }
}
