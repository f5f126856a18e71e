using System.Runtime.CompilerServices;

namespace GpuDynamics.Planes;

/// <summary>The labels of a result at the size of a picture.</summary>
/// <param name="Width">Columns of pixels.</param>
/// <param name="Height">Rows of pixels.</param>
/// <param name="Pixels">For each pixel, lowest y first and x fastest, the place of its label in <paramref name="Labels"/>.</param>
/// <param name="Labels">Every label of the result, the commonest first. One that is rare may have won no pixel.</param>
internal sealed record ReducedLabels<TLabel>(int Width, int Height, ushort[] Pixels, IReadOnlyList<LabelCount<TLabel>> Labels);

/// <summary>Reduces a result of any size to a <see cref="ReducedLabels{TLabel}"/>, in memory that depends on the picture alone.</summary>
internal static class ReducedLabels
{
    private const int MostLabels = ushort.MaxValue + 1;

    /// <summary>
    /// Gives each cell a pixel if that fits. Otherwise a pixel gets the label that most of its cells have, and among
    /// equals that of its earliest cell.
    /// </summary>
    public static ReducedLabels<TLabel> Of<TLabel>(
        PlaneResult result, Labelling<TLabel> labelling, int maxWidth, int maxHeight, CancellationToken cancellationToken)
        where TLabel : notnull
    {
        var grid = new PixelGrid(result, maxWidth, maxHeight);
        var tally = new LabelTally<TLabel>(labelling);
        ushort[] pixels = GC.AllocateUninitializedArray<ushort>(grid.Width * grid.Height);
        if (grid.IsReduced)
        {
            result.Scheduler.For(grid.Patches, () => new PatchReducer<TLabel>(result, labelling.Columns, grid, tally, pixels).Reduce, cancellationToken);
        }
        else
        {
            result.Scan(labelling.Columns, tile => tally.Add(tile, grid.Picture, pixels), cancellationToken);
        }

        IReadOnlyList<LabelCount<TLabel>> labels = tally.Ranked(out int[] ranks);
        if (labels.Count > MostLabels)
        {
            throw new InputException($"The result has {labels.Count} different labels, and a picture can hold {MostLabels}. Export it as CSV, or draw a window of it.");
        }

        Renumber(pixels, ranks);
        return new ReducedLabels<TLabel>(grid.Width, grid.Height, pixels, labels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Renumber(ushort[] pixels, int[] ranks)
    {
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (ushort)ranks[pixels[i]];
        }
    }

    private sealed class PatchReducer<TLabel>(PlaneResult result, int[] columns, PixelGrid grid, LabelTally<TLabel> tally, ushort[] pixels)
        where TLabel : notnull
    {
        private ushort[] cells = [];
        private int[] votes = [];

        public void Reduce(int index)
        {
            Window patch = grid.Patch(index), area = grid.CellsOf(patch);
            if (cells.Length < area.Cells)
            {
                cells = new ushort[area.Cells];
            }

            foreach (TileResult tile in result.ReadTiles(area, columns))
            {
                tally.Add(tile, area, cells);
            }

            grid.Reduce(patch, cells, pixels, Majority);
        }

        private ushort Majority(Span<ushort> numbers)
        {
            foreach (int number in numbers)
            {
                if (number >= votes.Length)
                {
                    Array.Resize(ref votes, (2 * number) + 1);
                }

                votes[number]++;
            }

            int winner = 0, most = 0;
            foreach (int number in numbers)
            {
                if (votes[number] > most)
                {
                    (winner, most) = (number, votes[number]);
                }

                votes[number] = 0;
            }

            return (ushort)winner;
        }
    }
}
