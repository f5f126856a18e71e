namespace GpuDynamics.Planes;

/// <summary>
/// The tiles that a run has yet to compute. A guest only borrows tiles: once no others are left they are handed out again, and the
/// first result counts. So a guest that is slow, or still compiling, cannot hold the run up. Any thread may call.
/// </summary>
internal sealed class TileQueue(IReadOnlyList<Tile> tiles)
{
    private readonly Lock gate = new();
    private readonly Queue<Tile> waiting = new(tiles);
    private readonly Stack<Tile> lent = [];
    private readonly HashSet<int> finished = [];
    private long cellsTaken;

    public long Cells { get; } = tiles.Sum(tile => (long)tile.Cells);

    /// <summary>The tiles that nobody holds.</summary>
    public int Count => waiting.Count;

    /// <summary>The cells that are waiting, over those that have been handed out.</summary>
    public double WaitingOverTaken => (double)(Cells - cellsTaken) / Math.Max(1, cellsTaken);

    /// <summary>About so many cells, and at least one tile unless all are finished or in the hands of other takers.</summary>
    public List<Tile> Take(long appetite)
    {
        lock (gate)
        {
            // A guest works from the first of its tiles, so the last are the likeliest to be of use.
            List<Tile> taken = Dequeue(appetite);
            while (taken.Count == 0 && lent.TryPop(out Tile? tile))
            {
                taken = finished.Contains(tile.Index) ? [] : [tile];
            }

            return taken;
        }
    }

    /// <summary>Waiting tiles for one of several guests. It leaves as many for each other guest and for the takers.</summary>
    public List<Tile> Lend(long appetite, int guests)
    {
        lock (gate)
        {
            List<Tile> taken = Dequeue(Math.Min(appetite, (Cells - cellsTaken) / (guests + 1)));
            taken.ForEach(lent.Push);
            return taken;
        }
    }

    /// <summary>Takes back what a taker could not compute.</summary>
    public void Return(List<Tile> taken)
    {
        lock (gate)
        {
            taken.ForEach(waiting.Enqueue);
            cellsTaken -= taken.Sum(tile => (long)tile.Cells);
        }
    }

    /// <summary>Whether this is the first result for a tile, which the caller must then store.</summary>
    public bool Finish(Tile tile)
    {
        lock (gate)
        {
            return finished.Add(tile.Index);
        }
    }

    private List<Tile> Dequeue(long appetite)
    {
        List<Tile> taken = [];
        for (long cells = 0; waiting.TryPeek(out Tile? next) && (cells == 0 || cells + next.Cells <= appetite); cells += next.Cells)
        {
            taken.Add(waiting.Dequeue());
            cellsTaken += next.Cells;
        }

        return taken;
    }
}
