using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

public sealed class MeasureCommandTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string noisy;

    public MeasureCommandTests() =>
        noisy = scratch.Write("noisy.model", "state x = 0 in -1:1; param a = 0.8, s = 0.1; noise xi = normal(0, s); x' = a*x + xi");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Without_an_axis_there_are_values_and_errors_by_name()
    {
        JsonObject json = Gpudyn.Run("measure --of v=mean(x^2) --of ever(x>9) --replicates 50 --json -o", scratch["one.csv"], noisy).Json;
        Assert.Equal(0.01 / 0.36, (double)json["values"]!["v"]!, 4 * (double)json["errors"]!["v"]!);
        Assert.Equal((0, 0), ((double)json["values"]!["ever(x>9)"]!, (int)json["failed"]!));
        Assert.Equal(["v", "ever(x>9)", "v_error", "ever(x>9)_error"], scratch.Csv("one.csv")[0]);
    }

    /// <summary>The fixed point is 1 − 1/r, and above r = 4 the orbit escapes.</summary>
    [Fact]
    public void Failed_orbits_are_empty_and_counted()
    {
        JsonObject json =
            Gpudyn.Run("measure logistic -x r=1:7 --size 3 --of mean(x) --json -o", scratch["line.csv"], "-o", scratch["line.svg"]).Json;
        string[][] csv = scratch.Csv("line.csv");
        Assert.Equal(["r,mean(x)", "2,0.5", "6,"], new[] { csv[0], csv[1], csv[3] }.Select(row => string.Join(',', row)));
        Assert.Equal((1, 1), ((int)json["failed"]!, (int)json["measures"]![0]!["empty"]!));
        Assert.Contains("mean(x)", scratch.SvgTexts("line.svg"));
    }

    [Fact]
    public void A_chart_has_labelled_contours_and_its_maximum()
    {
        string hill = scratch.Write("hill.model", "state x = 0; param a = 0, b = 0; x' = 10 - a^2 - (b - 1)^2");
        JsonObject json = Gpudyn.Run("measure -x a=-2.05:2.05 -y b=-1.05:3.05 --size 41 --of mean(x) --json -o", scratch["hill.svg"], hill)
            .Json;
        Assert.Equal([0, 1], json["measures"]![0]!["maxAt"]!.AsArray().Select(value => Math.Round((double)value!, 9)));
        Assert.Contains("maximum, 10", scratch.SvgTexts("hill.svg"));
        Assert.Equal(2, scratch.SvgTexts("hill.svg").Count(text => text == "8"));
    }

    [Fact]
    public void Shards_and_render_give_the_bits_of_one_run_and_another_seed_is_another_run()
    {
        const string Chart =
            "measure -x a=0:0.9 -y s=0:1 --size 40x20 --steps 50 --replicates 16 --of mean(x/2) --of MEAN=sd(x) --of mean=max(x)";
        Gpudyn.Run($"{Chart} -o", scratch["whole.csv"], noisy).Succeeded();
        Assert.False((bool)Gpudyn.Run($"{Chart} --json --shard 1/2 -o", scratch["a.zarr"], noisy).Json["store"]!["complete"]!);
        Gpudyn.Run("render -o", scratch["part.png"], scratch["a.zarr"]).Succeeded();
        Gpudyn.Run($"{Chart} --seed 2 -o", scratch["a.zarr"], noisy).Refused("--seed");
        Gpudyn.Run($"{Chart} --threads 1 -o", scratch["a.zarr"], noisy).Succeeded();
        Gpudyn.Run("render --raw -o", scratch["raw.png"], "-o", scratch["stored.csv"], scratch["a.zarr"]).Succeeded();
        Assert.Equal(File.ReadAllText(scratch["whole.csv"]), File.ReadAllText(scratch["stored.csv"]));
        Assert.Equal(["mean(x/2)", "MEAN", "mean"], StoredPlane.Open(scratch["a.zarr"]).ToMeasureChart().Names);
    }

    [Theory]
    [InlineData("measure", "--of is missing")]
    [InlineData("measure --of men(x)", "Did you mean 'mean'")]
    [InlineData("measure --of mean(x)/mean(x)", "is no measure")]
    [InlineData("measure --of mean(q)", "Unknown name 'q'")]
    [InlineData("measure --of mean()", "one argument")]
    [InlineData("measure --of ever(x)", "needs a comparison")]
    [InlineData("measure --of exponent(2)", "from 1 to 1")]
    [InlineData("measure --of rotation(2*x)", "needs a state")]
    [InlineData("measure --of q=sd(x) --of q=min(x)", "headed 'q'")]
    [InlineData("measure --of sd(x) --replicates 1e9", "--replicates must be")]
    [InlineData("measure --of sd(x) --steps 1e7 --precision single", "single precision")]
    [InlineData("measure --of sd(x) --set s=-1", "standard deviation")]
    [InlineData("measure --of sd(x) -x s=-1:1 -y a=0:1", "end of an axis")]
    [InlineData("measure --of sd(x) --set xi=0", "is a noise")]
    [InlineData("lyapunov -x a=0:1 --signature", "without noise")]
    [InlineData("lyapunov -x a=0:1 --audit 5", "no audit")]
    [InlineData("orbit --replicates 1e6", "--replicates must be")]
    public void Bad_input_is_refused_with_its_cause(string line, string cause) => Gpudyn.Run(line, noisy).Refused(cause);

    /// <summary>Hénon's fixed point is stable up to a = 0.3675, and its attractor is gone by a = 1.43.</summary>
    [Fact]
    public void A_signature_is_the_last_column_and_is_stored()
    {
        Gpudyn.Run("lyapunov henon -x a=-0.4:3.2 --size 3 --signature -o", scratch["s.zarr"]).Succeeded();
        JsonObject json = Gpudyn.Run("render --json -o", scratch["s.csv"], "-o", scratch["s.svg"], scratch["s.zarr"]).Json;
        Assert.Equal(["signature", "periodic", "chaos", ""], scratch.Csv("s.csv").Select(row => row[^1]));
        Assert.Equal(["periodic", "chaos"], json["signatures"]!.AsArray().Select(kind => (string)kind!["signature"]!));
        Assert.Contains("chaos (+)", scratch.SvgTexts("s.svg"));
    }

    /// <summary>The exponent of x′ = x·exp(ξ − 0.1) is −0.1, and a run of 400 steps has an error of s/20.</summary>
    [Fact]
    public void Exponents_under_noise_carry_their_errors()
    {
        string model = scratch.Write("walk.model", "state x = 1; param s = 0.2; noise xi = normal(0, s); x' = x*exp(xi - 0.1)");
        Gpudyn.Run("lyapunov -x s=0.1:0.3 --size 1 --steps 500 --replicates 100 -o", scratch["l.zarr"], model).Succeeded();
        Gpudyn.Run("render -o", scratch["l.csv"], "-o", scratch["l.svg"], scratch["l.zarr"]).Succeeded();
        Assert.Equal(["s", "lambda1", "lambda1_error", "failed"], scratch.Csv("l.csv")[0]);
        double[] row = [.. scratch.Csv("l.csv")[1].Select(Number)];
        Assert.Equal(-0.1, row[1], 0.004);
        Assert.Equal(0.001, row[2], 0.0003);
    }

    [Fact]
    public void An_orbit_with_replicates_has_a_band_and_no_mode()
    {
        JsonObject json = Gpudyn.Run("orbit --replicates 20 --steps 60 --json -o", scratch["o.csv"], "-o", scratch["o.svg"], noisy).Json;
        Assert.Equal("noisy", (string)json["mode"]!);
        Assert.Equal(Math.Log(0.8), (double)json["lyapunov"]![0]!, 1e-9);
        Assert.Equal(["n", "x", "x_low", "x_high"], scratch.Csv("o.csv")[0]);
        Assert.Equal(62, scratch.Csv("o.csv").Length);
    }

    [Fact]
    public void Equilibria_says_that_noise_is_at_its_mean_and_gives_the_covariance()
    {
        Outcome outcome = Gpudyn.Run("equilibria --json -o", scratch["e.svg"], noisy);
        Assert.Contains("each noise at its mean", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(0.01 / 0.36, (double)outcome.Json["cycles"]![0]!["covariance"]![0]![0]![0]!, 1e-12);
        Assert.Contains("Ellipses", string.Join(' ', scratch.SvgTexts("e.svg")), StringComparison.Ordinal);
    }

    /// <summary>The Jacobian of Hénon's map has the determinant −0.3 everywhere.</summary>
    [Fact]
    public void The_spectrum_of_a_bifurcation_diagram_adds_up_to_the_contraction()
    {
        Gpudyn.Run("bifurcation henon -x a=0.1:1.4 --size 8 --spectrum --inherit both --keep 1 -o", scratch["b.csv"], "-o",
            scratch["b.svg"]).Succeeded();
        Assert.Equal(["a", "x", "y", "lambda1", "lambda2", "direction"], scratch.Csv("b.csv")[0]);
        Assert.Equal(17, scratch.Csv("b.csv").Length);
        Assert.All(scratch.Csv("b.csv").Skip(1), row => Assert.Equal(Math.Log(0.3), Number(row[3]) + Number(row[4]), 1e-6));
        Assert.Contains("λ₂", scratch.SvgTexts("b.svg"));
    }

    [Fact]
    public void A_noisy_diagram_shows_the_steps_of_the_orbit_with_the_same_seed()
    {
        const string Run = "--steps 100 --seed 3";
        Gpudyn.Run($"bifurcation -x a=0.25:0.75 --size 1 --transient 40 --replicates 5 {Run} -o", scratch["b.csv"], "-o", scratch["b.svg"],
            noisy).Succeeded();
        Gpudyn.Run($"orbit --set a=0.5 {Run} -o", scratch["o.csv"], noisy).Succeeded();
        Assert.Equal(["a", "x", "lyapunov", "lyapunov_error"], scratch.Csv("b.csv")[0]);
        Assert.Equal(scratch.Csv("o.csv")[41..101].Select(row => row[1]), scratch.Csv("b.csv")[1..].Select(row => row[1]));
        Assert.Equal(Math.Log(0.5), Number(scratch.Csv("b.csv")[1][2]), 1e-9);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
