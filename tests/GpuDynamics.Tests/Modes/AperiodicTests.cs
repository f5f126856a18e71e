using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

public class AperiodicTests
{
    private const string StandardMap = "state t = 3, p = 0.5\nparam K = 0.5\nangle t mod 2*pi\nangle p mod 2*pi\nt' = t + p + K*sin(t)\np' = p + K*sin(t)";

    [Theory]
    [InlineData("state t = 0.1\nangle t mod 1\nt' = t + (sqrt(5) - 1)/2")]
    [InlineData("state x = 0.3, y = 0.2\nx' = 2.02*x*(1 - y)\ny' = x")]
    [InlineData("state x = 1, y = 0\nx' = x*cos(1) - y*sin(1)\ny' = x*sin(1) + y*cos(1)")]
    [InlineData(StandardMap)]
    public void An_invariant_curve_is_quasiperiodic_by_averages_and_by_surveys(string model)
    {
        Assert.Equal(Mode.Quasiperiodic, Settled.Of(model).Mode);

        // The averages leave an orbit with a state that stands still to the surveys.
        SettledOrbit orbit = Settled.Of(model + "\nstate still = 1\nstill' = 1");
        Assert.Equal(Mode.Quasiperiodic, orbit.Mode);
        Assert.InRange(orbit.Step, 5000, 50_000);
        Assert.Equal(0, orbit.Lyapunov, 1e-3);
    }

    [Theory]
    [InlineData("state x = 0.3\nx' = 4*x*(1 - x)", 0.693147)]
    [InlineData("state x = 0.3\nx' = 1.7*min(x, 1 - x)", 0.530628)]
    [InlineData("state x = 0.1, y = 0.3\nangle x mod 1\nangle y mod 1\nx' = 2*x + y + sqrt(2)/100\ny' = x + y", 0.962424)]
    public void Chaos_has_its_known_exponent(string model, double exponent)
    {
        SettledOrbit orbit = Settled.Of(model);
        Assert.Equal(Mode.Chaotic, orbit.Mode);
        Assert.InRange(orbit.Step, 5000, 50_000);
        Assert.Equal(exponent, orbit.Lyapunov, 0.01);
    }

    [Theory]
    [InlineData("state x = 1\nx' = x + 1")]
    [InlineData("state x = 1\nx' = 1.0001*x")]
    [InlineData("state x = 1e-3\nx' = -1.000001*x + x^3/1000")]
    public void An_orbit_that_is_still_drifting_is_unresolved(string model) => Assert.Equal(Mode.Unresolved, Settled.Of(model).Mode);

    [Fact]
    public void An_invertible_circle_map_is_never_chaotic_even_beside_a_tongue()
    {
        var model = Model.Parse("state t = 0.2\nparam w = 0.5, K = 0.308\nangle t mod 1\nt' = t + w - K/(2*pi)*sin(2*pi*t)");
        SettledOrbit[] orbits = Settled.Along(model, "w", [.. Enumerable.Range(0, 1000).Select(i => 0.4962 + (1e-7 * i))]);
        Assert.Superset(new HashSet<string> { "2", "Q" }, orbits.Select(orbit => orbit.Label.ToString()).ToHashSet());
        Assert.DoesNotContain(orbits, orbit => orbit.Mode == Mode.Chaotic);
    }

    /// <summary>
    /// A map of an interval has no invariant curve, nor has one that contracts area. These planes hold the end of a cascade
    /// of doublings, and only the attractor at that very end has no cycle and an exponent of zero.
    /// </summary>
    [Theory]
    [InlineData("ricker-periodic", "alpha", 10.66, 10.68, "rho", 5.28, 5.31)]
    [InlineData("henon", "a", 1.12, 1.14, "b", 0.21, 0.23)]
    public void A_long_cycle_does_not_pass_for_an_invariant_curve(string model, string x, double left, double right, string y, double bottom, double top)
    {
        SettledOrbit[] orbits = Settled.Over(Model.FromCatalog(model), new Plane(new Axis(x, left, right, 160), new Axis(y, bottom, top, 160)));
        Assert.Contains(orbits, orbit => orbit.Mode == Mode.Unresolved);
        Assert.All(orbits.Where(orbit => orbit.Mode == Mode.Quasiperiodic), orbit => Assert.True(orbit.Step > 30_000 && Math.Abs(orbit.Lyapunov) < 1e-4, $"{orbit}"));
    }

    [Fact]
    public void Chaos_that_ends_just_before_the_budget_does_not_count()
    {
        // Until step 4,900 the map is the logistic one at r = 4, and then it halves the distance to 0.3 in ten steps.
        SettledOrbit orbit = Settled.Of("state x = 0.3, t = 0\nx' = if(t < 4900, 4*x*(1 - x), 0.3 + 0.933*(x - 0.3))\nt' = if(t < 4900, t + 1, 4900)");
        Assert.Equal(new ModeLabel(Mode.Cycle, 1, 0), orbit.Label);
    }

    [Fact]
    public void Steady_growth_is_not_chaos()
    {
        SettledOrbit orbit = Settled.Of("state x = 1e-100\nx' = 1.01*x");
        Assert.Equal(Mode.Divergent, orbit.Mode);
        Assert.Equal((long)(112 / Math.Log10(1.01)), orbit.Step);
    }

    [Fact]
    public void An_orbit_on_the_diagonal_is_judged_there()
    {
        // Off the diagonal the difference would grow by e^0.3 or more a step.
        SettledOrbit orbit = Settled.Of("state x = 0.3, y = 0.3\nx' = 3.2*x*(1 - x) + 2*(x - y)\ny' = 3.2*y*(1 - y) + 2*(y - x)");
        Assert.Equal(new ModeLabel(Mode.Cycle, 2, 0), orbit.Label);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(400)]
    [InlineData(20_000)]
    public void No_orbit_runs_past_ten_budgets(int steps)
    {
        SettledOrbit orbit = Settled.Of("state x = 1\nx' = x + 1", new OrbitSettings { Steps = steps });
        Assert.Equal(Mode.Unresolved, orbit.Mode);
        Assert.InRange(orbit.Step, steps, 10L * steps);
        Assert.Equal(orbit.Step + 1, orbit.Point[0]);
    }
}
