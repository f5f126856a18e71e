using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpuDynamics.Orbits;

/// <summary>
/// A square matrix whose columns are tangent vectors, worked on by adding multiples of whole rows. That takes all columns through
/// SIMD side by side and never sums across a vector, so its width changes no bit. A Jacobian's zeros cost nothing.
/// </summary>
internal sealed class RowMatrix
{
    private readonly int stride;
    private readonly double[] entries, sums;

    public RowMatrix(int order)
    {
        (Order, stride) = (order, (order + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count);
        (entries, sums) = (new double[order * stride], new double[stride]);
    }

    public int Order { get; }

    public ref double this[int row, int column] => ref entries[(row * stride) + column];

    public static RowMatrix Identity(int order)
    {
        var matrix = new RowMatrix(order);
        for (int i = 0; i < order; i++)
        {
            matrix[i, i] = 1;
        }

        return matrix;
    }

    public void CopyTo(RowMatrix other) => entries.CopyTo(other.entries, 0);

    /// <summary>Becomes the product of a matrix, given row by row, and another of these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetToProduct(ReadOnlySpan<double> left, RowMatrix right)
    {
        Array.Clear(entries);
        for (int i = 0; i < Order; i++)
        {
            ReadOnlySpan<double> factors = left.Slice(i * Order, Order);
            for (int k = 0; k < factors.Length; k++)
            {
                if (factors[k] != 0)
                {
                    AddMultiple(Row(i), factors[k], right.Row(k), 0);
                }
            }
        }
    }

    /// <summary>Takes from each column, from <paramref name="first"/> on, so many times its part along a unit vector: once to project, and twice to reflect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(double times, ReadOnlySpan<double> unit, int first)
    {
        int from = first / Vector<double>.Count * Vector<double>.Count;
        Array.Clear(sums);
        for (int i = 0; i < unit.Length; i++)
        {
            if (unit[i] != 0)
            {
                AddMultiple(sums, unit[i], Row(i), from);
            }
        }

        sums.AsSpan(0, first).Clear();
        for (int i = 0; i < unit.Length; i++)
        {
            if (unit[i] != 0)
            {
                AddMultiple(Row(i), -times * unit[i], sums, from);
            }
        }
    }

    /// <summary>Copies a column, and returns its length. That holds even where its squares would underflow or overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(int column, Span<double> vector, int firstRow = 0)
    {
        double size = 0, square = 0;
        vector[..firstRow].Clear();
        for (int i = firstRow; i < vector.Length; i++)
        {
            size += Math.Abs(vector[i] = this[i, column]);
        }

        if (!double.IsNormal(size))
        {
            return size;
        }

        double scale = 1 / size;
        foreach (double part in vector)
        {
            square += part * scale * (part * scale);
        }

        return size * Math.Sqrt(square);
    }

    /// <summary>QR by Householder's reflections: this becomes R, and Q is returned.</summary>
    public RowMatrix Factor()
    {
        var mirrors = new double[Order][];
        for (int j = 0; j < Order - 1; j++)
        {
            double[] mirror = mirrors[j] = new double[Order];
            double length = Read(j, mirror, firstRow: j), pivot = -Math.CopySign(length, mirror[j]);
            double norm = length * Math.Sqrt(2 * (1 + (Math.Abs(mirror[j]) / length)));
            mirror[j] -= pivot;
            for (int i = j; i < Order; i++)
            {
                (mirror[i], this[i, j]) = (double.IsNormal(length) ? mirror[i] / norm : 0, i == j ? pivot : 0);
            }

            Remove(2, mirror, j + 1);
        }

        RowMatrix frame = Identity(Order);
        for (int j = Order - 2; j >= 0; j--)
        {
            frame.Remove(2, mirrors[j], j);
        }

        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(Span<double> row, double factor, ReadOnlySpan<double> other, int from)
    {
        Span<Vector<double>> target = MemoryMarshal.Cast<double, Vector<double>>(row[from..]);
        ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(other[from..])[..target.Length];
        var factors = new Vector<double>(factor);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factors * source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int row) => entries.AsSpan(row * stride, stride);
}
