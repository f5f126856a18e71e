namespace GpuDynamics.Figures.Layout;

/// <summary>The scale of a raster of real values, beside its panel. An end is pointed if some values lie beyond it.</summary>
internal sealed class ColourBar
{
    private readonly Sheet sheet;
    private readonly ValueRaster raster;
    private readonly double low, high;
    private readonly Tick[] ticks;

    public ColourBar(Sheet sheet, ValueRaster raster, double height)
    {
        (this.sheet, this.raster, low) = (sheet, raster, raster.Scale.Low);
        high = raster.Scale.High > low ? raster.Scale.High : low + 1;
        ticks = Ticks.Choose(low, high, height, _ => 2.2 * sheet.Small);
        Width = (3.1 * sheet.Em) + ticks.Select(tick => sheet.Measure(tick.Label, sheet.Small)).DefaultIfEmpty().Max();
    }

    public double Width { get; }

    public void Draw(double left, Box plot)
    {
        double thickness = sheet.Snap(0.9 * sheet.Em), tip = sheet.Snap(0.8 * sheet.Em);
        double above = Array.Exists(raster.Values, value => value > (float)high) ? tip : 0;
        double below = Array.Exists(raster.Values, value => value < (float)low) ? tip : 0;
        Box box = sheet.Snap(new Box(left, plot.Top + above, thickness, plot.Height - above - below));
        var view = new Viewport(new Extent(0, 1, low, high), box);
        const int Steps = 512;
        float[] values = [.. Enumerable.Range(0, Steps).Select(step => (float)double.Lerp(low, high, (step + 0.5) / Steps))];
        sheet.Show(new ValueRaster(view.Extent, 1, Steps, values, raster.Scale), box, view.Extent);
        Point(box, box.Top, -above, raster.Scale.Inks[^1]);
        Point(box, box.Bottom, below, raster.Scale.Inks[0]);
        sheet.Frame(box);
        foreach (Tick tick in ticks)
        {
            double y = view.Y(tick.Value);
            sheet.Fill(new Box(box.Right, y - (sheet.Rule / 2), 0.35 * sheet.Em, sheet.Rule), Rgb.Black);
            sheet.Write(tick.Label, new Spot(box.Right + (0.6 * sheet.Em), y + (Sheet.HalfCapital * sheet.Small)), sheet.Small);
        }

        sheet.WriteLabel(raster.Label!, new Spot(left + Width - (0.3 * sheet.Em), plot.Top + (plot.Height / 2)), plot.Height, upright: true);
    }

    private void Point(Box bar, double y, double length, Ink ink)
    {
        if (length != 0)
        {
            Spot[] corners = [new(bar.Left - (sheet.Rule / 2), y), new(bar.Left + (bar.Width / 2), y + length), new(bar.Right + (sheet.Rule / 2), y)];
            sheet.Marks.Add(new Polygon(corners, ink.Shown(sheet.Greyscale)));
            sheet.Marks.Add(new Stroke(corners, Rgb.Black, sheet.Rule, []));
        }
    }
}
