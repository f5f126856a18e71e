using System.Globalization;
using GpuDynamics.Planes;

namespace GpuDynamics;

/// <summary>One of several processes that share the tiles of a plane, and write one store.</summary>
public sealed record Shard
{
    /// <summary>Creates share <paramref name="index"/> of <paramref name="count"/>, counted from 0.</summary>
    /// <exception cref="InputException">There is no such share.</exception>
    public Shard(int index, int count) => (Index, Count) = index >= 0 && index < count
        ? (index, count)
        : throw new InputException($"There is no shard {index}/{count}. In I/N, N is at least 1 and I counts from 0 to N-1.");

    /// <summary>Its number, from 0.</summary>
    public int Index { get; }

    /// <summary>How many there are.</summary>
    public int Count { get; }

    internal static Shard Whole { get; } = new(0, 1);

    /// <summary>The shard that Slurm or an MPI launcher has given this process, as <c>--shard auto</c> finds it.</summary>
    /// <exception cref="InputException">No launcher started this process, or its variables make no sense.</exception>
    public static Shard FromLauncher() => Parse("auto", Environment.GetEnvironmentVariable);

    /// <summary>Reads <c>I/N</c>, or for <c>auto</c> asks the launcher's variables.</summary>
    /// <exception cref="InputException">The text is neither, or no launcher started this process.</exception>
    internal static Shard Parse(string text, Func<string, string?> variable)
    {
        if (text.Trim() == "auto")
        {
            return new ClusterVariables(variable).FindShard();
        }

        return text.Split('/', StringSplitOptions.TrimEntries) is [string first, string second] && TryRead(first, out int index) && TryRead(second, out int count)
            ? new Shard(index, count)
            : throw new InputException($"Cannot read the shard '{text}'. Write I/N, as in 0/4 to 3/4, or auto.");
    }

    internal static bool TryRead(string text, out int number) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    /// <summary>This shard's tiles, in the order of their indices.</summary>
    /// <remarks>
    /// The cost of a cell varies a hundredfold, in broad regions and stripes, so a share must be a fair sample of the
    /// plane; every N-th tile is a set of columns whenever N divides a row. Tiles are ranked by frac(i/p + j/p²), with p
    /// the plastic number, whose level sets are spread evenly in both directions, and the ranking is cut into runs of
    /// equally many cells.
    /// </remarks>
    internal IReadOnlyList<Tile> TilesOf(Tiling tiling)
    {
        Tile[] tiles = [.. tiling.Tiles];
        if (Count == 1)
        {
            return tiles;
        }

        ulong[] ranks = Array.ConvertAll(tiles, tile =>
            ((ulong)(tile.Column / tiling.Side) * 0xC13FA9A902A6328F) + ((ulong)(tile.Row / tiling.Side) * 0x91E10DA5C79E7B1D));
        Array.Sort(ranks, tiles);
        List<Tile> share = [];
        Int128 before = 0;
        foreach (Tile tile in tiles)
        {
            if ((before + (tile.Cells / 2)) * Count / tiling.Plane.Cells == Index)
            {
                share.Add(tile);
            }

            before += tile.Cells;
        }

        share.Sort((a, b) => a.Index - b.Index);
        return share;
    }

    /// <summary>The shard as I/N.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Index}/{Count}");
}
