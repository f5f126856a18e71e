using System.Globalization;
using GpuDynamics.Figures.Text;
using GpuDynamics.Text;

namespace GpuDynamics.Figures.Layout;

/// <summary>
/// Arranges a figure on its page: the title, a grid of panels whose plots all have one width, a shared legend and the caption.
/// Unless a resolution is given, it is chosen last, so that the widest raster has a whole number of pixels per cell.
/// </summary>
internal sealed class FigureLayout
{
    private const double PointsPerInch = 72, PointsPerMillimetre = PointsPerInch / 25.4;

    private readonly Figure figure;
    private readonly FigureStyle style;
    private readonly Extent[] extents;
    private readonly int columns;
    private readonly double em;

    private FigureLayout(Figure figure, FigureStyle style)
    {
        (this.figure, this.style) = (figure, style);
        extents = [.. figure.Panels.Select(Viewport.ExtentOf)];
        columns = Math.Min(figure.Columns, figure.Panels.Count);
        em = Sheet.EmOf(style);
    }

    private double Margin => 0.7 * em;

    private double ColumnGap => 1.3 * em;

    private double? PageWidth => style.WidthInMillimetres * PointsPerMillimetre;

    private int LegendEntries => style.LegendEntries ?? (PageWidth is null && (figure.Panels.Count == 1 || figure.Legends == Legends.Shared) ? 140 : 20);

    /// <exception cref="InputException">The panels do not fit the width, or no font has some character.</exception>
    public static Drawing Arrange(Figure figure, FigureStyle style, FontSet fonts)
    {
        CheckRoom(style, Math.Min(figure.Columns, figure.Panels.Count));
        Drawing drawing = new FigureLayout(figure, style).Arrange(fonts);

        // Whole pixels for every cell of very many panels would pass the size of a PNG file. The work is done by now, so it is not refused.
        double finest = Math.Floor(0.98 * Output.PngOutput.MostPixels / Math.Max(drawing.Width, drawing.Height) * PointsPerInch);
        return style.Dpi is null && drawing.Scale * PointsPerInch > finest && finest >= 30
            ? new FigureLayout(figure, style with { Dpi = Math.Min(finest, 2400) }).Arrange(fonts)
            : drawing;
    }

    /// <summary>Refuses a style that leaves no room for so many columns of panels, or that asks for too large a picture.</summary>
    public static void CheckRoom(FigureStyle style, int columns)
    {
        const double EmsPerColumn = 11;
        double needed = columns * EmsPerColumn * (style.FontSize ?? 8) / PointsPerMillimetre;
        if (style.WidthInMillimetres < needed)
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"A figure {style.WidthInMillimetres:0.#} mm wide has no room for {columns} column(s) of panels. Give it {Math.Ceiling(needed)} mm, fewer columns or a smaller font."));
        }

        Output.PngOutput.CheckSize((style.WidthInMillimetres ?? 0) / 25.4 * (style.Dpi ?? 0), 1);
    }

    /// <summary>The pixels of a raster: the same whole number for each cell's width and height, unless that makes a mere strip.</summary>
    private static (int Width, int Height) PixelsOf(Raster raster, double least)
    {
        static int AtLeast(double pixels, int cells) => cells * (int)Math.Ceiling(pixels / cells);
        int factor = (int)Math.Ceiling(least / Math.Max(raster.Width, raster.Height));
        (int width, int height) = (factor * raster.Width, factor * raster.Height);
        return 4 * height < width ? (width, AtLeast(width / 2.0, raster.Height))
            : 2 * width < height ? (AtLeast(height, raster.Width), height)
            : (width, height);
    }

    private Drawing Arrange(FontSet fonts)
    {
        // Ticks and legends depend on the size of the plots, which at a given page width depends on them in turn.
        var draft = new Sheet(fonts, style, scale: 1000, LegendEntries);
        double plotWidth = PageWidth is { } page ? 0.75 * page / columns : columns switch { 1 => 320, 2 => 230, _ => 190 };
        double measuredAt = plotWidth;
        for (int round = 0; round < 2 && PageWidth is { } width; round++)
        {
            measuredAt = plotWidth;
            plotWidth = Math.Max(2 * em, (width - Surroundings(Measure(draft, measuredAt))) / columns);
        }

        double scale = style.Dpi / PointsPerInch ?? PlotPixels(plotWidth) / plotWidth;
        var sheet = new Sheet(fonts, style, scale, LegendEntries);
        PanelLayout[] panels = Measure(sheet, measuredAt);
        double pageWidth = sheet.Snap(PageWidth ?? Surroundings(panels) + (columns * plotWidth));

        double y = WriteParagraph(sheet, figure.Title, 1.2 * em, Margin, pageWidth, Rgb.Black);
        y = DrawPanels(sheet, panels, sheet.Snap(plotWidth), y);
        y = DrawSharedLegend(sheet, y, pageWidth);
        y = WriteParagraph(sheet, figure.Caption, 0.78 * em, y, pageWidth, Rgb.Grey(0x30));
        return new Drawing(pageWidth, sheet.Snap(y + (0.2 * em)), scale, sheet.Marks, fonts, Printable.Line(figure.Title ?? ""));
    }

    /// <summary>At a given page width a plot has at least 300 pixels to the inch.</summary>
    private double LeastPixels(double plotWidth) => PageWidth is null ? (columns == 1 ? 900 : 500) : plotWidth * 300 / PointsPerInch;

    private int PlotPixels(double plotWidth) => figure.Panels.SelectMany(panel => panel.Layers).OfType<Raster>()
        .Select(raster => PixelsOf(raster, LeastPixels(plotWidth)).Width)
        .DefaultIfEmpty((int)Math.Ceiling(plotWidth * 300 / PointsPerInch))
        .Max();

    private double PlotHeight(Panel panel, double plotWidth)
    {
        if (panel.Aspect is null && panel.Layers.OfType<Raster>().FirstOrDefault() is { } raster)
        {
            (int width, int height) = PixelsOf(raster, LeastPixels(plotWidth));
            return plotWidth * height / width;
        }

        return plotWidth * (panel.Aspect ?? 0.62);
    }

    private PanelLayout[] Measure(Sheet sheet, double plotWidth)
    {
        double? legendRoom = figure.Legends != Legends.Each ? null : PageWidth is { } page ? 0.2 * page / columns : 0.55 * plotWidth;
        return [.. figure.Panels.Select((panel, i) =>
            new PanelLayout(sheet, panel, extents[i], new Box(0, 0, plotWidth, PlotHeight(panel, plotWidth)), legendRoom))];
    }

    private (double Left, double Right) Gutters(PanelLayout[] panels, int column)
    {
        PanelLayout[] stack = [.. panels.Where((_, i) => i % columns == column)];
        return (stack.Max(panel => panel.Left), stack.Max(panel => panel.Right));
    }

    /// <summary>The part of the page's width that is not plots.</summary>
    private double Surroundings(PanelLayout[] panels) => (2 * Margin) + ((columns - 1) * ColumnGap)
        + Enumerable.Range(0, columns).Select(column => Gutters(panels, column)).Sum(gutters => gutters.Left + gutters.Right);

    private double DrawPanels(Sheet sheet, PanelLayout[] panels, double plotWidth, double y)
    {
        for (int first = 0; first < panels.Length; first += columns)
        {
            PanelLayout[] row = [.. panels.Skip(first).Take(columns)];
            double x = Margin, top = y + row.Max(panel => panel.Top(plotWidth));
            for (int column = 0; column < row.Length; column++)
            {
                (double left, double right) = Gutters(panels, column);
                Box plot = sheet.Snap(new Box(x + left, top, plotWidth, PlotHeight(figure.Panels[first + column], plotWidth)));
                y = Math.Max(y, row[column].Draw(plot, left) + (0.5 * em));
                x += left + plotWidth + right + ColumnGap;
            }
        }

        return y;
    }

    private double DrawSharedLegend(Sheet sheet, double y, double pageWidth)
    {
        var legend = new Legend(sheet, figure.Legends == Legends.Shared ? figure.Panels : []);
        if (legend.IsEmpty)
        {
            return y;
        }

        int rows = legend.RowsAcross(pageWidth - (2 * Margin));
        legend.Draw(new Spot(Math.Max(Margin, (pageWidth - legend.Width(rows)) / 2), y), rows);
        return y + legend.Height(rows) + (0.3 * em);
    }

    private double WriteParagraph(Sheet sheet, string? text, double size, double y, double pageWidth, Rgb colour)
    {
        List<string> lines = sheet.Wrap(text, size, pageWidth - (2 * Margin));
        foreach (string line in lines)
        {
            sheet.Write(line, new Spot(Margin, y + (0.9 * size)), size, 0, colour);
            y += 1.3 * size;
        }

        return y + (lines.Count > 0 ? 0.3 * em : 0);
    }
}
