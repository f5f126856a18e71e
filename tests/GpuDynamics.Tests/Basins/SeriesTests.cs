using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Basins;

/// <summary>Parameter axes and phases, as in figs 3 to 6 of Shlufman, Neverova and Frisman (2018).</summary>
public class SeriesTests
{
    [Theory]
    [InlineData(8.5, 0.205118, "2₁ 4₁ 2₂")]
    [InlineData(9.5, 0.538519, "2₁ 4₁ 2₂")]
    [InlineData(12, 1.720101, "2₁ 4₁ 8₁ 2₂")]
    public void The_second_series_ends_at_the_fold(double alpha, double fold, string names)
    {
        double top = alpha < 12 ? 2.5 : 1.8;
        BasinMap map = BasinsOf(Ricker.With("alpha", alpha), "x=0:6", FormattableString.Invariant($"rho=0:{top}"), 80, 100);

        Assert.Equal(names, string.Join(' ', map.Names()));
        Assert.InRange(map.Cells().Where(cell => cell.Cell.Attractor == map.Attractors[^1].Id).Max(cell => cell.Y), fold - (top / 100), fold);
    }

    [Theory]
    [InlineData(170, false)]
    [InlineData(171, true)]
    public void The_first_series_follows_the_forcing_on_both_sides_of_zero(int lines, bool sideways)
    {
        BasinMap map = sideways ? BasinsOf(Ricker, "rho=-8.3:8.3", "x=0:6", lines, 40) : BasinsOf(Ricker, "x=0:6", "rho=-8.3:8.3", 40, lines);

        Assert.Equal(["2₁", "4₁", "2₂"], map.Names());
        Assert.All(map.Cells().Select(cell => (Rho: sideways ? cell.X : cell.Y, cell.Cell)).Where(cell => Math.Abs(cell.Rho) > 1e-9), cell =>
        {
            Assert.Equal(Math.Abs(cell.Rho) is > 2.304449 and < 7.865022 ? 4 : 2, cell.Cell.Label.Period);
            Assert.Equal(cell.Rho > 0 == (cell.Cell.Attractor != 3) ? 0 : 1, cell.Cell.Phase % 2);
        });
    }

    [Fact]
    public void A_series_lasts_through_chaos_and_its_windows()
    {
        BasinMap map = BasinsOf(Ricker.With("alpha", 13.5), "x=0:6", "rho=0:4", 32, 128);

        Assert.Equal(["2₂", "4₂"], map.Attractors.Where(attractor => attractor.Series > 1).Select(attractor => attractor.Name));
        Assert.Superset(new HashSet<string> { "4₁", "8₁", "6₁", "C₁" }, map.Names().ToHashSet());
    }

    [Fact]
    public void A_series_lasts_through_an_invasion_and_a_Neimark_Sacker_bifurcation() =>
        Assert.Equal(
            ["1₁/0", "1₁", "Q₁", "3₂/0", "3₂"],
            BasinsOf(Model.FromCatalog("fox-rodent-harvest").With("r1", 24).With("x2", 1), "x1=0:3", "w=0.1:2.7", 16, 40).Names());

    [Fact]
    public void A_basin_that_leaves_the_window_and_returns_keeps_its_series()
    {
        // The boundary is at x = sin p, between the fixed points at sin p ± 1.
        BasinMap map = BasinsOf("state x = 1\nparam p = 1\nlet u = x - sin(p)\nx' = sin(p) + u + 0.3*u*(1 - u^2)", "x=-0.4:0.4", "p=0:12", 16, 120);

        map.HasBasins((x, p) => x > Math.Sin(p));
    }

    [Fact]
    public void Series_are_followed_across_two_parameters()
    {
        BasinMap map = BasinsOf(Ricker.With("x", 3.5), "alpha=9:12", "rho=0:2", 48);

        // At even steps the first series is on its low points and the second on its high one.
        Assert.All(map.Cells().Where(cell => cell.Cell.Attractor is not null).GroupBy(cell => map.Attractors[cell.Cell.Attractor!.Value - 1].Series), series =>
            Assert.Single(series.Select(cell => Iterate(3.5, cell.X, cell.Y, 4000) > Math.Log(cell.X)).Distinct()));
        Assert.Equal(2, map.Attractors[^1].Series);
    }

    [Theory]
    [InlineData("x=0:6", "rho=0.3:1.6")]
    [InlineData("x=1e-7:1e-6", "rho=0.99:1.01")]
    [InlineData("x=16:16.5", "rho=1.5:1.5000001")]
    [InlineData("x=1e-12:3e-11", "rho=-1.000000001:-1")]
    public void Phases_are_those_of_plain_iteration_at_any_zoom(string x, string y)
    {
        BasinMap map = BasinsOf(Ricker.With("alpha", 12), x, y, 96, 10);

        Assert.True(map.Cells().DistinctBy(cell => cell.Cell).Count() > 1);
        Assert.All(map.Cells(), cell =>
        {
            int period = cell.Cell.Label.Period;
            double[] points = [.. Enumerable.Range(0, period).Select(step => Iterate(cell.X, 12, cell.Y, 800 + step))];
            Assert.Equal((period - Array.IndexOf(points, points.Min())) % period, cell.Cell.Phase);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Trapped_orbits_have_the_phases_of_plain_iteration(int firstStep)
    {
        BasinMap map = BasinsOf(RickerInPlane(12, 1.7).With("n", firstStep), "x=0:6", "y=1:2", 300, 14);

        Assert.All(map.Cells().Take(300), cell => Assert.Equal(
            Iterate(cell.X, 12, firstStep == 0 ? 1.7 : -1.7, 2400), map.Attractors[cell.Cell.Attractor!.Value - 1].Points[cell.Cell.Phase!.Value][0], 1e-7));
    }

    [Fact]
    public void Without_amplitude_the_two_2_cycles_are_one_in_two_phases()
    {
        BasinMap map = BasinsOf(RickerInPlane(8.5, 0), "x=0:6", "y=1:2", 100, 50);

        Assert.Equal(["2"], map.Names());
        Assert.Equal([0, 1], map.Cells().Select(cell => cell.Cell.Phase!.Value).Distinct().Order());
    }

    private static double Iterate(double x, double alpha, double rho, int steps)
    {
        for (int n = 0; n < steps; n++)
        {
            x *= (alpha + (n % 2 == 0 ? rho : -rho)) * Math.Exp(-x);
        }

        return x;
    }
}
