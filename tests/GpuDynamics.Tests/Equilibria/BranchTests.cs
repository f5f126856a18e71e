using GpuDynamics.Analyses.Continuation;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

public class BranchTests
{
    [Theory]
    [InlineData("fox-rodent", "w=2.7 r1=8 beta1=1.66", "xstar=0.2:1", 1, 0.278190)]
    [InlineData("fox-rodent", "r2=8 beta1=1.875", "r1=2:20", 1, 8.500755)]
    [InlineData("fox-rodent", "", "w", 1, 1.216657)]
    [InlineData("fox-rodent", "w=1", "r1", 1, 8.569112)]
    [InlineData("fox", "", "w", 1, 0.67, 2.34)]
    [InlineData("delayed-logistic", "", "r", 1, 1.0, 2.0)]
    [InlineData("henon", "", "a=-0.5:1.4", 2, -0.1225, 0.3675, 0.9125)]
    [InlineData("ricker-periodic", "", "rho=0:8.4", 2, 0.205118, 2.304449, 7.865022)]
    [InlineData("ricker-periodic", "alpha=9.5", "rho", 2, 0.538519)]
    [InlineData("ricker-periodic", "alpha=12", "rho", 2, 1.720101)]
    [InlineData("ricker-periodic", "rho=0", "alpha", 2, 1.0, 7.389056, 12.509242)]
    public void Stability_ends_at_the_known_values(string model, string settings, string axis, int period, params double[] values)
    {
        double[] ends = [.. Follow(model, settings, axis, period).Where(branch => branch.Stable).SelectMany(Ends)];
        Assert.All(values, value => Assert.Contains(ends, end => Math.Abs(end - value) < 1e-6));
    }

    [Fact]
    public void The_logistic_map_has_each_of_its_branches_once()
    {
        Branch[] stable = [.. Follow("logistic", "", "r", 3).Where(branch => branch.Stable).OrderBy(branch => Ends(branch).Min())];
        Assert.Equal([1, 1, 2, 3], stable.Select(branch => branch.Period));

        AssertClose([0, 1, 1, 3, 3, 1 + Math.Sqrt(6), 1 + Math.Sqrt(8), 3.841499], stable.SelectMany(branch => Ends(branch).Order()));
    }

    [Fact]
    public void The_branches_hold_every_solution_that_a_search_finds_at_one_value()
    {
        const double rho = 3.21;
        IEnumerable<int> crossings = Follow("ricker-periodic", "alpha=12", "rho", 8).SelectMany(branch =>
            branch.Points.Zip(branch.Points.Skip(1)).Where(pair => (pair.First.Value < rho) != (pair.Second.Value < rho)).Select(_ => branch.Period));
        Assert.Equal(Cycles("ricker-periodic", "alpha=12 rho=3.21", 8).Cycles.Select(cycle => cycle.Period), crossings.Order());
    }

    [Fact]
    public void An_isola_is_closed_and_followed_once()
    {
        IReadOnlyList<Branch> branches = Follow("state x = 0 in -2:2; param p = 0; x' = x + (1 - x^2 - p^2)/2", "", "p=-2:2", 1);
        double length = branches.Sum(branch => branch.Points.Zip(branch.Points.Skip(1), (a, b) => double.Hypot(a.Value - b.Value, a.Orbit[0][0] - b.Orbit[0][0])).Sum());
        Assert.Equal(2 * Math.PI, length, 0.01);
        Assert.All(branches, branch => Assert.Equal(branch.Stable, branch.Points[branch.Points.Count / 2].Orbit[0][0] > 0));
    }

    [Fact]
    public void A_window_of_locking_is_one_stable_stretch_and_one_unstable()
    {
        Branch[] sevens = [.. Follow("delayed-logistic", "", "r=2.17:2.21", 7).Where(branch => branch.Period == 7)];
        Assert.Equal([false, true], sevens.Select(branch => branch.Stable).Order());
        Assert.All(sevens, branch => AssertClose([2.1764, 2.20066], Ends(branch).Order(), 1e-5));
    }

    // The tongue 1/2 of the circle map has the half-width ε²/8π, to fourth order. The third map is stable on both sides of its kink.
    [Theory]
    [InlineData("circle.model", "eps=0.05", "w=0.3:0.8", 2, 0.5 - (0.0025 / 8 / Math.PI), 0.5 + (0.0025 / 8 / Math.PI))]
    [InlineData("state x = 0 in -2:2; param p = 0; x' = x + (1 - x^2 - p^2)/2", "", "p=-2:2", 1, -1, 1)]
    [InlineData("state x = 0 in -5:5; param p = 0; x' = p + if(x < 0, 0.5*x, -0.8*x)", "", "p=-1:1", 1, -1, 1)]
    public void A_stable_stretch_is_cut_only_where_stability_ends(string model, string settings, string axis, int period, double from, double to) =>
        AssertClose([from, to], Ends(Follow(model, settings, axis, period).Single(branch => branch.Stable && branch.Period == period)).Order());

    [Fact]
    public void A_state_is_no_axis() => Assert.Contains("is a state", Assert.Throws<InputException>(() => Follow("logistic", "", "x", 1)).Message, StringComparison.Ordinal);

    private static IReadOnlyList<Branch> Follow(string model, string settings, string axis, int period) => BranchesOf(model, axis, period, settings).All;
}
