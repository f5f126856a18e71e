using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

public sealed class ResilienceCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>An Allee effect with harvest. Without harvest the threshold is 0.3 and the capacity 1; they meet at h = 0.1225.</summary>
    private string Allee =>
        scratch.Write("allee.model", "state x = 1 in 0:2\nparam h = 0 in 0:0.2\nx' = x*exp((1 - x)*(x - 0.3) - h)\ngroup fish = x");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Json_has_the_keys_of_each_attractor()
    {
        JsonNode stock = Gpudyn.Run("resilience --samples 100 --after h=0.2 --json -o", scratch["a.svg"], Allee).Json["attractors"]![0]!;

        Assert.Equal("1 cycle 1 0 0.85",
            $"{stock["id"]} {stock["mode"]} {stock["period"]} {stock["extinct"]!.AsArray().Count} {stock["fraction"]}");
        JsonNode?[] numbers =
        [
            stock["points"]![0]![0], stock["error"], stock["shock"]!["size"], stock["shock"]!["vector"]![0], stock["along"]!["x"]!["down"],
            stock["returnTime"], stock["amplification"], stock["tipsTo"]![0]!["fraction"], stock["tipsTo"]![0]!["points"]![0]![0],
        ];
        double[] expected = [1, Math.Sqrt(0.85 * 0.15 / 100), 0.7, -0.7, 0.7, -1 / Math.Log(0.3), 1, 1, 0];
        Assert.Equal(expected, numbers.Select(number => (double)number!), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal((2, "fish"), ((int)stock["shock"]!["leadsTo"]!["id"]!, (string)stock["tipsTo"]![0]!["extinct"]![0]!));
        Assert.Contains("smallest fatal shock", scratch.SvgTexts("a.svg"));
    }

    [Fact]
    public void The_summary_says_where_a_cycle_is_weakest_what_a_removal_does_and_what_was_searched()
    {
        string text = Gpudyn.Run("resilience logistic --set r=3.2 --samples 50 -o", scratch["a.csv"]).Succeeded().Output;

        string[] phrases =
            ["0.200545, by (0.201) from point 1, (0.799455)", "leads to: divergent", "50 starts in x=0:1", "x at or above 0", "no proof"];
        Assert.All(phrases, phrase => Assert.Contains(phrase, text, StringComparison.Ordinal));
        text = Gpudyn.Run("resilience ricker --set r=1 -o", scratch["a.csv"]).Succeeded().Output;
        Assert.Contains("Removing all of x, a push of only 1,", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Along_an_axis_the_csv_file_has_a_line_for_each_value_and_attractor()
    {
        Gpudyn.Run("resilience -x h --size 4 --samples 100 -o", scratch["a.csv"], "-o", scratch["a.svg"], Allee).Succeeded();
        string[][] lines = scratch.Csv("a.csv");

        Assert.Equal("h,series,mode,period,extinct,fraction,shock,returnTime", string.Join(',', lines[0]));
        Assert.Equal(["1 fish", "2 ", "1 fish", "2 ", "1 fish", "1 fish"], lines.Skip(1).Select(line => $"{line[1]} {line[4]}"));
        Assert.Equal(["1", ""], lines[^1][5..7]);
        Assert.Subset(scratch.SvgTexts("a.svg").ToHashSet(), new HashSet<string> { "share of the starts", "fatal shock", "1₁/0", "1₂" });
    }

    [Fact]
    public void Noise_is_put_at_its_mean_with_a_notice()
    {
        string model = scratch.Write("noisy.model", "state x = 1 in 0:2; noise a = uniform(0.2, 0.4); x' = x*exp((1 - x)*(x - a))");
        Outcome outcome = Gpudyn.Run("resilience --samples 20 --json -o", scratch["a.csv"], model);

        Assert.Contains("resilience draws no noise", outcome.Error, StringComparison.Ordinal);
        Assert.Equal("mean", (string)outcome.Json["noise"]!);
        Assert.Equal(0.7, (double)outcome.Json["attractors"]![0]!["shock"]!["size"]!, 1e-7);
    }

    [Fact]
    public void A_box_without_an_attractor_says_so() => Assert.Contains(
        "None of them reaches an attractor",
        Gpudyn.Run("resilience logistic --starts x=2:3 --samples 10 -o", scratch["a.svg"]).Succeeded().Output,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("henon -x x", "along a parameter")]
    [InlineData("henon --size 10", "-x, which is missing")]
    [InlineData("henon -x a --size 5000", "at most 4096 values")]
    [InlineData("henon -x a --plot x,y", "--plot")]
    [InlineData("henon --plot x,a", "two different states")]
    [InlineData("henon --samples 0", "--samples")]
    [InlineData("henon --starts a=0:1", "'a' is a parameter")]
    [InlineData("henon -x a=0:2 --starts x=1:a", "is empty at a =")]
    [InlineData("henon --scale log", "absolute or relative")]
    [InlineData("henon --reach 0", "--reach")]
    [InlineData("henon --after a", "NAME=EXPR")]
    [InlineData("henon --after x=1", "Only a parameter can jump")]
    [InlineData("henon --after a=x", "--after")]
    [InlineData("henon --after a=1 --after a=2", "two values")]
    [InlineData("henon -x a=-1:1 --after b=ln(a)", "not finite at a =")]
    [InlineData("ricker-ring --set N=65", "limited to 64 states")]
    public void Bad_input_is_refused_with_its_cause(string line, string cause)
    {
        Gpudyn.Run($"resilience {line} -o", scratch["a.csv"]).Refused(cause);
        Assert.Empty(scratch.Names);
    }
}
