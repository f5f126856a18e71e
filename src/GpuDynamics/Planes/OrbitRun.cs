namespace GpuDynamics.Planes;

/// <summary>Consecutive orbits of one tile, from its orbit <paramref name="First"/>, at <paramref name="Place"/> in a batch.</summary>
internal readonly record struct OrbitRun(int First, int Count, int Place)
{
    /// <summary>The place after its last orbit.</summary>
    public int End => Place + Count;

    /// <summary>Shares the orbits of some tiles evenly among the fewest batches that hold them, and gives the runs of each batch.</summary>
    public static IEnumerable<List<(int Tile, OrbitRun Run)>> Batches(int[] orbitsOfTiles, int capacity)
    {
        long remaining = 0;
        Array.ForEach(orbitsOfTiles, orbits => remaining += orbits);
        int tile = 0, first = 0;
        for (long batches = (remaining + capacity - 1) / capacity; batches > 0; batches--)
        {
            int orbits = (int)((remaining + batches - 1) / batches);
            List<(int Tile, OrbitRun Run)> runs = [];
            for (int place = 0, count; place < orbits; place += count)
            {
                int left = orbitsOfTiles[tile] - first;
                count = Math.Min(orbits - place, left);
                if (count > 0)
                {
                    runs.Add((tile, new OrbitRun(first, count, place)));
                }

                (tile, first) = count == left ? (tile + 1, 0) : (tile, first + count);
            }

            remaining -= orbits;
            yield return runs;
        }
    }
}
