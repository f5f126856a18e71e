namespace GpuDynamics.Planes;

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
        var works = new ITileWork<TBatch>?[tiles.Count];
        int[] orbits = [.. tiles.Select(tile => tile.Cells * orbitsPerCell)];
        foreach (List<(int Tile, OrbitRun Run)> runs in OrbitRun.Batches(orbits, capacity))
        {
            runs.ForEach(part => (works[part.Tile] ??= begin(tiles[part.Tile], cancellationToken)).Start(batch, part.Run));
            compute(runs[^1].Run.End, cancellationToken);
            foreach ((int tile, OrbitRun run) in runs)
            {
                works[tile]!.Count(batch, run, cancellationToken);
                if (run.First + run.Count == orbits[tile])
                {
                    results.Add(works[tile]!.Finish());
                    works[tile] = null;
                }
            }
        }

        return results;
    }

    public void Dispose() => batch.Dispose();
}
