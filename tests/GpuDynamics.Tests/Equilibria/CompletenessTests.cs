using GpuDynamics.Orbits;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

/// <summary>Maps on which a search easily misses a solution, or lists one that is none.</summary>
public class CompletenessTests
{
    private const string Degrees = "state t = 10; param w = 100, k = 30; t' = mod(t + w + k*sin(t*pi/180), 360)";

    private const string Dissipative =
        "state t = 0.1, p = 0.1; param k = 1, w = 0.3; let q = p/4 + k*sin(2*pi*t)/(2*pi); t' = t + w + q - floor(t + w + q); p' = q";

    // There is one tongue for each reduced fraction p/q of a turn. Each has two sides, and the tongues 0/1 and 1/1 have one each.
    [Theory]
    [InlineData("circle.model", "w=0:1 eps=0:1", 3)]
    [InlineData("circle.model", "w=0:1 eps=0:1", 5)]
    [InlineData(Degrees, "w=0:360 k=0:57", 4)]
    [InlineData(Dissipative, "w=0:1 k=0:1", 3)]
    public void Both_sides_of_every_tongue_run_from_its_tip_to_the_top(string model, string axes, int period)
    {
        BoundarySet found = Curves(model, axes, period);
        (int Period, int Turns)[] tongues =
        [
            .. from q in Enumerable.Range(1, period)
               from p in Enumerable.Range(0, q + 1)
               where System.Numerics.BigInteger.GreatestCommonDivisor(p, q) == 1
               from side in Enumerable.Range(0, Math.Min(q, 2))
               select (q, p),
        ];
        Assert.Equal(tongues, found.Curves.Select(curve => (curve.Period, (int)Math.Round(Turns(curve)))).Order());
        Assert.All(found.Curves, curve =>
        {
            Assert.Equal(BifurcationKind.Fold, curve.Kind);
            Assert.Equal(Math.Round(Turns(curve)), Turns(curve), 1e-3);
            Assert.InRange(curve.Points.Min(point => point.Y) / found.Plane.Y.High, 0, 0.02);
            Assert.Equal(found.Plane.Y.High, curve.Points.Max(point => point.Y));
        });
        Assert.Distinct(found.Curves.Select(curve => Math.Round(curve.Points.MaxBy(point => point.Y).X, 6)));

        double Turns(BoundaryCurve curve) => curve.Points.MinBy(point => point.Y).X / found.Plane.X.High * curve.Period;
    }

    [Theory]
    [InlineData("standard-mod.model", 0.0, 0.0, Math.PI, 0.0)]
    [InlineData("state t = 0.1, p = 0.1; t' = mod(t + p + sin(t)/2 + pi, 2*pi) - pi; p' = mod(p + sin(t)/2 + pi, 2*pi) - pi", -Math.PI, 0.0, 0.0, 0.0)]
    [InlineData("state x = 0.1 in 0:1; x' = 3*x - floor(3*x)", 0.0, 0.5)]
    [InlineData("kaplan-yorke.model", 0.0, 1 / (1 - 0.2))]
    public void A_wrapped_state_has_no_copy_that_the_map_never_returns(string model, params double[] points) =>
        AssertClose(points, Cycles(model).Cycles.SelectMany(cycle => cycle.Points[0]), 1e-9);

    [Theory]
    [InlineData("nicholson-bailey.model", 0.0, 0.0, 20.38668, 10.19334)] // P = ln R / a, H = P R / (R − 1)
    [InlineData("state x = 100, y = 20; x' = x*(1.5 - 0.02*y); y' = y*(0.7 + 0.001*x)", 0.0, 0.0, 300.0, 25.0)]
    [InlineData("state x = 50; x' = x^2 - 2", -1.0, 2.0)]
    public void A_diverging_orbit_hides_no_fixed_point(string model, params double[] points) =>
        AssertClose(points, Cycles(model).Cycles.SelectMany(cycle => cycle.Points[0]), 1e-5);

    [Fact]
    public void A_switch_that_overflows_leaves_the_logistic_fixed_point()
    {
        var settings = new SearchSettings { Ranges = [new("x", 0, 1)] };
        Cycle point = Assert.Single(EquilibriumSet.Find(CaseModels.Load("steep-switch"), settings, new ModelCache(), CancellationToken.None).Cycles);
        AssertClose([1 - (1 / 3.9), 2 - 3.9], [point.Points[0][0], point.Multipliers[0].Real], 1e-12);
    }

    // x = (r − 1)^(1/h), with the multiplier 1 − h (r − 1)/r.
    [Theory]
    [InlineData(3, 400)]
    [InlineData(10, 5000)]
    [InlineData(10, 1e6)]
    public void A_fixed_point_within_a_steep_switch_is_found(double r, double h)
    {
        Cycle point = Cycles(FormattableString.Invariant($"state x = 0.5; x' = {r}*x/(1 + x^{h})")).Cycles[^1];
        Assert.Equal(Math.Pow(r - 1, 1 / h), point.Points[0][0], 1e-12);
        Assert.Equal(1, point.Multipliers[0].Real / (1 - (h * (r - 1) / r)), 1e-6);
    }

    [Theory]
    [InlineData("state x = 0.8 in 0:1; x' = 0.1 + 0.8/(1 + exp(-1e7*(x - 0.3)))", 0.1, 0.3, 0.9)]
    [InlineData("state x = 1.5 in 0:3; x' = 0.5*x + (1 + tanh(1e7*(x - 1.3)))/2", 0.0, 1.3, 2.0)]
    public void The_threshold_between_two_stable_points_is_found(string model, params double[] points) =>
        AssertClose(points, Cycles(model).Cycles.Select(cycle => cycle.Points[0][0]));

    [Fact]
    public void A_steep_switch_is_found_among_two_states()
    {
        // Off the switch x is 0 or 2, and y = x/0.7 is then on the other side of it. On it, y is 1 to within 10⁻⁵.
        Cycle point = Assert.Single(Cycles("state x = 0.2, y = 0.1; x' = 0.5*x + 1/(1 + exp(1e5*(y - 1))); y' = 0.3*y + x").Cycles);
        AssertClose([0.7, 1], point.Points[0], 1e-5);
    }

    [Theory]
    [InlineData("state x = 0.5 in 0:5, y = 0.3 in 0:5; x' = x*exp(2*(1 - x) - sqrt(y)); y' = 2*x*y", 0.0, 0.0, 0.5, 1.0, 1.0, 0.0)]
    [InlineData("state x = 0.5 in 0:5, y = 0.2 in 0:5; x' = x*exp(1.5*(1 - x) - y/(x + y)); y' = 2*y*x/(x + y)", 2.0 / 3, 2.0 / 3, 1.0, 0.0)]
    public void A_point_beside_a_singularity_is_no_solution(string model, params double[] points) =>
        AssertClose(points, Cycles(model).Cycles.SelectMany(cycle => cycle.Points[0]), 1e-12);

    [Fact]
    public void The_poles_of_a_functional_response_are_no_fixed_points()
    {
        // Two have no predator. With one, its equation is a line, on which that of the prey is a quadratic.
        IReadOnlyList<Cycle> cycles = Cycles("deep-crash.model").Cycles;
        Assert.Equal([false, true, false, true], cycles.Select(cycle => cycle.Points[0][1] == 0));
    }

    [Fact]
    public void A_line_of_fixed_points_at_one_parameter_value_has_no_bifurcation_of_its_own()
    {
        BoundaryCurve curve = Assert.Single(Curves("nicholson-bailey.model", "R=0.5:4 a=0.01:0.2").Curves);
        Assert.Equal(BifurcationKind.Transcritical, curve.Kind);
        Assert.All(curve.Points, point => Assert.Equal(1, point.X, 1e-8));
    }

    [Fact]
    public void Under_a_conserved_total_the_cycle_of_the_initial_state_is_listed() => Assert.Contains(
        Cycles("seasonal-sirs.model").Cycles, cycle => cycle.Period == 12 && Math.Abs(cycle.Points[0].Sum() - 1) < 1e-9);
}
