using System.Globalization;
using GpuDynamics.Figures;
using GpuDynamics.Figures.Layout;

namespace GpuDynamics.Studies;

/// <summary>How the user wants a figure: its style, and a title and a caption in place of its own.</summary>
internal sealed record FigureLook(FigureStyle Style, string? Title, string? Caption)
{
    public const int LongestText = 4000;

    private static readonly (string Unit, double Millimetres)[] Units = [("mm", 1), ("cm", 10), ("in", 25.4), ("pt", 25.4 / 72)];

    public static Setting TitleText { get; } = new("title", "TEXT", "A title above the figure");

    public static Setting CaptionText { get; } = new("caption", "TEXT", "A caption in place of the settings; \"\" for none");

    public static Setting Width { get; } = new("width", "LENGTH", "The width of the figure, as 85mm, 8.5cm, 3.4in or 240pt");

    public static Setting Dpi { get; } = new("dpi", "N", "The resolution of a PNG (default: whole pixels for every cell)");

    public static Setting FontSize { get; } = new("font-size", "POINTS", "The size of axis labels (default 10, or 8 with --width)");

    public static Setting LegendEntries { get; } = new("legend-entries", "N", "The most regions in a legend (default 140, or 20 with --width)");

    public static Setting Greyscale { get; } = Setting.Flag("greyscale", "Greys and hatching in place of colours", alias: "--grayscale");

    public static IReadOnlyList<Setting> Settings { get; } = [TitleText, CaptionText, Width, Dpi, FontSize, LegendEntries, Greyscale];

    /// <summary>Reads the <see cref="Settings"/> for a figure of so many columns of panels.</summary>
    public static FigureLook Read(Request request, int columns)
    {
        var style = new FigureStyle { Greyscale = request.Has(Greyscale) };
        style = request.Blame(Width, () => style with { WidthInMillimetres = Millimetres(request) });
        style = request.Blame(Dpi, () => style with { Dpi = request.Real(Dpi) });
        style = request.Blame(FontSize, () => style with { FontSize = request.Real(FontSize) });
        style = request.Blame(LegendEntries, () => style with { LegendEntries = request.Integer(LegendEntries, 1, 500) });
        FigureLayout.CheckRoom(style, columns);
        return new FigureLook(style, Words(request, TitleText), Words(request, CaptionText));
    }

    /// <summary>Gives the figure the title and caption that were asked for.</summary>
    public Figure Dress(Figure figure)
    {
        (figure.Title, figure.Caption) = (Title ?? figure.Title, Caption ?? figure.Caption);
        return figure;
    }

    /// <summary>A text that goes into a figure.</summary>
    private static string? Words(Request request, Setting setting) => request.Text(setting) is { Length: > LongestText } text
        ? throw request.Invalid(setting, $"has {text.Length} characters, and the most is {LongestText}.")
        : request.Text(setting);

    private static double? Millimetres(Request request)
    {
        if (request.Text(Width)?.Trim() is not { } text)
        {
            return null;
        }

        foreach ((string unit, double millimetres) in Units)
        {
            if (text.EndsWith(unit, StringComparison.OrdinalIgnoreCase)
                && double.TryParse(text[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double length))
            {
                return length * millimetres;
            }
        }

        throw request.Invalid(Width, $"must be a length with its unit, such as 85mm, 8.5cm, 3.4in or 240pt, not '{text}'.");
    }
}
