using GpuDynamics.Orbits;
using static GpuDynamics.Tests.OrbitAnalyses.Cases;

namespace GpuDynamics.Tests.OrbitAnalyses;

/// <summary>Expected values are those of the papers that the catalog cites, recomputed with NumPy and SciPy, or closed forms.</summary>
public class OrbitTests
{
    [Theory]
    [InlineData("fox-rodent r1=15 r2=8 beta1=1.875", "2")]
    [InlineData("fox-rodent w=2.7 r1=8 beta1=1.66 xstar=0.25", "Q")]
    [InlineData("rodent r1=18 beta1=3.75", "4")]
    [InlineData("fox-rodent w=2.7 r1=18 beta1=3.75 xstar=1.1", "4")]
    [InlineData("fox-rodent w=2.7 r1=18 beta1=3.75 xstar=1.2", "2")]
    [InlineData("fox-rodent w=2.7 r1=18 beta1=3.75 xstar=4", "4/0")]
    [InlineData("henon a=0.3665", "1")]
    [InlineData("henon a=0.5", "2")]
    [InlineData("henon a=2", "D")]
    [InlineData("ricker-periodic rho=3", "4")]
    [InlineData("ricker-periodic rho=9", "IV")]
    public void The_label_is_that_of_the_literature(string model, string label) => Assert.Equal(label, Cpu.Orbit(Named(model)).Outcome.Label.ToString());

    [Fact]
    public void Below_the_cycles_the_community_has_none() =>
        Assert.Contains(Cpu.Orbit(Named("fox-rodent w=2.7 r1=18 beta1=3.75 xstar=1")).Outcome.Label.Mode, new[] { Mode.Quasiperiodic, Mode.Chaotic });

    [Fact]
    public void The_exponents_of_a_fixed_point_are_the_logarithms_of_its_multipliers()
    {
        OrbitOutcome outcome = Cpu.Orbit(Named("fox-rodent")).Outcome;

        Near([1.579234, 0.149988, 0.452872, 0.369819], Assert.Single(outcome.Points), 1e-6);
        Near([0.597053, 0.560962, 0.269404, 0.004007], outcome.Exponents.Select(Math.Exp), 1e-6);
    }

    [Fact]
    public void A_complex_pair_gives_two_equal_exponents() =>
        Near([Math.Log(0.8) / 2, Math.Log(0.8) / 2], Cpu.Orbit(Named("delayed-logistic r=1.8")).Outcome.Exponents, 1e-9);

    [Fact]
    public void A_long_cycle_keeps_its_small_multiplier()
    {
        // The product of this cycle's Jacobians has the determinant 1e-48.
        OrbitOutcome outcome = Cpu.Orbit(Named("henon a=1.385 b=0.000001")).Outcome;

        Assert.Equal(8, outcome.Label.Period);
        Assert.Equal(Math.Log(1e-6), outcome.Exponents.Sum(), 1e-8);
    }

    [Theory]
    [InlineData("henon", 0.419, -1.623, 0.3)]
    [InlineData("ikeda", 0.5075, -0.7182, 0.81)]
    public void The_classic_attractors_have_their_exponents(string model, double first, double second, double determinant)
    {
        OrbitOutcome outcome = Cpu.Orbit(Named(model)).Outcome;

        Assert.Equal((Mode.Chaotic, false), (outcome.Label.Mode, outcome.IsTransient));
        Near([first, second], outcome.Exponents, 0.005);
        Assert.Equal(Math.Log(determinant), outcome.Exponents.Sum(), 1e-9);
    }

    [Fact]
    public void A_superstable_point_has_the_lowest_exponent() =>
        Assert.Equal([LyapunovBatch.LowestExponent], Cpu.Orbit(Named("logistic r=2 x=0.5")).Outcome.Exponents);

    [Theory]
    [InlineData("rho=0.1 x=1", 2, 1.147404, 0)]
    [InlineData("rho=0.1 x=3", 2, 2.966964, 1)]
    [InlineData("rho=3 x=0.34", 4, 0.340017, 0)]
    [InlineData("rho=3 x=0.95", 4, 0.946680, 2)]
    [InlineData("alpha=12 x=0.44", 4, 0.440807, 0)]
    [InlineData("alpha=12 x=1.02", 4, 1.015338, 2)]
    [InlineData("alpha=12 x=4", 2, 4.035471, 1)]
    [InlineData("alpha=12 rho=1.7 x=3.65", 2, 3.647363, 1)]
    [InlineData("alpha=13.5 rho=2 x=4.2", 2, 4.226524, 1)]
    public void The_phase_names_the_point_at_multiples_of_the_period(string settings, int period, double point, int phase)
    {
        Orbit orbit = Cpu.Orbit(Named($"ricker-periodic {settings}"));

        Assert.Equal((period, phase), (orbit.Outcome.Label.Period, orbit.Outcome.Phase));
        Assert.Equal(point, orbit.Outcome.Points[phase][0], 1e-6);
        Assert.Equal(point, orbit.Series("x").Last(), 1e-6);
        Assert.Equal(orbit.Outcome.Points.Min(state => state[0]), orbit.Outcome.Points[0][0]);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(41)]
    public void A_perturbation_moves_the_orbit_to_the_other_cycle(int step)
    {
        var kick = new Intervention(step) { Changes = new Dictionary<string, string> { ["x"] = "if(n == 0, x + 2, x - 2)" } };

        Orbit orbit = Cpu.Orbit(Named("ricker-periodic rho=0.1"), intervention: kick);

        Assert.Equal((0, 1), (orbit.Undisturbed.Phase, orbit.Outcome.Phase));
        Assert.Equal(2.966964, orbit.Outcome.Points[1][0], 1e-6);
        Assert.Equal(step % 2 == 0 ? 3.147404 : 1.13259, orbit.Series("x").ElementAt(step), 1e-5);
        Assert.Equal(2.966964, orbit.Series("x").Last(), 1e-6);
    }

    [Fact]
    public void Shifting_the_forcing_is_changing_the_sign_of_its_amplitude()
    {
        Model model = Named("ricker-periodic rho=1");
        Orbit shifted = Cpu.Orbit(model, intervention: new Intervention(31) { PhaseShift = -1 });
        Orbit mirrored = Cpu.Orbit(model, intervention: new Intervention(31) { Changes = new Dictionary<string, string> { ["rho"] = "-rho" } });

        Assert.Equal(mirrored.Series("x"), shifted.Series("x"));
        Assert.Equal((0, 1, 1), (shifted.Undisturbed.Phase, shifted.Outcome.Phase, mirrored.Outcome.Phase));
        Assert.Equal(shifted.Undisturbed.Points[0][0], shifted.Outcome.Points[0][0], 1e-9);
    }

    [Fact]
    public void A_series_follows_any_expression_and_ends_where_the_orbit_escapes()
    {
        Orbit orbit = Cpu.Orbit(Model.Parse("state x = 2\nlet cube = x^3\nx' = 2*x - cube"), intervention: new Intervention(9));

        Assert.Equal((Mode.Divergent, 4), (orbit.Outcome.Label.Mode, orbit.Outcome.FailedAt));
        Assert.Equal([2, -4, 56, -175504], orbit.Series("x").SkipLast(1));
        Assert.Equal([9, -63], orbit.Series("cube + 1").Take(2));
        Assert.Empty(orbit.Outcome.Exponents);
        Assert.Null(orbit.Intervention);
    }

    [Fact]
    public void Chaos_that_ends_after_the_budget_is_flagged()
    {
        // Just past the crisis at r = 4, orbits leave the interval after some tens of thousands of steps.
        OrbitOutcome outcome = Cpu.Orbit(Named("logistic r=4.00000002"), new OrbitSettings { Steps = 1000 }).Outcome;

        Assert.Equal((Mode.Chaotic, true), (outcome.Label.Mode, outcome.IsTransient));
        Assert.Equal(Math.Log(2), outcome.Exponents[0], 0.02);
    }

    [Fact]
    public void An_intervention_that_does_not_fit_is_refused()
    {
        Model henon = Named("henon");

        Assert.Contains("no forcing", Refusal(new Intervention(1) { PhaseShift = 1 }), StringComparison.Ordinal);
        Assert.Contains("4999", Refusal(new Intervention(5000)), StringComparison.Ordinal);
        Assert.Contains("not a finite", Refusal(new Intervention(1) { Changes = new Dictionary<string, string> { ["x"] = "log(-abs(x))" } }), StringComparison.Ordinal);

        string Refusal(Intervention intervention) => Assert.Throws<InputException>(() => Cpu.Orbit(henon, intervention: intervention)).Message;
    }
}
