using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

public class CycleTests
{
    private static readonly Model Logistic = Model.Parse("state x = 0.3\nparam r = 3.2\nx' = r*x*(1 - x)");

    /// <summary>The flips are at 3, 1 + √6 = 3.449490, 3.544090 and 3.564407, and the 3-cycle is born at 1 + √8 = 3.828427.</summary>
    [Theory]
    [InlineData(2.9998, 1)]
    [InlineData(3.0002, 2)]
    [InlineData(3.4493, 2)]
    [InlineData(3.4497, 4)]
    [InlineData(3.5440, 4)]
    [InlineData(3.5442, 8)]
    [InlineData(3.5645, 16)]
    [InlineData(3.8285, 3)]
    public void The_period_is_right_beside_a_bifurcation(double r, int period) =>
        Assert.Equal(new ModeLabel(Mode.Cycle, period, 0), Settled.Of(Logistic.With("r", r)).Label);

    [Fact]
    public void An_orbit_that_alternates_into_a_fixed_point_has_period_one()
    {
        double[] rates = [.. Enumerable.Range(0, 500).Select(i => 2.5 + (0.499 * i / 499))];
        Assert.All(Settled.Along(Logistic, "r", rates).Zip(rates), found =>
        {
            Assert.Equal(1, found.First.Period);
            Assert.Equal(1 - (1 / found.Second), found.First.Point[0], 1e-10);
            Assert.Equal(Math.Log(found.Second - 2), found.First.Lyapunov, 1e-7);
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    public void An_orbit_that_spirals_into_a_fixed_point_has_period_one_and_the_exponent_of_its_spiral(int states)
    {
        string others = string.Concat(Enumerable.Range(2, states - 2).Select(i => $"state z{i} = 1\nz{i}' = 0.5*z{i} + x\n"));
        var model = Model.Parse($"state x = 2, y = 1.5\nparam t = 1\nx' = 1 + 0.99*(x*cos(t) - y*sin(t))\ny' = 0.99*(x*sin(t) + y*cos(t))\n{others}");
        Assert.All(Settled.Along(model, "t", [.. Enumerable.Range(2, 12).Select(turns => 2 * Math.PI / turns)]), orbit =>
        {
            Assert.Equal(1, orbit.Period);
            Assert.Equal(Math.Log(0.99), orbit.Lyapunov, 1e-5);
        });
    }

    [Fact]
    public void An_orbit_that_lingers_at_a_saddle_is_not_periodic_there()
    {
        // It leaves x = 0 by 1% a step, so it is within 1e-12 of that saddle for 2,000 steps.
        SettledOrbit orbit = Settled.Of("state x = 1e-21, y = 1\nx' = 1.01*x*(1 - x)\ny' = 1 + y/2\ngroup first = x");
        Assert.Equal(new ModeLabel(Mode.Cycle, 1, 0), orbit.Label);
        Assert.Equal(1 - (1 / 1.01), orbit.Point[0], 1e-10);
    }

    [Fact]
    public void A_population_that_crashes_is_periodic_only_if_its_logarithm_is()
    {
        // In bad seasons x falls to 1e-20, where any two orbits are near in absolute terms. u = ln x has no such place.
        const string Rate = "param r = 3\nforcing 12\nlet rate = r*(1 + 0.4*sin(2*pi*n/12)";
        double[] rates = [.. Enumerable.Range(0, 400).Select(i => 3 + (i / 400.0))];
        SettledOrbit[] direct = Settled.Along(Model.Parse($"state x = 1\n{Rate} - x)\nx' = x*exp(rate)"), "r", rates);
        SettledOrbit[] logarithm = Settled.Along(Model.Parse($"state u = 0\n{Rate} - exp(u))\nu' = u + rate"), "r", rates);
        Assert.Contains(direct, orbit => orbit.Mode == Mode.Chaotic && orbit.Point[0] < 1e-12);

        // The length of a chaotic transient depends on rounding, so one form may still be in it when the other is not.
        Assert.All(direct.Zip(logarithm).Where(pair => pair.First.Label != pair.Second.Label), pair =>
            Assert.True(Math.Min(pair.First.Step, pair.Second.Step) > 1000, pair.ToString()));
    }

    [Fact]
    public void A_year_class_that_dies_out_leaves_a_cycle_through_zero()
    {
        SettledOrbit orbit = Settled.Of("state x = 0.3, y = 0.2\nx' = 6*y*exp(-y - 2*x)\ny' = 0.5*x*exp(-x - 2*y)\ngroup young = x");
        Assert.Equal(new ModeLabel(Mode.Cycle, 2, 0), orbit.Label);
        Assert.Equal(0, orbit.Point.Min(), 1e-12);
    }

    [Fact]
    public void An_exact_repeat_is_a_cycle_although_it_repels()
    {
        SettledOrbit orbit = Settled.Of(Logistic.With("r", 4).With("x", 0.75));
        Assert.Equal(1, orbit.Period);
        Assert.Equal(Math.Log(2), orbit.Lyapunov, 1e-9);
        Assert.Equal(Math.Log(4), Settled.Of(Logistic.With("r", 4).With("x", 0.5)).Lyapunov, 1e-9);
    }

    [Theory]
    [InlineData("state x = 0.3, y = 0.7\nx' = y\ny' = x", 2)]
    [InlineData("state x = 0.3, y = 0.7\nx' = 0.9*x + 0.2*y\ny' = 0.1*x + 0.8*y", 1)]
    [InlineData("state x = 0.3, c = 3.2\nx' = c*x*(1 - x)\nc' = c", 2)]
    [InlineData("state x = 1, y = 2\nx' = y\ny' = (1 + y)/x", 5)]
    [InlineData("state x = 1.1, y = 2.3\nx' = y\ny' = (1 + y)/x", 5)]
    [InlineData("state s = 0.99, i = 0.01\ns' = s - 0.6*s*i\ni' = i + 0.6*s*i - 0.2*i", 1)]
    [InlineData("state t = 0.1\nangle t mod 2*pi\nt' = t + 2*pi*3/7", 7)]
    public void A_conserved_quantity_does_not_hide_a_cycle(string model, int period) =>
        Assert.Equal(new ModeLabel(Mode.Cycle, period, 0), Settled.Of(model).Label);

    [Fact]
    public void A_cycle_that_straddles_the_cut_of_an_angle_is_found() =>
        Assert.Equal(1, Settled.Of("state t = 1\nangle t mod 2*pi\nt' = t - 1.9*sin(t)").Period);

    [Fact]
    public void A_forced_orbit_gets_the_least_period_of_its_states()
    {
        Model ricker = Model.FromCatalog("ricker-periodic");
        Assert.Equal(1, Settled.Of(ricker.With("alpha", 5).With("rho", 0)).Period);
        Assert.Equal(2, Settled.Of(ricker.With("alpha", 5).With("rho", 0.01)).Period);
        Assert.Equal(3, Settled.Of("state x = 0.3\nparam e = 0\nforcing 2\nx' = (3.84 + e*(-1)^n)*x*(1 - x)").Period);
    }

    [Fact]
    public void A_forced_orbit_that_merely_repeats_a_value_keeps_its_full_period()
    {
        Model model = Model.Parse("state x = 0\nforcing 12\nx' = if(n < 11, 1, 2)");
        Assert.All(Enumerable.Range(0, 12), phase => Assert.Equal(12, Settled.Of(model.With("n", phase)).Period));
    }

    [Fact]
    public void A_cycle_longer_than_the_maximum_is_unresolved()
    {
        const string Locked = "state t = 0.1\nangle t mod 1\nt' = t + 1/101 + 0.001*sin(2*pi*101*t)";
        Assert.Equal(Mode.Unresolved, Settled.Of(Locked).Mode);
        Assert.Equal(101, Settled.Of(Locked, new OrbitSettings { MaxPeriod = 128 }).Period);
        Assert.Equal(Mode.Unresolved, Settled.Of(Logistic.With("r", 3.5), new OrbitSettings { MaxPeriod = 3 }).Mode);
    }

    [Theory]
    [InlineData("state x = 1\nx' = x/2\nrequire x > 0")]
    [InlineData("state x = 0.5\nx' = 0.9*x - x^1.5/10")]
    [InlineData("state x = 0.5\nx' = x^2")]
    public void A_fixed_point_on_the_edge_of_the_domain_is_found(string model) =>
        Assert.Equal(new ModeLabel(Mode.Cycle, 1, 1), Settled.Of(model + "\ngroup all = x").Label);

    [Fact]
    public void A_cycle_outside_the_feasible_set_is_never_reported() =>
        Assert.Equal(Mode.Infeasible, Settled.Of("state x = 0.9\nx' = 0.99*x + 0.01\nrequire x < 0.999999").Mode);
}
