using GpuDynamics.Orbits;

namespace GpuDynamics.Figures;

/// <summary>Lyapunov exponents along one axis.</summary>
internal static class ExponentCurves
{
    /// <summary>The share of each curve's cells that may dip below the panel. The dips at superstable orbits have no bottom.</summary>
    private const int DipsOneIn = 50;

    /// <summary>More curves than this cannot be told apart.</summary>
    private const int NamedCurves = 6;

    /// <summary>The look of exponent j, from 0, among so many.</summary>
    public static Line LookOf(int j, int count) => count == 1 ? new([], Ink.Black) { Width = 0.6 }
        : j < NamedCurves ? new([], Palette.Series(j)) { Width = 0.6, Label = Symbols.Of($"lambda{j + 1}") }
        : new([], Palette.Guide) { Width = 0.4, Label = "the rest" };

    /// <param name="x">The axis, which the cells of each curve divide evenly.</param>
    /// <param name="label">That of the exponents' axis.</param>
    /// <param name="curves">The values of each curve, and its look.</param>
    /// <param name="limits">The ends of the exponents' axis; null to fit them.</param>
    public static Panel Of(PanelAxis x, string label, IReadOnlyList<(double[] Values, Line Look)> curves, (double Low, double High)? limits = null)
    {
        (double left, double right) = (x.Low!.Value, x.High!.Value);
        (double low, double high) = limits ?? Fitted([.. curves.Select(curve => curve.Values)]);
        IEnumerable<Layer> lines = curves.Select(curve => curve.Look with
        {
            Points = [.. curve.Values.Select((value, cell) => new Point(left + ((right - left) * (cell + 0.5) / curve.Values.Length), Math.Min(value, 2 * high)))],
        });
        var zero = new Line([new(left, 0), new(right, 0)], Palette.Guide) { Width = 0.6 };
        return new Panel(x, new PanelAxis(label, low, high), [zero, .. lines]);
    }

    private static (double Low, double High) Fitted(double[][] curves)
    {
        double[][] sorted = Array.ConvertAll(curves, double[] (values) =>
            [.. values.Where(value => value is > LyapunovBatch.LowestExponent / 2 and < double.PositiveInfinity).Append(0).Order()]);
        double low = sorted.Min(values => Math.Max(values[0], 1.3 * Math.Min(values[values.Length / DipsOneIn], -0.1)));
        double high = sorted.Max(values => Math.Max(values[^1], 0.05)), margin = 0.03 * (high - low);
        return (low - margin, high + margin);
    }
}
