using GpuDynamics.Figures.Text;

namespace GpuDynamics.Figures.Layout;

/// <summary>A figure after layout: marks on a white page, in points from its top left corner. Every format draws the same marks.</summary>
/// <param name="Width">The width of the page.</param>
/// <param name="Height">Its height.</param>
/// <param name="Scale">Pixels per point in a PNG file. Frames and rasters lie on this grid.</param>
/// <param name="Marks">What is drawn, the lowest first.</param>
/// <param name="Fonts">The fonts that the text was measured in.</param>
/// <param name="Title">The title for the file's metadata.</param>
internal sealed record Drawing(double Width, double Height, double Scale, IReadOnlyList<Mark> Marks, FontSet Fonts, string Title);

/// <summary>A place on the page.</summary>
internal readonly record struct Spot(double X, double Y);

/// <summary>A rectangle on the page.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Box Grown(double margin) => new(Left - margin, Top - margin, Width + (2 * margin), Height + (2 * margin));

    public bool Contains(Spot spot) => spot.X >= Left && spot.X <= Right && spot.Y >= Top && spot.Y <= Bottom;
}

internal abstract record Mark;

internal sealed record Polygon(Spot[] Corners, Rgb Colour) : Mark
{
    public static Polygon Of(Box box, Rgb colour) =>
        new([new(box.Left, box.Top), new(box.Right, box.Top), new(box.Right, box.Bottom), new(box.Left, box.Bottom)], colour);
}

/// <summary>A line with round joins; <paramref name="Dashes"/> are the lengths of ink and gap in turn, or empty.</summary>
internal sealed record Stroke(Spot[] Points, Rgb Colour, double Width, double[] Dashes) : Mark;

internal sealed record Discs(Spot[] Centres, Rgb Colour, double Diameter) : Mark;

/// <summary>One line of text, whose baseline passes through <paramref name="At"/>.</summary>
/// <param name="Text">The characters, with no control characters among them.</param>
/// <param name="At">Where it is held.</param>
/// <param name="Size">The font size.</param>
/// <param name="Anchor">The part of the text that lies before that place: 0, 0.5 or 1.</param>
/// <param name="Colour">Its colour.</param>
internal sealed record Lettering(string Text, Spot At, double Size, double Anchor, Rgb Colour) : Mark
{
    /// <summary>Whether it reads upwards.</summary>
    public bool Upright { get; init; }
}

internal sealed record Clipped(Box Box, IReadOnlyList<Mark> Marks) : Mark;

/// <summary>A raster, or a part of it, stretched over a box.</summary>
/// <param name="Box">Where it is shown.</param>
/// <param name="Raster">The cells.</param>
/// <param name="Shown">The part that is shown, in the raster's units.</param>
/// <param name="HatchPitch">In greyscale, the distance between the lines of a hatching; null in colour.</param>
internal sealed record Picture(Box Box, Raster Raster, Extent Shown, double? HatchPitch) : Mark;
