using static GpuDynamics.BifurcationKind;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

public class BoundaryTests
{
    /// <summary>A hundredth of the error that the manual allows.</summary>
    private const double Tolerance = 1e-8;

    [Theory]
    [InlineData("alpha rho")]
    [InlineData("alpha rho=-6:6")]
    public void The_Ricker_portrait_is_that_of_the_paper(string axes)
    {
        BoundarySet found = Curves("ricker-periodic", axes);
        Assert.Equal([(Transcritical, 1), (Fold, 2), (Flip, 2), (Flip, 2)], found.Curves.Select(curve => (curve.Kind, curve.Period)));
        Assert.Empty(found.Notes);
        AssertOn(found.Curves[0], (alpha, rho) => alpha - Math.Sqrt(1 + (rho * rho)));

        // Curves (7) and (8) give α + ρ and α − ρ as functions of a point x of the cycle.
        double least = Root(x => Seven(x + 1e-6).Sum - Seven(x - 1e-6).Sum, 0.1, 0.9);
        AssertParametric(found.Curves[1], x => (Math.Exp(x) / (x - 1), (x - 1) * Math.Exp(x / (x - 1))), 1.01, 2, 9);
        AssertParametric(found.Curves[2], Seven, 0.01, least, 0.99);
        AssertParametric(found.Curves[3], Seven, 0.01, least, 0.99);
        BoundaryPoint cusp = Assert.Single(found.Curves[1].Cusps);
        AssertClose([Math.Exp(2), 0], [cusp.X, cusp.Y], Tolerance);
        Assert.All(found.Curves, curve => AssertCrossesThePlane(found.Plane, curve));

        static (double Sum, double Difference) Seven(double x) => ((2 - x) / (x * (1 - x)) * Math.Exp(x), x * (1 - x) / (2 - x) * Math.Exp((2 - x) / (1 - x)));
    }

    [Fact]
    public void The_fox_is_stable_between_its_two_printed_lines()
    {
        BoundarySet found = Curves("fox", "w c").StableParts();
        Assert.Equal([Transcritical, NeimarkSacker], found.Curves.Select(curve => curve.Kind));
        AssertOn(found.Curves[0], (w, c) => w + c - 1);
        AssertOn(found.Curves[1], (w, c) => w + (2 * c) - 3);
        Assert.All(found.Curves, curve => AssertCrossesThePlane(found.Plane, curve));
    }

    [Fact]
    public void The_predator_free_point_has_the_printed_lines()
    {
        const double r2 = 4.8, s = 0.15, v = 0.1, c = 0.33, beta1 = 1.56, limitation = (beta1 * (1 - v)) + s;
        BoundarySet found = Curves("fox-rodent", "w r1");
        Assert.Empty(found.Notes);
        AssertOnce(Transcritical, (_, r1) => (r2 * s) - ((1 - r1) * (1 - v)));
        AssertOnce(Transcritical, (w, r1) => ((1 - v) * (1 - c - w) * Ln(r1)) - ((1 - c) * limitation));
        AssertOnce(Flip, (_, r1) =>
            ((1 - v) * ((r1 * (1 - v)) + (r2 * s)) * ((beta1 * (1 + v)) - s) * Ln(r1)) + (2 * ((r1 * (1 - (v * v))) + (r2 * s * v)) * limitation));

        // The foxes' multipliers solve μ² = cμ + W, so they flip at W = 1 + c. The paper prints this line with the wrong signs.
        AssertOnce(Flip, (w, r1) => ((1 - v) * (1 + c - w) * Ln(r1)) - ((1 + c) * limitation));

        static double Ln(double r1) => Math.Log((1 - v) / ((r1 * (1 - v)) + (r2 * s)));

        void AssertOnce(BifurcationKind kind, Func<double, double, double> line) =>
            AssertCrossesThePlane(found.Plane, Assert.Single(found.Curves, curve => curve.Kind == kind && curve.Points.All(point => Math.Abs(line(point.X, point.Y)) < Tolerance)));
    }

    [Theory]
    [InlineData("w=2.7:3 xstar=0.2:1", "r1=8 beta1=1.66", NeimarkSacker, 2.7, 0.278190)]
    [InlineData("w=2:3 r1=5:12", "r2=8 beta1=1.875", Flip, 2, 8.500755)]
    public void A_curve_of_the_interior_point_meets_the_edge_at_the_known_value(string axes, string settings, BifurcationKind kind, double x, double y) =>
        Assert.Contains(
            Curves("fox-rodent", axes, 1, settings).StableParts().Curves.Where(curve => curve.Kind == kind).SelectMany(curve => curve.Points),
            point => point.X == x && Math.Abs(point.Y - y) < 1e-6);

    [Fact]
    public void The_Henon_map_has_its_curves_and_no_neutral_saddle()
    {
        // The multipliers of a fixed point have the product −b. On b = −1 they are complex only for −1 < a < 3.
        BoundarySet found = Curves("henon", "a=-1.5:4 b=-1.2:0.9", 2);
        Assert.Equal([(Fold, 1), (Flip, 1), (NeimarkSacker, 1), (Flip, 2), (NeimarkSacker, 2)], found.Curves.Select(curve => (curve.Kind, curve.Period)));
        Assert.Empty(found.Notes);
        AssertOn(found.Curves[0], (a, b) => a + ((1 - b) * (1 - b) / 4));
        AssertOn(found.Curves[1], (a, b) => a - (3 * (1 - b) * (1 - b) / 4));
        AssertOn(found.Curves[2], (_, b) => b + 1);
        AssertOn(found.Curves[3], (a, b) => a - ((1 - b) * (1 - b)) - ((1 + b) * (1 + b) / 4));
        AssertClose([-1, 3], Span(found.Curves[2], point => point.X), 1e-5);
        AssertClose([3, 4], Span(found.Curves[4], point => point.X), 1e-5);
        AssertClose([-1.2, 0.9], Span(found.Curves[0], point => point.Y));
    }

    [Fact]
    public void Symmetric_twins_give_one_curve()
    {
        BoundarySet found = Curves("state x = 0.1 in -2:2; param a = 1, b = 0; x' = a*x + b*x^3 - x^5", "a=-2:2 b=-2:2");
        Assert.Equal([Fold, Transcritical, Flip, Flip], found.Curves.Where(curve => curve.Period == 1).Select(curve => curve.Kind));

        // The cycles x, −x have their fold from the generalised flip at (−1, 0) on.
        AssertOn(Assert.Single(found.Curves, curve => curve.Period == 2), (a, b) => a + 1 + (b * b / 4));
        AssertOn(found.Curves[0], (a, b) => a - 1 + (b * b / 4));
        AssertOn(found.Curves[1], (a, _) => a - 1);
        Assert.Equal(2, found.Curves[0].Points.Zip(found.Curves[0].Points.Skip(1), (p, q) => Math.Abs(p.Y - q.Y)).Sum(), 0.01);
    }

    [Fact]
    public void Branches_that_cross_off_every_axis_are_transcritical()
    {
        BoundarySet found = Curves("state x = 0 in -2:2; param p = 0, q = 0; x' = x + (x - sin(p))*(q - x)/4", "p=-2:2 q=-1.5:1.5");
        Assert.Equal(Transcritical, Assert.Single(found.Curves).Kind);
        AssertOn(found.Curves[0], (p, q) => q - Math.Sin(p));
    }

    [Fact]
    public void A_closed_curve_is_traced_once_round()
    {
        BoundaryCurve circle = Assert.Single(Curves("state x = 0 in -2:2; param p = 0, q = 0; x' = x + (1 - x^2 - p^2 - q^2)/2", "p=-2:2 q=-2:2").Curves);
        AssertOn(circle, (p, q) => double.Hypot(p, q) - 1);
        AssertClose([circle.Points[0].X, circle.Points[0].Y], [circle.Points[^1].X, circle.Points[^1].Y], 1e-12);
        Assert.Equal(2 * Math.PI, circle.Points.Zip(circle.Points.Skip(1), (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y)).Sum(), 1e-4);
    }

    [Fact]
    public void Arnold_tongues_have_both_sides_down_to_their_tips()
    {
        BoundarySet found = Curves("state t = 0.1; angle t mod 1; param W = 0, K = 0; t' = t + W - K/(2*pi)*sin(2*pi*t)", "W=-0.1:0.55 K=0:1.5", 4);
        AssertOn(found.Curves[0], (w, k) => Math.Abs(w) - (k / (2 * Math.PI)));
        Assert.All(found.Curves.Where(curve => curve.Kind == Fold), curve => Assert.InRange(Span(curve, point => point.Y)[0], 0, 0.02));
        Assert.Equal([2, 2], found.Curves.Where(curve => curve is { Kind: Fold, Period: > 2 }).CountBy(curve => curve.Period).Select(count => count.Value));

        // At W = 1/2 the cycle through 0 and 1/2 has the multiplier 1 − K².
        Assert.Equal(Math.Sqrt(2), Span(found.Curves.Single(curve => curve is { Kind: Flip, Period: 2 }), point => point.Y)[0], 1e-4);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_host_and_its_parasitoid_have_the_same_curves_in_any_unit(double unit)
    {
        BoundarySet found = Curves(
            FormattableString.Invariant($"param K = {unit}, r = 1, g = 2; state H = K/2, P = K/9; H' = H*exp(r*(1 - H/K) - g*P/K); P' = H*(1 - exp(-g*P/K))"), "r=0:3 g=0:5");
        AssertOn(found.Curves.Single(curve => curve.Kind == Transcritical), (_, g) => g - 1);

        // With q = H/K at the interior point, g = r(1 − q)/(q(1 − exp(−r(1 − q)))), and the determinant is gq(1 − rq·exp(−r(1 − q))).
        AssertOn(found.Curves.Single(curve => curve.Kind == NeimarkSacker), (r, g) =>
        {
            double q = Root(q => (r * (1 - q) / (q * (1 - Math.Exp(-r * (1 - q))))) - g, 0.01, 0.99);
            return (g * q * (1 - (r * q * Math.Exp(-r * (1 - q))))) - 1;
        });
    }

    [Fact]
    public void A_conserved_quantity_is_named_as_the_reason_for_no_curves()
    {
        BoundarySet found = Curves("state S = 0.9 in 0:1, I = 0.1 in 0:1; param b = 1, g = 1; S' = S - b*S*I + g*I; I' = I + b*S*I - g*I", "b=0:3 g=0:1");
        Assert.Empty(found.Curves);
        Assert.Contains("conserved quantity", Assert.Single(found.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_curve_is_kept_up_to_a_kink()
    {
        BoundarySet found = Curves("state x = 0 in -2:2; param p = 0, q = 0; x' = x + p + abs(q) - x^2/4", "p=-1:1 q=-0.5:0.5");
        Assert.All(found.Curves, curve => AssertOn(curve, (p, q) => p + Math.Abs(q)));
        Assert.Equal(1, found.Curves.Sum(curve => Span(curve, point => point.Y)[1] - Span(curve, point => point.Y)[0]), 1e-5);
        Assert.Contains("did not converge", Assert.Single(found.Notes), StringComparison.Ordinal);
    }

    private static double[] Span(BoundaryCurve curve, Func<BoundaryPoint, double> coordinate) => [curve.Points.Min(coordinate), curve.Points.Max(coordinate)];

    private static void AssertOn(BoundaryCurve curve, Func<double, double, double> equation) =>
        Assert.InRange(curve.Points.Max(point => Math.Abs(equation(point.X, point.Y))), 0, Tolerance);

    private static void AssertCrossesThePlane(Plane plane, BoundaryCurve curve) => Assert.All([curve.Points[0], curve.Points[^1]], end =>
        Assert.InRange(new[] { end.X - plane.X.Low, plane.X.High - end.X, end.Y - plane.Y.Low, plane.Y.High - end.Y }.Min(), 0, 1e-6));

    /// <summary>
    /// Each point has an x that gives its α + ρ and α − ρ, in either order, since −ρ is the other phase. The first function
    /// is least at <paramref name="turn"/>, so each side of that has one candidate.
    /// </summary>
    private static void AssertParametric(BoundaryCurve curve, Func<double, (double Sum, double Difference)> formula, double low, double turn, double high) =>
        AssertOn(curve, (alpha, rho) => (
            from signed in new[] { rho, -rho }
            from end in new[] { low, high }
            let x = Root(x => formula(x).Sum - alpha - signed, turn, end)
            select double.Hypot(formula(x).Sum - alpha - signed, formula(x).Difference - alpha + signed)).Min());

    private static double Root(Func<double, double> function, double low, double high)
    {
        bool rising = function(high) > 0;
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 == rising ? (middle, high) : (low, middle);
        }

        return low;
    }
}
