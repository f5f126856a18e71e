namespace GpuDynamics.Figures.Layout;

/// <summary>Which cell of a raster lies under the centre of each pixel, when <paramref name="shown"/> fills a grid of pixels.</summary>
internal sealed class CellGrid(Raster raster, Extent shown, int width, int height)
{
    /// <summary>The column of cells under each column of pixels.</summary>
    public int[] Columns { get; } = ColumnsOf(raster, shown, width);

    /// <summary>The row of cells under a row of pixels, which count from the top.</summary>
    public int RowAt(int y) =>
        CellAt((height - y - 0.5) / height, shown.Bottom, shown.Top, raster.Extent.Bottom, raster.Extent.Top, raster.Height);

    private static int[] ColumnsOf(Raster raster, Extent shown, int width)
    {
        int[] columns = new int[width];
        for (int x = 0; x < width; x++)
        {
            columns[x] = CellAt((x + 0.5) / width, shown.Left, shown.Right, raster.Extent.Left, raster.Extent.Right, raster.Width);
        }

        return columns;
    }

    // Differences come first, so that a deep zoom loses no digits.
    private static int CellAt(double place, double from, double to, double low, double high, int cells) =>
        Math.Clamp((int)((from - low + (place * (to - from))) / (high - low) * cells), 0, cells - 1);
}
