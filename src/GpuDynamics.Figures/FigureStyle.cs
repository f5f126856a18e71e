using System.Globalization;

namespace GpuDynamics.Figures;

/// <summary>The size, resolution and colouring in which a <see cref="Figure"/> is saved.</summary>
public sealed record FigureStyle
{
    /// <summary>
    /// The width of the whole figure in millimetres, from 40 to 1000; a journal's column is about 85 and its page about 175.
    /// Without it, the width follows from the number of panels.
    /// </summary>
    public double? WidthInMillimetres
    {
        get;
        init => field = Within(value, 40, 1000, "The width of a figure", " mm");
    }

    /// <summary>
    /// The resolution of a PNG file in pixels per inch, from 30 to 2400. Without it, every cell of a plane gets a
    /// whole number of pixels.
    /// </summary>
    public double? Dpi
    {
        get;
        init => field = Within(value, 30, 2400, "The resolution of a figure", " dpi");
    }

    /// <summary>The size of the axis labels in points, from 4 to 24. Without it, it is 8 at a given width and otherwise 10.</summary>
    public double? FontSize
    {
        get;
        init => field = Within(value, 4, 24, "The font size", " pt");
    }

    /// <summary>
    /// The most regions that a legend lists, from 1 to 500; the smallest are left out and counted. Without it, it is 20
    /// at a given width or where several panels have a legend each, and otherwise 140.
    /// </summary>
    public int? LegendEntries
    {
        get;
        init => field = (int?)Within(value, 1, 500, "The number of entries in a legend", "");
    }

    /// <summary>Whether greys and hatching take the place of colours.</summary>
    public bool Greyscale { get; init; }

    private static double? Within(double? value, double least, double most, string what, string unit) =>
        value is null || (value >= least && value <= most)
            ? value
            : throw new InputException(string.Create(CultureInfo.InvariantCulture, $"{what} must be from {least} to {most}{unit}, not {value}."));
}
