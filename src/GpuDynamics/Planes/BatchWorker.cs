namespace GpuDynamics.Planes;

/// <summary>Consecutive orbits of one tile, from its orbit <paramref name="First"/>, at <paramref name="Place"/> in a batch.</summary>
internal readonly record struct OrbitRun(int First, int Count, int Place);

/// <summary>The host's side of one tile. It gets the tile's orbits in order, so its result does not depend on how they were batched.</summary>
internal interface ITileWork<in TBatch>
{
    /// <summary>Writes the inputs of some orbits.</summary>
    void Start(TBatch batch, OrbitRun run);

    /// <summary>Takes in their results.</summary>
    void Count(TBatch batch, OrbitRun run, CancellationToken cancellationToken);

    TileResult Finish();
}

/// <summary>Cuts the orbits of tiles into batches for a device.</summary>
/// <param name="batch">The batch, which the worker then owns.</param>
/// <param name="capacity">The most orbits that it takes.</param>
/// <param name="orbitsPerCell">How many orbits start in each cell.</param>
/// <param name="begin">Begins a tile.</param>
/// <param name="compute">Runs so many orbits, whose inputs the batch holds.</param>
internal sealed class BatchWorker<TBatch>(
    TBatch batch, int capacity, int orbitsPerCell, Func<Tile, CancellationToken, ITileWork<TBatch>> begin, Action<int, CancellationToken> compute)
    : ITileWorker
    where TBatch : IDisposable
{
    public int Appetite => Math.Max(1, capacity / orbitsPerCell);

    public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
    {
        List<TileResult> results = [];
        ITileWork<TBatch>? open = null;
        long remaining = tiles.Sum(tile => (long)tile.Cells * orbitsPerCell);
        int index = 0, first = 0;

        // Orbits that do not fit in one batch are shared evenly among several.
        for (long batches = (remaining + capacity - 1) / capacity; batches > 0; batches--)
        {
            int orbits = (int)((remaining + batches - 1) / batches);
            List<(ITileWork<TBatch> Work, OrbitRun Run, bool IsLast)> runs = [];
            for (int filled = 0; filled < orbits; filled += runs[^1].Run.Count)
            {
                int left = (tiles[index].Cells * orbitsPerCell) - first;
                var run = new OrbitRun(first, Math.Min(orbits - filled, left), filled);
                open ??= begin(tiles[index], cancellationToken);
                open.Start(batch, run);
                runs.Add((open, run, run.Count == left));
                (open, index, first) = run.Count == left ? (null, index + 1, 0) : (open, index, first + run.Count);
            }

            compute(orbits, cancellationToken);
            foreach ((ITileWork<TBatch> work, OrbitRun run, bool isLast) in runs)
            {
                work.Count(batch, run, cancellationToken);
                if (isLast)
                {
                    results.Add(work.Finish());
                }
            }

            remaining -= orbits;
        }

        return results;
    }

    public void Dispose() => batch.Dispose();
}
