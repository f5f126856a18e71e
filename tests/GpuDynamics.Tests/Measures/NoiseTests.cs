using GpuDynamics.Tests.Devices;
using static GpuDynamics.Tests.Measures.Measuring;

namespace GpuDynamics.Tests.Measures;

public class NoiseTests
{
    private const string Allee = "x*exp((1 - x)*(x - 0.3) + s*xi)";

    [Fact]
    public void Noises_have_their_moments_and_tails_and_one_value_in_a_step()
    {
        var model = Model.Parse("""
            state x = 0, y = 0
            noise z[i] = normal(1, 2) for i in 1..2
            noise u = uniform(2, 5), k = poisson(40)
            x' = z[1]; y' = z[1]
            """);
        Agrees(
            model, 1000, 1024, ("mean(x)", 1), ("mean((x - 1)*(y - 1))", 4), ("mean((x - 1)^4)", 48),
            ("mean(abs(x - 1) > 7)", 4.6525816e-4),
            ("mean((z1 - 1)*(z2 - 1))", 0), ("mean((x - 1)*(z1 - 1))", 0), ("mean(u)", 3.5), ("mean((u - 3.5)^2)", 0.75),
            ("mean((k - 40)^2)", 40));
    }

    [Fact]
    public void Linear_and_Ricker_maps_have_their_exact_statistics()
    {
        Agrees(Noisy("0.8*x + s*xi"), 1000, 256, ("mean(x^2)", 0.0625 / 0.36));
        Agrees(Noisy("x*exp(1.5*(1 - x) + 0.3*xi)"), 1000, 256, ("mean(x)", 1));
        Agrees(Noisy("exp(0.5 + s*xi)*x/(1 + x)"), 1000, 256, ("exponent(1)", -0.5));
    }

    /// <summary>The values are those of the transfer operator.</summary>
    [Fact]
    public void A_collapse_has_its_mean_time_and_its_chance()
    {
        Assert.Equal(
            126 / Math.Sqrt(20_000), Agrees(Noisy(Allee), 5000, 20_000, ("first(x < 0.3)", 126.013427)).Errors["first(x < 0.3)"], 0.1);
        Agrees(Noisy(Allee), 100, 50_000, ("ever(x < 0.3)", 0.54606891));
    }

    /// <summary>The chance is the root of q = exp(1.5(q − 1)).</summary>
    [Fact]
    public void A_branching_process_dies_out_as_often_as_it_should() =>
        Agrees(Model.Parse("state x = 1; noise k = poisson(min(1.5*x, 1000)); x' = k"), 40, 20_000, ("ever(x == 0)", 0.417188));

    [Fact]
    public void A_cell_has_the_same_bits_alone_in_any_plane_on_any_threads_and_on_the_host()
    {
        Model model = Model.Parse(
            "state x = 1; param s = 0.25, r = 1; forcing 3; noise xi = normal(0, s); x' = x*exp(r*(1 - x) + xi + n/10)").With("n", 1);
        var settings = new MeasureSettings("mean(x), max(x), first(x < 0.7)") { Steps = 300, Noise = new() { Seed = 7, Replicates = 12 } };
        double[] InCell(Engine engine, int side)
        {
            Axis Around(string name, double centre) => new(name, centre - (side / 128.0), centre + (side / 128.0), side);
            MeasureChart chart = engine.Measure(model, new Plane(Around("s", 0.25), Around("r", 1)), settings);
            return [.. Enumerable.Range(0, 3)
                .SelectMany(i => new[] { chart.ValueAt(side / 2, side / 2, i), chart.ErrorAt(side / 2, side / 2, i) })];
        }

        using var threaded = Engine.Create(new EngineOptions { Device = "cpu", Threads = 3 });
        Measurement alone = threaded.MeasureOrbit(model, settings);
        double[] expected = [.. alone.Values.SelectMany(pair => new[] { pair.Value, alone.Errors[pair.Key] })];
        Assert.Equal(expected, InCell(Cpu, 1));
        Assert.Equal(expected, InCell(Cpu, 17));
        Assert.NotEqual(expected[0], Cpu.MeasureOrbit(model, settings with { Noise = settings.Noise with { Seed = 8 } }).Values["mean(x)"]);

        Orbit orbit = Cpu.NoisyOrbit(model, new() { Seed = 7 }, new() { Steps = 300 });
        Assert.Equal(orbit.Series("x").Skip(61).Max(), Cpu.MeasureOrbit(model, settings with { Noise = orbit.Noise }).Values["max(x)"]);
    }

    [SkippableTheory]
    [InlineData("opencl", Precision.Single)]
    [InlineData("simulated-cuda", Precision.Double)]
    [InlineData("cuda", Precision.Double)]
    public void A_seed_gives_the_same_bits_on_a_device(string name, Precision precision)
    {
        // OpenCL takes seconds to compile each draw, and all three are made of the same instructions.
        string others = name == "opencl" ? "let xi = 0.5, k = 0" : "noise xi = normal(0, 0.3), k = poisson(30)";
        var model = Model.Parse($"state x = 1; noise u = uniform(0, 1); {others}; x' = u*x + xi + k");
        var settings = new MeasureSettings("mean(x)") { Steps = 20, Noise = new() { Replicates = 5 } };
        var bench = precision.Bench();
        double[] On(GpuDynamics.Devices.IDevice device) =>
            [.. Measurement.Take(new(model, null, settings, bench), bench with { DevicesFor = _ => [device] }, null, default)
                .Values.Values];
        Assert.Equal(On(TestDevices.Reference), On(TestDevices.Get(name, precision)));
    }

    [Fact]
    public void A_random_walk_has_its_band_and_keeps_its_draws_through_a_perturbation()
    {
        (Model walk, var settings) = (Noisy("x + s*xi", start: 0), new OrbitSettings { Steps = 100 });
        var doubled = new Intervention(20) { Changes = new Dictionary<string, string> { ["s"] = "2*s", ["x"] = "2*x" } };
        Orbit plain = Cpu.NoisyOrbit(walk, new() { Replicates = 2000 }, settings);
        Orbit moved = Cpu.NoisyOrbit(walk, plain.Noise, settings, doubled);

        // After 100 steps the deviation is 2.5, and a 5% quantile of 2000 has a standard error of 0.047 of that.
        Spread last = plain.Band("x").Last();
        Assert.Equal([-1.645 * 2.5, 0, 1.645 * 2.5], [last.Low, last.Median, last.High], (a, b) => Math.Abs(a - b) < 0.4);
        Assert.Equal(new Spread(2 * last.Low, 2 * last.Median, 2 * last.High), moved.Band("x").Last());
        Assert.Equal(2 * plain.Series("x").Last(), moved.Series("x").Last());
    }

    [Fact]
    public void Noise_that_is_switched_off_is_not_drawn_and_other_analyses_take_its_mean()
    {
        Model model = Noisy("r*x*(1 - x) + s*x*xi", start: 0.3);
        Assert.True(Cpu.Orbit(model.With("s", 0.01)).Outcome.IsNoisy);
        Assert.Equal(new ModeLabel(Mode.Cycle, 1, 0), Cpu.Orbit(model.With("s", 0)).Outcome.Label);

        var means = Model.Parse("state x = 1 in 0:20; noise a = normal(1, 9), b = uniform(1, 3), k = poisson(x/2); x' = a + b + k");
        Assert.Equal(6, Cpu.Equilibria(means).Cycles.Single().Points[0][0], 1e-12);
    }

    [Fact]
    public void A_distribution_that_ceases_to_exist_makes_the_orbit_infeasible()
    {
        OrbitOutcome outcome = Cpu.Orbit(Model.Parse("state x = 2.5, y = 0; noise xi = normal(0, x); x' = x - 1; y' = xi")).Outcome;
        Assert.Equal((Mode.Infeasible, 3), (outcome.Label.Mode, outcome.FailedAt));
    }

    [Theory]
    [InlineData("state x = 0 in -1:1; x' = 0.8*x + s*xi", 1, 1 / 0.36)]
    [InlineData("state x = 0 in -1:1, y = 0 in -1:1; x' = x - 0.5*y + s*xi; y' = x", 1, 2.4, 1.6, 1.6, 2.4)]
    [InlineData("state x = 0.5 in 0:1; x' = 2.8*x*(1 - x) + s*xi", 1, 25.0 / 9)]
    [InlineData("state x = 0.5 in 0:1; x' = 3.2*x*(1 - x) + s*xi", 2, 4.7958028304, 1.0334254126)]
    [InlineData("state x = 1 in 0:9; noise k = poisson(x/2 + 1), u = uniform(-3, 3); x' = k + u", 1, 100 * (2 + 3) / 0.75)]
    [InlineData("state x = 0 in -1:1; forcing 2; x' = x/2 + n*s*xi", 1, 0.5 / 0.75)]
    public void Weak_noise_has_the_covariance_that_comes_back_round_the_cycle(string text, int period, params double[] overSquare)
    {
        EquilibriumSet found = Cpu.Equilibria(Model.Parse("param s = 0.1; noise xi = normal(0, 1); " + text), new() { Period = period });
        IEnumerable<double> entries = found.Cycles.SelectMany(cycle => found.CovarianceOf(cycle)).SelectMany(matrix => matrix)
            .SelectMany(row => row);
        Assert.Equal(overSquare, entries.Select(entry => entry / 0.01), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [InlineData("noise xi = normal(0, -1)", "standard deviation of 'xi' is -1")]
    [InlineData("noise xi = uniform(2, 1)", "width")]
    [InlineData("noise xi = poisson(-2)", "mean of 'xi'")]
    [InlineData("noise xi = normal(0)", "normal(mean, sd)")]
    [InlineData("noise xi = 2*normal(0, 1)", "A noise is one of")]
    [InlineData("noise xi = normal(xi, 1)", "circular")]
    [InlineData("let xi = normal(0, 1)", "noise xi = normal(mean, sd)")]
    [InlineData("noise xi = normal(0, 1); param p = xi", "cannot depend on a noise")]
    [InlineData("noise u = normal(0, 1); let xi = u(n-1)", "has no past")]
    public void A_mistake_in_a_noise_is_named(string statement, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Model.Parse($"state x = 1; x' = xi; {statement}").Bind([])).Message,
            StringComparison.Ordinal);

    [Fact]
    public void The_words_of_noise_give_way_to_a_models_own_names()
    {
        var model = Model.Parse("state x = 1\nparam a = 1,\n  noise = 2\nnormal(u) = 2*u\nx' = a +\n  noise + normal(0)");
        Assert.Empty(model.Noises);
        Assert.Equal(3, Cpu.Orbit(model).Outcome.Points[0][0]);
    }
}
