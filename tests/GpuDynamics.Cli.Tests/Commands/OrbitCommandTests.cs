using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

public sealed class OrbitCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void JSON_gives_the_points_and_exponents_of_a_cycle()
    {
        // At r = 3.2 the 2-cycle is (21 ± √21)/32, with the multiplier 0.16.
        JsonObject json = Gpudyn.Run("orbit logistic --set r=3.2 --json").Json;

        Assert.Equal(("cycle", 2), ((string)json["mode"]!, (int)json["period"]!));
        Assert.Empty(json["extinct"]!.AsArray());
        Assert.Empty(json["outputs"]!.AsArray());
        Assert.Equal((21 - Math.Sqrt(21)) / 32, (double)json["points"]![0]![0]!, 1e-10);
        Assert.Equal((21 + Math.Sqrt(21)) / 32, (double)json["points"]![1]![0]!, 1e-10);
        Assert.Equal(Math.Log(0.4), (double)Assert.Single(json["lyapunov"]!.AsArray())!, 1e-9);
    }

    [Fact]
    public void An_unresolved_orbit_has_its_reason_and_only_the_remedy_for_that()
    {
        const string Command = "orbit logistic --set r=3.5 --max-period 2";
        string summary = Gpudyn.Run(Command).Succeeded().Output;

        Assert.Equal("long-cycle", (string)Gpudyn.Run(Command + " --json").Json["reason"]!);
        Assert.Contains("--max-period", summary, StringComparison.Ordinal);
        Assert.DoesNotContain("--steps", summary, StringComparison.Ordinal);
    }

    [Fact]
    public void Indexed_states_get_a_space_time_picture_and_their_clusters()
    {
        // Neighbours start in opposite phases of the 2-cycle, and the ring is symmetric under a turn by two patches.
        JsonObject json = Gpudyn.Run("orbit ricker-ring --set N=4 --set d=0.02 --set x[i]=1+0.5*(-1)^i+i/100 --json -o", scratch["ring.svg"]).Json;

        Assert.Equal((2, false), ((int)json["clusters"]!, (bool)json["clustersSplit"]!));
        Assert.Equal([1, 2, 1, 2], json["clusterOf"]!.AsArray().Select(cluster => (int)cluster!));
        Assert.Contains("index", scratch.SvgTexts("ring.svg"));
    }

    [Fact]
    public void A_delay_adds_columns_and_a_doubtful_line_a_warning()
    {
        string model = scratch.Write("lag.model", "state x = 1\nx' = x(n-1) --1");

        Assert.Contains($"warning: {model}:2:13: '--'", Gpudyn.Run($"orbit {model} --set x(-1)=5 --steps 2 -o", scratch["lag.csv"]).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal([["n", "x", "x(-1)"], ["0", "1", "5"], ["1", "6", "1"], ["2", "2", "6"]], scratch.Csv("lag.csv"));
    }

    [Fact]
    public void An_infinite_slope_is_said_in_words()
    {
        string command = $"orbit {scratch.Write("root.model", "state x = 0\nx' = sqrt(x)")}";

        Assert.Contains("its slope is infinite", Gpudyn.Run(command).Succeeded().Output, StringComparison.Ordinal);
        Assert.True((bool)Gpudyn.Run(command + " --json").Json["infiniteSlope"]!);
    }

    [Fact]
    public void The_summary_names_the_group_that_died_out() => Assert.Contains(
        "predator extinct (4/0)",
        Gpudyn.Run("orbit fox-rodent --set w=2.7 --set r1=18 --set beta1=3.75 --set xstar=4").Succeeded().Output,
        StringComparison.Ordinal);

    [Fact]
    public void CSV_has_every_step_with_the_states_and_then_other_quantities()
    {
        Gpudyn.Run("orbit henon --steps 20 --plot y,x+y -o", scratch["a.csv"]).Succeeded();

        string[][] lines = scratch.Csv("a.csv");
        Assert.Equal(["n", "x", "y", "x+y"], lines[0]);
        Assert.Equal(22, lines.Length);
        (double x, double y) = (0.1, 0.1);
        foreach ((int n, string[] line) in lines.Skip(1).Index())
        {
            Assert.Equal([n, x, y, x + y], line.Select(field => double.Parse(field, CultureInfo.InvariantCulture)));
            (x, y) = (1 - (1.4 * (x * x)) + y, 0.3 * x);
        }
    }

    [Fact]
    public void A_shift_reports_the_phase_before_and_after()
    {
        JsonObject json = Gpudyn.Run("orbit ricker-periodic --at 30 --shift 1 --json -o", scratch["a.svg"]).Json;

        Assert.Equal((30, 0, 1, 1), ((int)json["at"]!, (int)json["before"]!["phase"]!, (int)json["after"]!["phase"]!, (int)json["phase"]!));
        Assert.Superset(new HashSet<string> { "undisturbed", "x(n + 1)", "n = 0", "n = 1" }, scratch.SvgTexts("a.svg").ToHashSet());
    }

    [Theory]
    [InlineData("fox-rodent --plot u,born --plot max(x1,x2) --portrait x1,W", "u, born")]
    [InlineData("henon --set a=2", "y")]
    [InlineData("logistic --set r=4.5 --escape 1e308 --cobweb", "x(n)")]
    [InlineData("logistic --set x=0 --steps 1", "x(n)")]
    [InlineData("ricker-periodic --set rho=9", "x(n)")]
    [InlineData("henon --steps 30000 --show 100:30000 --perturb a=1.2", "after")]
    public void Every_kind_of_orbit_can_be_drawn(string arguments, string text)
    {
        Gpudyn.Run($"orbit {arguments} -o", scratch["a.svg"]).Succeeded();

        Assert.Contains(text, scratch.SvgTexts("a.svg"));
    }

    [Theory]
    [InlineData("henon --plot z", "--plot")]
    [InlineData("henon --plot x,", "--plot")]
    [InlineData("henon --portrait x", "two quantities")]
    [InlineData("henon --cobweb", "one state")]
    [InlineData("henon --show 10:5", "FROM:TO")]
    [InlineData("henon --show 0:6000", "--steps")]
    [InlineData("henon --at 5", "--perturb")]
    [InlineData("henon --shift 1", "no forcing")]
    [InlineData("henon --perturb x", "NAME=EXPR")]
    [InlineData("henon --perturb q=1", "'q'")]
    [InlineData("henon --perturb x=1 --perturb x=2", "twice")]
    [InlineData("henon --perturb x=1 --at 5000", "4999")]
    public void Bad_input_is_named_and_nothing_is_written(string arguments, string phrase)
    {
        Gpudyn.Run($"orbit {arguments} -o", scratch["a.csv"]).Refused(phrase);

        Assert.Empty(scratch.Names);
    }

    public void Dispose() => scratch.Dispose();
}
