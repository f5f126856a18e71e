using System.Numerics;
using System.Runtime.CompilerServices;
using GpuDynamics.Devices;

namespace GpuDynamics.Planes;

/// <summary>Takes the cells of tiles through a batch on a device: their coordinates in, and their results out.</summary>
/// <param name="plane">The plane that the tiles are cut from.</param>
/// <param name="batch">The batch, which the worker then owns.</param>
/// <param name="coordinates">The batch's columns for x and y.</param>
/// <param name="results">The batch's column for each of <paramref name="columns"/>.</param>
/// <param name="columns">The columns of the result.</param>
/// <param name="compute">Runs the kernels on the batch, once it has begun and holds its coordinates.</param>
internal sealed class BatchWorker(
    Plane plane, ICellColumns batch, int[] coordinates, int[] results, IReadOnlyList<ResultColumn> columns, Action<CancellationToken> compute)
    : ITileWorker
{
    private readonly double[] buffer = new double[batch.Capacity];

    public int Appetite => batch.Capacity;

    public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
    {
        List<TileResult> found = [];
        long remaining = 0;
        foreach (Tile tile in tiles)
        {
            found.Add(new TileResult(tile, [.. columns.Select(column => column.Allocate(tile.Cells))]));
            remaining += tile.Cells;
        }

        // Cells that do not fit in one batch are shared evenly among several.
        int index = 0, first = 0;
        for (long batches = (remaining + batch.Capacity - 1) / batch.Capacity; batches > 0; batches--)
        {
            int cells = (int)((remaining + batches - 1) / batches);
            List<Run> runs = [];
            for (int filled = 0; filled < cells; filled += runs[^1].Cells)
            {
                runs.Add(new Run(found[index], first, Math.Min(cells - filled, tiles[index].Cells - first), filled));
                first += runs[^1].Cells;
                (index, first) = first == tiles[index].Cells ? (index + 1, 0) : (index, first);
            }

            Compute(runs, cells, cancellationToken);
            remaining -= cells;
        }

        return found;
    }

    public void Dispose() => batch.Dispose();

    private static void Store(ReadOnlySpan<double> values, Array column, int first)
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

    private void Compute(List<Run> runs, int cells, CancellationToken cancellationToken)
    {
        Span<double> values = buffer.AsSpan(0, cells);
        batch.Begin(cells, results);
        for (int axis = 0; axis < 2; axis++)
        {
            foreach (Run run in runs)
            {
                Locate(run, axis == 0);
            }

            batch.Write(coordinates[axis], values);
        }

        compute(cancellationToken);
        for (int column = 0; column < results.Length; column++)
        {
            batch.Read(results[column], values);
            foreach (Run run in runs)
            {
                Store(values.Slice(run.Place, run.Cells), run.Result.Columns[column], run.First);
            }
        }
    }

    /// <summary>Fills the buffer with one coordinate of a run's cells, a row at a time.</summary>
    private void Locate(Run run, bool horizontal)
    {
        Tile tile = run.Result.Tile;
        double[] across = new double[horizontal ? tile.Width : 0];
        for (int column = 0; column < across.Length; column++)
        {
            across[column] = plane.X.Centre(tile.Column + column);
        }

        for (int done = 0; done < run.Cells;)
        {
            (int row, int column) = Math.DivRem(run.First + done, tile.Width);
            Span<double> part = buffer.AsSpan(run.Place + done, Math.Min(run.Cells - done, tile.Width - column));
            if (horizontal)
            {
                across.AsSpan(column, part.Length).CopyTo(part);
            }
            else
            {
                part.Fill(plane.Y.Centre(tile.Row + row));
            }

            done += part.Length;
        }
    }

    /// <summary>Consecutive cells of one tile, from its cell <paramref name="First"/>, at <paramref name="Place"/> in the batch.</summary>
    private sealed record Run(TileResult Result, int First, int Cells, int Place);
}
