using System.Buffers;
using System.Globalization;
using GpuDynamics.Figures.Layout;
using SkiaSharp;

namespace GpuDynamics.Figures.Output;

/// <summary>Draws a figure as a PNG file, in bands, so that memory does not grow with its size.</summary>
internal static class PngOutput
{
    /// <summary>The most pixels along a side of a figure.</summary>
    public const int MostPixels = 32767;

    public static void Write(Drawing drawing, Stream stream, CancellationToken cancellationToken)
    {
        CheckSize(drawing.Width * drawing.Scale, drawing.Height * drawing.Scale);
        int width = (int)Math.Round(drawing.Width * drawing.Scale), height = (int)Math.Round(drawing.Height * drawing.Scale);
        PngEncoder.Write(stream, (width, height), 72 * drawing.Scale, (top, pixels) => Paint(drawing, top, width, pixels), cancellationToken);
    }

    /// <summary>Writes a raster alone, with one pixel per cell and its highest row at the top.</summary>
    public static void WriteBare(Raster raster, Stream stream, CancellationToken cancellationToken)
    {
        var picture = new Picture(new Box(0, 0, raster.Width, raster.Height), raster, raster.Extent, HatchPitch: null);
        Write(new PicturePixels(picture, raster.Width, raster.Height), stream, cancellationToken);
    }

    public static void Write(PicturePixels pixels, Stream stream, CancellationToken cancellationToken) =>
        PngEncoder.Write(stream, (pixels.Width, pixels.Height), dpi: null, pixels.Read, cancellationToken);

    public static void CheckSize(double width, double height)
    {
        if (Math.Max(width, height) > MostPixels)
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"The picture would have {Math.Max(width, height):0} pixels along a side, and the most is {MostPixels}. Give it a lower resolution."));
        }
    }

    private static unsafe void Paint(Drawing drawing, int top, int width, Span<uint> pixels)
    {
        int rows = pixels.Length / width;
        pixels.Fill(uint.MaxValue);
        fixed (uint* first = pixels)
        {
            using SKSurface surface = SKSurface.Create(InfoOf(width, rows), (nint)first);
            SKCanvas canvas = surface.Canvas;
            canvas.Translate(0, -top);
            canvas.Scale((float)drawing.Scale);
            new SkiaPainter(canvas, drawing.Fonts, picture => Paint(canvas, picture, drawing.Scale, top, rows)).Draw(drawing.Marks);
        }
    }

    /// <summary>Copies the rows of a picture that fall in a band, pixel for pixel.</summary>
    private static unsafe void Paint(SKCanvas canvas, Picture picture, double scale, int bandTop, int bandRows)
    {
        int Pixels(double points) => (int)Math.Round(points * scale);
        int top = Pixels(picture.Box.Top), width = Pixels(picture.Box.Width), height = Pixels(picture.Box.Height);
        int from = Math.Max(top, bandTop), rows = Math.Min(top + height, bandTop + bandRows) - from;
        if (rows <= 0 || width <= 0)
        {
            return;
        }

        uint[] pixels = ArrayPool<uint>.Shared.Rent(width * rows);
        var source = new PicturePixels(picture, width, height);
        source.Read(from - top, pixels.AsSpan(0, width * rows));
        fixed (uint* first = pixels)
        {
            // Skia copies an opaque image, and blends any other.
            using SKImage image = SKImage.FromPixels(InfoOf(width, rows).WithAlphaType(source.IsOpaque ? SKAlphaType.Opaque : SKAlphaType.Premul), (nint)first);
            canvas.Save();
            canvas.ResetMatrix();
            canvas.DrawImage(image, Pixels(picture.Box.Left), from - bandTop);
            canvas.Restore();
        }

        ArrayPool<uint>.Shared.Return(pixels);
    }

    internal static SKImageInfo InfoOf(int width, int height) => new(width, height, SKColorType.Rgba8888, SKAlphaType.Premul);
}
