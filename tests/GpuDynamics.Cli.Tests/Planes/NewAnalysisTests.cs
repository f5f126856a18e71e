using System.Text.Json.Nodes;
using GpuDynamics.Tests.Planes;
using GpuDynamics.Tests.Storage;
using SkiaSharp;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>What an analysis gets by deriving from <see cref="PlaneCommand"/>.</summary>
public sealed class NewAnalysisTests : IDisposable
{
    private const string Line = "pattern henon --size 200x130 --json -o";

    private readonly Scratch scratch = new();
    private readonly PatternCommand command = new(new Pattern(ranks: true));

    [Fact]
    public void Its_csv_has_final_and_derived_values_however_it_was_run()
    {
        Assert.Equal(14, (int)Run(Line, scratch["direct.csv"])["periods"]!);
        foreach (int shard in (int[])[1, 2, 0])
        {
            JsonNode summary = Run(Line, scratch["a.zarr"], "-o", scratch["shards.csv"], "--shard", $"{shard}/3");
            Assert.Equal((shard == 0, shard == 0), ((bool)summary["store"]!["complete"]!, File.Exists(scratch["shards.csv"])));
        }

        Assert.Equal(14, (int)Run("render --json -o", scratch["rendered.csv"], scratch["a.zarr"])["periods"]!);
        string[] expected =
        [
            "rank,label",
            .. Enumerable.Range(0, 200 * 130).Select(cell => Pattern.LabelAt(cell % 200, cell / 200)).Select(label => $"{label.Period / 2},{label}"),
        ];
        Assert.All(["direct.csv", "shards.csv", "rendered.csv"], name => Assert.Equal(expected, scratch.Csv(name).Select(fields => string.Join(',', fields[2..]))));
    }

    [Fact]
    public void An_interrupted_run_keeps_its_tiles_and_an_older_csv()
    {
        Run("pattern henon --size 2100x130 --json -o", scratch["whole.zarr"]);
        scratch.Write("a.csv", "older");
        using var interruption = new CancellationTokenSource();
        var interrupted = new PatternCommand(new Pattern(ranks: true) { Before = (_, tile) => (tile.Index == 5 ? interruption : null)?.Cancel() });
        Assert.Throws<OperationCanceledException>(() =>
            interrupted.Run("pattern henon --size 2100x130 -o", [scratch["a.zarr"], "-o", scratch["a.csv"]], interruption.Token));

        int kept = Directory.GetFiles(scratch["a.zarr/mode"], "?.*").Count(file => !Path.GetFileName(file).StartsWith('.'));
        Assert.Equal("older", File.ReadAllText(scratch["a.csv"]));
        Assert.InRange(kept, 3, 99);
        Assert.Equal(99 - kept, (int)Run("pattern henon --size 2100x130 --json -o", scratch["a.zarr"])["store"]!["computed"]!);
        Assert.Equal(FolderContent.Of(scratch["whole.zarr"]), FolderContent.Of(scratch["a.zarr"]));
    }

    [Theory]
    [InlineData("200x130", "", 0, 0, 200, 130)]
    [InlineData("200x130", "-x 30:171 -y β=-100:2*20 ", 30, 15, 141, 70)]
    [InlineData("40000x70", "", 0, 0, 40000, 70)]
    public void Its_raw_image_has_a_pixel_for_each_cell_with_the_highest_row_on_top(string size, string window, int column, int row, int width, int height)
    {
        new PatternCommand(new Pattern()).Run($"pattern henon --size {size} -o", [scratch["a.zarr"]]);
        command.Run($"render {window}--blue 9 --raw -o", [scratch["a.png"], scratch["a.zarr"]]);

        using SKBitmap image = SKBitmap.Decode(scratch["a.png"]);
        Assert.Equal((width, height), (image.Width, image.Height));
        Assert.True(Enumerable.Range(0, width * height)
            .Select(pixel => Pattern.LabelAt(column + (pixel % width), row + height - 1 - (pixel / width)))
            .Select(label => new SKColor((byte)label.Period, (byte)label.ExtinctGroups, 9))
            .SequenceEqual(image.Pixels));
    }

    [Fact]
    public void A_version_that_lacks_it_says_so_and_its_settings_are_refused_for_other_results()
    {
        Run(Line, scratch["a.zarr"]);
        Gpudyn.Run("render", scratch["a.zarr"], "-o", scratch["a.csv"]).Refused("'pattern'", "does not know");
        var error = Assert.Throws<SettingException>(() => Run("render --blue 9 -o", scratch["a.csv"], FormatTests.Fixture));
        Assert.Equal("--blue does not apply to a result of 'modes'.", error.Message);
    }

    public void Dispose() => scratch.Dispose();

    private JsonNode Run(string line, params string[] more) => JsonNode.Parse(command.Run(line, more))!;
}
