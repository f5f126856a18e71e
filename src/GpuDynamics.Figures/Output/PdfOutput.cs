using System.Runtime.InteropServices;
using GpuDynamics.Figures.Layout;
using SkiaSharp;

namespace GpuDynamics.Figures.Output;

/// <summary>Draws a figure as one page of PDF, with its fonts embedded and its rasters stored without loss.</summary>
internal static class PdfOutput
{
    public static void Write(Drawing drawing, Stream stream, CancellationToken cancellationToken)
    {
        // A quality above 100 asks for lossless images. Skia rounds the page to whole dots of RasterDpi.
        var metadata = new SKDocumentPdfMetadata(rasterDpi: 720, encodingQuality: 101) { Title = drawing.Title, Creator = "GpuDynamics" };

        // Skia writes to memory: a failure of the file must not be thrown through native code.
        using var memory = new SKDynamicMemoryWStream();
        using (SKDocument document = SKDocument.CreatePdf(memory, metadata))
        {
            SKCanvas canvas = document.BeginPage((float)drawing.Width, (float)drawing.Height);
            new SkiaPainter(canvas, drawing.Fonts, picture => Embed(canvas, picture, cancellationToken)).Draw(drawing.Marks);
            document.EndPage();
            document.Close();
        }

        using SKData data = memory.DetachAsData();
        stream.Write(data.AsSpan());
    }

    private static void Embed(SKCanvas canvas, Picture picture, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        PicturePixels pixels = PicturePixels.ForEmbedding(picture);
        using var bitmap = new SKBitmap(PngOutput.InfoOf(pixels.Width, pixels.Height));
        pixels.Read(0, MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan()));
        bitmap.SetImmutable();
        using SKImage image = SKImage.FromBitmap(bitmap);
        canvas.DrawImage(image, SkiaPainter.RectOf(picture.Box), new SKSamplingOptions(SKFilterMode.Nearest));
    }
}
