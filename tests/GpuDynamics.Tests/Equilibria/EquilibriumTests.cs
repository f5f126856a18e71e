using System.Numerics;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

public class EquilibriumTests
{
    [Fact]
    public void The_community_has_a_trivial_a_predator_free_and_a_stable_interior_point()
    {
        IReadOnlyList<Cycle> cycles = Cycles("fox-rodent").Cycles;
        Assert.Equal([false, false, true], cycles.Select(cycle => cycle.Stable));
        Assert.Equal([0, 0, 0, 0], cycles[0].Points[0]);
        AssertClose([1.579234, 0.149988, 0.452872, 0.369819], cycles[2].Points[0]);
        AssertClose([-0.597053, 0.560962, -0.269404, 0.004007], cycles[2].Multipliers.Select(multiplier => multiplier.Real));
        Assert.Equal([0, 0], cycles[1].Points[0].Skip(2));
    }

    [Fact]
    public void All_three_interior_points_are_found()
    {
        Cycle[] interior = [.. Cycles("fox-rodent", "w=2.7 r1=8 beta1=1.66 xstar=0.25").Cycles.Where(cycle => cycle.Points[0][3] > 0)];
        AssertClose([0.091343, 0.884006, 1.613107], interior.Select(cycle => cycle.Points[0][0]));
        Assert.DoesNotContain(interior, cycle => cycle.Stable);
        Assert.Contains(interior[2].Multipliers, multiplier => (multiplier - new Complex(0.180841, 0.999946)).Magnitude < 1e-6);
    }

    [Theory]
    [InlineData("r1=15 r2=8 beta1=1.875", -1.605124, 2)]
    [InlineData("w=2.7 r1=18 beta1=3.75", -1.797928, 0)]
    public void The_interior_point_has_the_multiplier_of_the_paper(string settings, double multiplier, int stablePeriod)
    {
        IReadOnlyList<Cycle> cycles = Cycles("fox-rodent", settings, 2).Cycles;
        Assert.Equal(multiplier, cycles.Single(cycle => cycle.Period == 1 && cycle.Points[0][3] > 0).Multipliers[0].Real, 1e-6);
        Assert.Equal(stablePeriod, cycles.SingleOrDefault(cycle => cycle.Stable)?.Period ?? 0);
    }

    [Fact]
    public void Rodents_alone_have_a_stable_four_cycle() =>
        Assert.Equal(4, Cycles("rodent", "r1=18 beta1=3.75", 4).Cycles.Single(cycle => cycle.Stable).Period);

    [Fact]
    public void The_harvested_community_has_the_printed_fixed_points()
    {
        const double r = 10, rho = 1.56, v = 0.15, c = 0.33, kept = 0.8;
        double prey = (1 - (v * kept)) / (kept + (rho * (1 - (v * kept)))) * Math.Log(kept * ((r * (1 - (v * kept))) + (r * kept)) / (1 - (v * kept)));
        Assert.Contains(Cycles("fox-rodent-harvest", "h1=0.2").Cycles, cycle => IsNear([prey, kept / (1 - (v * kept)) * prey, 0, 0], cycle.Points[0]));

        IReadOnlyList<double> point = Cycles("fox-rodent-harvest", "h2=0.2").Cycles.Last(cycle => cycle.Points[0][3] > 0).Points[0];
        double births = 2 * point[0] / (0.15 + point[0]), adults = ((kept * kept * births) + (kept * c) - 1) / (kept * kept * kept * births * births);
        double spared = 1 - (0.45 * adults / (0.15 + point[0])), left = (1 - v) / (1 + (rho * (1 - v))) * Math.Log(spared * ((r * (1 - v)) + r) / (1 - v));
        AssertClose([left / spared, left / (1 - v), kept * births * adults, adults], point, 1e-12);
    }

    [Fact]
    public void The_logistic_map_has_its_unstable_three_cycle()
    {
        Cycle cycle = Cycles("logistic", "r=3.9", 3).Cycles.Single(cycle => Math.Abs(cycle.Points[0][0] - 0.180986) < 1e-6);
        Assert.Equal((3, false), (cycle.Period, cycle.Stable));
        Assert.Equal(5.334716, cycle.Multipliers[0].Magnitude, 1e-6);
        Assert.Equal(3.9 * cycle.Points[0][0] * (1 - cycle.Points[0][0]), cycle.Points[1][0], 1e-14);
    }

    // A full shift on two symbols has as many cycles as there are binary Lyndon words. Doubling an angle joins the two fixed points.
    [Theory]
    [InlineData("logistic", "r=4", 2)]
    [InlineData("henon", "a=6", 2)]
    [InlineData("state t = 1; angle t mod 2*pi; t' = 2*t", "", 1)]
    [InlineData("state x = 0.3 in 0:1; x' = 2*min(x, 1 - x)", "", 2)]
    public void Every_cycle_of_a_horseshoe_is_found_once(string model, string settings, int fixedPoints) => Assert.Equal(
        [fixedPoints, 1, 2, 3, 6, 9, 18, 30], Cycles(model, settings, 8).Cycles.CountBy(cycle => cycle.Period).Select(count => count.Value));

    [Fact]
    public void A_forced_model_is_solved_over_its_forcing_period()
    {
        IReadOnlyList<Cycle> cycles = Cycles("ricker-periodic", "rho=0.1").Cycles;
        Assert.Equal([1, 2, 2, 2], cycles.Select(cycle => cycle.Period));
        Assert.Equal((8.5 * 8.5) - 0.01, cycles[0].Multipliers[0].Real, 1e-12);
        AssertClose([1.147404, 2.966964], cycles.Where(cycle => cycle.Stable).Select(cycle => cycle.Points[cycle.Step][0]).Order());

        Cycle four = Cycles("ricker-periodic", "rho=3", 5).Cycles.Single(cycle => cycle.Stable);
        AssertClose([0.340017, 0.946680], [four.Points[four.Step][0], four.Points[four.Step + 2][0]]);
    }

    [Fact]
    public void A_point_on_the_seam_of_an_angle_is_found_once()
    {
        Cycle[] stable = [.. Cycles("grebogi").Cycles.Where(cycle => cycle.Stable)];
        AssertClose([0, -0.3, Math.PI, 0.3], stable.SelectMany(cycle => cycle.Points[0]), 1e-12);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void A_box_is_chosen_in_the_units_of_the_model(double unit)
    {
        EquilibriumSet found = Cycles(FormattableString.Invariant($"param K = {unit}; state N = K/10; N' = N*(N/K - 0.2)*(1 - N/K) + N"));
        AssertClose([0, 0.2, 1], found.Cycles.Select(cycle => cycle.Points[0][0] / unit), 1e-12);
        Assert.Contains("gives no range", found.Notes[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("logistic", "r=1", 1)]
    [InlineData("logistic", "r=3", 2)]
    [InlineData("state x = 0.1 in 0:1.5; x' = x - (x - 0.7)^3", "", 1)]
    [InlineData("state x = 0.1 in -2:2; x' = x^2 + 0.25", "", 1)]
    [InlineData("state x = 0.1 in -2:2; x' = x^2 + 0.25 - 1e-12", "", 2)]
    public void A_multiple_root_is_one_fixed_point_and_no_cycle(string model, string settings, int count) =>
        Assert.Equal(Enumerable.Repeat(1, count), Cycles(model, settings, 2).Cycles.Select(cycle => cycle.Period));

    [Theory]
    [InlineData("state x = 1 in 0:2, y = 1 in 0:2; x' = 0.9*x + 0.2*y; y' = 0.1*x + 0.8*y", 8, "singular")]
    [InlineData("state x = 1 in 0:2; x' = x + 1", 0, "converged to no")]
    [InlineData("state x = 1 in 0:2; x' = x/2 + 3", 0, "outside the ranges")]
    [InlineData("state x = 1 in 0:2; x' = x^2; require x > 0", 1, "'require'")]
    public void What_the_search_could_not_do_is_said(string model, int kept, string note)
    {
        EquilibriumSet found = Cycles(model);
        Assert.Equal(kept, found.Cycles.Count);
        Assert.Contains(found.Notes, sentence => sentence.Contains(note, StringComparison.Ordinal));
    }

    [Fact]
    public void A_fixed_point_without_a_derivative_is_kept()
    {
        IReadOnlyList<Cycle> cycles = Cycles("state x = 1 in 0:2; x' = sqrt(x)").Cycles;
        Assert.Equal(["no derivative", "stable"], cycles.Select(cycle => cycle.Verdict));
    }
}
