using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>The columns of the tiles that were decoded last, so that reading cell by cell does not decode a tile for each.</summary>
internal sealed class RecentTiles
{
    /// <summary>A whole row of tiles of a mode map that is 65,536 cells wide takes 144 MiB. A small machine gives an eighth of its memory.</summary>
    private static readonly long MostBytes = Math.Min(192 << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);

    private readonly Lock gate = new();
    private readonly Dictionary<(int Tile, int Column), Array> kept = [];
    private readonly Queue<(int Tile, int Column)> order = [];
    private long bytes;

    public Array Get(Tile tile, int column, Func<Array> read)
    {
        lock (gate)
        {
            if (kept.TryGetValue((tile.Index, column), out Array? known))
            {
                return known;
            }
        }

        Array values = read();
        lock (gate)
        {
            if (kept.TryAdd((tile.Index, column), values))
            {
                order.Enqueue((tile.Index, column));
                bytes += Buffer.ByteLength(values);
            }

            while (bytes > MostBytes && kept.Remove(order.Dequeue(), out Array? oldest))
            {
                bytes -= Buffer.ByteLength(oldest);
            }
        }

        return values;
    }
}
