using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Tests.Basins;
using GpuDynamics.Tests.Devices;
using static GpuDynamics.Tests.Misleading.Trials;

namespace GpuDynamics.Tests.Misleading;

/// <summary>Populations that fall far below the least double and return. Expected values come from iterating logarithms.</summary>
public class DeepLowTests
{
    private const string Hassell = "state x = 0.5\nparam R = 1e6, b = 200\nx' = R*x/(1 + x)^b";

    /// <summary>The competitor y rests at 1, and u is chaotic on its own, so a lost x would leave a plausible attractor.</summary>
    private const string BesideChaos = "state x = 0.3, y = 0.2, u = 0.3\nparam r = 10, a = 0.1\nx' = x*exp(r*(1 - x - a*y))\ny' = y*exp(0.5*(1 - y))\nu' = 3.9*u*(1 - u)\ngroup prey = x";

    [Fact]
    public void Prey_that_crashes_is_chaotic_and_its_predator_declines()
    {
        OrbitOutcome outcome = Outcome("deep-crash", ("a", 9), ("k", 5));

        // Without the predator the prey is a Ricker map, and the predator's exponent is its mean rate of growth there.
        double decline = RickerLogs(9).Select(log => 5 * Math.Exp(log)).Average(x => (0.9 * 3.2 * 0.8 * x / (1 + (0.16 * x))) - 2.9);
        Assert.Equal(Mode.Chaotic, outcome.Label.Mode);
        Assert.Equal(0.055, outcome.Exponents[0], 0.006);
        Assert.Equal(decline, outcome.Exponents[1], 0.03);
    }

    /// <summary>
    /// The two good seasons undo the crash, so over a year x follows the Ricker map at r = 1.5, whose fixed point has the multiplier −1/2.
    /// </summary>
    [Theory]
    [InlineData("0.5*u", Mode.Cycle, 4)]
    [InlineData("3.9*u*(1 - u)", Mode.Chaotic, 0)]
    public void A_crash_whose_slope_underflows_too_is_no_extinction(string other, Mode mode, int period)
    {
        string model = $"state x = 0.5, u = 0.3; param d = 1000; forcing 4; group prey = x; u' = {other}\n" +
            "x' = x*exp(if(n == 0, -d, if(n == 3, 1.5*(1 - x), d/2)))";

        Assert.Equal(new ModeLabel(mode, period, 0), Outcome(model).Label);
        Assert.All(Spectra(model, "d=800:1300", "x=0.3:0.9", steps: 4000), cell => Assert.Contains(
            cell.Exponents, exponent => Math.Abs(exponent - (Math.Log(0.5) / 4)) < 0.03));
    }

    [Fact]
    public void The_Ricker_map_stays_chaotic_past_the_range_of_doubles() =>
        Assert.All(Cells("ricker", "r=7.7:9", "x=0.3:0.9"), cell => Assert.Equal(Mode.Chaotic, cell.Mode));

    [Theory]
    [InlineData(7.8, 0.117)]
    [InlineData(8, 0.104)]
    [InlineData(8.5, 0.077)]
    public void Its_exponent_is_that_of_its_logarithm(double r, double exponent) => Assert.Equal(exponent, Outcome("ricker", ("r", r)).Exponents[0], 0.006);

    [Fact]
    public void So_is_that_of_a_chart() =>
        Assert.All(Spectra("ricker", "r=7.7:9", "x=0.3:0.9", steps: 100_000), cell => Assert.Equal(RickerExponent(cell.X), cell.Exponents[0], 0.012));

    [Theory]
    [InlineData(Inheritance.None)]
    [InlineData(Inheritance.Up)]
    public void A_bifurcation_diagram_shows_the_lows_and_the_peaks(Inheritance inherit)
    {
        var axis = new Axis("r", 8.4, 9, 4);
        BifurcationDiagram diagram = Maps.Engine.Bifurcation(ModelOf("ricker"), axis, new BifurcationSettings { Steps = 100_000, Exponent = true, Inherit = inherit });

        Assert.All(Enumerable.Range(0, axis.Size), cell =>
        {
            // The peak is exp(r − 1)/r, and its image is the lowest low.
            double r = axis.Centre(cell), peak = Math.Exp(r - 1) / r, lowest = Math.Log(peak) + (r * (1 - peak));
            IReadOnlyList<double> logs = diagram.ValuesAt(cell, "log(x)");
            Assert.InRange(logs.Min(), lowest - 1e-6, 0.95 * lowest);
            Assert.Equal(Math.Log(peak), logs.Max(), 0.05);
            Assert.Equal(RickerExponent(r), diagram.ExponentAt(cell), 0.015);
        });
    }

    [Fact]
    public void A_series_follows_the_logarithm_through_a_crash_and_an_intervention()
    {
        Model model = ModelOf("ricker", ("r", 9), ("x", 300));
        Orbit orbit = Maps.Engine.Orbit(model, intervention: new Intervention(5) { Changes = new Dictionary<string, string> { ["r"] = "9" } });

        Assert.All(orbit.Series("log(x)").Skip(1).Take(20).Index(), step => Assert.Equal(Math.Log(300) - (9 * 299) + (9 * step.Index), step.Item, 1e-6));
    }

    [Fact]
    public void A_power_that_overflows_is_a_deep_low_too()
    {
        double log = Math.Log(0.5), sum = 0;
        for (int step = 0; step < 1_000_000; step++)
        {
            double x = Math.Exp(log);
            sum += Math.Log(Math.Abs(1 - (200 * x / (1 + x))));
            log += Math.Log(1e6) - (200 * Math.Log(1 + x));
        }

        OrbitOutcome outcome = Outcome(Hassell);
        Assert.Equal(Mode.Chaotic, outcome.Label.Mode);
        Assert.Equal(sum / 1_000_000, outcome.Exponents[0], 0.006);
    }

    [Fact]
    public void A_crash_beside_chaos_is_no_extinction()
    {
        Assert.All(Cells(BesideChaos, "r=9:11", "a=0.05:0.15", 8), cell => Assert.Equal((Mode.Chaotic, 0), (cell.Mode, cell.Label.ExtinctGroups)));
        Assert.All(Spectra(BesideChaos, "r=9:11", "a=0.05:0.15", 50_000), cell => Assert.Equal(RickerExponent(cell.X * (1 - cell.Y)), cell.Exponents[1], 0.02));
    }

    [Fact]
    public void A_cycle_through_a_deep_low_has_its_period_and_multiplier()
    {
        // log x goes 0, −2000, −1000, 0, and a change of it is halved in each round.
        OrbitOutcome outcome = Outcome("state x = 2\nx' = if(x > 1e-100, sqrt(x)*exp(-2000), x*exp(1000))");

        Assert.Equal((Mode.Cycle, 3), (outcome.Label.Mode, outcome.Label.Period));
        Assert.Equal([0, 0, 1], outcome.Points.Select(point => Math.Round(point[0], 6)));
        Assert.Equal(Math.Log(0.5) / 3, outcome.Exponents[0], 1e-6);
    }

    [Fact]
    public void A_state_does_not_grow_again_from_a_subnormal_number_where_it_stuck()
    {
        // x falls by e^−1021 in 2000 steps, and then regains only e^900.
        const string Stuck = "state x = 1, t = 0\nt' = min(t + 1, 3000)\nx' = x*if(t < 2000, 0.6, if(t < 2900, exp(1), 0.6))\nrequire t < 2000 or x < 1e-40";

        Assert.Equal(Mode.Cycle, Outcome(Stuck).Label.Mode);
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void Every_device_computes_them_to_the_same_bits(string name, Precision precision)
    {
        IDevice device = TestDevices.Get(name, precision);
        var map = ModelOf("ricker").Bind(["r"]);
        double[][] r = [[1.5, 8, 8.5]];
        var classifier = new OrbitClassifier(map, new OrbitSettings { Steps = 2000 }, precision.Format());
        var model = CompiledModel.Of(map);

        (Mode[] modes, double[] numbers) = On(device);

        Assert.Equal([Mode.Cycle, Mode.Chaotic, Mode.Chaotic], modes);
        Assert.Equal(On(TestDevices.Reference).Numbers, numbers);
        Assert.All(numbers[^2..], exponent => Assert.InRange(exponent, 0.03, 0.2));

        (Mode[] Modes, double[] Numbers) On(IDevice on)
        {
            SettledOrbit[] orbits = classifier.Classify(on, r, default);
            using var batch = model.Exponents(1, null, precision.Format(), on, 3);
            batch.Begin(3, r, 0);
            return ([.. orbits.Select(orbit => orbit.Mode)], [.. orbits.Select(orbit => orbit.Lyapunov), .. batch.Measure(200, 2000, default)[0]]);
        }
    }

    private static double RickerExponent(double r) => RickerLogs(r).Average(log => Math.Log(Math.Abs(1 - (r * Math.Exp(log)))));

    private static IEnumerable<double> RickerLogs(double r)
    {
        double log = -0.7;
        return Enumerable.Range(0, 500_000).Select(_ => log += r * (1 - Math.Exp(log)));
    }
}
