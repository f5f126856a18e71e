using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

public sealed class LyapunovCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Superstable_and_escaping_cells_are_counted_and_leave_the_scale_alone()
    {
        // r is 1.5, 2, … 5: five negative or zero exponents with −36 among them, one positive, and two orbits that escape.
        JsonObject json = Gpudyn.Run("lyapunov logistic -x r=1.25:5.25 -y x=0.25:0.75 --size 8x1 --json -o", scratch["a.csv"], "-o", scratch["a.svg"]).Json;

        JsonNode exponent = Assert.Single(json["exponents"]!.AsArray())!;
        Assert.Equal((-36, 0.125, 0.25), ((double)exponent["min"]!, (double)exponent["positive"]!, (double)exponent["none"]!));
        Assert.Equal([["r", "x", "lambda1"], ["2", "0.5", "-36"], ["5", "0.5", ""]], scratch.Csv("a.csv").Where((_, line) => line is 0 or 2 or 8));
        Assert.Superset(new HashSet<string> { "λ₁", "−0.5", "infeasible or divergent" }, scratch.SvgTexts("a.svg").ToHashSet());
    }

    [Fact]
    public void A_stored_spectrum_renders_as_it_was_first_shown()
    {
        Gpudyn.Run(
            "lyapunov henon -x a=0:1 -y b=0.1:0.3 --size 70x3 --spectrum --steps 900 --transient 400 -o",
            scratch["a.zarr"], "-o", scratch["a.csv"], "-o", scratch["a.svg"]).Succeeded();
        Gpudyn.Run("render", scratch["a.zarr"], "-o", scratch["b.csv"], "-o", scratch["b.svg"]).Succeeded();
        Gpudyn.Run("render --raw --limits -1:1", scratch["a.zarr"], "-o", scratch["raw.png"]).Succeeded();

        string[][] lines = scratch.Csv("b.csv");
        Assert.Equal(scratch.Csv("a.csv"), lines);
        Assert.Equal(["a", "b", "lambda1", "lambda2"], lines[0]);
        Assert.All(lines.Skip(1).Select(line => Array.ConvertAll(line, field => double.Parse(field, CultureInfo.InvariantCulture))), cell =>
            Assert.Equal(Math.Log(cell[1]), cell[2] + cell[3], 1e-5));
        Assert.Equal(File.ReadAllText(scratch["a.svg"]), File.ReadAllText(scratch["b.svg"]));
        Assert.Contains("first 400 steps", string.Join(' ', scratch.SvgTexts("b.svg")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--transient 5000", "4999")]
    [InlineData("--limits 0:1", "centred on zero")]
    [InlineData("--limits 1", "LOW:HIGH")]
    public void Bad_input_is_named(string arguments, string phrase) =>
        Gpudyn.Run($"lyapunov henon -x a -y b {arguments} -o", scratch["a.csv"]).Refused(phrase);

    public void Dispose() => scratch.Dispose();
}
