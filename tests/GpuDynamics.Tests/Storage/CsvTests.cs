using System.Globalization;
using System.Text;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;
using GpuDynamics.Tests.Planes;

namespace GpuDynamics.Tests.Storage;

public sealed class CsvTests
{
    [Theory]
    [InlineData(0, 0, 700, 140)]
    [InlineData(50, 60, 100, 75)]
    [InlineData(699, 139, 1, 1)]
    public void A_plane_has_a_line_for_each_cell_lowest_y_first_and_x_fastest(int column, int row, int width, int height)
    {
        string[] extinct = ["", "prey", "fox", "prey+fox"];
        IEnumerable<string> expected =
            from y in Enumerable.Range(row, height)
            from x in Enumerable.Range(column, width)
            let label = Pattern.LabelAt(x, y)
            let mode = label.Mode == Mode.Cycle ? $"cycle,{label.Period}" : "chaotic,"
            let exponent = Pattern.ExponentAt(x, y)
            select FormattableString.Invariant($"{x}.5,{(2 * y) - 139},{mode},{extinct[label.ExtinctGroups]},{(float.IsNaN(exponent) ? "" : exponent)}");

        string[] lines = Lines(Result(Pattern.PlaneOf(700, 140)).Crop(new Window(column, row, width, height)));
        Assert.Equal(["a,β,mode,period,extinct,lyapunov", .. expected, ""], lines);
    }

    [Fact]
    public void Cells_that_were_not_computed_have_no_values() =>
        Assert.Equal("64.5,0,missing,,,", Lines(Result(Pattern.PlaneOf(65, 1), tiles: 1))[^2]);

    [Fact]
    public void A_mask_with_every_bit_set_is_not_taken_for_a_missing_one()
    {
        Plane plane = Pattern.PlaneOf(1, 1);
        string[] groups = [.. "abcdefghijklmnop".Select(letter => $"{letter}")];
        using var store = new MemoryStore(new Pattern().HeaderOf(plane) with { Columns = [ModeColumns.Labels(groups)[^1]] }, Tiling.Of(plane));
        store.Write(new TileResult(store.Tiling[0], [new[] { ushort.MaxValue }]));
        Assert.Equal($"0.5,0,{string.Join('+', groups)}", Lines(new PlaneResult(store))[1]);
    }

    [Fact]
    public void A_column_may_be_derived_from_several_stored_ones()
    {
        PlaneResult result = Result(Pattern.PlaneOf(70, 60));
        CsvField[] fields =
        [
            CsvField.Stored(result.Header, ModeColumns.Period),
            new("label", ModeMap.Labelling.Columns, (csv, tile, cell) => csv.Text(ModeColumns.LabelAt(tile, cell).ToString())),
        ];

        string[] lines = Lines(result, fields);
        Assert.Equal(("a,β,period,label", "0.5,-59,2,2", "69.5,59,,C"), (lines[0], lines[1], lines[^2]));
        Assert.Equal("66.5,59,8,8/0", lines[^5]);
    }

    [Fact]
    public void An_axis_that_is_named_like_a_column_stays_apart_from_it() =>
        Assert.Equal("period_axis,β,mode,period,extinct,lyapunov", Lines(Result(new Plane(new Axis("period", 0, 1, 1), new Axis("β", 0, 1, 1))))[0]);

    [Theory]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("say \"no\"", "\"say \"\"no\"\"\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("2+4+C", "2+4+C")]
    public void Text_stays_text(string text, string field) => Assert.Equal(field, Encoding.UTF8.GetString(CsvWriter.Encode(text)));

    [Fact]
    public void Numbers_round_trip_whatever_the_culture()
    {
        var random = new Random(2);
        double[] numbers = [double.Epsilon, double.MinValue, double.NegativeInfinity, .. Enumerable.Range(0, 20_000)
            .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue))).Where(double.IsFinite)];
        using var stream = new MemoryStream();
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        using (var csv = new CsvWriter(stream))
        {
            Array.ForEach(numbers, csv.Number);
        }

        CultureInfo.CurrentCulture = usual;
        Assert.Equal(numbers, Encoding.UTF8.GetString(stream.ToArray()).Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
    }

    private static PlaneResult Result(Plane plane, int tiles = int.MaxValue) =>
        new(new Pattern().Fill(new MemoryStore(new Pattern().HeaderOf(plane), Tiling.Of(plane)), Tiling.Of(plane).Tiles.Take(tiles)));

    private static string[] Lines(PlaneResult result, CsvField[]? fields = null)
    {
        using var stream = new MemoryStream();
        PlaneCsv.Write(result, stream, fields, default);
        return Encoding.UTF8.GetString(stream.ToArray()).Split('\n');
    }
}
