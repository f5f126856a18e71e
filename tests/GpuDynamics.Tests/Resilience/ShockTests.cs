using System.Numerics;
using static GpuDynamics.Tests.Resilience.Surveys;

namespace GpuDynamics.Tests.Resilience;

public class ShockTests
{
    private static readonly ResilienceSettings Few = new() { Samples = 256 };

    [Fact]
    public void The_nearest_point_of_a_parabola_is_not_its_saddle()
    {
        AttractorResilience right = Of(Parabola).Attractors.Near(1);

        Assert.Equal(Math.Sqrt(3) / 2, right.Shock!.Size, 1e-7);
        right.Shock.Vector.Select(Math.Abs).IsNear(1e-3, 0.5, Math.Sqrt(0.5));
        right.Shock.LeadsTo.Points[0].IsNear(1e-9, -1, 0);
        new[] { right.Along[0].Down!.Size, right.Along[1].Down!.Size, right.Along[1].Up!.Size }.IsNear(1e-7, 1, 1, 1);
        Assert.Null(right.Along[0].Up);
        Assert.Equal(1 / Math.Log(2), right.ReturnTime!.Value, 1e-9);
        Assert.Equal(1.0 / 3, right.Fraction, right.Error);
        Assert.Equal(Math.Sqrt(2.0 / 9 / 4096), right.Error, 1e-4);
    }

    /// <summary>The values come from a program that shares nothing with this one.</summary>
    [Fact]
    public void The_community_of_fox_and_rodents_has_the_reference_shocks()
    {
        Model model = Model.FromCatalog("fox-rodent-harvest").With("w", 0.9).With("r1", 24);
        ResilienceSurvey survey = Of(model);
        AttractorResilience point = survey.Attractors[0];

        point.Points[0].IsNear(1e-7, 1.3701925, 1.5096039, 0.1740585, 0.2145703);
        Assert.Equal(0.6254276, point.Shock!.Size, 2e-7);
        point.Shock.Vector.IsNear(5e-4, -0.441188, -0.408582, -0.016449, 0.171181);
        Shock[] along = [point.Along[0].Down!, point.Along[0].Up!, point.Along[1].Down!, point.Along[2].Up!, point.Along[3].Up!];
        along.Select(shock => shock.Size).IsNear(2e-7, 0.9164759, 1.5121692, 0.9921743, 0.9853617, 1.0181782);
        Assert.Equal(["3/0", "3/0", "3/0", "3/0", "D", "IV"], along.Prepend(point.Shock).Select(shock => shock.LeadsTo.Name));
        Assert.Equal((null, null), (point.Along[2].Down, point.Along[3].Down));
        Assert.Equal(0.2762911, Assert.Single(point.Removals, removal => removal.Key == "predator").Value.Size, 1e-7);
        new[] { point.ReturnTime!.Value, point.Amplification!.Value }.IsNear(1e-6, 12.926975, 2.3708843);

        IEnumerable<Shock?> all =
            survey.Attractors.SelectMany(one => one.Along.SelectMany(state => new[] { state.Down, state.Up }).Append(one.Shock));
        Assert.All(all.OfType<Shock>(), shock => Assert.Equal(shock.LeadsTo.Label, shock.Replay(model)));
    }

    /// <summary>
    /// The roots of 20z⁶ + 5z³ + 2 are 2-cycles with the multiplier 6, and so lie on the boundary of every basin. Inverse iteration
    /// from the pole finds no point of that boundary nearer to 1.
    /// </summary>
    [Fact]
    public void On_a_fractal_boundary_the_shock_ends_at_a_repelling_cycle()
    {
        Complex nearest = Complex.Pow(new Complex(-5, Math.Sqrt(135)) / 40, 1.0 / 3);
        Assert.All(Of(Model.FromCatalog("newton-cubic"), Few).Attractors, root =>
            Assert.Equal((nearest - 1).Magnitude, root.Shock!.Size, 1e-6));
    }

    [Fact]
    public void A_push_can_grow_although_both_multipliers_are_a_half()
    {
        AttractorResilience origin = Assert.Single(Of("state x = 1 in -1:1, y = 1 in -1:1; x' = 0.5*x + 2*y; y' = 0.5*y", Few).Attractors);

        Assert.Equal(1 + Math.Sqrt(1.25), origin.Amplification!.Value, 1e-12);
        Assert.Null(origin.Shock);
    }

    /// <summary>
    /// The 2-cycle is (r + 1 ± √((r − 3)(r + 1)))/2r. It has the multiplier 4 + 2r − r², and its steeper slope is at the upper point.
    /// </summary>
    [Fact]
    public void A_cycle_is_as_weak_as_its_weakest_point()
    {
        const double R = 3.2;
        double upper = (R + 1 + Math.Sqrt((R - 3) * (R + 1))) / (2 * R);
        AttractorResilience cycle = Assert.Single(Of(Model.FromCatalog("logistic").With("r", R), Few).Attractors);

        new[] { cycle.Shock!.From[0], cycle.Shock.Size, cycle.Along[0].Up!.Size }.IsNear(1e-7, upper, 1 - upper, 1 - upper);
        Assert.Equal((Mode.Divergent, null), (cycle.Shock.LeadsTo.Label.Mode, cycle.Along[0].Down));
        Assert.Equal(-2 / Math.Log(Math.Abs(4 + (2 * R) - (R * R))), cycle.ReturnTime!.Value, 1e-9);
        Assert.Equal(R * ((2 * upper) - 1), cycle.Amplification!.Value, 1e-9);
    }

    /// <summary>A push down to 1/3 lands on the fixed point, which repels so slowly that the orbit seems neutral.</summary>
    [Fact]
    public void Just_past_a_flip_a_slow_orbit_is_no_other_fate()
    {
        AttractorResilience cycle =
            Assert.Single(Of(Model.FromCatalog("logistic").With("r", 3.00001), Few with { Samples = 20 }).Attractors);

        Assert.Equal(Mode.Divergent, cycle.Shock!.LeadsTo.Label.Mode);
        Assert.Equal(1 - cycle.Points[1][0], cycle.Shock.Size, 1e-7);
    }

    [Fact]
    public void A_chaotic_band_is_nearest_to_escape_at_its_top()
    {
        AttractorResilience band = Assert.Single(Of(Model.FromCatalog("logistic").With("r", 3.9), Few).Attractors);

        Assert.Equal((Mode.Chaotic, null, null), (band.Label.Mode, band.ReturnTime, band.Amplification));
        Assert.Equal(1 - (3.9 / 4), band.Shock!.Size, 1e-6);
    }

    /// <summary>The unit circle attracts, and the map is infeasible beyond the line x + y = 2, which is √2 − 1 away from it.</summary>
    [Fact]
    public void An_invariant_curve_is_pushed_from_where_it_is_nearest_to_the_edge()
    {
        const string Circle = """
            state x = 1 in -1.2:1.2, y = 0 in -1.2:1.2; let g = (1 + 1/sqrt(x^2 + y^2))/2
            x' = g*(cos(1)*x - sin(1)*y); y' = g*(sin(1)*x + cos(1)*y); require x + y < 2
            """;
        AttractorResilience curve = Assert.Single(Of(Circle, Few).Attractors);

        Assert.Equal(Math.Sqrt(2) - 1, curve.Shock!.Size, 1e-5);
        curve.Shock.From.IsNear(5e-3, Math.Sqrt(0.5), Math.Sqrt(0.5));
        Assert.Equal(2 - Math.Sqrt(2), curve.Along[0].Up!.Size, 1e-5);
    }

    /// <summary>The edge is the plane Σ i·xᵢ = 1, and no state alone, nor a scattered push, comes near its nearest point.</summary>
    [Fact]
    public void An_oblique_edge_is_found_in_twelve_dimensions()
    {
        const string Wall =
            "size N = 12; state x[i] = 0 in -1:1 for i in 1..N; x[i]' = x[i]/2 for i in 1..N; require sum(j*x[j] for j in 1..N) < 1";
        Assert.Equal(1 / Math.Sqrt(12 * 13 * 25 / 6), Assert.Single(Of(Wall, Few).Attractors).Shock!.Size, 1e-7);
    }

    /// <summary>From (1, 0.1) the nearest point of x + y = 0.5 has y below 0, so the admissible one is (0.5, 0).</summary>
    [Theory]
    [InlineData("0:2", 0.5099019514)]
    [InlineData("-2:2", 0.4242640687)]
    public void A_population_is_not_pushed_below_zero(string range, double size)
    {
        string model = $"state x = 1 in 0:2, y = 1 in {range}; x' = (x + 1)/2; y' = (y + 0.1)/2; require x + y > 0.5";
        Assert.Equal(size, Assert.Single(Of(model, Few).Attractors).Shock!.Size, 1e-7);
    }

    /// <summary>The edge is x/K + y = 1, from (K, 1): half of each in shares, and all but nothing of x in large units.</summary>
    [Theory]
    [InlineData(ShockScale.Relative, 1, 0.7071067812)]
    [InlineData(ShockScale.Relative, 1e9, 0.7071067812)]
    [InlineData(ShockScale.Absolute, 1e9, 1)]
    public void A_relative_shock_does_not_depend_on_the_units(ShockScale scale, double capacity, double size)
    {
        Model model = Model.Parse("param K = 1; state x = K in 0:2*K, y = 1 in -2:2; x' = (x + K)/2; y' = (y + 1)/2; require x/K + y > 1");
        Assert.Equal(size, Assert.Single(Of(model.With("K", capacity), Few with { Scale = scale }).Attractors).Shock!.Size, 1e-6);
    }

    /// <summary>The fixed point is 0 in both seasons, but only at n = 1 is the threshold as low as 0.25.</summary>
    [Fact]
    public void A_forced_attractor_is_pushed_in_every_season()
    {
        Model model = Model.Parse("state x = 0 in -1:1; forcing 3; x' = if(x > if(n == 1, 0.25, 0.75), 1, x/2)");
        AttractorResilience low = Of(model, Few).Attractors.Near(0);

        Assert.Equal(0.25, low.Shock!.Size, 1e-7);
        Assert.Equal((1, 1), (low.Shock.Step, low.Shock.LeadsTo.Points[0][0]));
    }

    [Fact]
    public void The_shocks_of_forced_cycles_can_be_replayed()
    {
        Model model = Model.FromCatalog("ricker-periodic").With("alpha", 12);
        IReadOnlyList<AttractorResilience> cycles = Of(model, Few).Attractors;

        Assert.Equal(["4", "2"], cycles.Select(cycle => cycle.Name));
        Assert.All(cycles, cycle => Assert.Equal(cycles.Single(other => other != cycle).Label, cycle.Shock!.Replay(model)));
    }

    [Fact]
    public void An_angle_is_pushed_the_short_way_round()
    {
        IReadOnlyList<AttractorResilience> points = Of(CaseModels.Load("three-smooth"), Few).Attractors;

        Assert.Equal(3, points.Count);
        Assert.All(points, point => new[] { point.Shock!.Size, point.Along[0].Down!.Size }.IsNear(1e-7, Math.PI / 3, Math.PI / 3));
    }

    /// <summary>Orbits wander for 10⁴ steps on average before they find the hole and reach the one attractor, which is 2.</summary>
    [Fact]
    public void A_chaotic_transient_is_neither_an_attractor_nor_a_fate()
    {
        ResilienceSurvey survey =
            Of("state x = 0.3 in 0:1; x' = if(x < 0 or x > 1, 2, (4 + (pi*2e-4)^2)*x*(1 - x))", Few with { Samples = 64 });
        AttractorResilience only = Assert.Single(survey.Attractors);

        Assert.Equal((2, null), (only.Points[0][0], only.Shock));
        Assert.InRange(only.Fraction, 0.95, 1);
    }

    [Fact]
    public void A_set_that_only_a_subspace_reaches_falls_to_any_push()
    {
        Model model = Model.Parse("state x = 1 in 0:2, y = 0 in 0:2; x' = (x + 1)/2; y' = y*exp((1 - y)/2); group predator = y");
        AttractorResilience alone = Assert.Single(Of(model.With("y", 0), Few).Attractors);

        Assert.Equal((false, null, null), (alone.IsAttracting, alone.ReturnTime, alone.Shock!.LeadsTo.Id));
        Assert.InRange(alone.Shock.Size, 0, 1e-8);
        alone.Shock.LeadsTo.Points[0].IsNear(1e-9, 1, 1);
    }

    [Fact]
    public void No_shock_beyond_the_reach_is_reported() =>
        Assert.Equal([0.3, double.NaN], Of(Allee, Few with { Reach = 0.5 }).Attractors.Reverse()
            .Select(one => Math.Round(one.Shock?.Size ?? double.NaN, 6)));
}
