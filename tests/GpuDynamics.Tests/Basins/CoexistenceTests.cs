using GpuDynamics.Analyses.Coexistence;
using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Basins;

public class CoexistenceTests
{
    private const string Wells = "state x = 1 in 0.5:3.5, y = 1 in 0.5:2.5\nparam a = 0.1, b = 0.1\nx' = x - a*sin(2*pi*x)\ny' = y - b*sin(2*pi*y)";

    [Theory]
    [InlineData(0.8, 0.1, "1")]
    [InlineData(8.5, 0.1, "2+2")]
    [InlineData(8.5, 3, "4")]
    [InlineData(12, 1, "2+4")]
    [InlineData(12, 1.7, "2+8")]
    [InlineData(13.5, 2, "2+C")]
    public void The_periodic_Ricker_map_has_the_modes_of_the_paper(double alpha, double rho, string modes)
    {
        CoexistingModes cell = Maps.Engine.Coexistence(Ricker, Around(alpha, rho), new() { Starts = [alpha < 1 ? "x=0:1" : "x=0:ln(alpha + rho)"], Samples = 64 })[0, 0];

        Assert.Equal((modes, modes.Split('+').Length), (cell.ToString(), cell.Count));
    }

    [Fact]
    public void Multistability_begins_at_the_cusp_and_ends_at_the_fold()
    {
        CoexistenceMap along = Maps.Engine.Coexistence(Ricker, PlaneOf(Ricker, "alpha=6:10", "rho=0:0.0002", 20, 1), new() { Starts = ["x=0:6"] });
        CoexistenceMap across = Maps.Engine.Coexistence(Ricker, PlaneOf(Ricker, "alpha=9.49999:9.50001", "rho=0:1", 1, 20), new() { Starts = ["x=0:6"] });

        Assert.All(Enumerable.Range(0, 20), i => Assert.Equal(along.Plane.X.Centre(i) > Math.E * Math.E ? 2 : 1, along[i, 0].Count));
        Assert.All(Enumerable.Range(0, 20), i => Assert.Equal(across.Plane.Y.Centre(i) < 0.538519 ? 2 : 1, across[0, i].Count));
        Assert.Equal(0.55, across.MultistableFraction);
    }

    [Fact]
    public void The_logistic_map_never_has_two_attractors()
    {
        // Singer (1978). Chaotic transients in the narrow windows must not count.
        Model model = Model.Parse("state x = 0.3 in 0:1\nparam r = 4, s = 0\nx' = (r + s)*x*(1 - x)");
        CoexistenceMap map = Maps.Engine.Coexistence(model, PlaneOf(model, "r=3.5:3.99", "s=0:0.01", 49, 40), new() { Samples = 12 });

        Assert.Equal(0, map.MultistableFraction);
        Assert.Contains(map.Combinations, share => share.Modes.ToString() == "C");
    }

    [Fact]
    public void Mirror_image_chaotic_sets_are_two_until_they_merge()
    {
        Model model = Model.Parse("state x = 1 in -1.5:1.5\nparam a = 1, b = 1\nx' = a*x - b*x^3");
        CoexistenceMap map = Maps.Engine.Coexistence(model, PlaneOf(model, "a=2.56:2.64", "b=0.9:1.1", 2, 1));

        Assert.Equal(("C+C", "C"), (map[0, 0].ToString(), map[1, 0].ToString()));
    }

    [Fact]
    public void Several_ranges_are_filled_and_the_models_own_are_the_default()
    {
        Model model = Model.Parse(Wells);
        Plane plane = PlaneOf(model, "a=0.05:0.1", "b=0.05:0.1", 2);

        Assert.Equal(6, Maps.Engine.Coexistence(model, plane)[1, 1].Count);
        Assert.Equal(3, Maps.Engine.Coexistence(model.With("y", 2), plane)[1, 1].Count);
        Assert.Equal(2, Maps.Engine.Coexistence(model, plane, new() { Starts = ["y"] })[1, 1].Count);
    }

    [Fact]
    public void One_range_is_cut_evenly_and_several_are_filled_evenly()
    {
        double[][] cube = StartPattern.Of(3, 2700);

        Assert.Equal([0.125, 0.375, 0.625, 0.875], StartPattern.Of(1, 4)[0]);
        Assert.Equal(0.5 + (1 / 1.324717957244746) - 1, StartPattern.Of(2, 1)[0][0], 1e-12);

        // Random points would scatter by 10 about the 100 of each part.
        KeyValuePair<(int, int, int), int>[] parts = [.. Enumerable.Range(0, 2700).CountBy(k => ((int)(3 * cube[0][k]), (int)(3 * cube[1][k]), (int)(3 * cube[2][k])))];
        Assert.Equal(27, parts.Length);
        Assert.All(parts, part => Assert.InRange(part.Value, 90, 110));
    }

    [Fact]
    public void Starts_that_fail_are_no_attractors()
    {
        Model model = Model.Parse("state x = 1 in 0:2\nparam a = 1, b = 1\nx' = a*x^2\nrequire b < 1");
        CoexistenceMap map = Maps.Engine.Coexistence(model, PlaneOf(model, "a=0.9:1.1", "b=0:2", 1, 2));

        Assert.Equal((1, "1", Mode.Divergent), (map[0, 0].Count, map[0, 0].ToString(), map[0, 0].Failures.Single()));
        Assert.Equal((0, "", Mode.Infeasible), (map[0, 1].Count, map[0, 1].ToString(), map[0, 1].Failures.Single()));
    }

    [Fact]
    public void A_continuum_has_no_count_and_keeps_its_modes()
    {
        Model model = Model.Parse("state q = 1, p = 1 in 1:2\nparam w = 1, k = 0\nangle q mod 1\nq' = q + w + k\np' = p");
        CoexistingModes cell = Maps.Engine.Coexistence(model, PlaneOf(model, "w=0.618:0.6181", "k=0:0.00001", 1))[0, 0];

        Assert.Equal((null, "Q"), (cell.Count, cell.ToString()));
    }

    [Fact]
    public void A_cell_may_span_batches()
    {
        Model model = Model.Parse(Wells);

        CoexistenceShare all = Assert.Single(Maps.Engine.Coexistence(model, PlaneOf(model, "a=0.1:0.15", "b=0.1:0.15", 4), new() { Samples = 9973 }).Combinations);

        Assert.Equal((6, 16), (all.Modes.Count, all.Cells));
    }

    private static Plane Around(double alpha, double rho) => new(new Axis("alpha", alpha - 0.01, alpha + 0.01, 1), new Axis("rho", rho - 0.01, rho + 0.01, 1));
}
