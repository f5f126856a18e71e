using static GpuDynamics.CodimensionTwoKind;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

public class CodimensionTwoTests
{
    /// <summary>A tenth of the error that the manual allows.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>Two states that turn by an angle of 1, and lose their stability at q = 0.</summary>
    private const string Spiral = "state u = 0 in -1:1, v = 0 in -1:1; param p = 0, q = 0; let g = 1 + q - u^2 - v^2; "
        + "u' = g*(u*cos(1) - v*sin(1)); v' = g*(u*sin(1) + v*cos(1)); state x = 0 in -1:1; ";

    [Fact]
    public void The_generalised_Henon_map_has_the_points_of_an_independent_program_and_no_others()
    {
        (CodimensionTwoKind Kind, double A, double B)[] expected =
        [
            (Cusp, -16.0 / 135, -11.0 / 15), (GeneralisedFlip, 39.3208122457, -7.63836717691), (Chenciner, -136.0 / 135, -1.0 / 15),
            (Resonance1To1, 0.205623705568, -0.893605470516), (Resonance1To1, 11.5277096278, -3.50639452948),
            (Resonance1To2, 4.97914538007, 2.13282048247), (Resonance1To2, 28.0875212866, -6.53282048247),
            (Resonance1To3, 2.12298436195, 1.60876182856), (Resonance1To3, 25.6103489714, -6.00876182856),
            (Resonance1To4, 0, 1), (Resonance1To4, 22.4, -5.4), (FoldFlip, 0, -1), (FoldFlip, 38.4, -7.4),
        ];
        BoundarySet found = Curves("ghm.model", "a=-2:42 b=-8:3");
        CodimensionTwoPoint[] points = [.. found.Points.Where(point => point.Period == 1)];
        Assert.Equal(expected.Select(point => point.Kind), points.Select(point => point.Kind));
        AssertClose(
            expected.SelectMany(point => new[] { point.A, point.B }), points.SelectMany(point => new[] { point.X, point.Y }), Tolerance);
        Assert.Empty(found.Notes);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_fold_of_two_cycles_starts_at_the_generalised_flip(int period)
    {
        BoundarySet found = Curves("flip.model", "m s", period);
        AssertOnly(found, GeneralisedFlip, 0, -1);
        Assert.DoesNotContain(found.Notes, note => note.Contains("did not converge", StringComparison.Ordinal));
        Assert.All(
            found.Curves[0].Points.Where(point => Math.Abs(point.Y + 1) > 1e-6),
            point => Assert.Equal(point.Y > -1 ? Criticality.Supercritical : Criticality.Subcritical, point.Criticality));

        // The points x and y of a 2-cycle, with σ = x + y, satisfy m = σ + s(σ² − xy) and a second equation. Eliminating xy leaves
        // 2s²σ³ + 4sσ² + (2 + 2s − 2sm)σ − 2m = 0 in place of both, and at a fold this has a double root.
        BoundaryCurve fold = found.Curves.Single(curve => curve is { Kind: BifurcationKind.Fold, Period: 2 });
        Assert.Contains([fold.Points[0], fold.Points[^1]], end => double.Hypot(end.X, end.Y + 1) < Tolerance);
        Assert.All(fold.Points, point => Assert.InRange(Math.Abs(Discriminant(point.X, point.Y)), 0, 1e-8));

        static double Discriminant(double m, double s)
        {
            (double a, double b, double c, double d) = (2 * s * s, 4 * s, 2 + (2 * s) - (2 * s * m), -2 * m);
            return (18 * a * b * c * d) - (4 * b * b * b * d) + (b * b * c * c) - (4 * a * c * c * c) - (27 * a * a * d * d);
        }
    }

    [Theory]
    [InlineData("sub-ns.model", "m c", Chenciner, 0, 0)]
    [InlineData("sub-ns.model", "m c=0:1", Chenciner, 0, 0)]
    [InlineData(Spiral + "x' = x + p - x^2", "p=-0.3:0.2 q=-0.2:0.3", FoldNeimarkSacker, 0, 0)]
    [InlineData(Spiral + "x' = x + p*x - x^2", "p=-0.3:0.2 q=-0.2:0.3", TranscriticalNeimarkSacker, 0, 0)]
    [InlineData(Spiral + "x' = -(1 + p)*x + x^3", "p=-0.3:0.2 q=-0.2:0.3", FlipNeimarkSacker, 0, 0)]
    [InlineData(Spiral + "state y = 0 in -1:1; x' = y; y' = -(1 + p)*x - y/2 + x^3", "p=-0.3:0.2 q=-0.2:0.3", DoubleNeimarkSacker, 0, 0)]
    public void A_point_is_found_once_and_named(string model, string axes, CodimensionTwoKind kind, double x, double y) =>
        AssertOnly(Curves(model, axes).StableParts(), kind, x, y);

    [Fact]
    public void A_root_of_the_coefficient_is_found_beside_its_pole()
    {
        // The flip at m = 0 has the coefficient 1 − 10⁻⁴/k: a root at k = 10⁻⁴, and a pole at 0, where y has the multiplier 1.
        BoundarySet found = Curves(
            "state x = 0 in -1:1, y = 0 in -1:1; param m = 0, k = 0; x' = -(1 + m)*x + x^3 - x*y/100; y' = (1 - k)*y + x^2/100 - y^2",
            "m=-0.1:0.13 k=-0.4:0.5");
        CodimensionTwoPoint[] onOrigin = [.. found.Points.Where(point => point.Period == 1 && Math.Abs(point.Point[1]) < 1e-7)];
        Assert.Equal([GeneralisedFlip, TranscriticalFlip], onOrigin.Select(point => point.Kind));
        AssertClose([1e-4, 0], onOrigin.Select(point => point.Y), Tolerance);
    }

    [Fact]
    public void Two_flips_that_merely_cross_are_no_resonance() => Assert.Empty(Curves(
        "state x = 0 in -0.5:0.5, y = 0 in 0:0.5; param p = 0, q = 0; x' = -(1 + p)*x + y + x^3; y' = -(1 + q)*y + x*y",
        "p=-0.1:0.13 q=-0.12:0.1").Points.Where(point => point.Kind == Resonance1To2).ToArray());

    [Fact]
    public void An_area_preserving_curve_has_resonances_but_no_criticality()
    {
        // On b = −1 the trace is 2 − 2√(1 + a), and the coefficient is 0 throughout.
        BoundarySet found = Curves("henon", "a=-1.5:4 b=-1.2:-0.5");
        Assert.Equal([Resonance1To1, Resonance1To2, Resonance1To3, Resonance1To4], found.Points.Select(point => point.Kind));
        AssertClose([-1, 3, 1.25, 0], found.Points.Select(point => point.X), Tolerance);
        Assert.All(found.Curves.Single(curve => curve.Kind == BifurcationKind.NeimarkSacker).Points, point =>
            Assert.Null(point.Criticality));
    }

    private static void AssertOnly(BoundarySet found, CodimensionTwoKind kind, double x, double y)
    {
        CodimensionTwoPoint point = Assert.Single(found.Points, point => point.Period == 1);
        Assert.Equal(kind, point.Kind);
        AssertClose([x, y], [point.X, point.Y], Tolerance);
    }
}
