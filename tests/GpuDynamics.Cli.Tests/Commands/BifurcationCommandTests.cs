using System.Globalization;
using System.Text.Json.Nodes;
using GpuDynamics.Figures;

namespace GpuDynamics.Cli.Tests;

public sealed class BifurcationCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void CSV_has_the_axis_and_the_states_of_the_orbits_that_stay_bounded()
    {
        JsonObject json = Gpudyn.Run("bifurcation logistic -x r=1:7 --size 2 --json -o", scratch["a.csv"]).Json;

        string[][] lines = scratch.Csv("a.csv");
        Assert.Equal(["r", "x"], lines[0]);
        Assert.Equal(129, lines.Length);
        Assert.All(lines.Skip(1), line => Assert.Equal((2.5, 0.6), (Number(line[0]), Math.Round(Number(line[1]), 12))));
        Assert.Equal(1, (int)json["sweeps"]![0]!["failed"]!);
    }

    /// <summary>Under x' = n a step at phase n finds the phase before it in x.</summary>
    [Theory]
    [InlineData("--set n=0", 2)]
    [InlineData("--set n=1 --inherit up", 0)]
    [InlineData("--set n=2 --branches-only", 1)]
    public void A_strobe_shows_the_phase_of_the_start_alone(string options, double expected)
    {
        string model = scratch.Write("clock.model", "state x = 0 in -1:3\nparam a = 0\nforcing 3\nx' = n");
        Gpudyn.Run($"bifurcation -x a=0:1 --size 4 --steps 100 --transient 16 --strobe {options} -o", scratch["a.csv"], model).Succeeded();
        Assert.Equal([expected], scratch.Csv("a.csv").Skip(1).Select(line => Math.Round(Number(line[1]), 9)).Distinct());
    }

    [Fact]
    public void Options_add_their_columns_and_panels()
    {
        Gpudyn.Run(
            "bifurcation fox-rodent -x r1=5:15 --size 20 --plot x1,W+c --inherit both --exponent --branches --keep 1 -o",
            scratch["a.csv"], "-o", scratch["a.svg"]).Succeeded();

        Assert.Equal(["r1", "x1", "x2", "y1", "y2", "W+c", "lyapunov", "direction"], scratch.Csv("a.csv")[0]);
        Assert.Equal([("up", 20), ("down", 20)], scratch.Csv("a.csv").Skip(1).CountBy(line => line[^1]).Select(count => (count.Key, count.Value)));
        Assert.Superset(new HashSet<string> { "x₁", "W+c", "λ₁", "up", "down", "stable fixed point", "unstable fixed point" }, scratch.SvgTexts("a.svg").ToHashSet());
    }

    [Fact]
    public void A_quantity_at_the_fixed_point_turns_stable_at_the_Neimark_Sacker_point()
    {
        Gpudyn.Run("bifurcation fox-rodent -x xstar=0.1:1 --set w=2.7 --set r1=8 --set beta1=1.66 --plot W+c --branches-only -o", scratch["a.csv"]).Succeeded();

        string[][] lines = scratch.Csv("a.csv");
        Assert.Equal(["xstar", "x1", "x2", "y1", "y2", "W+c", "curve", "period", "stable"], lines[0]);
        Assert.Equal(0.278190, lines.Where(line => line[^1] == "true").Min(line => Number(line[0])), 1e-6);
        Assert.All(lines.Skip(1), line => Assert.Equal((2.7 * Number(line[1]) / (Number(line[0]) + Number(line[1]))) + 0.33, Number(line[5]), 1e-12));
    }

    [Fact]
    public void Each_bifurcation_is_listed_with_its_coefficient_and_marked()
    {
        JsonObject json = Gpudyn.Run("bifurcation logistic -x r=0.5:3.2 --branches-only --json -o", scratch["a.svg"]).Json;
        Assert.Equal(
            [("transcritical", 1, 1, 0, 1, null), ("flip", 1, 3, 0.666667, 9, "supercritical")],
            json["bifurcations"]!.AsArray().Select(point => (
                (string)point!["kind"]!, (int)point["period"]!, Round(point["at"]), Round(point["point"]![0]), Round(point["coefficient"]),
                (string?)point["criticality"])));
        Assert.Contains("flip, supercritical", File.ReadAllText(scratch["a.svg"]), StringComparison.Ordinal);

        static double Round(JsonNode? number) => Math.Round((double)number!, 6);
    }

    [Fact]
    public void The_caption_says_from_which_period_cycles_are_left_out()
    {
        var diagram = new BifurcationDiagram(Model.FromCatalog("logistic"), new Axis("r", 0, 4, 4), new() { Orbits = false }, Map(), [])
        {
            Branches = new([], []) { FirstIncomplete = 9 },
        };
        Assert.Contains("From period 9 on, only some cycles are shown.", diagram.ToFigure().Caption, StringComparison.Ordinal);

        static Compilation.HostMap Map() => new(Model.FromCatalog("logistic").Bind(["r"]));
    }

    [Fact]
    public void Branches_of_cycles_change_stability_at_Henons_flips()
    {
        JsonObject json = Gpudyn.Run("bifurcation henon -x a=0.2:1 --period 2 --branches-only --json -o", scratch["a.png"]).Json;

        Assert.Equal(
            [(1, 0.2, 0.3675), (2, 0.3675, 0.9125)],
            json["branches"]!.AsArray().Where(branch => (bool)branch!["stable"]!)
                .Select(branch => ((int)branch!["period"]!, Math.Round((double)branch["from"]!, 4), Math.Round((double)branch["to"]!, 4))));
    }

    [Fact]
    public void The_shading_follows_the_invariant_density()
    {
        // At r = 4 the density is 1/(π√(x(1 − x))), so the shade deepens from the middle to either end.
        using var engine = Engine.Create();
        BifurcationDiagram diagram = engine.Bifurcation(Model.FromCatalog("logistic"), new Axis("r", 4 - 2e-9, 4, 1), new BifurcationSettings { Steps = 20_000 });

        float[] shades = ((ValueRaster)diagram.ToFigure(new BifurcationView { Limits = (0, 1), Rows = 5 }).Panels[0].Layers[0]).Values;

        Assert.True(shades[0] > shades[1] && shades[4] > shades[3] && shades[2] > 0);
        Assert.Equal(shades[0], shades[4], 0.03);
    }

    [Fact]
    public void A_branch_with_a_pole_does_not_stretch_the_panel()
    {
        // One of Hénon's fixed points goes to infinity at a = 0, while the attractor stays within −1.3 and 2.9.
        using var engine = Engine.Create();
        BifurcationDiagram diagram = engine.Bifurcation(Model.FromCatalog("henon"), new Axis("a", -0.2, 1.4, 64), new BifurcationSettings { Branches = new() });

        PanelAxis y = diagram.ToFigure().Panels[0].Y;

        Assert.Contains(diagram.BranchesOf("x").SelectMany(curve => curve.Points), point => Math.Abs(point.Value) > 20);
        Assert.InRange(y.Low!.Value, -5, -1.2);
        Assert.InRange(y.High!.Value, 2, 5);
    }

    [Fact]
    public void Unstable_branches_that_coincide_are_dashed_once()
    {
        BranchCurve first = new(1, false, [(0, 0), (0.3, 0), (0.6, 0)]), second = new(1, false, [(0.1, 0), (0.5, 0), (1, 0.5)]);

        Layer[] lines = new BranchLines(new Extent(0, 1, -1, 1)).Over([], [first, second], 0, labelled: true);

        Assert.Equal([new(0.1, 0), Point.Gap, new(0.5, 0), new(1, 0.5)], ((Line)lines[1]).Points);
    }

    [Theory]
    [InlineData("logistic -x r=5:6 --exponent")]
    [InlineData("logistic -x r=0:0.5 --steps 1 --size 1")]
    [InlineData("logistic -x r=2:2.0001 --plot log(x-x) --exponent --size 9x7")]
    [InlineData("grebogi -x theta --size 50")]
    public void A_diagram_with_little_to_show_is_still_drawn(string arguments)
    {
        Gpudyn.Run($"bifurcation {arguments} -o", scratch["a.svg"]).Succeeded();

        Assert.DoesNotContain("NaN", string.Concat(scratch.SvgTexts("a.svg")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "-x is missing")]
    [InlineData("-x a --set a=1", "both set")]
    [InlineData("-x a --inherit sideways", "up, down or both")]
    [InlineData("-x x --inherit up", "initial value")]
    [InlineData("-x x --branches", "is a state")]
    [InlineData("-x a --branches-only --exponent", "without orbits")]
    [InlineData("-x a --period 33", "32")]
    [InlineData("-x a --plot q", "--plot")]
    [InlineData("-x a --size 10x5000", "4096")]
    [InlineData("-x a --transient 9000", "--transient")]
    public void Bad_input_is_named(string arguments, string phrase) => Gpudyn.Run($"bifurcation henon {arguments} -o", scratch["a.csv"]).Refused(phrase);

    public void Dispose() => scratch.Dispose();

    private static double Number(string field) => double.Parse(field, CultureInfo.InvariantCulture);
}
