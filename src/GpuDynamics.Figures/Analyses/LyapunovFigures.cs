using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Draws a <see cref="LyapunovChart"/>.</summary>
public static class LyapunovFigures
{
    /// <summary>The most cells along a side from which the limits of a colour scale are taken.</summary>
    private const int SampledSide = 256;

    /// <summary>
    /// One panel for each exponent: blue where it is negative, white at zero and red where it is positive. Along one axis they are curves.
    /// A chart of signatures shows those.
    /// </summary>
    /// <param name="chart">The chart.</param>
    /// <param name="view">The colour scale; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The limits do not lie on either side of zero.</exception>
    public static Figure ToFigure(this LyapunovChart chart, LyapunovView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(chart);
        (double, double)? limits = CheckLimits(view?.Limits);
        if (chart.Settings.Signature)
        {
            Panel map = PlanePanel.Of(chart.Plane, chart.Model, SignatureRasterOf(chart, Figure.MostCells, cancellationToken));
            return new Figure(chart.Result.Scheduler, chart.Plane.IsLine ? [CurvesOf(chart, limits, cancellationToken), map] : [map])
            {
                Caption = $"{Captions.Of(chart.Result.Header, chart.Model, withPeriods: false)} "
                    + "Orbits with a sign in doubt are followed longer.",
            };
        }

        int columns = (int)Math.Ceiling(Math.Sqrt(chart.ExponentCount)), side = Figure.MostCells / columns;
        Panel[] panels = chart.Plane.IsLine ? [CurvesOf(chart, limits, cancellationToken)] : [.. Enumerable.Range(0, chart.ExponentCount).Select(j =>
            PlanePanel.Of(chart.Plane, chart.Model, RasterOf(chart.Result, j, ScaleOf(chart.Result, j, limits, cancellationToken), side, cancellationToken)))];
        return new Figure(chart.Result.Scheduler, panels)
        {
            Columns = Math.Min(columns, panels.Length),
            Caption = $"{Captions.Of(chart.Result.Header, chart.Model, withPeriods: false)} The first {chart.Settings.Skipped} steps do not count."
                + (chart.Plane.IsLine && chart.Settings.Noise.Replicates > 1 ? ErrorBand.Caption : "")
                + (chart.Plane.IsLine && panels[0].Layers.OfType<Line>().Any(line => line.Points.Any(point => !point.IsFinite)) ? $" Gaps: {BlankOf(chart.Result)}." : ""),
        };
    }

    internal static (double Low, double High)? CheckLimits((double Low, double High)? limits) =>
        limits is null or ( < 0 and > double.NegativeInfinity, > 0 and < double.PositiveInfinity)
            ? limits
            : throw new InputException("The colour scale is centred on zero, so its lower limit must be negative and its upper limit positive.");

    /// <summary>
    /// Unless limits are given, the scale leaves out the lowest 3% of the negative values, which crowd along superstable
    /// curves, and the top 0.5% of the positive. Neither side is narrow enough to make the noise about a zero exponent show.
    /// </summary>
    internal static ColourScale ScaleOf(PlaneResult result, int exponent, (double Low, double High)? limits, CancellationToken cancellationToken)
    {
        if (limits is var (low, high))
        {
            return ColourScale.Diverging(low, high);
        }

        float[] values = ReducedValues.Of(result, exponent, SampledSide, SampledSide, cancellationToken).Pixels;
        double below = Quantile(values.Where(value => value is < 0 and > (float)LyapunovBatch.LowestExponent / 2).Select(value => -value), 0.97);
        double above = Quantile(values.Where(value => value is > 0 and < float.PositiveInfinity), 0.995), narrowest = Math.Max(0.05, 0.25 * Math.Max(below, above));
        return ColourScale.Diverging(-Math.Max(below, narrowest), Math.Max(above, narrowest));
    }

    internal static ValueRaster RasterOf(PlaneResult result, int exponent, ColourScale scale, int side, CancellationToken cancellationToken)
    {
        (int width, int height, float[] pixels) = ReducedValues.Of(result, exponent, side, side, cancellationToken);
        return new ValueRaster(Extent.Of(result.Plane), width, height, pixels, scale)
        {
            Label = Symbols.Of($"lambda{exponent + 1}"),
            Blank = Array.Exists(pixels, float.IsNaN) ? new Region(BlankOf(result), new Ink(Rgb.Grey(0xA8), 0xFF, Hatch.Falling)) : null,
        };
    }

    /// <summary>
    /// The inks are those of a fixed point, of quasiperiodicity and of chaos on a mode map, with a kin for each higher kind.
    /// </summary>
    internal static LabelRaster SignatureRasterOf(LyapunovChart chart, int side, CancellationToken cancellationToken) =>
        PlanePanel.Raster(chart.Plane, ReducedLabels.Of(chart.Result, chart.Signatures, side, side, cancellationToken), (kind, share) =>
        {
            (string label, Ink ink) = kind switch
            {
                Signature.Periodic => ("periodic (−)", Palette.Of(new ModeLabel(Mode.Cycle, 1, 0))),
                Signature.Curve => ("curve (0, −)", Palette.Of(new ModeLabel(Mode.Quasiperiodic, 0, 0))),
                Signature.Torus => ("torus (0, 0)", new Ink(Rgb.Of(0x0B9856), 0x90, Hatch.Dots)),
                Signature.Chaos => ("chaos (+)", Palette.Of(new ModeLabel(Mode.Chaotic, 0, 0))),
                Signature.Hyperchaos => ("hyperchaos (+, +)", new Ink(Rgb.Of(0xE0523E), 0x58)),
                _ => (BlankOf(chart.Result), Palette.Of(new ModeLabel(Mode.Infeasible, 0, 0))),
            };
            int rank = kind == Signature.None ? byte.MaxValue : (int)kind;
            return new Region(label, ink) { Rank = rank, Share = share, AlwaysListed = true };
        });

    private static string BlankOf(PlaneResult result) => result.IsComplete ? "infeasible or divergent" : "infeasible, divergent or not computed";

    private static Panel CurvesOf(LyapunovChart chart, (double, double)? limits, CancellationToken cancellationToken)
    {
        int count = chart.ExponentCount;
        double[] ValuesOf(int j) => Array.ConvertAll(ReducedValues.Of(chart.Result, j, Figure.MostCells, 1, cancellationToken).Pixels, value => (double)value);
        Line LookOf(int j) => ExponentCurves.LookOf(j, count);
        PanelAxis x = PanelAxis.Of(chart.Plane.X, chart.Model);
        Panel panel = ExponentCurves.Of(x, Symbols.Of(count == 1 ? "lambda1" : "lambda"),
            [.. Enumerable.Range(0, count).Select(j => (ValuesOf(j), LookOf(j)))], limits);
        IEnumerable<Layer> bands = Enumerable.Range(0, chart.Settings.Noise.Replicates > 1 ? count : 0)
            .Select(j => ErrorBand.Of(x, ValuesOf(j), ValuesOf(count + j), LookOf(j).Ink));
        return panel with { Aspect = 0.5, Layers = [.. bands, .. panel.Layers] };
    }

    private static double Quantile(IEnumerable<float> values, double share)
    {
        float[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[(int)(share * (sorted.Length - 1))];
    }
}
