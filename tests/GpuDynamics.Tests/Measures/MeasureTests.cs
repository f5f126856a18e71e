using static GpuDynamics.Tests.Measures.Measuring;

namespace GpuDynamics.Tests.Measures;

/// <summary>Values are exact, or come from programs that share nothing with this one.</summary>
public class MeasureTests
{
    private const string Circle = "state t = 0.1; param Omega = 0.6, K = 0.5; t' = ", Lift = "t + Omega - K/(2*pi)*sin(2*pi*t)";

    [Theory]
    [InlineData(Lift)]
    [InlineData(Lift + " (mod 1)")]
    [InlineData("mod(t + 2*pi*Omega - K*sin(t), 2*pi)")]
    public void The_rotation_of_the_circle_map_is_the_same_however_its_angle_is_written(string next) =>
        Assert.Equal(0.602894830374585, Of(Model.Parse(Circle + next), "rotation(t)")[0], 1e-9);

    [Fact]
    public void The_critical_circle_map_has_its_golden_rotation_and_its_tongues()
    {
        Model model = Model.Parse(Circle + Lift + " (mod 1)").With("K", 1);
        Assert.Equal((Math.Sqrt(5) - 1) / 2, Of(model.With("Omega", 0.60666106347), "rotation(t)")[0], 1e-4);
        foreach ((double locked, double low, double high) in new[] { (0.5, 0.4630172234, 0.5369827766),
            (1.0 / 3, 0.3366650067, 0.3672244988), (0.4, 0.4023309820, 0.4125544954) })
        {
            // The two cells lie 1e-8 to either side of an edge.
            double[] Across(double edge)
            {
                MeasureChart chart =
                    Cpu.Measure(model, new Plane(new Axis("Omega", edge - 2e-8, edge + 2e-8, 2)), new("rotation(t)") { Steps = 100_000 });
                return [.. Enumerable.Range(0, 2).Select(cell => Math.Sign(Math.Round(chart.ValueAt(cell, 0) - locked, 7)))];
            }

            Assert.Equal([-1, 0, 0, 1], [.. Across(low), .. Across(high)]);
        }
    }

    [Fact]
    public void A_point_turns_round_its_centre_anticlockwise_and_a_fixed_point_does_not_turn()
    {
        var model = Model.FromCatalog("delayed-logistic");
        const string Measures = "rotation(x, y), rotation(y, x), dimension";
        Assert.Equal([0.156106018817225, 1 - 0.156106018817225, 1], Of(model, Measures), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal([double.NaN, double.NaN, 0], Of(model.With("r", 1.5), Measures));
    }

    /// <summary>The angle is 0.01n + 0.1 sin n, so the point often steps back.</summary>
    [Fact]
    public void A_slow_turn_with_steps_back_is_not_taken_for_a_fast_one()
    {
        var model = Model.Parse("state u = 0, v = 0; u' = u + 0.01; v' = v + 1; let a = u + 0.1*sin(v)");
        Assert.Equal(0.01 / Math.Tau, Of(model, "rotation(3 + cos(a), sin(a))", steps: 50_000)[0], 1e-8);
    }

    [Fact]
    public void The_logistic_map_has_the_arcsine_law_and_its_2_cycle_is_exact()
    {
        const string Measures = "mean(x), sd(x), min(x), max(x)";
        var model = Model.FromCatalog("logistic");
        Assert.Equal([0.5, Math.Sqrt(0.125), 0, 1], Of(model.With("r", 4), Measures, 200_000), (a, b) => Math.Abs(a - b) < 0.005);

        (double mean, double half) = (4.2 / 6.4, Math.Sqrt(4.2 * 0.2) / 6.4);
        Assert.Equal([mean, half, mean - half, mean + half], Of(model.With("r", 3.2), Measures), (a, b) => Math.Abs(a - b) < 1e-13);
    }

    [Fact]
    public void Every_Ricker_orbit_has_the_mean_1()
    {
        MeasureChart chart = Cpu.Measure(Model.FromCatalog("ricker"), new Plane(new Axis("r", 0.1, 4, 100)), new("mean(x)"));
        Assert.All(Enumerable.Range(0, 100), cell => Assert.Equal(1, chart.ValueAt(cell, 0), 1.0 / 4000));
    }

    /// <summary>At r = 12 the Ricker map falls from its peak p to p·exp(12(1 − p)), and needs about p steps to return.</summary>
    [Fact]
    public void A_crash_below_the_least_double_is_no_extinction()
    {
        Model model = Model.FromCatalog("ricker").With("r", 12).With("x", 1.0 / 12);
        double peak = Math.Exp(11) / 12;
        double[] values = Of(model, "ever(x <= 0), first(log(x) < -900), min(log(x))", steps: 100, transient: 0);
        Assert.Equal([0, 2, Math.Log(peak) + (12 * (1 - peak))], values, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.InRange(Of(model, "max(x)", steps: 20_000)[0], 1, peak * (1 + 1e-12));
    }

    [Fact]
    public void A_lap_lasts_until_the_forcing_repeats_too() =>
        Assert.Equal(
            [3, 2], Of(Model.Parse("state x = 1; forcing 4; x' = 1 + x/2"), "mean(n*x), max(x)"), (a, b) => Math.Abs(a - b) < 1e-12);

    [Fact]
    public void An_orbit_that_fails_keeps_only_the_events_before()
    {
        var counter = Model.Parse("state x = 0; x' = x + 1; require x < 100");
        const string Measures = "mean(x), first(x >= 0), first(x >= 50), ever(x >= 100), ever(x > 100), first(x > 100)";
        Assert.Equal([double.NaN, 0, 50, 1, double.NaN, double.NaN], Of(counter, Measures));
        Assert.Equal([45.5, 0, 50, 0, 0, double.NaN], Of(counter, Measures, steps: 50, transient: 40),
            (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-12);
    }

    /// <summary>The orbit is 2 − 2¹⁻ⁿ, which has reached its fixed point long before step 100.</summary>
    [Fact]
    public void Steps_on_the_way_to_a_cycle_count_if_the_transient_is_over() =>
        Assert.Equal([1.875, 2], Of(Model.Parse("state x = 0; x' = 1 + x/2"), "min(x), max(x)", steps: 100, transient: 3));

    [Theory]
    [InlineData(5000)]
    [InlineData(200)]
    public void An_orbit_that_rounding_has_captured_has_no_mean(int steps)
    {
        Measurement found = Cpu.MeasureOrbit(Model.Parse("state x = 0.123; x' = 1 - abs(1 - 2*x)"), new("mean(x)") { Steps = steps });
        Assert.Equal((double.NaN, 1), (found.Values["mean(x)"], found.Failed));
    }

    [Theory]
    [InlineData("henon", 1.2582)]
    [InlineData("ikeda", 1.7067)]
    public void A_classic_attractor_has_its_dimension(string name, double dimension) =>
        Assert.Equal(dimension, OverAMillionSteps(Model.FromCatalog(name), "dimension")[0], 0.003);

    [Theory]
    [InlineData("towel", 0.4306, 0.3778, -3.3015, 2.2448)]
    [InlineData("baier-klein", 0.2244, 0.1874, -2.7144, 2.1517)]
    public void Hyperchaos_has_its_exponents_and_its_signature(string name, params double[] expected)
    {
        Model model = CaseModels.Load(name);
        Assert.Equal(expected, OverAMillionSteps(model, "exponent(1), exponent(2), exponent(3), dimension"),
            (a, b) => Math.Abs(a - b) < 0.003);
        Assert.Equal(Signature.Hyperchaos, Cpu.Lyapunov(model, At("x", 0.085), new() { Signature = true }).SignatureAt(0, 0));
    }

    [Fact]
    public void Coupled_maps_on_their_diagonal_have_the_exponents_of_the_formula() =>
        Assert.Equal(
            [Math.Log(2), Math.Log(1.2)], Of(CaseModels.Load("coupled"), "exponent(1), exponent(2)"), (a, b) => Math.Abs(a - b) < 0.003);

    [Theory]
    [InlineData(-3.8, Signature.Curve, -0.0162993, -0.0162993)]
    [InlineData(-3, Signature.Torus, 0, -0.0139346)]
    [InlineData(-2.5, Signature.Curve, -3.06e-5, -0.0256115)]
    public void A_resonant_curve_is_told_from_a_torus(double lambda, Signature signature, double second, double third)
    {
        LyapunovChart chart = Cpu.Lyapunov(CaseModels.Load("torus"), At("lambda", lambda), new() { Signature = true });
        Assert.Equal(signature, chart.SignatureAt(0, 0));
        Assert.Equal([0, second, third], Enumerable.Range(0, 3).Select(j => chart.ExponentAt(0, 0, j)), (a, b) => Math.Abs(a - b) < 2e-6);
    }

    [Theory]
    [InlineData("let q = y + 0.05*sin(2*pi*x); x' = x + q (mod 1); y' = q (mod 1)", Signature.Curve)]
    [InlineData("x' = 0.6*x - 0.8*y; y' = 0.8*x + 0.6*y", Signature.Curve)]
    [InlineData("x' = x + 0.618 + 0.01*sin(2*pi*y); y' = y + sqrt(2)", Signature.Torus)]
    [InlineData("x' = 1.4 - x^2 + 0.3*y; y' = x", Signature.Chaos)]
    [InlineData("x' = -y/2; y' = x", Signature.Periodic)]
    [InlineData("x' = 2*x; y' = y", Signature.None)]
    public void Two_zeros_are_a_torus_only_where_the_orbit_fills_one(string equations, Signature signature) => Assert.Equal(
        signature,
        Cpu.Lyapunov(Model.Parse("state x = 0, y = 0.38; " + equations), At("x", 0.1), new() { Signature = true }).SignatureAt(0, 0));
}
