using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests.Commands;

public sealed class EquilibriaCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Cycles_come_as_json_csv_and_a_figure()
    {
        JsonNode json = Gpudyn.Run("equilibria logistic --set r=3.2 --period 2 --json -o", scratch["cycles.csv"], "-o", scratch["cycles.svg"]).Json;
        JsonArray cycles = json["cycles"]!.AsArray();
        Assert.Equal([(1, false), (1, false), (2, true)], cycles.Select(cycle => ((int)cycle!["period"]!, (bool)cycle["stable"]!)));
        Assert.Equal((4.2 - Math.Sqrt(0.2 * 4.2)) / 6.4, (double)cycles[2]!["points"]![0]![0]!, 1e-14);
        Assert.Equal([0.16, 0], cycles[2]!["multipliers"]![0]!.AsArray().Select(part => Math.Round((double)part!, 12)));
        Assert.Equal(["cycle", "period", "stable", "point", "x", "re1", "im1"], scratch.Csv("cycles.csv")[0]);
        Assert.Equal(["2", "2", "true", "1"], scratch.Csv("cycles.csv")[4][..4]);
        Assert.Contains("2-cycle, stable", scratch.SvgTexts("cycles.svg"));
    }

    [Fact]
    public void The_user_is_told_of_the_box_and_that_the_search_can_miss()
    {
        string model = scratch.Write("bare.model", "state x = 1\nx' = x/2 + 1");
        Outcome outcome = Gpudyn.Run("equilibria", model).Succeeded();
        Assert.Contains("can miss some", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("x in -10:10", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(Gpudyn.Run("equilibria --json --range x=3:4", model).Json["cycles"]!.AsArray());
    }

    [Fact]
    public void A_point_without_a_derivative_has_no_multiplier_in_any_output()
    {
        string model = scratch.Write("root.model", "state x = 0.5 in 0:2\nx' = sqrt(x)");
        Outcome outcome = Gpudyn.Run("equilibria", model, "-o", scratch["points.csv"], "-o", scratch["points.svg"]).Succeeded();
        Assert.Contains("none: a slope is infinite", outcome.Output, StringComparison.Ordinal);
        Assert.Equal(["0", "1", "false", "0", "0", "", ""], scratch.Csv("points.csv")[1]);
        Assert.Superset(new HashSet<string> { "no multipliers", "fixed point, stable" }, scratch.SvgTexts("points.svg").ToHashSet());
        JsonNode origin = Gpudyn.Run("equilibria --json", model).Json["cycles"]![0]!;
        Assert.Equal(("no derivative", "[[null,null]]"), ((string)origin["stability"]!, origin["multipliers"]!.ToJsonString()));
    }

    [Fact]
    public void Curves_come_as_csv_json_and_a_figure()
    {
        JsonNode json = Gpudyn.Run("boundaries fox -x w -y c --stable-only --json -o", scratch["curves.csv"], "-o", scratch["curves.svg"]).Json;
        Assert.Equal(["transcritical", "neimark-sacker"], json["curves"]!.AsArray().Select(curve => (string)curve!["kind"]!));
        string[][] lines = scratch.Csv("curves.csv");
        Assert.Equal(["w", "c", "curve", "kind", "period"], lines[0]);
        Assert.Equal(["1", "neimark-sacker", "1"], lines[^1][2..]);
        Assert.Equal(3, double.Parse(lines[^1][0], CultureInfo.InvariantCulture) + (2 * double.Parse(lines[^1][1], CultureInfo.InvariantCulture)), 1e-9);
        Assert.Contains("Neimark–Sacker", scratch.SvgTexts("curves.svg"));
    }

    [Fact]
    public void A_mode_map_takes_curves_when_it_is_computed_and_when_it_is_rendered()
    {
        Gpudyn.Run("modes henon -x a=-0.3:1 -y b=0:0.3 --size 16 --boundaries -o", scratch["map.svg"], "-o", scratch["map.zarr"]).Succeeded();
        Assert.Superset(new HashSet<string> { "fold", "flip" }, scratch.SvgTexts("map.svg").ToHashSet());
        JsonNode json = Gpudyn.Run("render -x 0.2:1 --boundaries --period 2 --json", scratch["map.zarr"], "-o", scratch["part.svg"]).Json;
        Assert.Equal([("flip", 1), ("flip", 2)], json["curves"]!.AsArray().Select(curve => ((string)curve!["kind"]!, (int)curve["period"]!)));
    }

    [Theory]
    [InlineData("equilibria henon --period 0", "--period")]
    [InlineData("equilibria henon --period 33", "from 1 to 32")]
    [InlineData("equilibria henon --range a=0:1", "is a parameter")]
    [InlineData("equilibria henon --range x=1:0", "empty")]
    [InlineData("equilibria henon --range x=0:1 --range x=0:2", "two ranges")]
    [InlineData("equilibria henon -x a", "must be a state")]
    [InlineData("boundaries henon -x a -y x", "'x' is a state")]
    [InlineData("boundaries henon -x a -y a", "Both axes")]
    [InlineData("modes henon -x x -y y --boundaries", "is a state")]
    [InlineData("modes henon -x a -y b --period 2", "--boundaries")]
    public void Bad_input_is_refused(string line, string cause)
    {
        Gpudyn.Run(line, "-o", scratch["out.csv"]).Refused(cause);
        Assert.Empty(scratch.Names);
    }
}
