using static GpuDynamics.Tests.Misleading.Trials;

namespace GpuDynamics.Tests.Misleading;

/// <summary>Exponents are finite where the map's slopes are, and infinite where those are infinite or singular.</summary>
public class DerivativeTests
{
    /// <summary>The exponent of the logistic map at r = 3.9.</summary>
    private const double Logistic = 0.495;

    [Theory]
    [InlineData("steep-switch")]
    [InlineData("state x = 0.3\nx' = 3.9*x*(1 - x)*exp(9000*x)/(1 + exp(9000*x))")]
    [InlineData("state x = 0.3\nx' = 3.9*x*(1 - x) + 1/(1 + (x/0.01)^400)")]
    public void A_term_that_overflows_spoils_nothing(string model) => Assert.Equal(Logistic, Assert.Single(Outcome(model).Exponents), 0.005);

    [Fact]
    public void Nor_does_it_empty_a_chart()
    {
        Assert.All(Spectra("steep-switch", "r=3.6:4", "beta=800:1000").Zip(Spectra("logistic", "r=3.6:4", "x=0.2:0.4")), pair =>
            Assert.Equal(pair.Second.Exponents[0], pair.First.Exponents[0], 0.03));
        Assert.All(Cells("steep-switch", "r=3.6:4", "beta=800:1000"), cell => Assert.True(double.IsFinite(cell.Exponent)));
    }

    [Theory]
    [InlineData("duopoly", 0.0885)]
    [InlineData("state x = 0.3, y = 0\nx' = 3.9*x*(1 - x)\ny' = sqrt(y)*x", Logistic)]
    [InlineData("state y = 0, x = 0.3\nx' = 3.9*x*(1 - x) - y\ny' = y^0.7", Logistic)]
    public void An_infinite_slope_across_an_attractor_gives_an_infinite_exponent(string model, double along)
    {
        IReadOnlyList<double> exponents = Outcome(model, ("y", 0)).Exponents;

        Assert.Equal(double.PositiveInfinity, exponents[0]);
        Assert.Equal(along, exponents[1], 0.005);
    }

    [Fact]
    public void An_orbit_that_lands_where_there_is_no_derivative_says_so()
    {
        OrbitOutcome outcome = Outcome("duopoly", ("b", 6.3));

        Assert.Equal([0, 0], Assert.Single(outcome.Points));
        Assert.Equal([double.PositiveInfinity, double.PositiveInfinity], outcome.Exponents);
    }

    [Fact]
    public void A_cycle_keeps_its_finite_exponent_beside_an_infinite_one()
    {
        IReadOnlyList<double> exponents = Outcome("state x = 0.3, y = 0\nx' = 3.2*x*(1 - x)\ny' = sqrt(y)").Exponents;

        Assert.Equal(double.PositiveInfinity, exponents[0]);
        Assert.Equal(Math.Log(0.4), exponents[1], 1e-6);
    }

    [Theory]
    [InlineData("reset-neuron")]
    [InlineData("state x = 0.3, y = 0.1\nx' = 3.9*x*(1 - x)\ny' = if(x > 0.97, 0.3*x, 0.9*y + x)")]
    [InlineData("state x = 0.3, y = 0.1\nlet s = 0.3*x + 0.7*y\nx' = 3.5*s*(1 - s)\ny' = 3.5*s*(1 - s)")]
    public void A_Jacobian_that_is_singular_now_and_then_gives_the_lowest_exponent(string model) => Assert.Equal(-36, Outcome(model).Exponents[1]);

    [Fact]
    public void So_it_does_in_a_chart() => Assert.All(Spectra("reset-neuron", "alpha=4.9:5.1", "sigma=0.3:0.35"), cell => Assert.Equal(-36, cell.Exponents[1]));

    [Fact]
    public void Unlike_units_do_not_pass_for_a_singular_Jacobian() =>
        Assert.Equal(Math.Log(0.3), Outcome("state x = 0.1, y = 0\nx' = 1 - 1.4*x^2 + 1e12*y\ny' = 0.3e-12*x").Exponents.Sum(), 1e-3);
}
