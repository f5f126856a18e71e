using GpuDynamics.Attractors;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>Consecutive orbits of one tile, from its orbit <paramref name="First"/>, at <paramref name="Place"/> in a batch.</summary>
internal readonly record struct OrbitRun(int First, int Count, int Place);

/// <summary>The host's side of one tile. It gets the tile's orbits in order, so its result does not depend on how they were batched.</summary>
internal interface ITileCensus
{
    /// <summary>Writes the inputs of some orbits.</summary>
    void Start(OrbitBatch batch, OrbitRun run);

    /// <summary>Takes in where they ended.</summary>
    void Count(OrbitBatch batch, OrbitRun run, CancellationToken cancellationToken);

    TileResult Finish();
}

/// <summary>Takes the orbits of tiles through a batch, and hands their ends to the host to be told apart.</summary>
/// <param name="batch">The batch, which the worker then owns.</param>
/// <param name="orbitsPerCell">How many orbits start in each cell.</param>
/// <param name="begin">Begins a tile.</param>
internal sealed class CensusWorker(OrbitBatch batch, int orbitsPerCell, Func<Tile, CancellationToken, ITileCensus> begin) : ITileWorker
{
    public int Appetite => Math.Max(1, batch.Capacity / orbitsPerCell);

    public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
    {
        List<TileResult> results = [];
        ITileCensus? open = null;
        long remaining = tiles.Sum(tile => (long)tile.Cells * orbitsPerCell);
        int index = 0, first = 0;

        // Orbits that do not fit in one batch are shared evenly among several.
        for (long batches = (remaining + batch.Capacity - 1) / batch.Capacity; batches > 0; batches--)
        {
            int orbits = (int)((remaining + batches - 1) / batches);
            List<(ITileCensus Census, OrbitRun Run, bool IsLast)> runs = [];
            for (int filled = 0; filled < orbits; filled += runs[^1].Run.Count)
            {
                int left = (tiles[index].Cells * orbitsPerCell) - first;
                var run = new OrbitRun(first, Math.Min(orbits - filled, left), filled);
                open ??= begin(tiles[index], cancellationToken);
                open.Start(batch, run);
                runs.Add((open, run, run.Count == left));
                (open, index, first) = run.Count == left ? (null, index + 1, 0) : (open, index, first + run.Count);
            }

            batch.Settle(orbits, cancellationToken);
            foreach ((ITileCensus census, OrbitRun run, bool isLast) in runs)
            {
                census.Count(batch, run, cancellationToken);
                if (isLast)
                {
                    results.Add(census.Finish());
                }
            }

            remaining -= orbits;
        }

        return results;
    }

    public void Dispose() => batch.Dispose();

    /// <summary>Writes the centres of a run of cells, one orbit to a cell, as the first two inputs.</summary>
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
}
