using System.Diagnostics;
using GpuDynamics.Orbits;

namespace GpuDynamics.Planes;

/// <summary>Takes many batches of <see cref="ColumnTile"/>s at a time, and fills in the cells that their <see cref="OrbitPool"/> finishes last.</summary>
/// <param name="batches">Computes tiles through the pool, with one orbit in each cell. This worker owns it.</param>
/// <param name="pool">The pool.</param>
/// <param name="results">The values of a column of the result in the pool's batch.</param>
/// <param name="time">About the longest that it may hold tiles.</param>
/// <param name="share">The most cells that leave the device's other workers as many.</param>
internal sealed class PoolingWorker(ITileWorker batches, OrbitPool pool, Func<int, double[]> results, TimeSpan time, long share) : ITileWorker
{
    /// <summary>The tiles of a mode map wait in memory at 10 bytes a cell, which for the largest batches makes 170 MB.</summary>
    private const int MostBatches = 16;

    /// <summary>Until the pace is known.</summary>
    private const int FirstBatches = 2;

    private double cellsInTime = (double)FirstBatches * batches.Appetite;

    public int Appetite => (int)Math.Clamp(Math.Min(cellsInTime, share), batches.Appetite, (double)MostBatches * batches.Appetite);

    public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
    {
        long began = Stopwatch.GetTimestamp();
        IReadOnlyList<TileResult> computed = batches.Compute(tiles, cancellationToken);
        int cells = 0;
        int[] firstOrbits = [.. tiles.Select(tile => (cells += tile.Cells) - tile.Cells)];
        pool.Drain(orbits =>
        {
            double[][] columns = [.. computed[0].Columns.Select((_, column) => results(column))];
            for (int place = 0; place < orbits.Count; place++)
            {
                int found = Array.BinarySearch(firstOrbits, orbits[place]), tile = found < 0 ? ~found - 1 : found;
                for (int column = 0; column < columns.Length; column++)
                {
                    ColumnTile.Store(columns[column].AsSpan(place, 1), computed[tile].Columns[column], orbits[place] - firstOrbits[tile]);
                }
            }
        }, cancellationToken);
        cellsInTime = cells * (time / Stopwatch.GetElapsedTime(began));
        return computed;
    }

    public void Dispose() => batches.Dispose();
}
