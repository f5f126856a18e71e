namespace GpuDynamics.Figures.Layout;

/// <summary>The values that a panel shows and the box on the page that shows them.</summary>
internal sealed record Viewport(Extent Extent, Box Box)
{
    /// <summary>How many panel widths away a point may be placed; renderers lose their way on larger coordinates.</summary>
    private const double Far = 100;

    /// <summary>The panel's own limits where it has them; else those of its rasters and its points, these with a margin.</summary>
    public static Extent ExtentOf(Panel panel)
    {
        Extent[] rasters = [.. panel.Layers.OfType<Raster>().Select(raster => raster.Extent)];
        IEnumerable<Point> points = panel.Layers
            .SelectMany(layer => layer switch
            {
                Line line => line.Points,
                Markers markers => markers.Points,
                Band band => band.Low.Concat(band.High),
                _ => [],
            })
            .Where(point => point.IsFinite);
        (double left, double right) = Range(panel.X, rasters.SelectMany(e => (double[])[e.Left, e.Right]), points.Select(point => point.X));
        (double bottom, double top) = Range(panel.Y, rasters.SelectMany(e => (double[])[e.Bottom, e.Top]), points.Select(point => point.Y));
        return new Extent(left, right, bottom, top);
    }

    public double X(double value) => Box.Left + (Box.Width * Math.Clamp((value - Extent.Left) / (Extent.Right - Extent.Left), -Far, Far));

    public double Y(double value) => Box.Bottom - (Box.Height * Math.Clamp((value - Extent.Bottom) / (Extent.Top - Extent.Bottom), -Far, Far));

    public Spot Place(Point point) => new(X(point.X), Y(point.Y));

    private static (double Low, double High) Range(PanelAxis axis, IEnumerable<double> edges, IEnumerable<double> values)
    {
        const double Huge = 1e300;
        if (axis.Low < axis.High)
        {
            return (axis.Low.Value, axis.High.Value);
        }

        bool framed = edges.Any();
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (double value in framed ? edges : values)
        {
            (least, most) = (Math.Min(least, Math.Max(value, -Huge)), Math.Max(most, Math.Min(value, Huge)));
        }

        (least, most) = least <= most ? (axis.Low ?? least, axis.High ?? most) : (axis.Low ?? 0, axis.High ?? 1);

        // A constant series, give or take rounding, is shown as the level line that it is.
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        if (most - least <= Math.Max(framed ? 0 : 1e-11 * size, 1e-290))
        {
            double half = size > 1e-290 ? 0.1 * size : 1;
            return (least - half, least + half);
        }

        double margin = framed ? 0 : 0.04 * (most - least);
        return (axis.Low ?? least - margin, axis.High ?? most + margin);
    }
}
