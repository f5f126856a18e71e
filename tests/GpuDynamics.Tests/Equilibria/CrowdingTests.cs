using GpuDynamics.Analyses.Continuation;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

/// <summary>Multiplication by m on a circle has mⁿ − 1 points of period n, so its cycles are soon too many.</summary>
public class CrowdingTests
{
    /// <summary>The logistic map below 1, and multiplication by 7 above it.</summary>
    private const string Beside = "state x = 0.3 in 0:2\nparam r = 3, q = 0\nx' = if(x < 1, (r + q)*x*(1 - x), 1 + mod(7*x + 0.1, 1))";

    /// <summary>Where the logistic map's cycles of period 8, 16 and 32 flip.</summary>
    private const double Flip8 = 3.5644072661, Flip16 = 3.5687594195, Flip32 = 3.5696916098;

    [Fact]
    public void Short_cycles_are_all_found_and_the_periods_that_lack_some_are_named()
    {
        EquilibriumSet found = Cycles("state x = 0.3\nangle x mod 1\nx' = 11*x + 0.1", period: 6);

        Dictionary<int, int> counts = found.Cycles.CountBy(cycle => cycle.Period).ToDictionary();
        Assert.Equal([10, (121 - 11) / 2, (1331 - 11) / 3], [counts[1], counts[2], counts[3]]);
        Assert.Equal([4, 5, 6], found.IncompletePeriods);
        Assert.Contains(found.Notes, note => note.Contains("some of periods 4 to 6 are left out", StringComparison.Ordinal));
        Assert.Empty(Cycles("henon", period: 6).IncompletePeriods);
    }

    [Fact]
    public void A_cascade_is_followed_beyond_the_period_at_which_branches_become_too_many()
    {
        Branches branches = BranchesOf(Beside, "r=3.4:3.57", period: 32);

        // A branch ends a little short of the flip at which it is born, where its points can no longer be told apart.
        AssertClose([Flip8, Flip16], StableEnds(16), 1e-5);
        AssertClose([Flip16, Flip32], StableEnds(32), 1e-5);
        Assert.Contains(branches.Notes, note => note.Contains("only a few that are stable somewhere", StringComparison.Ordinal));
        Assert.DoesNotContain(branches.All, branch => branch.Period == 31);

        IEnumerable<double> StableEnds(int period) => Ends(Assert.Single(branches.All, branch => branch.Period == period && branch.Stable)).Order();
    }

    [Fact]
    public void So_are_its_curves_across_a_plane()
    {
        BoundarySet found = Curves(Beside, "r=3.4:3.56 q=0:0.01", period: 8);

        BoundaryCurve flip = Assert.Single(found.Curves, curve => curve.Period == 8);
        Assert.All(flip.Points, point => Assert.Equal(Flip8, point.X + point.Y, 1e-8));
        Assert.Contains(found.Notes, note => note.Contains("only a few that are stable somewhere", StringComparison.Ordinal));
    }
}
