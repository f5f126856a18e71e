using static GpuDynamics.BifurcationKind;
using static GpuDynamics.Criticality;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

public class NormalFormTests
{
    private const string Line = "state x = 0.01 in -0.5:0.5; param m = 0; x' = ";

    // The values for the Hénon map and the delayed logistic map are those of an independent program.
    [Theory]
    [InlineData("logistic", "", "r=2:3.5", Flip, 3, 9, Supercritical)]
    [InlineData("logistic", "", "r=0.5:2", Transcritical, 1, 1, null)]
    [InlineData("ricker", "", "r=1:3", Flip, 2, 2.0 / 3, Supercritical)]
    [InlineData("henon", "", "a=0.1:1", Flip, 0.3675, 0.136159139, Supercritical)]
    [InlineData("henon", "", "a=-0.5:-0.05", Fold, -0.1225, 0.0902567076, null)]
    [InlineData("delayed-logistic", "", "r=1.5:2.3", NeimarkSacker, 2, -1, Supercritical)]
    [InlineData("flip.model", "s=-2", "m", Flip, 0, -1, Subcritical)]
    [InlineData("flip.model", "s=0.5", "m", Flip, 0, 1.5, Supercritical)]
    [InlineData("sub-ns.model", "c=0.7", "m", NeimarkSacker, 0, 1.4, Subcritical)]
    [InlineData(Line + "(1 + m)*x - 2*x^3", "", "m=-0.1:0.1", Pitchfork, 0, -2, Supercritical)]
    [InlineData(Line + "m + (1 + m)*(x - m) + 3*(x - m)^3", "", "m=-0.1:0.1", Pitchfork, 0, 3, Subcritical)]
    [InlineData(Line + "(1 + m)*x + 0.01*x^2 - x^3", "", "m=-1e-5:0.1", Transcritical, 0, 0.01, null)]
    [InlineData("state x = 1e8 in 0:1e9; param r = 1; x' = r*x*(1 - x/1e9)", "", "r=2:3.5", Flip, 3, 9e-18, Supercritical)]

    // On the centre manifold y = 2x², so the cubic term is (−1 + 2)x³.
    [InlineData("state x = 0 in -1:1, y = 0 in -3:3; param m = 0; x' = (1 + m)*x - x^3 + x*y; y' = y/2 + x^2", "", "m=-0.1:0.1", Pitchfork,
        0, 1, Subcritical)]

    // The kink belongs to an absent species, which the flip does not move.
    [InlineData("state x = 1 in 0:4, y = 0 in 0:1; param r = 1; x' = x*exp(r*(1 - x) - y); y' = max(y, 0)/2", "", "r=1:3", Flip, 2, 2.0 / 3,
        Supercritical)]
    public void A_bifurcation_has_its_known_coefficient(
        string model, string settings, string axis, BifurcationKind kind, double at, double coefficient, Criticality? criticality)
    {
        BifurcationPoint point = Assert.Single(BranchesOf(model, axis, 1, settings).Bifurcations, point => point.Stable);
        Assert.Equal((kind, criticality, 1), (point.Kind, point.Criticality, point.Period));
        Assert.Equal(at, point.Parameter, 1e-10);
        Assert.Equal(1, point.Coefficient!.Value / coefficient, 1e-7);
    }

    [Fact]
    public void The_flip_of_a_cycle_has_the_coefficient_of_the_composed_map()
    {
        // For g = f∘f with g′ = −1 the coefficient is g‴/6 + g″²/4, where f′ = r(1 − 2x) and f″ = −2r.
        BifurcationPoint flip = BranchesOf("logistic", "r=2.5:3.5", 2).Bifurcations.Single(point => point.Period == 2);
        double r = 1 + Math.Sqrt(6), x = (r + 1 - Math.Sqrt((r - 3) * (r + 1))) / (2 * r);
        double first = r * (1 - (2 * x)), second = -2 * r * ((first * first) - (1 / first)), third = 12 * r * r * first;
        AssertClose([r, x, (third / 6) + (second * second / 4)], [flip.Parameter, flip.Point[0], flip.Coefficient!.Value], 1e-8);
    }

    [Fact]
    public void A_forced_map_has_the_coefficient_of_its_whole_period()
    {
        // Over both steps x becomes α²x·exp(−x − αx·exp(−x)), whose quadratic term at α = 1 is −2x².
        IReadOnlyList<BifurcationPoint> points = BranchesOf("ricker-periodic", "alpha=0.5:9", 2, "rho=0").Bifurcations;
        Assert.Equal([Transcritical, Pitchfork], points.Select(point => point.Kind));

        // The pitchfork is the flip of the unforced map, with c = 1/6. Two steps of that have the cubic term −2c.
        AssertClose([1, 2, Math.Exp(2), -1.0 / 3], points.SelectMany(point => new[] { point.Parameter, point.Coefficient!.Value }), 1e-9);
    }

    [Theory]
    [InlineData(Line + "-(1 + m)*x + x^2 - x^3", Flip, "vanishes")]
    [InlineData(Line + "-(1 + m)*x + x*abs(x)", Flip, "kink")]
    [InlineData(Line + "-(1 + m)*x + if(x > 0, x^3, 2*x^3)", Flip, "kink")]
    [InlineData(Line + "-(1 + m)*x + (x^2)^1.25", Flip, "")]
    [InlineData(Line + "(1 + m)*x - x^5", Pitchfork, "vanishes")]
    [InlineData(Line + "(1 + m)*x - x*abs(x)", Pitchfork, "kink")]
    [InlineData("state x = 0 in -1:1, y = 0 in -1:1; param m = 0; x' = y; y' = -(1 + m)*x + y^2", NeimarkSacker, "1:4")]
    [InlineData("state x = 0 in -1:1, y = 0 in -1:1; param m = 0; x' = y; y' = -(1 + m)*x + y/2 + y^2", NeimarkSacker, "vanishes")]
    [InlineData(
        "state x = 0 in -1:1, y = 0 in -1:1; param m = 0; x' = -(1 + m)*x + x^3; y' = -(1 + m)*y + x*y^2", Flip, "another multiplier")]
    public void A_kink_or_a_degenerate_case_has_no_coefficient(string model, BifurcationKind kind, string cause)
    {
        BifurcationPoint point = Assert.Single(BranchesOf(model, "m=-0.1:0.1").Bifurcations, point => Math.Abs(point.Parameter) < 1e-7);
        Assert.Equal((kind, null, null), (point.Kind, point.Coefficient, point.Criticality));
        Assert.Contains(cause, point.WhyNoCoefficient, StringComparison.Ordinal);
    }

    [Fact]
    public void A_border_collision_is_not_listed() =>
        Assert.Empty(BranchesOf("state x = 0 in -5:5; param p = 0; x' = p + if(x < 0, 0.5*x, -1.005*x)", "p=-1:1").Bifurcations);
}
