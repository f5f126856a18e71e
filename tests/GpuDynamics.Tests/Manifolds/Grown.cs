using GpuDynamics.Analyses.Manifolds;
using GpuDynamics.Orbits;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Manifolds;

/// <summary>Short ways to state a case, and to measure curves.</summary>
internal static class Grown
{
    public static ManifoldSet Of(string model, string values = "", ManifoldSettings? settings = null) =>
        new ManifoldSearch(ModelOf(model, values), settings ?? new ManifoldSettings(), CancellationToken.None).Run(new ModelCache(), null);

    public static ManifoldCurve[] Pieces(this ManifoldSet set, ManifoldKind kind) => [.. set.Curves.Where(curve => curve.Kind == kind)];

    public static double Length(this IEnumerable<ManifoldCurve> curves) => curves.Sum(curve =>
        curve.Points.Zip(curve.Points.Skip(1), (a, b) => Math.Sqrt(a.Zip(b, (p, q) => (p - q) * (p - q)).Sum())).Sum());

    /// <summary>The distance of a point from the chords of curves, in their first two states.</summary>
    public static double DistanceTo(this IEnumerable<ManifoldCurve> curves, double x, double y) => curves.Min(curve =>
        curve.Points.Zip(curve.Points.Skip(1), (a, b) =>
        {
            (double dx, double dy) = (b[0] - a[0], b[1] - a[1]);
            double share = Math.Clamp((((x - a[0]) * dx) + ((y - a[1]) * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
            return double.Hypot(x - a[0] - (share * dx), y - a[1] - (share * dy));
        }).Min());

    public static void AssertOn(IEnumerable<ManifoldCurve> curves, Func<double, double, double> equation, double tolerance) =>
        Assert.InRange(curves.SelectMany(curve => curve.Points).Max(point => Math.Abs(equation(point[0], point[1]))), 0, tolerance);
}
