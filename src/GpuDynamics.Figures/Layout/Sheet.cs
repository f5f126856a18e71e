using GpuDynamics.Figures.Text;
using GpuDynamics.Text;

namespace GpuDynamics.Figures.Layout;

/// <summary>The page that is being laid out: it measures text and collects marks. Lengths follow the font size.</summary>
internal sealed class Sheet(FontSet fonts, FigureStyle style, double scale, int legendEntries)
{
    /// <summary>From the middle of a line of digits down to its baseline, in font sizes.</summary>
    public const double HalfCapital = 0.36;

    private readonly double em = EmOf(style);

    public List<Mark> Marks { get; private set; } = [];

    /// <summary>The font size of axis labels.</summary>
    public double Em => em;

    /// <summary>The font size of tick labels and legends.</summary>
    public double Small => 0.85 * em;

    public bool Greyscale => style.Greyscale;

    /// <summary>The most regions that a legend lists.</summary>
    public int LegendEntries => legendEntries;

    /// <summary>The width of frames and ticks.</summary>
    public double Rule => Math.Max(1 / scale, Snap(0.06 * em));

    public static double EmOf(FigureStyle style) => style.FontSize ?? (style.WidthInMillimetres is null ? 10 : 8);

    /// <summary>The nearest length that is a whole number of pixels.</summary>
    public double Snap(double length) => Math.Round(length * scale) / scale;

    public Box Snap(Box box) => new(Snap(box.Left), Snap(box.Top), Snap(box.Width), Snap(box.Height));

    public double Measure(string text, double size) => fonts.Width(text, size);

    public void Write(string text, Spot at, double size, double anchor = 0, Rgb colour = default) =>
        Marks.Add(new Lettering(Printable.Line(text), at, size, anchor, colour));

    /// <summary>Writes an axis label centred on a place, smaller if it would be longer than <paramref name="room"/>.</summary>
    public void WriteLabel(string text, Spot at, double room, bool upright) =>
        Marks.Add(new Lettering(Printable.Line(text), at, Math.Min(em, room / Measure(text, 1)), 0.5, Rgb.Black) { Upright = upright });

    public void Fill(Box box, Rgb colour) => Marks.Add(Polygon.Of(Snap(box), colour));

    /// <summary>Draws a frame just outside a box, so that it hides none of the cells within.</summary>
    public void Frame(Box box, Rgb colour = default)
    {
        Box outer = box.Grown(Rule);
        Fill(outer with { Height = Rule }, colour);
        Fill(outer with { Width = Rule }, colour);
        Fill(outer with { Top = box.Bottom, Height = Rule }, colour);
        Fill(outer with { Left = box.Right, Width = Rule }, colour);
    }

    public void Show(Raster raster, Box box, Extent shown) => Marks.Add(new Picture(box, raster, shown, Greyscale ? 0.42 * em : null));

    public void Clip(Box box, Action draw)
    {
        List<Mark> outside = Marks;
        Marks = [];
        draw();
        outside.Add(new Clipped(box, Marks));
        Marks = outside;
    }

    /// <summary>Breaks text into lines no wider than <paramref name="width"/>: at its line ends, at spaces, and within a word only if it must.</summary>
    public List<string> Wrap(string? text, double size, double width)
    {
        var lines = new List<string>();
        foreach (string paragraph in (text ?? "").Split('\n').Select(Printable.Line))
        {
            string line = "";
            foreach (string word in paragraph.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(word => Pieces(word, size, width)))
            {
                if (line.Length > 0 && Measure($"{line} {word}", size) > width)
                {
                    lines.Add(line);
                    line = "";
                }

                line = line.Length > 0 ? $"{line} {word}" : word;
            }

            lines.AddRange(line.Length > 0 ? [line] : []);
        }

        // No-break spaces have done their work, and would only hinder a search of the file.
        return lines.ConvertAll(line => line.Replace('\u00A0', ' '));
    }

    private IEnumerable<string> Pieces(string word, double size, double width)
    {
        if (word.Length <= 2 || Measure(word, size) <= width)
        {
            return [word];
        }

        int cut = (word.Length / 2) + (char.IsLowSurrogate(word[word.Length / 2]) ? 1 : 0);
        return Pieces(word[..cut], size, width).Concat(Pieces(word[cut..], size, width));
    }
}
