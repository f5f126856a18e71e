using System.Numerics;
using System.Reflection;
using ILGPU;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>
/// The kernels that retire cells. Open cells keep their order, so that threads which run together go on holding
/// neighbours in the plane, and those tend to take the same branches. No barrier or atomic operation is needed.
/// </summary>
/// <typeparam name="T">float or double.</typeparam>
internal static class Compaction<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The cells that one thread ranks.</summary>
    public const int Chunk = 256;

    public static MethodInfo RankKernel { get; } = typeof(Compaction<T>).GetMethod(nameof(RankOpenCells))!;

    public static MethodInfo MoveKernel { get; } = typeof(Compaction<T>).GetMethod(nameof(MoveCells))!;

    public static MethodInfo[] Kernels => [RankKernel, MoveKernel];

    /// <summary>Numbers the open cells within each chunk, gives the others −1, and counts them.</summary>
    public static void RankOpenCells(Index1D chunk, ArrayView<T> cells, ArrayView<int> ranks, ArrayView<int> counts, int closedStart, int open)
    {
        int count = 0;
        for (int cell = chunk.X * Chunk; cell < (chunk.X + 1) * Chunk && cell < open; cell++)
        {
            int stays = DeviceOps.Equal(cells[closedStart + cell], default) ? 1 : 0;
            ranks[cell] = ((count + 1) * stays) - 1;
            count += stays;
        }

        counts[chunk.X] = count;
    }

    /// <summary>Moves the kept columns of each open cell to its new place, and the results of each other cell to where it began.</summary>
    /// <param name="cell">The cell's present place.</param>
    /// <param name="cells">The batch.</param>
    /// <param name="packed">The batch to be.</param>
    /// <param name="results">One column for each result.</param>
    /// <param name="origins">Where each cell of the batch began.</param>
    /// <param name="packedOrigins">The same for the batch to be.</param>
    /// <param name="ranks">From <see cref="RankOpenCells"/>.</param>
    /// <param name="offsets">The open cells before each chunk.</param>
    /// <param name="columns">The result columns, then the kept ones.</param>
    /// <param name="resultCount">How many result columns.</param>
    /// <param name="keptCount">How many kept columns; −1 to have every cell leave its results, and none move.</param>
    /// <param name="stride">The distance from one column to the next.</param>
    public static void MoveCells(
        Index1D cell,
        ArrayView<T> cells,
        ArrayView<T> packed,
        ArrayView<T> results,
        ArrayView<int> origins,
        ArrayView<int> packedOrigins,
        ArrayView<int> ranks,
        ArrayView<int> offsets,
        ArrayView<int> columns,
        int resultCount,
        int keptCount,
        int stride)
    {
        int origin = origins[cell.X];
        if (keptCount < 0 || ranks[cell.X] < 0)
        {
            for (int i = 0; i < resultCount; i++)
            {
                results[(i * stride) + origin] = cells[(columns[i] * stride) + cell.X];
            }

            return;
        }

        int place = offsets[cell.X / Chunk] + ranks[cell.X];
        packedOrigins[place] = origin;
        for (int i = 0; i < keptCount; i++)
        {
            int start = columns[resultCount + i] * stride;
            packed[start + place] = cells[start + cell.X];
        }
    }
}
