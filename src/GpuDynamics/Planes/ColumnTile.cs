using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpuDynamics.Planes;

/// <summary>A tile with one orbit in each cell, whose results the batch gives column by column.</summary>
/// <param name="plane">The plane that it is cut from.</param>
/// <param name="tile">The tile.</param>
/// <param name="columns">The columns of the result.</param>
/// <param name="inputs">Where the batch takes x and y.</param>
/// <param name="results">The values of one of those columns in the whole batch.</param>
internal sealed class ColumnTile(Plane plane, Tile tile, IReadOnlyList<ResultColumn> columns, double[][] inputs, Func<int, double[]> results) : ITileWork<object>
{
    private readonly Array[] arrays = [.. columns.Select(column => column.Allocate(tile.Cells))];

    /// <summary>Writes the centres of a run of cells as the first two inputs.</summary>
    public static void Locate(Plane plane, Tile tile, OrbitRun run, double[][] inputs)
    {
        Span<double> across = stackalloc double[tile.Width];
        for (int column = 0; column < across.Length; column++)
        {
            across[column] = plane.X.Centre(tile.Column + column);
        }

        for (int done = 0, length; done < run.Count; done += length)
        {
            (int row, int column) = Math.DivRem(run.First + done, tile.Width);
            length = Math.Min(run.Count - done, tile.Width - column);
            across.Slice(column, length).CopyTo(inputs[0].AsSpan(run.Place + done));
            inputs[1].AsSpan(run.Place + done, length).Fill(plane.Y.Centre(tile.Row + row));
        }
    }

    public void Start(object batch, OrbitRun run) => Locate(plane, tile, run, inputs);

    public void Count(object batch, OrbitRun run, CancellationToken cancellationToken)
    {
        for (int column = 0; column < arrays.Length; column++)
        {
            Store(results(column).AsSpan(run.Place, run.Count), arrays[column], run.First);
        }
    }

    public TileResult Finish() => new(tile, arrays);

    public static void Store(ReadOnlySpan<double> values, Array column, int first)
    {
        switch (column)
        {
            case byte[] bytes:
                Narrow(values, bytes.AsSpan(first));
                break;
            case ushort[] shorts:
                Narrow(values, shorts.AsSpan(first));
                break;
            case int[] integers:
                Narrow(values, integers.AsSpan(first));
                break;
            case float[] singles:
                // Devices agree on every bit but those of a NaN.
                for (int i = 0; i < values.Length; i++)
                {
                    singles[first + i] = double.IsNaN(values[i]) ? float.NaN : (float)values[i];
                }

                break;
            default:
                values.CopyTo(((double[])column).AsSpan(first));
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow<T>(ReadOnlySpan<double> values, Span<T> column)
        where T : IBinaryInteger<T>
    {
        for (int i = 0; i < values.Length; i++)
        {
            column[i] = T.CreateTruncating(double.ConvertToIntegerNative<int>(values[i]));
        }
    }
}
