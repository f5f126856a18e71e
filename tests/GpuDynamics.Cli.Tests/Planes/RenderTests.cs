using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

public sealed class RenderTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Store => scratch["a.zarr"];

    [Theory]
    [InlineData(StoreTests.Modes, "modes")]
    [InlineData("lyapunov henon -x a -y b --size 70x66 --steps 200 --spectrum --json", "exponents")]
    public void It_writes_the_files_that_the_run_itself_would_and_leaves_the_store_alone(string line, string key)
    {
        JsonObject run = Gpudyn.Run(line, "-o", scratch["run.png"], "-o", scratch["run.csv"]).Json;
        Gpudyn.Run(line, "-o", Store).Succeeded();
        string[] before = FolderContent.Of(Store);
        JsonObject rendered = Gpudyn.Run("render --json", Store, "-o", scratch["a.png"], "-o", scratch["a.csv"]).Json;

        Assert.Equal(File.ReadAllBytes(scratch["run.png"]), File.ReadAllBytes(scratch["a.png"]));
        Assert.Equal(File.ReadAllBytes(scratch["run.csv"]), File.ReadAllBytes(scratch["a.csv"]));
        Assert.True(JsonNode.DeepEquals(run[key]!.AsArray(), rendered[key]));
        Assert.Equal(before, FolderContent.Of(Store));
    }

    [Fact]
    public void A_window_has_the_lines_of_the_cells_whose_centres_lie_in_it()
    {
        Gpudyn.Run(StoreTests.Modes, "-o", Store, "-o", scratch["whole.csv"]).Succeeded();
        Gpudyn.Run("render -x a=0.5:1.3 -y -0.1:9", Store, "-o", scratch["part.csv"]).Succeeded();

        IEnumerable<string[]> inside = scratch.Csv("whole.csv").Where((fields, line) => line == 0 || (Number(fields[0]) is > 0.5 and < 1.3 && Number(fields[1]) > -0.1));
        Assert.Equal(1 + (80 * 44), inside.Count());
        Assert.Equal(inside, scratch.Csv("part.csv"));
    }

    [Fact]
    public void An_unfinished_store_says_so_and_its_missing_cells_have_no_mode()
    {
        Outcome shard = Gpudyn.Run(StoreTests.Modes.Replace(" --json", "", StringComparison.Ordinal), "-o", Store, "--shard", "0/2").Succeeded();
        Assert.Contains("The store is unfinished.", shard.Output, StringComparison.Ordinal);

        Outcome outcome = Gpudyn.Run("render --json", Store, "-o", scratch["a.csv"], "-o", scratch["a.svg"]);
        string[][] missing = [.. scratch.Csv("a.csv").Where(fields => fields[2] == "missing")];
        Assert.Contains("is unfinished", outcome.Error, StringComparison.Ordinal);
        Assert.False((bool)outcome.Json["store"]!["complete"]!);
        Assert.InRange(missing.Length, (150 * 70 / 2) - (64 * 64), (150 * 70 / 2) + (64 * 64));
        Assert.All(missing, fields => Assert.Equal(["", "", ""], fields[3..]));
        Assert.Empty(outcome.Json["modes"]!.AsArray().Single(mode => (string?)mode!["mode"] == "missing")!["extinct"]!.AsArray());
        Assert.Contains(scratch.SvgTexts("a.svg"), text => text.Contains("Unfinished", StringComparison.Ordinal));
    }

    [Fact]
    public void No_analysis_counts_missing_cells_as_a_result()
    {
        JsonNode basins = Half("basins henon -x x -y y")["modes"]!.AsArray().Single(mode => (string?)mode!["mode"] == "missing")!;
        Assert.Equal((0.5, 0), ((double)basins["fraction"]!, basins["extinct"]!.AsArray().Count));

        // The fixed point attracts for |a| and |b| this small, so every computed exponent is negative.
        JsonNode exponent = Half("lyapunov henon -x a=0:0.1 -y b=0.1:0.2")["exponents"]![0]!;
        Assert.Equal((0.5, 0), ((double)exponent["negative"]!, (double)exponent["none"]!));

        JsonObject coexistence = Half("coexistence henon -x a -y b --samples 2");
        Assert.All(["multistable", "divergent"], key => Assert.True(coexistence.TryGetPropertyValue(key, out JsonNode? share) && share is null));

        JsonObject Half(string line)
        {
            string store = scratch[line.Split(' ')[0] + ".zarr"];
            Gpudyn.Run($"{line} --size 128x2 --steps 200 --shard 0/2 -o", store).Succeeded();
            return Gpudyn.Run("render --json", store, "-o", scratch["a.svg"]).Json;
        }
    }

    [Fact]
    public void A_damaged_tile_of_a_complete_store_reads_as_missing()
    {
        Gpudyn.Run(StoreTests.Modes, "-o", Store).Succeeded();
        File.WriteAllBytes(scratch["a.zarr/period/1.2"], File.ReadAllBytes(scratch["a.zarr/period/1.2"])[..^5]);

        Assert.Contains("1 of 6 tiles are missing or damaged", Gpudyn.Run("render", Store, "-o", scratch["a.csv"]).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(22 * 6, scratch.Csv("a.csv").Count(fields => fields[2] == "missing"));
    }

    [Theory]
    [InlineData("-x 7:8", "a.png", "-x 7:8 holds the centre of no cell")]
    [InlineData("-x 1,2", "a.png", "':' between the ends")]
    [InlineData("-x 2:1", "a.png", "is empty")]
    [InlineData("-x r1=0:1", "a.png", "that axis of the store is w=0:4 in 70 cells")]
    [InlineData("--raw", "a.svg", "PNG only")]
    [InlineData("--raw --dpi 300", "a.png", "--dpi does not go with --raw")]
    [InlineData("", "a.zarr", "does not write")]
    public void Bad_input_is_refused(string options, string output, string cause)
    {
        Gpudyn.Run($"render {options}", FormatTests.Fixture, "-o", scratch[output]).Refused(cause);
        Assert.Empty(scratch.Names);
    }

    [Fact]
    public void What_is_no_store_is_refused()
    {
        Gpudyn.Run("render", Store).Refused("does not exist");
        Gpudyn.Run("render", scratch.Folder).Refused("not a gpudyn store");
        Gpudyn.Run("render", scratch.Write("a.csv", "x,y")).Refused("not a gpudyn store");
    }

    public void Dispose() => scratch.Dispose();

    internal static double Number(string field) => double.Parse(field, System.Globalization.CultureInfo.InvariantCulture);
}
