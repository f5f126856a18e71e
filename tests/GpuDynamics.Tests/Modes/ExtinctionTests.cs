using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

public class ExtinctionTests
{
    /// <summary>The predator does not act on the prey, and dies out if and only if its own rate g is below 1.</summary>
    private static readonly Model Pair = Model.Parse(
        "state x = 0.3, y = 0.1\nparam r = 3.2, g = 0.5\nx' = r*x*(1 - x)\ny' = g*y*(1 - y)\ngroup prey = x\ngroup predator = y");

    [Theory]
    [InlineData(3.2, 0.5, "2/0")]
    [InlineData(3.2, 0.999, "2/0")]
    [InlineData(3.2, 1.001, "2")]
    [InlineData(3.9, 0.5, "C/0")]
    [InlineData(3.9, 0.998, "C/0")]
    [InlineData(3.9, 1.002, "C")]
    public void A_group_is_extinct_in_any_mode_if_it_tends_to_zero(double r, double g, string label) =>
        Assert.Equal(label, Settled.Of(Pair.With("r", r).With("g", g)).Label.ToString());

    [Fact]
    public void Each_group_has_its_bit()
    {
        Assert.Equal(1, Settled.Of(Pair.With("r", 0.5).With("g", 2)).Extinct);
        Assert.Equal(2, Settled.Of(Pair).Extinct);
        Assert.Equal(3, Settled.Of(Pair.With("r", 0.5)).Extinct);
    }

    [Theory]
    [InlineData(3.2, 0, "2/0")]
    [InlineData(3.9, 0, "C/0")]
    [InlineData(3.2, 1e-200, "2")]
    [InlineData(3.2, 5e-324, "2")]
    [InlineData(3.9, 1e-200, "C")]
    public void A_predator_that_could_grow_stays_extinct_only_if_it_is_exactly_absent(double r, double y, string label) =>
        Assert.Equal(label, Settled.Of(Pair.With("r", r).With("g", 2).With("y", y)).Label.ToString());

    [Theory]
    [InlineData("1 - exp(-2*y)")]
    [InlineData("1 - e^(-2*y)")]
    [InlineData("(exp(2*y) - 1)/exp(2*y)")]
    public void A_rare_parasitoid_is_not_lost_to_rounding(string attacked)
    {
        // The slope at 0 is 2, so any y > 0 grows, to the root of y = 1 − e^(−2y).
        SettledOrbit orbit = Settled.Of($"state y = 1e-30\ny' = {attacked}\ngroup parasitoid = y");
        Assert.Equal("1", orbit.Label.ToString());
        Assert.Equal(1 - Math.Exp(-2 * orbit.Point[0]), orbit.Point[0], 1e-12);
        Assert.False(double.IsNegative(Settled.Of($"state y = 0\ny' = {attacked}").Point[0]));
    }

    [Fact]
    public void A_rare_group_is_not_extinct() =>
        Assert.Equal(0, Settled.Of("state y = 1\ny' = y/2 + 1e-10\ngroup rare = y").Extinct);

    [Theory]
    [InlineData(1e-9, 1e-9)]
    [InlineData(1e9, 1e9)]
    [InlineData(1e9, 1e-9)]
    public void The_units_of_the_states_do_not_matter(double prey, double predator)
    {
        var model = Model.Parse("""
            state x = 0.3*u, y = 0.1*v
            param a = 3, b = 3, u = 1, v = 1
            x' = a*x*(1 - x/u) - x*y/v
            y' = b*x/u*y
            require x > 0
            group predator = y
            """);
        var plane = new Plane(new Axis("a", 0.5, 4, 32), new Axis("b", 1, 4.5, 32));
        SettledOrbit[] plain = Settled.Over(model, plane), scaled = Settled.Over(model.With("u", prey).With("v", predator), plane);
        Assert.Superset(new HashSet<string> { "1", "1/0", "2/0", "Q", "C/0", "IV" }, plain.Select(orbit => orbit.Label.ToString()).ToHashSet());

        // Other units round otherwise, and a chaotic transient may then end otherwise.
        Assert.All(plain.Zip(scaled).Where(pair => pair.First.Label != pair.Second.Label), pair =>
            Assert.True(Math.Max(pair.First.Step, pair.Second.Step) > 300 && (pair.First.Mode, pair.Second.Mode) is (Mode.Chaotic or Mode.Infeasible, _) or (_, Mode.Chaotic or Mode.Infeasible), pair.ToString()));
    }
}
