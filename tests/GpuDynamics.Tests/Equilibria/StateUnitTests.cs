using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

/// <summary>A change of units changes no multiplier and no bifurcation.</summary>
public class StateUnitTests
{
    private const string Henon = "param a = 1.4, b = 0.3, u = 1; state x = 0.1*u, y = 0.1*u; x' = u - a*x^2/u + y; y' = b*x";

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e20)]
    public void The_Henon_map_is_the_same_in_any_unit(double unit)
    {
        string set = FormattableString.Invariant($"u={unit}");
        double root = Math.Sqrt(0.49 + 5.6);
        AssertClose([(-0.7 - root) / 2.8, (-0.7 + root) / 2.8], Cycles(Henon, set).Cycles.Select(cycle => cycle.Points[0][0] / unit), 1e-12);
        AssertClose(
            [-0.1225, 0.3675, 0.3675, 0.9125],
            BranchesOf(Henon, "a=-0.5:1.4", 2, set).All.Where(branch => branch.Stable).SelectMany(Ends).Order(),
            1e-5);

        IReadOnlyList<BoundaryCurve> curves = Curves(Henon, "a=-0.5:1.5 b=-0.5:0.5", settings: set).Curves;
        Assert.Equal([BifurcationKind.Fold, BifurcationKind.Flip], curves.Select(curve => curve.Kind));
        Assert.All(curves[0].Points, point => Assert.Equal(-Math.Pow(1 - point.Y, 2) / 4, point.X, 1e-8));
        Assert.All(curves[1].Points, point => Assert.Equal(3 * Math.Pow(1 - point.Y, 2) / 4, point.X, 1e-8));
    }

    [Fact]
    public void The_unit_may_be_an_axis()
    {
        IReadOnlyList<BoundaryCurve> curves = Curves("large-units.model", "r=0.5:3.5 K=1e11:2e12", 2).Curves;
        Assert.Equal([1, 2], curves.Select(curve => curve.Period));
        Assert.All(curves[0].Points, point => Assert.Equal(2, point.X, 1e-8));
        Assert.All(curves[1].Points, point => Assert.Equal(2.526, point.X, 1e-3)); // The unscaled Ricker map doubles again there.
    }

    [Fact]
    public void Each_state_may_have_its_own_unit()
    {
        // The predator is fixed only where N is 5·10¹¹, and the prey then only where P is 10⁻⁹.
        EquilibriumSet found = Cycles("state N = 1e11, P = 1e-10; N' = N*exp(2*(1 - N/1e12) - P/1e-9); P' = 2e-12*N*P");
        AssertClose([0, 0, 0.5, 1, 1, 0], found.Cycles.SelectMany(cycle => new[] { cycle.Points[0][0] / 1e12, cycle.Points[0][1] / 1e-9 }), 1e-12);
        Assert.Contains("N in -1e+13:1e+13", found.Notes[0], StringComparison.Ordinal);
    }
}
