using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests.Commands;

public sealed class ManifoldsCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_table_names_each_piece_and_the_figure_each_kind()
    {
        string model = scratch.Write("fold.model", "state x = 0 in -3:3, y = 0 in -3:3\nx' = x/2 + y\ny' = x^2 - 1.2");
        JsonObject json =
            Gpudyn.Run("manifolds --period 2 --critical 1 --length 5 --json -o", scratch["a.csv"], "-o", scratch["a.svg"], model).Json;
        string[][] csv = scratch.Csv("a.csv");
        Assert.Equal(["saddle", "kind", "curve", "x", "y"], csv[0]);
        Assert.Equal(["0 stable", "0 unstable", " critical"], csv.Skip(1).Select(row => $"{row[0]} {row[1]}").Distinct());
        Assert.Equal(json["curves"]!.AsArray().Select(curve => (int)curve!["count"]!), csv.Skip(1).CountBy(row => row[2])
            .Select(count => count.Value));
        Assert.Equal(2, json["crossings"]![0]!.AsArray().Count);
        Assert.Subset(scratch.SvgTexts("a.svg")
            .ToHashSet(), new HashSet<string> { "stable curve", "unstable curve", "critical curve", "saddle" });
    }

    [Fact]
    public void Basins_get_their_curves_from_a_run_and_from_its_store()
    {
        JsonObject json = Gpudyn.Run(
            "basins henon --set a=0.3 -x y=-6:6 -y x=-6:6 --size 40 --manifolds --json -o", scratch["a.svg"], "-o", scratch["a.zarr"]).Json;
        Assert.All(json["manifolds"]!["curves"]!.AsArray(), curve => Assert.Equal("stable", (string)curve!["kind"]!));
        Assert.Contains("stable curve", scratch.SvgTexts("a.svg"));
        Gpudyn.Run("render --manifolds -o", scratch["b.svg"], scratch["a.zarr"]).Succeeded();
        Assert.Equal(File.ReadAllText(scratch["a.svg"]), File.ReadAllText(scratch["b.svg"]));
    }

    [Theory]
    [InlineData("manifolds logistic", "at least two states")]
    [InlineData("manifolds henon -x a", "'a' is a parameter")]
    [InlineData("manifolds henon -x x -y x", "two different states")]
    [InlineData("manifolds henon -x x=1:1", "-x")]
    [InlineData("manifolds henon --length 0", "above 0")]
    [InlineData("manifolds henon --points 1e9", "--points")]
    [InlineData("manifolds fox-rodent --critical 1", "maps of two states")]
    [InlineData("basins fox-rodent -x x1 -y x2 --manifolds", "two states")]
    [InlineData("basins henon -x x -y a --manifolds", "the axes must be 'x' and 'y'")]
    [InlineData("basins henon -x x -y y --length 3", "goes with --manifolds")]
    public void Bad_input_is_refused_with_its_cause(string line, string cause)
    {
        Gpudyn.Run($"{line} -o", scratch["a.png"]).Refused(cause);
        Assert.Empty(scratch.Names);
    }
}
