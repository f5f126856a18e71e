using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Tests.Planes;

public sealed class ReductionTests
{
    private static readonly PlaneResult Whole = Compute(Pattern.PlaneOf(500, 330));

    public static TheoryData<int, int, int, int, int> Windows => new()
    {
        { 0, 0, 500, 330, 4096 }, { 0, 0, 500, 330, 250 }, { 0, 0, 500, 330, 77 }, { 0, 0, 500, 330, 1 },
        { 37, 61, 401, 200, 4096 }, { 37, 61, 401, 200, 90 }, { 499, 0, 1, 330, 50 },
    };

    [Theory]
    [MemberData(nameof(Windows))]
    public void A_pixel_has_the_label_of_most_of_its_cells(int column, int row, int width, int height, int most)
    {
        var window = new Window(column, row, width, height);
        ReducedLabels<ModeLabel> picture = ReducedLabels.Of(Whole.Crop(window), ModeMap.Labelling, most, most, default);

        Assert.True(picture.Width <= most && picture.Height <= most && (most < width || picture.Width == width));
        Assert.Equal(
            Blocks(window, picture.Width, picture.Height, Pattern.LabelAt).Select(cells => cells.CountBy(label => label).MaxBy(count => count.Value).Key),
            picture.Pixels.Select(pixel => picture.Labels[pixel].Label));
        Assert.Equal(
            Blocks(window, 1, 1, Pattern.LabelAt).Single().CountBy(label => label).OrderByDescending(count => count.Value).Select(count => (count.Key, (long)count.Value)),
            picture.Labels.Select(count => (count.Label, count.Cells)));
    }

    [Theory]
    [MemberData(nameof(Windows))]
    public void A_pixel_has_the_lower_median_of_the_values_of_its_cells(int column, int row, int width, int height, int most)
    {
        var window = new Window(column, row, width, height);
        ReducedValues picture = ReducedValues.Of(Whole.Crop(window), ModeColumns.Lyapunov, most, most, default);

        Assert.Equal(
            Blocks(window, picture.Width, picture.Height, Pattern.ExponentAt).Select(cells =>
                cells.Where(float.IsFinite).Order().ToArray() is var finite && 2 * finite.Length >= cells.Length ? finite[(finite.Length - 1) / 2] : float.NaN),
            picture.Pixels);
    }

    [Fact]
    public void A_window_covers_its_part_of_the_axes_and_holds_its_cells()
    {
        PlaneResult window = Whole.Crop(new Window(60, 100, 200, 130)).Crop(new Window(10, 20, 100, 70));

        Assert.Equal(new Plane(new Axis("a", 70, 170, 100), new Axis("β", -90, 50, 70)), window.Plane);
        Assert.Equal(Pattern.LabelAt(73, 125), new ModeMap(window)[3, 5]);
        Assert.Equal(Pattern.ExponentAt(73, 125), new ModeMap(window).ExponentAt(3, 5));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ModeMap(window)[100, 0]);
        Pattern.AssertHeldBy(window);
    }

    [Fact]
    public void Cells_are_counted_beyond_32_bits()
    {
        Plane plane = Pattern.PlaneOf(66 * 1024, 64 * 1024);
        using var store = new MemoryStore(new Pattern().HeaderOf(plane), new Tiling(plane, 256), [0]);
        Array[] columns = [new byte[256 * 256]];
        foreach (Tile tile in store.Tiling.Tiles)
        {
            store.Write(new TileResult(tile, columns));
        }

        var labelling = new Labelling<byte>([0], (tile, cell) => tile.Column<byte>(0)[cell]);
        Assert.Equal(4_429_185_024, Assert.Single(labelling.Count(new PlaneResult(store), default)).Cells);
    }

    private static PlaneResult Compute(Plane plane) => new(new Pattern().Fill(new MemoryStore(new Pattern().HeaderOf(plane), Tiling.Of(plane))));

    /// <summary>The values in each pixel, in CSV order.</summary>
    private static IEnumerable<T[]> Blocks<T>(Window window, int across, int down, Func<int, int, T> valueAt)
    {
        return from y in Enumerable.Range(0, down)
               from x in Enumerable.Range(0, across)
               select Cells(window.Row, window.Height, y, down).SelectMany(row => Cells(window.Column, window.Width, x, across).Select(column => valueAt(column, row))).ToArray();

        static IEnumerable<int> Cells(int first, int cells, int pixel, int pixels) =>
            Enumerable.Range(first + (pixel * cells / pixels), ((pixel + 1) * cells / pixels) - (pixel * cells / pixels));
    }
}
