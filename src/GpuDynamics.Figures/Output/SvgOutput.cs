using System.Globalization;
using System.Security;
using System.Text;
using GpuDynamics.Figures.Layout;

namespace GpuDynamics.Figures.Output;

/// <summary>
/// Draws a figure as SVG whose text stays whole and editable. Skia's own SVG canvas places every glyph singly and
/// lets viewers blur images.
/// </summary>
internal sealed class SvgOutput(TextWriter writer, CancellationToken cancellationToken)
{
    private int clips;

    public static void Write(Drawing drawing, Stream stream, CancellationToken cancellationToken)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        string width = Number(drawing.Width), height = Number(drawing.Height);
        writer.WriteLine("""<?xml version="1.0" encoding="UTF-8"?>""");
        writer.Write("""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" """);
        writer.Write($"""width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" stroke-linejoin="round" """);
        writer.WriteLine($"""font-family="'{SecurityElement.Escape(drawing.Fonts.Family)}', Arial, Helvetica, sans-serif">""");
        if (drawing.Title.Length > 0)
        {
            writer.WriteLine($"<title>{SecurityElement.Escape(drawing.Title)}</title>");
        }

        writer.WriteLine($"""<rect width="{width}" height="{height}" fill="#ffffff"/>""");
        new SvgOutput(writer, cancellationToken).Write(drawing.Marks);
        writer.WriteLine("</svg>");
    }

    private static string Number(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    private static string Pair(Spot spot) => string.Create(CultureInfo.InvariantCulture, $"{spot.X:0.##},{spot.Y:0.##}");

    private static string Place(Box box) =>
        $"x=\"{Number(box.Left)}\" y=\"{Number(box.Top)}\" width=\"{Number(box.Width)}\" height=\"{Number(box.Height)}\"";

    private static string ElementOf(Stroke stroke)
    {
        string ends = stroke.Dashes.Length == 0 ? "stroke-linecap=\"round\"" : $"stroke-dasharray=\"{string.Join(' ', stroke.Dashes.Select(Number))}\"";
        return $"""<polyline fill="none" stroke="{stroke.Colour}" stroke-width="{Number(stroke.Width)}" {ends} points="{string.Join(' ', stroke.Points.Select(Pair))}"/>""";
    }

    /// <summary>Discs are the round ends of very short lines, which takes a fifth of the room of circles.</summary>
    private static string ElementOf(Discs discs) => string.Join('\n', discs.Centres.Chunk(1000).Select(centres =>
        $"""<path fill="none" stroke="{discs.Colour}" stroke-width="{Number(discs.Diameter)}" stroke-linecap="round" d="{string.Concat(centres.Select(centre => $"M{Pair(centre)}h.01"))}"/>"""));

    private static string ElementOf(Lettering lettering)
    {
        string x = Number(lettering.At.X), y = Number(lettering.At.Y);
        string anchor = lettering.Anchor switch { 0 => "", 1 => " text-anchor=\"end\"", _ => " text-anchor=\"middle\"" };
        string turn = lettering.Upright ? $" transform=\"rotate(-90 {x} {y})\"" : "";
        return $"""<text x="{x}" y="{y}" font-size="{Number(lettering.Size)}" fill="{lettering.Colour}"{anchor}{turn}>{SecurityElement.Escape(lettering.Text)}</text>""";
    }

    private void Write(IEnumerable<Mark> marks)
    {
        foreach (Mark mark in marks)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (mark is Clipped clipped)
            {
                writer.WriteLine($"""<clipPath id="plot{++clips}"><rect {Place(clipped.Box)}/></clipPath><g clip-path="url(#plot{clips})">""");
                Write(clipped.Marks);
            }

            writer.WriteLine(mark switch
            {
                Polygon polygon => $"""<polygon fill="{polygon.Colour}" points="{string.Join(' ', polygon.Corners.Select(Pair))}"/>""",
                Stroke stroke => ElementOf(stroke),
                Discs discs => ElementOf(discs),
                Lettering lettering => ElementOf(lettering),
                Picture picture => ElementOf(picture),
                _ => "</g>",
            });
        }
    }

    private string ElementOf(Picture picture)
    {
        using var png = new MemoryStream();
        PngOutput.Write(PicturePixels.ForEmbedding(picture), png, cancellationToken);
        return $"""<image {Place(picture.Box)} preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" """
            + $"""xlink:href="data:image/png;base64,{Convert.ToBase64String(png.GetBuffer(), 0, (int)png.Length)}"/>""";
    }
}
