using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

/// <summary>The plane commands with one axis.</summary>
public sealed class LineTests : IDisposable
{
    /// <summary>A population with an Allee threshold: starts below a die out, and those above reach 1.</summary>
    private const string Allee = "state x = 0.5 in 0:1.2\nparam a = 0.3\nx' = x*exp((1 - x)*(x - a))";

    private readonly Scratch scratch = new();

    [Fact]
    public void A_line_of_modes_is_a_strip_and_a_store_of_one_dimension()
    {
        const string Command = "modes logistic -x r=2.8:3.4 --size 150 --device cpu -o";
        Gpudyn.Run(Command, scratch["line.zarr"], "-o", scratch["line.csv"], "-o", scratch["line.svg"]).Succeeded();
        Gpudyn.Run(Command, scratch["line.zarr"], "-o", scratch["again.csv"]).Succeeded();
        Gpudyn.Run("render", scratch["line.zarr"], "-x", "3:3.4", "-o", scratch["part.csv"]).Succeeded();
        string[][] rows = scratch.Csv("line.csv");

        Assert.Equal(["r", "mode", "period"], rows[0][..3]);
        Assert.Equal([.. Enumerable.Repeat("1", 50), .. Enumerable.Repeat("2", 100)], rows.Skip(1).Select(row => row[2]));
        Assert.Equal(rows, scratch.Csv("again.csv"));
        Assert.Equal(rows[51..], scratch.Csv("part.csv")[1..]);
        Assert.Equal("[150]", JsonNode.Parse(File.ReadAllText(scratch["line.zarr/period/.zarray"]))!["shape"]!.ToJsonString());
        Assert.True(File.Exists(scratch["line.zarr/period/2"]));
        Assert.DoesNotContain("0.5", scratch.SvgTexts("line.svg"));
        Gpudyn.Run("render", scratch["line.zarr"], "-y", "0:1", "-o", scratch["no.png"]).Refused("one axis");
    }

    [Fact]
    public void A_height_without_its_axis_is_refused() => Gpudyn.Run("modes henon -x a --size 8x4 -o", scratch["no.png"]).Refused("-y is missing");

    [Theory]
    [InlineData("")]
    [InlineData("--adaptive")]
    public void The_basins_of_a_map_of_one_state_meet_at_its_threshold(string option)
    {
        JsonObject json = Gpudyn.Run($"basins -x x --size 1208 --device cpu --json {option} -o", scratch["basins.svg"], scratch.Write("allee.model", Allee)).Json;

        Assert.Equal([(0.0, 0.25), (1.0, 0.75)], json["attractors"]!.AsArray().Select(found => (Math.Round((double)found!["points"]![0]![0]!, 9), (double)found["fraction"]!)).Order());

        // The one boundary point splits a box of five cells 2 to 3.
        Assert.Equal(-(0.4 * Math.Log(0.4)) - (0.6 * Math.Log(0.6)), (double)json["boundaryEntropy"]!, 1e-12);
        Assert.Equal(1, (double)json["uncertaintyExponent"]!, 0.02);
    }

    [Fact]
    public void Extinction_coexists_with_survival_where_the_threshold_is_positive()
    {
        Gpudyn.Run("coexistence -x a=-0.8:0.8 --size 4 --device cpu -o", scratch["both.csv"], "-o", scratch["both.svg"], scratch.Write("allee.model", Allee)).Succeeded();

        Assert.Equal(["count", "1", "1", "2", "2"], scratch.Csv("both.csv").Select(row => row[1]));
    }

    /// <summary>The Hénon map's Jacobian has the determinant −b everywhere.</summary>
    [Fact]
    public void A_spectrum_along_one_axis_is_curves()
    {
        Gpudyn.Run("lyapunov henon -x a=0.1:1.4 --size 20 --spectrum --device cpu -o", scratch["curves.csv"], "-o", scratch["curves.svg"]).Succeeded();
        string[][] rows = scratch.Csv("curves.csv");

        Assert.Equal(["a", "lambda1", "lambda2"], rows[0]);
        Assert.All(rows[1..], row => Assert.Equal(Math.Log(0.3), row[1..].Sum(value => double.Parse(value, CultureInfo.InvariantCulture)), 1e-5));
        Assert.Superset(new HashSet<string> { "λ₁", "λ₂" }, scratch.SvgTexts("curves.svg").ToHashSet());
    }

    public void Dispose() => scratch.Dispose();
}
