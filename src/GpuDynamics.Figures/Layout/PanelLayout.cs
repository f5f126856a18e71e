namespace GpuDynamics.Figures.Layout;

/// <summary>One panel with its ticks, labels, colour bar and legend, measured for a plot of about the given size.</summary>
internal sealed class PanelLayout
{
    private readonly Sheet sheet;
    private readonly Panel panel;
    private readonly Extent extent;
    private readonly Tick[] xTicks, yTicks;
    private readonly ColourBar? bar;
    private readonly Legend legend;
    private readonly bool legendBeside;

    /// <param name="sheet">The page.</param>
    /// <param name="panel">What to show.</param>
    /// <param name="extent">The values at the plot's edges.</param>
    /// <param name="plot">The size of the plot.</param>
    /// <param name="legendRoom">How wide a legend beside the plot may be before it goes below; null for no legend.</param>
    public PanelLayout(Sheet sheet, Panel panel, Extent extent, Box plot, double? legendRoom)
    {
        (this.sheet, this.panel, this.extent) = (sheet, panel, extent);
        xTicks = Ticks.Choose(extent.Left, extent.Right, plot.Width, label => Measure(label) + (1.6 * sheet.Em), panel.X.WholeNumbers);
        yTicks = panel.Y.IsBlank ? [] : Ticks.Choose(extent.Bottom, extent.Top, plot.Height, _ => 2.4 * sheet.Small, panel.Y.WholeNumbers);
        bar = panel.Layers.OfType<ValueRaster>().FirstOrDefault(raster => raster.Label is not null) is { } values
            ? new ColourBar(sheet, values, plot.Height)
            : null;
        legend = new Legend(sheet, legendRoom is null ? [] : [panel]);
        LegendRows = legend.RowsWithin(plot.Height + sheet.Em);
        legendBeside = !legend.IsEmpty && bar is null && legend.Width(LegendRows) <= legendRoom;

        var view = new Viewport(extent, plot);
        double overhangLeft = xTicks.Select(tick => (Measure(tick.Label) / 2) - view.X(tick.Value)).DefaultIfEmpty().Max();
        double overhangRight = xTicks.Select(tick => (Measure(tick.Label) / 2) + view.X(tick.Value) - plot.Width).DefaultIfEmpty().Max();
        Left = Math.Max(overhangLeft, (2.15 * sheet.Em) + yTicks.Select(tick => Measure(tick.Label)).DefaultIfEmpty().Max());
        double beside = bar?.Width ?? (legendBeside ? legend.Width(LegendRows) : 0);
        Right = Math.Max(overhangRight, beside > 0 ? sheet.Em + beside : 0);
    }

    /// <summary>The room needed left of the plot.</summary>
    public double Left { get; }

    /// <summary>The room needed right of the plot.</summary>
    public double Right { get; }

    private int LegendRows { get; }

    private double TickLength => 0.35 * sheet.Em;

    /// <summary>The room needed above a plot of the given width.</summary>
    public double Top(double width) => (Heading(width).Count * 1.25 * sheet.Em) + (0.4 * sheet.Em);

    /// <summary>Draws the panel around its plot and returns the lowest place that it takes.</summary>
    /// <param name="plot">Where the layers go.</param>
    /// <param name="left">The room left of the plot, which is the same for a whole column so that labels line up.</param>
    public double Draw(Box plot, double left)
    {
        var view = new Viewport(extent, plot);
        LayerPainter.Paint(sheet, panel, view);
        sheet.Frame(plot);
        DrawTicks(view);
        List<string> heading = Heading(plot.Width);
        for (int line = 0; line < heading.Count; line++)
        {
            sheet.Write(heading[line], new Spot(plot.Left, plot.Top - (((1.25 * (heading.Count - 1 - line)) + 0.55) * sheet.Em)), sheet.Em);
        }

        double bottom = plot.Bottom + (1.6 * sheet.Em);
        if (panel.X.Label.Length > 0)
        {
            sheet.WriteLabel(panel.X.Label, new Spot(plot.Left + (plot.Width / 2), bottom + sheet.Em), plot.Width, upright: false);
            bottom += 1.3 * sheet.Em;
        }

        sheet.WriteLabel(panel.Y.Label, new Spot(plot.Left - left + (0.85 * sheet.Em), plot.Top + (plot.Height / 2)), plot.Height + sheet.Em, upright: true);
        bar?.Draw(plot.Right + sheet.Em, plot);
        return DrawLegend(plot, left, bottom);
    }

    private double Measure(string label) => sheet.Measure(label, sheet.Small);

    private List<string> Heading(double width) =>
        sheet.Wrap(panel.Letter is null ? panel.Title : $"({panel.Letter}) {panel.Title}", sheet.Em, width + Right);

    private void DrawTicks(Viewport view)
    {
        Box plot = view.Box;
        double rule = sheet.Rule;

        // A tick at an end of its axis continues the frame, which lies outside the plot.
        double Along(double place, double start, double end) =>
            place < start + (rule / 2) ? start - rule : place > end - (rule / 2) ? end : place - (rule / 2);

        foreach (Tick tick in xTicks)
        {
            double x = view.X(tick.Value);
            sheet.Fill(new Box(Along(x, plot.Left, plot.Right), plot.Bottom, rule, TickLength), Rgb.Black);
            sheet.Write(tick.Label, new Spot(x, plot.Bottom + (1.35 * sheet.Em)), sheet.Small, 0.5);
        }

        foreach (Tick tick in yTicks)
        {
            double y = view.Y(tick.Value);
            sheet.Fill(new Box(plot.Left - sheet.Snap(TickLength), Along(y, plot.Top, plot.Bottom), TickLength, rule), Rgb.Black);
            sheet.Write(tick.Label, new Spot(plot.Left - (0.6 * sheet.Em), y + (Sheet.HalfCapital * sheet.Small)), sheet.Small, 1);
        }
    }

    private double DrawLegend(Box plot, double left, double bottom)
    {
        if (legend.IsEmpty)
        {
            return bottom;
        }

        if (legendBeside)
        {
            legend.Draw(new Spot(plot.Right + sheet.Em, plot.Top), LegendRows);
            return Math.Max(bottom, plot.Top + legend.Height(LegendRows));
        }

        int rows = legend.RowsAcross(left + plot.Width + Right);
        legend.Draw(new Spot(Math.Max(plot.Left - left, Math.Min(plot.Left, plot.Right + Right - legend.Width(rows))), bottom + (0.4 * sheet.Em)), rows);
        return bottom + (0.2 * sheet.Em) + legend.Height(rows);
    }
}
