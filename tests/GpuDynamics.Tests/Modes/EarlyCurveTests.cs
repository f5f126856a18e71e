using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

/// <summary>Orbits that weighted averages call Q before the budget is spent, and those that they must not.</summary>
public class EarlyCurveTests
{
    private const string Spiral = """
        param shrink = 1, turn = 2.4
        state x = 0.7, y = 1
        x' = 1 + shrink*(cos(turn)*(x - 1) - sin(turn)*(y - 1))
        y' = 1 + shrink*(sin(turn)*(x - 1) + cos(turn)*(y - 1))

        """;

    private static readonly int Budget = new OrbitSettings().Steps;

    [Theory]
    [InlineData(Spiral, "Q")]
    [InlineData("state t = 0.1\nangle t mod 1\nt' = t + (sqrt(5) - 1)/2", "Q")]
    [InlineData("state x = 0.3, y = 0.2\nx' = 2.05*x*(1 - y)\ny' = x", "Q")]
    [InlineData(Spiral + "state z = 0\nz' = 2*z\ngroup absent = z", "Q/0")]
    public void A_smooth_curve_is_shown_early(string model, string label)
    {
        SettledOrbit orbit = Settled.Of(model);
        Assert.Equal((label, 0), (orbit.Label.ToString(), orbit.Lyapunov));
        Assert.InRange(orbit.Step, Budget / 5, Budget * 3 / 5);
    }

    [Theory]
    [InlineData(1 - 1e-6, 0.7)]
    [InlineData(1 + 1e-6, 0.7)]
    [InlineData(1 - 1e-4, 1 - 1e-5)]
    [InlineData(1 + 1e-4, 1 - 1e-5)]
    public void A_spiral_is_not_however_slow_or_small(double shrink, double start)
    {
        SettledOrbit orbit = Settled.Of(Model.Parse(Spiral).With("shrink", shrink).With("x", start));
        Assert.False(orbit.Mode == Mode.Quasiperiodic && orbit.Step < Budget);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(101)]
    [InlineData(701)]
    public void A_rotation_by_a_fraction_of_a_turn_is_not(int period)
    {
        Model model = Model.Parse(Spiral).With("turn", 2 * Math.PI * Math.Round(0.38 * period) / period);
        Assert.NotEqual(Mode.Quasiperiodic, Settled.Of(model).Mode);
    }

    /// <summary>The invader grows by e^0.02 a step, and passes the escape bound at step (ln 10¹² + ln 10²⁰)/0.02 = 3,684.</summary>
    [Fact]
    public void A_curve_that_a_rare_state_invades_is_not() =>
        Assert.Equal(Mode.Divergent, Settled.Of(Spiral + "state z = 1e-20\nz' = z*exp(0.02)", new OrbitSettings { Escape = 1e12 }).Mode);
}
