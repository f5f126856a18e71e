namespace GpuDynamics.Planes;

/// <summary>A column of real values at the size of a picture.</summary>
/// <param name="Width">Columns of pixels.</param>
/// <param name="Height">Rows of pixels.</param>
/// <param name="Pixels">The values, lowest y first and x fastest; NaN for none.</param>
internal sealed record ReducedValues(int Width, int Height, float[] Pixels)
{
    /// <summary>
    /// Gives each cell a pixel if that fits. Otherwise a pixel gets the lower median of its cells, or none if most of
    /// them have none. Unlike a mean, that is a value which occurs, and one infinite cell does not spoil it.
    /// </summary>
    public static ReducedValues Of(PlaneResult result, int column, int maxWidth, int maxHeight, CancellationToken cancellationToken)
    {
        var grid = new PixelGrid(result, maxWidth, maxHeight);
        float[] pixels = GC.AllocateUninitializedArray<float>(grid.Width * grid.Height);
        if (grid.IsReduced)
        {
            result.Scheduler.For(grid.Patches, CreateReducer, cancellationToken);
        }
        else
        {
            result.Scan([column], tile => Place(tile, grid.Picture, pixels), cancellationToken);
        }

        return new ReducedValues(grid.Width, grid.Height, pixels);

        void Place(TileResult tile, Window area, float[] values) =>
            tile.Tile.Area.Copy(tile.Columns[column] as float[] ?? Array.ConvertAll(tile.Column<double>(column), value => (float)value), area, values);

        Action<int> CreateReducer()
        {
            float[] cells = [];
            return index =>
            {
                Window patch = grid.Patch(index), area = grid.CellsOf(patch);
                cells = cells.Length < area.Cells ? new float[area.Cells] : cells;
                foreach (TileResult tile in result.ReadTiles(area, [column]))
                {
                    Place(tile, area, cells);
                }

                grid.Reduce(patch, cells, pixels, Median);
            };
        }
    }

    private static float Median(Span<float> values)
    {
        // NaN sorts below every number.
        values.Sort();
        int none = values.LastIndexOf(float.NaN) + 1;
        return 2 * none > values.Length ? float.NaN : values[none + ((values.Length - none - 1) / 2)];
    }
}
