using System.Runtime.CompilerServices;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>Counts the cells on the boundaries between basins, and those among them that have every basin nearby.</summary>
/// <param name="basins">The labels that are basins. Cells with others, such as unresolved ones, are passed over.</param>
internal sealed class WadaScan(IEnumerable<int> basins)
{
    /// <summary>How many cells away along each axis a basin counts as nearby.</summary>
    public const int Reach = 5;

    /// <summary>Two basins always share their whole boundary.</summary>
    private const int FewestBasins = 3;

    private readonly Dictionary<int, int> numbers = basins.Index().ToDictionary(basin => basin.Item, basin => basin.Index);

    public bool IsDefined => numbers.Count >= FewestBasins;

    /// <param name="labels">The labels of an area, which are overwritten.</param>
    /// <param name="area">That area. It reaches <see cref="Reach"/> beyond <paramref name="counted"/>, or to the plane's edge.</param>
    /// <param name="counted">The cells that are counted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (long Boundary, long Wada) Count(int[] labels, Window area, Window counted)
    {
        (int label, int number) = (labels[0], numbers.GetValueOrDefault(labels[0], -1));
        foreach (ref int cell in labels.AsSpan(0, (int)area.Cells))
        {
            (label, number) = cell == label ? (label, number) : (cell, numbers.GetValueOrDefault(cell, -1));
            cell = number;
        }

        // For each basin, the last boundary cell near which it was seen.
        long[] seenAt = new long[numbers.Count];
        (long boundary, long wada, int width, int height) = (0, 0, area.Width, area.Height);
        for (int y = counted.Row - area.Row; y < counted.EndRow - area.Row; y++)
        {
            for (int x = counted.Column - area.Column; x < counted.EndColumn - area.Column; x++)
            {
                int cell = (y * width) + x, own = labels[cell];
                if (own >= 0 && ((x > 0 && IsOther(labels[cell - 1], own)) || (x + 1 < width && IsOther(labels[cell + 1], own))
                    || (y > 0 && IsOther(labels[cell - width], own)) || (y + 1 < height && IsOther(labels[cell + width], own))))
                {
                    Window near =
                        new Window(x - Reach, y - Reach, (2 * Reach) + 1, (2 * Reach) + 1).Intersect(new Window(0, 0, width, height));
                    wada += HasAll(labels, width, near, seenAt, ++boundary) ? 1 : 0;
                }
            }
        }

        return (boundary, wada);
    }

    private static bool IsOther(int basin, int own) => basin != own && basin >= 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasAll(int[] basins, int stride, Window near, long[] seenAt, long stamp)
    {
        int missing = seenAt.Length;
        for (int y = near.Row; y < near.EndRow && missing > 0; y++)
        {
            foreach (int basin in basins.AsSpan((y * stride) + near.Column, near.Width))
            {
                if (basin >= 0 && seenAt[basin] != stamp)
                {
                    (seenAt[basin], missing) = (stamp, missing - 1);
                }
            }
        }

        return missing == 0;
    }
}
