using GpuDynamics.Analyses.Modes;

namespace GpuDynamics.Tests.Modes;

public class AperiodicTests
{
    private const string StandardMap = "state t = 3, p = 0.5\nparam K = 0.5\nangle t mod 2*pi\nangle p mod 2*pi\nt' = t + p + K*sin(t)\np' = p + K*sin(t)";

    [Theory]
    [InlineData("state t = 0.1\nangle t mod 1\nt' = t + (sqrt(5) - 1)/2")]
    [InlineData("state x = 0.3, y = 0.2\nx' = 2.02*x*(1 - y)\ny' = x")]
    [InlineData("state x = 1, y = 0\nx' = x*cos(1) - y*sin(1)\ny' = x*sin(1) + y*cos(1)")]
    [InlineData(StandardMap)]
    public void An_invariant_curve_is_quasiperiodic_and_not_before_the_budget(string model)
    {
        SettledOrbit orbit = Orbits.Of(model);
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
        SettledOrbit orbit = Orbits.Of(model);
        Assert.Equal(Mode.Chaotic, orbit.Mode);
        Assert.InRange(orbit.Step, 5000, 50_000);
        Assert.Equal(exponent, orbit.Lyapunov, 0.01);
    }

    [Theory]
    [InlineData("state x = 1\nx' = x + 1")]
    [InlineData("state x = 1\nx' = 1.0001*x")]
    [InlineData("state x = 1e-3\nx' = -1.000001*x + x^3/1000")]
    [InlineData("state x = 0.5\nx' = x*(1 - x)")]
    public void An_orbit_that_is_still_drifting_is_unresolved(string model) => Assert.Equal(Mode.Unresolved, Orbits.Of(model).Mode);

    [Fact]
    public void Steady_growth_is_not_chaos()
    {
        SettledOrbit orbit = Orbits.Of("state x = 1e-100\nx' = 1.01*x");
        Assert.Equal(Mode.Divergent, orbit.Mode);
        Assert.Equal((long)(112 / Math.Log10(1.01)), orbit.Step);
    }

    [Fact]
    public void An_orbit_on_the_diagonal_is_judged_there()
    {
        // Off the diagonal the difference would grow by e^0.3 or more a step.
        SettledOrbit orbit = Orbits.Of("state x = 0.3, y = 0.3\nx' = 3.2*x*(1 - x) + 2*(x - y)\ny' = 3.2*y*(1 - y) + 2*(y - x)");
        Assert.Equal(new ModeLabel(Mode.Cycle, 2, 0), orbit.Label);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(400)]
    [InlineData(20_000)]
    public void No_orbit_runs_past_ten_budgets(int steps)
    {
        SettledOrbit orbit = Orbits.Of("state x = 1\nx' = x + 1", new OrbitSettings { Steps = steps });
        Assert.Equal(Mode.Unresolved, orbit.Mode);
        Assert.InRange(orbit.Step, steps, 10L * steps);
        Assert.Equal(orbit.Step + 1, orbit.Point[0]);
    }
}
