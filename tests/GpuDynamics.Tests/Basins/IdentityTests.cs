using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Basins;

/// <summary>Maps whose basins are known exactly. Planes of more than 64 × 64 cells are surveyed and get traps; smaller ones do not.</summary>
public class IdentityTests
{
    private const string Rings = """
        state x = 1, y = 1
        let r = sqrt(x^2 + y^2)
        let g = (0.5*r + 0.5*if(r < 1.01, 1, 1.02))/r
        x' = g*(x*cos(1) - y*sin(1))
        y' = g*(x*sin(1) + y*cos(1))
        """;

    [Theory]
    [InlineData(24, 1)]
    [InlineData(72, 1e-9)]
    [InlineData(72, 1e9)]
    public void Mirror_image_chaotic_sets_are_two_in_any_unit(int size, double unit)
    {
        // Below a = 3√3/2 the cubic map keeps the sign of x.
        Model model = Model.Parse("state x = 1, y = 1\nparam u = 1\nx' = 2.58*x - x^3/u^2\ny' = 0.3*y + 0.1*x").With("u", unit);
        BasinMap map = Maps.Engine.Basins(model, new Plane(new Axis("x", -1.5 * unit, 1.5 * unit, size), new Axis("y", -unit, unit, size)));

        Assert.Equal(["C₁", "C₂"], map.Names());
        map.HasBasins((x, _) => x > 0);
    }

    [Fact]
    public void Chaotic_sets_with_the_same_ranges_and_means_are_two() =>
        BasinsOf("state x = 0.3, y = 0.3\nlet next = 1 - 1.9*x^2\nx' = next\ny' = sign(x*y)*next", "x=-0.9:0.9", "y=-1:1", 70).HasBasins((x, y) => x * y > 0);

    [Theory]
    [InlineData(24)]
    [InlineData(72)]
    public void Invariant_circles_two_percent_apart_are_two(int size)
    {
        BasinMap map = BasinsOf(Rings, "x=-1.3:1.3", "y=-1.3:1.3", size);

        Assert.Equal(["Q₁", "Q₂"], map.Names());
        map.HasBasins((x, y) => double.Hypot(x, y) < 1.01);
    }

    [Theory]
    [InlineData("state x = 0.3, y = 0.3\nx' = 3.575*x*(1 - x)\ny' = y/2 + x", Mode.Chaotic)]
    [InlineData("state x = 0.3, y = 0.3\nx' = 3.853*x*(1 - x)\ny' = y/2", Mode.Chaotic)]
    [InlineData("state x = 0.3, y = 0.3\nangle x mod 1\nx' = x + 0.6180339887\ny' = 3.2*y*(1 - y)", Mode.Quasiperiodic)]
    [InlineData("state x = 0.3, y = 0.3\nangle x mod 1\nangle y mod 1\nx' = x + 0.6180339887\ny' = y + 0.41421356", Mode.Quasiperiodic)]
    [InlineData("state x = 0.3, y = 0.3\nforcing 3\nx' = (3.9 + 0.05*n)*x*(1 - x)\ny' = y/2 + n", Mode.Chaotic)]
    [InlineData("state x = 0.3, y = 0.3, z = 0.1, u = 0.1\nx' = 1.76 - z^2 - 0.1*u\ny' = x\nz' = y\nu' = z", Mode.Chaotic)]
    public void Bands_tori_forced_and_hyperchaotic_sets_are_one(string model, Mode mode)
    {
        Attractor attractor = Assert.Single(BasinsOf(model, "x=0.01:0.98", "y=0.01:0.98", 66).Attractors);

        Assert.Equal(mode, attractor.Label.Mode);
        Assert.InRange(attractor.Fraction, 0.99, 1);
    }

    /// <summary>The rotation number is within 4e-7 of 7/43 at the second value, so that an orbit covers only arcs of the curve.</summary>
    [Theory]
    [InlineData(2.002)]
    [InlineData(2.0401333333333334)]
    public void A_curve_that_is_approached_or_filled_slowly_is_one(double r) =>
        Assert.Equal(["Q"], BasinsOf(Model.FromCatalog("delayed-logistic").With("r", r), "x=0.3:0.7", "y=0.3:0.7", 16).Names());

    [Fact]
    public void A_fixed_point_on_the_seam_of_an_angle_is_one() =>
        Assert.Equal(["1"], BasinsOf("state q = 1, y = 1\nangle q mod 2*pi\nq' = q - 1.5*sin(q)\ny' = y/2", "q", "y=0:1", 66).Names());

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.001)]
    public void A_basin_of_one_cell_is_found_though_the_survey_misses_it_and_a_trap_covers_it(double distance)
    {
        Model model = Model.Parse("""
            state x = 1, y = 1
            param d = 1
            let inside = abs(x - 1 - d) < d/200 and abs(y - 1) < d/200
            x' = if(inside, 1 + d + (x - 1 - d)/2, 1 + (x - 1)/1000)
            y' = 1 + (y - 1)/2
            """).With("d", distance);
        BasinMap map = Maps.Engine.Basins(model, new Plane(new Axis("x", 1 + (0.995 * distance), 1 + (1.995 * distance), 100), new Axis("y", 1 - (0.005 * distance), 1 + (0.995 * distance), 100)));

        Assert.Equal([9999, 1], map.Attractors.Select(attractor => attractor.Cells));
        Assert.Equal(2, map[0, 0].Attractor);
    }

    /// <summary>Past the boundary crises at a = 1.4269 and u = 0.9027 the chaotic sets are saddles.</summary>
    [Theory]
    [InlineData("henon", "a", 1.4275, "x=-1:1", "y=-0.3:0.3")]
    [InlineData("ikeda", "u", 0.904, "x=0:1.5", "y=-1.5:0.5")]
    public void Orbits_through_a_chaotic_saddle_are_not_stopped_in_it(string name, string parameter, double value, string x, string y)
    {
        Model model = Model.FromCatalog(name).With(parameter, value);
        BasinMap basins = BasinsOf(model, x, y, 66);
        ModeMap modes = Maps.Engine.Modes(model, basins.Plane);

        // A trap may see an orbit arrive on the fixed point in the last stage, in which its mean exponent is still positive.
        Assert.All(basins.Cells().Index(), cell => Assert.True(
            modes[cell.Index % 66, cell.Index / 66] is var label && (label == cell.Item.Cell.Label || (label.Mode, cell.Item.Cell.Label.Mode) is (Mode.Chaotic, Mode.Cycle))));
        Assert.Contains(basins.Attractors, attractor => attractor.Label.Mode == Mode.Chaotic);
        Assert.All(basins.Attractors, attractor => Assert.Equal(attractor.Label.Mode == Mode.Chaotic, attractor.IsTransient));
    }

    [Fact]
    public void Infeasible_and_divergent_starts_keep_their_labels()
    {
        BasinMap map = BasinsOf("state x = 1, y = 1\nx' = x^2\ny' = y/2\nrequire y < 1", "x=0:2", "y=0:2", 80);

        Assert.All(map.Cells(), cell => Assert.Equal(
            cell.Y > 1 ? (Mode.Infeasible, null) : cell.X > 1 ? (Mode.Divergent, null) : (Mode.Cycle, (int?)1), (cell.Cell.Label.Mode, cell.Cell.Attractor)));
    }

    [Theory]
    [InlineData("state q = 1, p = 1\nangle q mod 2*pi\np' = p + 0.3*sin(q)\nq' = q + p + 0.3*sin(q)", "q", "p=0.1:3", Mode.Quasiperiodic)]
    [InlineData("state q = 1\nparam w = 1\nstate p = 1\nangle q mod 1\nq' = q + w\np' = p", "p=1:2", "w=0.61:0.62", Mode.Quasiperiodic)]
    [InlineData("state x = 1, y = 1\nx' = x + y/3\ny' = y/2", "x=1:2", "y=1:2.2345", Mode.Cycle)]
    public void A_continuum_of_attractors_leaves_the_modes(string model, string x, string y, Mode commonest)
    {
        BasinMap map = BasinsOf(model, x, y, 66);

        Assert.True(map.HasTooManyAttractors);
        Assert.Empty(map.Attractors);
        Assert.Equal(commonest, map.Modes[0].Label.Mode);
        Assert.All(map.Cells(), cell => Assert.True(cell.Cell is { Attractor: null, Phase: null, Label.Mode: not Mode.Missing }));
        Assert.Equal(double.NaN, map.Measure().Entropy);
    }

    [Fact]
    public void A_require_that_changes_along_an_axis_is_tested_all_round_the_cycle()
    {
        // The 2-cycle of the logistic map at r = 3.2 has the points 0.513 and 0.799, and these starts never exceed it.
        BasinMap map = BasinsOf("state x = 0.5\nparam most = 1\nx' = 3.2*x*(1 - x)\nrequire x < most", "x=0.68:0.687", "most=0.7:0.9", 70);

        Assert.All(map.Cells(), cell => Assert.Equal(cell.Y > 0.8 ? 1 : null, cell.Cell.Attractor));
    }

    [Fact]
    public void Hundreds_of_fixed_points_are_told_apart() =>
        BasinsOf("state x = 1, y = 1\nx' = x - 0.1*sin(2*pi*x)\ny' = y - 0.1*sin(2*pi*y)", "x=0.5:20.5", "y=0.5:20.5", 80).HasBasins((x, y) => (Math.Round(x), Math.Round(y)));
}
