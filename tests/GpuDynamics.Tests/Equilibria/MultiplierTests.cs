using System.Numerics;
using GpuDynamics.Analyses.Continuation;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

/// <summary>A multiplier is the map's own, or there is none.</summary>
public class MultiplierTests
{
    [Theory]
    [InlineData("duopoly.model", "a slope is infinite")]
    [InlineData("state x = 0.5; x' = sign(x)*abs(x)^(1/3)", "a slope is infinite")]
    [InlineData("state x = 0.5 in -1:1; x' = if(x < 0, 0.5*x, -2*x)", "a slope is undefined")]
    public void A_corner_has_no_multipliers(string model, string cause)
    {
        Cycle origin = Cycles(model).Cycles.Single(cycle => cycle.Points[0].All(value => value == 0));
        Assert.Equal((0, false, cause), (origin.Multipliers.Count, origin.Stable, origin.WhyNoMultipliers));
    }

    [Theory]
    [InlineData("state x = 0.5 in 0:2; x' = 2*x*sqrt(x)", 0)]
    [InlineData("state x = 0.5 in 0:5; x' = x*exp(1 - x^0.5)", Math.E)]
    [InlineData("state x = 0.5 in 0:2; x' = max(0, 0.5*x - x^2)", 0.5)]
    public void A_root_or_a_cut_off_that_leaves_a_slope_keeps_its_multiplier(string model, double multiplier) =>
        Assert.Equal(multiplier, Assert.Single(Cycles(model).Cycles[0].Multipliers).Real, 1e-12);

    [Theory]
    [InlineData("state x = 0.5; param r = 1; x' = r*sign(x)*abs(x)^(1/3)")]
    [InlineData("state x = 0.5 in -1:1; param r = 1; x' = if(x < 0, 3*x, -r*x)")]
    public void A_branch_along_a_corner_is_not_called_stable(string model)
    {
        Branches branches = BranchesOf(model, "r=0.5:2");
        Assert.False(branches.All.Single(branch => branch.Points.All(point => Math.Abs(point.Orbit[0][0]) < 1e-9)).Stable);
        Assert.Contains(branches.Notes, note => note.Contains("no derivative", StringComparison.Ordinal));
    }

    [Fact]
    public void A_small_multiplier_survives_beside_a_huge_one()
    {
        // Without the disease, the susceptibles return by the factor 0.9996 in each of 52 weeks.
        Cycle healthy = Cycles("weekly-measles.model").Cycles[0];
        Assert.InRange(healthy.Multipliers[0].Real, 1e40, 1e60);
        Assert.Equal(Math.Pow(0.9996, 52), healthy.Multipliers[1].Real, 1e-12);
    }

    [Theory]
    [InlineData(4, "saddle")]
    [InlineData(9, "unknown")]
    public void A_point_that_is_invaded_at_any_speed_is_found(double growth, string verdict)
    {
        // In a year of days the invader grows by 4³⁶⁵ = 10²²⁰, or by 9³⁶⁵, which no double holds.
        string model = FormattableString.Invariant(
            $"state S = 0.5 in 0:2, I = 0.1 in 0:1; forcing 365; S' = S + 0.001*(1.1 - S) - S*I; I' = {growth}*I*S/1.1/(1 + 50*I)");
        Cycle healthy = Cycles(model).Cycles.Single(cycle => cycle.Points[0][1] == 0);
        Assert.Equal(1.1, healthy.Points[0][0], 1e-9);
        Assert.Equal(verdict, healthy.Verdict);
        AssertClose(
            verdict == "saddle" ? [Math.Log(growth), Math.Log(0.999)] : [],
            healthy.Multipliers.Select(multiplier => Math.Log(multiplier.Real) / 365));
    }

    // Every step has the same determinant, so the multipliers of a p-cycle multiply to its p-th power.
    [Theory]
    [InlineData("henon", "a=6 b=0.01", -0.01)]
    [InlineData("state x = 0.1 in -2:2, y = 0.1 in -2:2, z = 0.1 in -2:2; x' = 1.9 - y^2 - 0.01*z; y' = x; z' = y", "", -0.01)]
    public void The_multipliers_of_a_long_cycle_multiply_to_its_determinant(string model, string settings, double determinant)
    {
        IReadOnlyList<Cycle> cycles = Cycles(model, settings, 7).Cycles;
        Assert.Contains(cycles, cycle => cycle.Period == 7);
        Assert.All(cycles, cycle => Assert.InRange(
            ((cycle.Multipliers.Aggregate(Complex.Multiply) / Math.Pow(determinant, cycle.Period)) - 1).Magnitude, 0, 1e-8));
    }
}
