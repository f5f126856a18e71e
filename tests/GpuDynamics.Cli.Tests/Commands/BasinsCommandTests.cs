using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

public sealed class BasinsCommandTests : IDisposable
{
    private const string Harvest = "basins fox-rodent-harvest -x x1=0:3 -y x2=0:3 --set r1=24 --set w=0.9 --size 128";
    private const string Ricker = "basins ricker-periodic -x x=0:6 -y rho=0:1.8 --set alpha=12 --size 130x70";
    private const string Coexistence = "coexistence ricker-periodic -x alpha=0:14 -y rho=0:3 --starts x=0:ln(alpha+rho) --samples 16 --size 70x6";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Basins_are_summarised_exported_and_drawn()
    {
        JsonObject json = Gpudyn.Run($"{Harvest} --json -o", scratch["b.csv"], "-o", scratch["b.svg"]).Json;

        JsonNode cycle = json["attractors"]![1]!;
        Assert.Equal((2, "cycle", 3, "predator"), ((int)cycle["id"]!, (string)cycle["mode"]!, (int)cycle["period"]!, (string)cycle["extinct"]![0]!));
        Assert.Equal(0.227, (double)cycle["fraction"]!, 0.001);
        Assert.Equal((double)cycle["fraction"]!, cycle["phases"]!.AsArray().Sum(phase => (double)phase!["fraction"]!), 1e-12);
        Assert.Equal(cycle["points"]!.AsArray().Min(point => (double)point![0]!), (double)cycle["points"]![0]![0]!);
        Assert.True((double)cycle["lyapunov"]! < 0);
        Assert.All(["entropy", "boundaryEntropy", "uncertaintyExponent"], key => Assert.InRange((double)json[key]!, 0.01, 1));

        string[][] csv = scratch.Csv("b.csv");
        Assert.Equal(["x1", "x2", "mode", "period", "extinct", "attractor", "phase"], csv[0]);
        Assert.Equal((int)cycle["cells"]!, csv.Count(line => line is [_, _, "cycle", "3", "predator", "2", "0" or "1" or "2"]));
        Assert.Superset(new HashSet<string> { "3/0", "points of a cycle" }, scratch.SvgTexts("b.svg").ToHashSet());
    }

    [Fact]
    public void Phases_and_series_are_named_in_the_table_and_the_legend()
    {
        string table = Gpudyn.Run($"{Ricker} --phases --box 10 --no-attractors -o", scratch["b.svg"]).Succeeded().Output;

        Assert.All(["4₁", "2₂", "in phase 2", "at rho=", "boxes of 10 x 10", "Phase basins: entropy"], text => Assert.Contains(text, table, StringComparison.Ordinal));
        Assert.Superset(new HashSet<string> { "4₁, phase 0", "4₁, phase 2", "2₂, phase 1" }, scratch.SvgTexts("b.svg").ToHashSet());
        Assert.DoesNotContain("points of a cycle", scratch.SvgTexts("b.svg"));
    }

    [Theory]
    [InlineData(Harvest)]
    [InlineData(Ricker)]
    [InlineData(Coexistence)]
    public void Shards_and_render_give_what_one_run_gives(string line)
    {
        string store = scratch["r.zarr"];
        Gpudyn.Run($"{line} -o", scratch["whole.csv"]).Succeeded();

        Gpudyn.Run($"{line} --shard 1/2 --threads 1 -o", store).Succeeded();
        Outcome early = Gpudyn.Run("render", store, "-o", scratch["early.png"], "-o", scratch["early.csv"]).Succeeded();
        Gpudyn.Run($"{line} -o", store).Succeeded();
        Gpudyn.Run("render", store, "-o", scratch["parts.csv"]).Succeeded();
        Gpudyn.Run("render", store, "--raw", "-x", "1:2", "-o", scratch["window.png"]).Succeeded();

        Assert.Contains("unfinished", early.Error, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllText(scratch["whole.csv"]), File.ReadAllText(scratch["parts.csv"]));
    }

    [Fact]
    public void Render_takes_phases_and_boxes_and_keeps_the_numbers_in_a_window()
    {
        Gpudyn.Run($"{Ricker} -o", scratch["r.zarr"]).Succeeded();

        JsonObject json = Gpudyn.Run("render", scratch["r.zarr"], "-x", "3.9:4.1", "-y", "0.9:1.1", "--phases", "--box", "2", "--json", "-o", scratch["r.svg"]).Json;

        JsonNode only = Assert.Single(json["attractors"]!.AsArray())!;
        Assert.Equal((4, "2₂", 1.0), ((int)only["id"]!, (string)only["name"]!, (double)only["fraction"]!));
        Assert.Equal((2, 0.0), ((int)json["box"]!, (double)json["phaseBasins"]!["entropy"]!));
    }

    [Fact]
    public void A_continuum_is_explained_and_keeps_its_modes()
    {
        string model = scratch.Write("still.model", "state x = 1, y = 1\nx' = x\ny' = y");

        Outcome outcome = Gpudyn.Run("basins -x x=1:2 -y y=1:2 --size 40 --json", model, "-o", scratch["b.csv"], "-o", scratch["b.png"]);

        Assert.True((bool)outcome.Json["tooManyAttractors"]!);
        Assert.Contains("more than 1000 attractors", outcome.Error, StringComparison.Ordinal);
        Assert.All(scratch.Csv("b.csv").Skip(1), line => Assert.Equal(["cycle", "1", "", "", ""], line[2..]));
    }

    [Fact]
    public void Coexisting_modes_are_summarised_exported_and_drawn()
    {
        JsonObject json = Gpudyn.Run($"{Coexistence} --json -o", scratch["c.csv"], "-o", scratch["c.svg"]).Json;

        string[][] csv = scratch.Csv("c.csv");
        Assert.Equal(["alpha", "rho", "count", "modes"], csv[0]);
        Assert.Superset(new HashSet<string> { "0,", "1,2", "2,2+2", "2,2+4", "2,2+C" }, csv.Select(line => $"{line[2]},{line[3]}").ToHashSet());
        Assert.Equal(csv.Count(line => line[2] == "2") / 420.0, (double)json["multistable"]!, 1e-12);
        Assert.Superset(new HashSet<string> { "2+2", "2+4", "IV infeasible" }, scratch.SvgTexts("c.svg").ToHashSet());
    }

    [Fact]
    public void Both_are_panels_of_studies()
    {
        string study = scratch.Write("both.toml", """
            model = "ricker-periodic"
            size = 24
            output = "both.svg"
            [[panel]]
            command = "basins"
            x = "x=0:6"
            y = "rho=0:1"
            phases = true
            [[panel]]
            command = "coexistence"
            x = "alpha=8:10"
            y = "rho=0:1"
            starts = ["x=0:ln(alpha + rho)"]
            samples = 8
            """);

        Gpudyn.Run("run", study, "-o", scratch.Folder).Succeeded();

        Assert.Superset(new HashSet<string> { "2₂, phase 1", "2+2" }, scratch.SvgTexts("both.svg").ToHashSet());
    }

    [Theory]
    [InlineData("basins henon -x x=0:1 -y y=0:1 --box 1", "--box", "from 2 to 1024")]
    [InlineData("basins henon -x x=0:1 -y y=0:1 --size 8 --box 9", "--box", "8 x 8")]
    [InlineData("coexistence henon -x a -y b --samples 0", "--samples", "from 1 to 10000")]
    [InlineData("coexistence henon -x a -y b --starts a=0:1", "--starts", "is a parameter")]
    [InlineData("coexistence henon -x a -y b --starts x=1:0", "--starts", "empty")]
    [InlineData("coexistence henon -x a -y b --starts x=0:y", "--starts", "'y'")]
    [InlineData("coexistence henon -x a -y b --starts x=0:1 --starts x=1:2", "--starts", "twice")]
    [InlineData("coexistence henon -x a -y b --starts x=0:1 --set x=1", "--starts", "both set")]
    [InlineData("coexistence logistic -x r -y x", "--starts", "No free state")]
    public void Bad_input_is_refused(string line, string option, string cause) => Gpudyn.Run($"{line} -o", scratch["x.png"]).Refused(option, cause);
}
