using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using GpuDynamics.Figures;
using GpuDynamics.Figures.Layout;
using GpuDynamics.Figures.Output;
using SkiaSharp;

namespace GpuDynamics.Cli.Tests;

/// <summary>Files are read back with Skia's decoder and an XML parser, neither of which has a part in writing them.</summary>
public sealed class FormatTests : IDisposable
{
    private static readonly Ink[] Inks = [Ink.Of(0xFE0102), Ink.Of(0x01FE02), Ink.Of(0x0102FE)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(37, 23)]
    [InlineData(500, 3)]
    [InlineData(1100, 950)]
    public void Every_cell_is_one_block_of_whole_pixels_in_its_place(int width, int height)
    {
        LabelRaster raster = Noise(width, height);
        FigureOf(raster).Save(scratch["noise.png"]);
        using SKBitmap picture = SKBitmap.Decode(scratch["noise.png"]);
        AssertShows(raster, picture, exactly: width > 900);
    }

    /// <summary>A line of single cells, shrunk four times each way, leaves a quarter of its ink in every column of pixels.</summary>
    [Fact]
    public void A_shading_that_is_shrunk_keeps_its_thin_lines()
    {
        float[] values = [.. Enumerable.Range(0, 40 * 40).Select(cell => cell / 40 == 12 ? 1 : float.NaN)];
        var shading = new ValueRaster(new Extent(0, 1, 0, 1), 40, 40, values, ColourScale.Density(Ink.Black)) { IsShading = true };
        uint[] pixels = new uint[100];
        new PicturePixels(new Picture(new Box(0, 0, 10, 10), shading, shading.Extent, HatchPitch: null), 10, 10).Read(0, pixels);
        Assert.Equal(Enumerable.Range(0, 100).Select(pixel => pixel / 10 == 6 ? 64u : 0), pixels.Select(pixel => pixel >> 24));
    }

    [Fact]
    public void An_svg_holds_the_cells_unblended_and_its_text_as_text()
    {
        const string Title = "Песец & <b>грызуны</b> \"β₁\" ]]>";
        LabelRaster raster = Noise(41, 29);
        Figure figure = FigureOf(raster);
        figure.Title = Title;
        figure.Save(scratch["noise.svg"]);

        Assert.Contains(Title, scratch.SvgTexts("noise.svg"));
        XElement image = XDocument.Load(scratch["noise.svg"]).Descendants().Single(element => element.Name.LocalName == "image");
        Assert.Contains("pixelated", image.Attribute("style")!.Value, StringComparison.Ordinal);
        using SKBitmap embedded = SKBitmap.Decode(Convert.FromBase64String(image.Attributes().Single(a => a.Name.LocalName == "href").Value.Split(',')[1]));
        AssertShows(raster, embedded, exactly: false);
    }

    [Fact]
    public void Characters_that_xml_forbids_do_not_break_an_svg()
    {
        Figure figure = FigureOf(Noise(2, 2));
        figure.Title = "a\u0001b\u001Bc";
        figure.Save(scratch["odd.svg"]);
        Assert.Contains("a b c", scratch.SvgTexts("odd.svg"));
    }

    [Fact]
    public void A_pdf_has_the_width_asked_for_embedded_fonts_and_a_lossless_image()
    {
        Figure figure = FigureOf(Noise(41, 29));
        figure.Title = "Жρ";
        figure.Save(scratch["noise.pdf"], new FigureStyle { WidthInMillimetres = 85 });

        string pdf = File.ReadAllText(scratch["noise.pdf"], Encoding.Latin1);
        Assert.Equal(85 / 25.4 * 72, double.Parse(Regex.Match(pdf, @"/MediaBox \[0 0 ([\d.]+)").Groups[1].Value, CultureInfo.InvariantCulture), 0.3);
        Assert.Contains("/FontFile", pdf, StringComparison.Ordinal);
        Assert.DoesNotContain("/DCTDecode", pdf, StringComparison.Ordinal);
        Assert.DoesNotContain("/Interpolate true", pdf, StringComparison.Ordinal);

        // The table that lets a reader copy the text maps glyphs to U+0416 and U+03C1.
        string streams = string.Concat(Regex.Matches(pdf, "stream\n(x.*?)\nendstream", RegexOptions.Singleline).Select(match => Inflated(match.Groups[1].Value)));
        Assert.All(["<0416>", "<03C1>"], code => Assert.Contains(code, streams, StringComparison.Ordinal));
    }

    [Fact]
    public void A_png_has_the_width_and_resolution_asked_for()
    {
        FigureOf(Noise(64, 64)).Save(scratch["column.png"], new FigureStyle { WidthInMillimetres = 85, Dpi = 600 });
        byte[] png = File.ReadAllBytes(scratch["column.png"]);
        Assert.Equal(2008, SKBitmap.DecodeBounds(png).Width);
        Assert.Equal(23622, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)));
    }

    [Fact]
    public void A_greyscale_figure_has_no_colour()
    {
        Panel panel = FigureOf(Noise(9, 9)).Panels[0].Under([new Line([new(0, 0), new(1, 1)], Palette.Series(1)) { Label = "line" }]);
        new Figure(panel).Save(scratch["grey.png"], new FigureStyle { Greyscale = true, Dpi = 60 });
        using SKBitmap picture = SKBitmap.Decode(scratch["grey.png"]);
        Assert.DoesNotContain(picture.Pixels, pixel => pixel.Red != pixel.Green || pixel.Green != pixel.Blue);
    }

    [Fact]
    public void The_bands_of_a_png_join_into_one_stream_with_the_right_checksum()
    {
        const int Width = 1501, Height = 1200;
        using var file = new MemoryStream();
        PngEncoder.Write(file, (Width, Height), 300, (top, pixels) => pixels.Fill(0xFF000000 | (uint)(top * 7919)), CancellationToken.None);
        byte[] png = file.ToArray();
        var data = new StringBuilder();
        for (int at = 8, length; at < png.Length; at += length + 12)
        {
            length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(at));
            data.Append(png.AsSpan(at + 4).StartsWith("IDAT"u8) ? Encoding.Latin1.GetString(png, at + 8, length) : "");
        }

        Assert.Equal(((3 * Width) + 1) * Height, Inflated(data.ToString()).Length);
    }

    [Fact]
    public void A_figure_that_fails_leaves_an_older_file_as_it_was()
    {
        string path = scratch.Write("old.png", "older");
        Assert.ThrowsAny<OperationCanceledException>(() => FigureOf(Noise(9, 9)).Save(path, new FigureStyle(), new CancellationToken(canceled: true)));
        Assert.Equal("older", File.ReadAllText(path));
        Assert.Equal(["old.png"], scratch.Names);
    }

    private static string Inflated(string bytes)
    {
        using var reader = new StreamReader(new ZLibStream(new MemoryStream(Encoding.Latin1.GetBytes(bytes)), CompressionMode.Decompress), Encoding.Latin1, false);
        return reader.ReadToEnd();
    }

    private static LabelRaster Noise(int width, int height)
    {
        var random = new Random(width);
        ushort[] cells = [.. Enumerable.Range(0, width * height).Select(_ => (ushort)random.Next(Inks.Length))];
        return new LabelRaster(new Extent(0, 1, 0, 1), width, height, cells, [.. Inks.Select(ink => new Region(null, ink))]);
    }

    private static Figure FigureOf(Raster raster) => new(new Panel(new PanelAxis("x"), new PanelAxis("y"), [raster]));

    private static void AssertShows(LabelRaster raster, SKBitmap picture, bool exactly)
    {
        SKColor[] colours = [.. Inks.Select(ink => new SKColor(ink.Colour.R, ink.Colour.G, ink.Colour.B))], pixels = picture.Pixels;
        int first = Array.FindIndex(pixels, colours.Contains), last = Array.FindLastIndex(pixels, colours.Contains), stride = picture.Width;
        int width = (last % stride) - (first % stride) + 1, height = (last / stride) - (first / stride) + 1;
        Assert.Equal((0, 0), (width % raster.Width, height % raster.Height));
        Assert.True(!exactly || (width, height) == (raster.Width, raster.Height));
        int across = width / raster.Width, down = height / raster.Height, wrong = 0;
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                wrong += pixels[first + (y * stride) + x] == colours[raster.Cells[((raster.Height - 1 - (y / down)) * raster.Width) + (x / across)]] ? 0 : 1;
            }
        }

        Assert.Equal(0, wrong);
    }
}
