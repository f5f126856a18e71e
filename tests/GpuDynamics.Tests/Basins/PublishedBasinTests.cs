using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Basins;

/// <summary>The values were computed with independent NumPy code, for settings that show the papers' findings.</summary>
public class PublishedBasinTests
{
    [Theory]
    [InlineData(0.9, 0, 0, "1", 0.773, "3/0")]
    [InlineData(0.9, 0.05, 0, "1", 1, null)]
    [InlineData(0.9, 0, 0.05, "1", 0.782, "3/0")]
    [InlineData(2.7, 0, 0, "Q", 0.755, "3")]
    [InlineData(2.7, 0.1, 0, "Q", 1, null)]
    [InlineData(2.7, 0, 0.1, "1", 0.743, "3")]
    public void Harvest_moves_the_basins(double w, double h1, double h2, string first, double share, string? second)
    {
        BasinMap map = BasinsOf(Model.FromCatalog("fox-rodent-harvest").With("r1", 24).With("w", w).With("h1", h1).With("h2", h2), "x1=0:3", "x2=0:3", 128);

        Assert.Equal(second is null ? [first] : [first, second], map.Names());
        Assert.Equal(share, map.Attractors[0].Fraction, 0.001);
        Assert.Equal(1, map.Attractors.Sum(attractor => attractor.Fraction), 0.001);
    }

    [Theory]
    [InlineData(8.5, 0.1, "2 2", new[] { 1.147404, 2.966964 }, new[] { 0.591, 0.409 }, 0.002)]
    [InlineData(8.5, 3, "4", new[] { 0.340017, 0.946680 }, new double[0], 0)]
    [InlineData(12, 1, "2 4", new[] { 0.440807, 1.015338, 4.035471 }, new[] { 0.27, 0.34, 0.39 }, 0.006)]
    [InlineData(12, 1.7, "2 8", new[] { 3.647363 }, new[] { 0.20 }, 0.006)]
    [InlineData(13.5, 2, "2 C", new[] { 4.226524 }, new double[0], 0)]
    public void The_periodic_Ricker_map_has_its_attractors_and_phases(double alpha, double rho, string modes, double[] atEvenSteps, double[] shares, double tolerance)
    {
        BasinMap map = BasinsOf(RickerInPlane(alpha, rho), "x=0:6", "y=1:2", 4200, 1);
        double[] reached = [.. map.Cells().Where(cell => cell.Cell.Phase is not null).Select(cell => map.Attractors[cell.Cell.Attractor!.Value - 1].Points[cell.Cell.Phase!.Value][0])];

        Assert.Equal(modes, string.Join(' ', map.Attractors.Select(attractor => attractor.Label.ToString()).Order(StringComparer.Ordinal)));
        Assert.Equal(map.Attractors.Sum(attractor => attractor.Label.Period / 2), reached.Distinct().Count());
        Assert.All(atEvenSteps, x => Assert.Contains(reached, point => Math.Abs(point - x) < 1e-6));
        Assert.All(shares.Index(), share => Assert.Equal(share.Item, reached.Count(point => Math.Abs(point - atEvenSteps[share.Index]) < 1e-6) / 4200.0, tolerance));
    }

    [Fact]
    public void The_two_2_cycles_are_entered_in_opposite_phases() =>
        Assert.Equal([(1, 0), (2, 1)], BasinsOf(RickerInPlane(8.5, 0.1), "x=0:6", "y=1:2", 200, 1).Cells().Select(cell => (cell.Cell.Attractor!.Value, cell.Cell.Phase!.Value)).Distinct().Order());

    [Fact]
    public void The_Henon_attractor_draws_the_bounded_starts()
    {
        BasinMap map = BasinsOf(Model.FromCatalog("henon"), "x=-2:2", "y=-2:2", 400);

        Attractor attractor = Assert.Single(map.Attractors);
        Assert.Equal((Mode.Chaotic, false), (attractor.Label.Mode, attractor.IsTransient));
        Assert.Equal(0.4325, attractor.Fraction, 0.0001);
        Assert.Equal(0.419, attractor.Exponent, 0.015);
        Assert.Equal(new BasinCell(new ModeLabel(Mode.Divergent, 0, 0), null, null), map[0, 0]);
        Assert.All(attractor.Points.Zip(attractor.Points.Skip(1)), pair => Assert.Equal(0.3 * pair.First[0], pair.Second[1], 1e-12));
    }

    [Fact]
    public void The_Grebogi_map_has_the_entropies_of_Daza_et_al()
    {
        BasinMap map = BasinsOf(Model.FromCatalog("grebogi"), "theta=0:2*pi", "x=-0.5:0.5", 300);
        BasinMeasures measures = map.Measure(box: 6);

        Assert.Equal(2, map.Attractors.Count);
        Assert.All(map.Attractors, attractor => Assert.Equal(0.5, attractor.Fraction, 0.001));
        Assert.Equal(0.402, measures.Entropy, 0.001);
        Assert.Equal(0.598, measures.BoundaryEntropy, 0.001);
        Assert.InRange(measures.UncertaintyExponent, 0.2, 0.3);
    }

    [Fact]
    public void Newtons_method_finds_the_three_roots_of_unity()
    {
        BasinMap map = BasinsOf(Model.FromCatalog("newton-cubic"), "x=-1:1", "y=-1:1", 300);

        Assert.Equal([0.336, 0.332, 0.332], map.Attractors.Select(attractor => Math.Round(attractor.Fraction, 3)));
        Assert.Equal([0, -Math.Round(Math.Sqrt(0.75), 9), Math.Round(Math.Sqrt(0.75), 9)], map.Attractors.Select(attractor => Math.Round(attractor.Points[0][1], 9) + 0.0));
        Assert.InRange(map.Measure().UncertaintyExponent, 0.55, 0.65);
    }
}
