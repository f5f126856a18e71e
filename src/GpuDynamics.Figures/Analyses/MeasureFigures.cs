using GpuDynamics.Analyses.Measures;
using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Draws a <see cref="MeasureChart"/>.</summary>
public static class MeasureFigures
{
    /// <summary>A scale leaves out one in so many cells at an end, if they would take up most of it.</summary>
    private const int OutliersOneIn = 200;

    /// <summary>One panel for each measure: a chart with contour lines and its maximum marked or, along one axis, a curve.</summary>
    /// <param name="chart">The chart.</param>
    /// <param name="view">The scale and the contours; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The limits are not finite, or not in order.</exception>
    public static Figure ToFigure(this MeasureChart chart, MeasureView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(chart);
        return Of(chart, MeasureRange.Of(chart, cancellationToken).Ranges, view ?? new MeasureView(), cancellationToken);
    }

    internal static Figure Of(MeasureChart chart, MeasureRange[] ranges, MeasureView view, CancellationToken cancellationToken)
    {
        if (view.Limits is var (low, high) && !(low < high && double.IsFinite(high - low)))
        {
            throw new InputException("The lower limit of a scale must be below the upper, and both finite.");
        }

        int columns = chart.Plane.IsLine ? 1 : (int)Math.Ceiling(Math.Sqrt(ranges.Length));
        IEnumerable<Panel> panels = ranges.Select((range, i) => chart.Plane.IsLine
            ? CurveOf(chart, i, view, cancellationToken)
            : ChartOf(chart, i, range, view, Figure.MostCells / columns, cancellationToken));
        return new Figure(chart.Result.Scheduler, [.. panels]) { Columns = columns, Caption = CaptionOf(chart, ranges) };
    }

    /// <summary>The scale of a measure, from a sample of its cells and its true extremes.</summary>
    internal static ColourScale ScaleOf(float[] sample, MeasureRange range, (double Low, double High)? limits)
    {
        float[] sorted = Array.FindAll(sample, float.IsFinite);
        Array.Sort(sorted);
        if (limits is not null || sorted.Length == 0)
        {
            return ColourScale.Even(limits?.Low ?? 0, limits?.High ?? 1);
        }

        (double low, double high) = (sorted[sorted.Length / OutliersOneIn], sorted[^((sorted.Length / OutliersOneIn) + 1)]);
        bool IsNear(double extreme, double end) => double.IsFinite(extreme) && (low == high || Math.Abs(extreme - end) <= high - low);
        (low, high) =
            (IsNear(range.Least.Value, low) ? range.Least.Value : low, IsNear(range.Greatest.Value, high) ? range.Greatest.Value : high);

        // Colours are chosen from single-precision values, so a narrower scale would show their rounding.
        double size = Math.Max(Math.Abs(low), Math.Abs(high)), margin = high - low > 1e-5 * size ? 0 : size > 0 ? 0.1 * size : 1;
        return ColourScale.Even(low - margin, high + margin);
    }

    internal static ValueRaster RasterOf(PlaneResult result, int measure, ColourScale scale, int side, CancellationToken cancellationToken)
    {
        (int width, int height, float[] pixels) = ReducedValues.Of(result, measure, side, side, cancellationToken);
        return new ValueRaster(Extent.Of(result.Plane), width, height, pixels, scale)
        {
            Blank = !pixels.AsSpan().Contains(float.NaN) ? null
                : new Region(result.IsComplete ? "no value" : "no value, or not computed", new Ink(Rgb.Grey(0xD4), 0xFF, Hatch.Falling)),
        };
    }

    private static string LabelOf(Measure measure) =>
        measure.Name == measure.Text ? Symbols.Expression(measure.Text) : Symbols.Of(measure.Name);

    private static Panel ChartOf(
        MeasureChart chart, int measure, MeasureRange range, MeasureView view, int side, CancellationToken cancellationToken)
    {
        var coarse = ReducedValues.Of(chart.Result, measure, Contours.Side, Contours.Side, cancellationToken);
        ColourScale scale = ScaleOf(coarse.Pixels, range, view.Limits);
        ValueRaster raster =
            RasterOf(chart.Result, measure, scale, side, cancellationToken) with { Label = LabelOf(chart.Measures[measure]) };
        var top = new Point(chart.Plane.X.Centre(range.Greatest.Column), chart.Plane.Y.Centre(range.Greatest.Row));
        string label = $"maximum, {Symbols.Number(range.Greatest.Value, 4)}{(range.Ties > 1 ? $", first of {range.Ties} cells" : "")}";
        Layer[] peak = range.Ties == range.Cells
            ? [] : [new Markers([top], Ink.Of(0xC4332B)) { Shape = MarkerShape.Diamond, Size = 6, Label = label }];
        IEnumerable<Layer> contours = view.Contours ? Contours.Of(coarse, raster.Extent, scale.Low, scale.High) : [];
        return PlanePanel.Of(chart.Plane, chart.Model, [raster, .. contours, .. peak]);
    }

    private static Panel CurveOf(MeasureChart chart, int measure, MeasureView view, CancellationToken cancellationToken)
    {
        double[] Read(int column) => chart.Result.Read(Window.Of(chart.Plane), [column]).Column<double>(column);
        cancellationToken.ThrowIfCancellationRequested();
        (PanelAxis x, Ink ink, int count) = (PanelAxis.Of(chart.Plane.X, chart.Model), Palette.Series(0), chart.Measures.Length);
        Point[] points = ErrorBand.Along(x, Read(measure));
        bool IsAlone(int cell) => (cell == 0 || !points[cell - 1].IsFinite) && (cell + 1 == points.Length || !points[cell + 1].IsFinite);
        Layer[] layers =
        [
            .. chart.HasErrors ? [ErrorBand.Of(x, Read(measure), Read(count + measure), ink)] : (Layer[])[],
            new Line(points, ink) { Width = 0.9 },
            new Markers([.. points.Where((_, cell) => IsAlone(cell))], ink) { Size = 1.6 },
        ];
        var y = new PanelAxis(LabelOf(chart.Measures[measure]), view.Limits?.Low, view.Limits?.High);
        double aspect = count == 1 ? 0.62 : count == 2 ? 0.4 : 0.28;
        return new Panel(measure + 1 < count ? x with { Label = "" } : x, y, layers) { Aspect = aspect };
    }

    private static string CaptionOf(MeasureChart chart, MeasureRange[] ranges)
    {
        IEnumerable<string> names = chart.Measures.Where(measure => measure.Name != measure.Text)
            .Select(measure => $" {LabelOf(measure)} = {Symbols.Expression(measure.Text)}.");
        string transient = Array.TrueForAll(chart.Measures, measure => measure.IsEvent) ? ""
            : $" The first {chart.Settings.Span.Skipped} steps do not count"
                + (Array.Exists(chart.Measures, measure => measure.IsEvent) ? ", except for events." : ".");
        string marks = chart.Plane.IsLine ? (chart.HasErrors ? ErrorBand.Caption : "")
            : string.Concat(ranges.Zip(chart.Measures).Where(pair => pair.First.LargestError > 0)
                .Select(pair => $" Standard errors of {LabelOf(pair.Second)} are up to {Symbols.Number(pair.First.LargestError, 2)}."));
        return Captions.Of(chart.Result.Header, chart.Model, withPeriods: false) + string.Concat(names) + transient + marks;
    }
}
