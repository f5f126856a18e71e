using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests;

public sealed class AdaptiveCommandTests : IDisposable
{
    private const string Plane = "disc.model -x x=-1:1 -y y=-1:1 --size 150x130 --steps 100 --device cpu";

    private readonly Scratch scratch = new();

    /// <summary>Starts within a disc go to a fixed point, and the others to a 2-cycle.</summary>
    public AdaptiveCommandTests() => scratch.Write("disc.model", "state x = 0, y = 0\nx' = if(x^2 + y^2 < 0.3, 0, if(x < 2.5, 3, 2))\ny' = 0");

    private string Store => scratch["a.zarr"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("modes")]
    [InlineData("basins")]
    public void Shards_and_a_resume_give_the_bytes_of_one_run_and_render_says_the_same(string command)
    {
        JsonNode whole = Run($"{command} {Plane} --adaptive --filled --threads 1 --json -o whole.zarr -o whole.csv").Json["adaptive"]!;
        Run($"{command} {Plane} --adaptive --shard 2/3 -o a.zarr").Succeeded();
        Assert.True((double)Run("render a.zarr --json -o part.csv").Json["adaptive"]!["computed"]! < (double)whole["computed"]!);
        Run($"{command} {Plane} --adaptive --shard 0/3 -o a.zarr").Succeeded();
        File.WriteAllText(Directory.GetFiles(Path.Join(Store, "filled"), "?.?")[0], "");
        Run($"{command} {Plane} --adaptive -o a.zarr").Succeeded();

        Assert.Equal(FolderContent.Of(scratch["whole.zarr"]), FolderContent.Of(Store));
        Assert.Equal(whole.ToJsonString(), Run("render a.zarr --filled --json -o a.csv").Json["adaptive"]!.ToJsonString());
        Assert.Equal(File.ReadAllBytes(scratch["whole.csv"]), File.ReadAllBytes(scratch["a.csv"]));

        string[][] csv = scratch.Csv("a.csv");
        Assert.Equal("filled", csv[0][^1]);
        Assert.Equal((double)whole["computed"]!, csv.Count(line => line[^1] == "0") / (150.0 * 130));
        Assert.All(csv[1..], line => Assert.Equal(Math.Pow(double.Parse(line[0], null), 2) + Math.Pow(double.Parse(line[1], null), 2) < 0.3 ? "1" : "2", line[3]));
    }

    [Theory]
    [InlineData("modes")]
    [InlineData("basins")]
    public void The_summary_and_the_caption_give_the_check_and_the_columns_stay(string command)
    {
        string summary = Run($"{command} {Plane} --adaptive -o a.svg -o a.csv").Succeeded().Output;
        Assert.Null(Run($"{command} {Plane} --json -o full.csv").Json["adaptive"]);

        string line = Assert.Single(summary.Split('\n'), line => line.StartsWith("Adaptive", StringComparison.Ordinal));
        Assert.Matches(@"^Adaptive: \d\d\.\d% of the cells computed; 0% wrong in a sample of \d{3} filled cells\.$", line);
        Assert.Contains(line, string.Join(' ', scratch.SvgTexts("a.svg")), StringComparison.Ordinal);
        Assert.Equal(scratch.Csv("full.csv")[0], scratch.Csv("a.csv")[0]);
    }

    [Theory]
    [InlineData("--adaptive", "", "given in the store, not given now")]
    [InlineData("", "--adaptive", "not given in the store, given now")]
    public void An_adaptive_and_a_full_run_never_share_a_store(string first, string second, string difference)
    {
        Run($"modes {Plane} {first} --shard 0/2 -o a.zarr").Succeeded();
        string[] before = FolderContent.Of(Store);

        Run($"modes {Plane} {second} -o a.zarr").Refused($"--adaptive: {difference}");
        Assert.Equal(before, FolderContent.Of(Store));

        Run($"modes {Plane} {second} --overwrite -o a.zarr").Succeeded();
        Run($"modes {Plane} {second} -o fresh.zarr").Succeeded();
        Assert.Equal(FolderContent.Of(scratch["fresh.zarr"]), FolderContent.Of(Store));
    }

    [Fact]
    public void A_window_reports_on_its_own_cells_and_a_record_that_hides_the_filling_is_refused()
    {
        Run($"modes {Plane} --adaptive -o a.zarr").Succeeded();

        // The second cell of the second row lies off the lattice, and far from the disc.
        JsonNode corner = Run("render a.zarr -x -0.985:-0.975 -y -0.98:-0.97 --json -o a.csv").Json["adaptive"]!;
        Assert.Equal("""{"computed":0,"checked":0,"wrong":null}""", corner.ToJsonString());

        JsonNode record = JsonNode.Parse(File.ReadAllText(Path.Join(Store, ".gpudyn")))!;
        record["options"] = new JsonObject();
        File.WriteAllText(Path.Join(Store, ".gpudyn"), record.ToJsonString());
        Run("render a.zarr -o a.csv").Refused("record is damaged");
    }

    [Fact]
    public void A_study_takes_it_as_a_key()
    {
        scratch.Write("s.toml", "model = 'disc.model'\ncommand = 'modes'\nx = 'x=-1:1'\ny = 'y=-1:1'\nsize = 128\nsteps = 100\nadaptive = true\noutput = 's.svg'");

        JsonNode panel = Gpudyn.Run("run --json -o", scratch.Folder, scratch["s.toml"]).Json["studies"]![0]!["panels"]![0]!;

        Assert.InRange((double)panel["adaptive"]!["computed"]!, 1.0 / 16, 0.25);
        Assert.Contains("Adaptive:", string.Join(' ', scratch.SvgTexts("s.svg")), StringComparison.Ordinal);
    }

    [Fact]
    public void The_column_of_filled_cells_needs_an_adaptive_run() => Run($"modes {Plane} --filled -o a.csv").Refused("--filled goes with --adaptive");

    /// <summary>Runs a line whose files lie in the scratch folder.</summary>
    private Outcome Run(string line) => Gpudyn.Run(
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => Path.GetExtension(word) is ".model" or ".zarr" or ".csv" or ".svg" ? scratch[word] : word)],
        CancellationToken.None);
}
