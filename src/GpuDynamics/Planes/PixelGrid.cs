namespace GpuDynamics.Planes;

/// <summary>
/// How the cells of a result fall into the pixels of a picture that may be smaller. Every cell belongs to one pixel, and
/// the pixels of an axis differ by one cell at most.
/// </summary>
internal sealed class PixelGrid
{
    /// <summary>A pixel is reduced in one piece, so this bounds the memory. It binds only for pictures under 256 pixels.</summary>
    private const int MostCellsAcrossPixel = 1024;

    /// <summary>A patch that is out of line with the tiles reads its edge tiles again, so it spans several.</summary>
    private const int TilesAcrossPatch = 3;

    private readonly int columns, rows, patchWidth, patchHeight;

    public PixelGrid(PlaneResult result, int maxWidth, int maxHeight)
    {
        (columns, rows) = (result.Window.Width, result.Window.Height);
        (Width, Height) = (Pixels(columns, maxWidth), Pixels(rows, maxHeight));
        patchWidth = PatchPixels(Width, columns, result.TileSide);
        patchHeight = PatchPixels(Height, rows, result.TileSide);
    }

    public int Width { get; }

    public int Height { get; }

    public bool IsReduced => Width < columns || Height < rows;

    /// <summary>The pixels cut into rectangles, each small enough for one thread to hold all its cells.</summary>
    public int Patches => Ceiling(Width, patchWidth) * Ceiling(Height, patchHeight);

    public Window Picture => new(0, 0, Width, Height);

    public Window Patch(int index)
    {
        int across = Ceiling(Width, patchWidth);
        return new Window(index % across * patchWidth, index / across * patchHeight, patchWidth, patchHeight).Intersect(Picture);
    }

    /// <summary>The cells of a rectangle of pixels.</summary>
    public Window CellsOf(Window pixels)
    {
        int column = FirstColumn(pixels.Column), row = FirstRow(pixels.Row);
        return new Window(column, row, FirstColumn(pixels.EndColumn) - column, FirstRow(pixels.EndRow) - row);
    }

    /// <summary>Reduces the cells of a patch to its pixels.</summary>
    /// <param name="patch">The pixels to set.</param>
    /// <param name="cells">The values of the patch's cells.</param>
    /// <param name="pixels">The whole picture.</param>
    /// <param name="choose">Picks a pixel's value from those of its cells, which it may reorder.</param>
    public void Reduce<T>(Window patch, T[] cells, T[] pixels, Func<Span<T>, T> choose)
        where T : IEquatable<T>
    {
        Window area = CellsOf(patch);
        var block = new T[Ceiling(columns, Width) * Ceiling(rows, Height)];
        for (int y = patch.Row; y < patch.EndRow; y++)
        {
            int row = FirstRow(y), endRow = FirstRow(y + 1);
            for (int x = patch.Column, column = area.Column; x < patch.EndColumn; x++)
            {
                int width = FirstColumn(x + 1) - column, count = 0;
                for (int r = row; r < endRow; r++, count += width)
                {
                    cells.AsSpan(area.IndexOf(column, r), width).CopyTo(block.AsSpan(count));
                }

                Span<T> values = block.AsSpan(0, count);
                pixels[(y * Width) + x] = values.ContainsAnyExcept(values[0]) ? choose(values) : values[0];
                column += width;
            }
        }
    }

    private static int Ceiling(int dividend, int divisor) => ((dividend - 1) / divisor) + 1;

    private static int Pixels(int cells, int most) => Ceiling(cells, Math.Min(Ceiling(cells, most), MostCellsAcrossPixel));

    private static int PatchPixels(int pixels, int cells, int tileSide) => Math.Max(1, TilesAcrossPatch * tileSide / Ceiling(cells, pixels));

    private int FirstColumn(int x) => (int)((long)x * columns / Width);

    private int FirstRow(int y) => (int)((long)y * rows / Height);
}
