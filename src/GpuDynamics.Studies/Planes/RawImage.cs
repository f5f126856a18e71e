using GpuDynamics.Figures;
using GpuDynamics.Figures.Layout;
using GpuDynamics.Figures.Output;
using GpuDynamics.Planes;

namespace GpuDynamics.Studies;

/// <summary>Writes a result of any size as a bare PNG with one pixel per cell, its highest row at the top.</summary>
internal static class RawImage
{
    /// <summary>The pixels that one thread holds. Where a row of tiles has more, its tiles are read again for each strip.</summary>
    private const int PixelsPerStrip = 1 << 21;

    /// <param name="result">The cells.</param>
    /// <param name="paint">Paints a small window of them.</param>
    /// <param name="stream">Where the file goes.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public static void Write(PlaneResult result, Func<PlaneResult, Raster> paint, Stream stream, CancellationToken cancellationToken)
    {
        using var strips = new ThreadLocal<Strip>(() => new Strip(result, paint));
        result.Scheduler.Run(result.Window.Cells, () =>
        {
            PngEncoder.Write(stream, (result.Window.Width, result.Window.Height), dpi: null, (top, pixels) => strips.Value!.Read(top, pixels), cancellationToken);
            return stream;
        }, cancellationToken);
    }

    /// <summary>The rows that a thread painted last. The encoder asks for bands that are much lower than a tile.</summary>
    private sealed class Strip(PlaneResult result, Func<PlaneResult, Raster> paint)
    {
        private Window area;
        private uint[] pixels = [], piece = [];

        public void Read(int top, Span<uint> band)
        {
            int width = result.Window.Width;
            for (int row = result.Window.Height - 1 - top; !band.IsEmpty; row--, band = band[width..])
            {
                if (row < area.Row || row >= area.EndRow)
                {
                    PaintDownFrom(row);
                }

                pixels.AsSpan(area.IndexOf(0, row), width).CopyTo(band);
            }
        }

        private void PaintDownFrom(int row)
        {
            int width = result.Window.Width, inTile = ((result.Window.Row + row) % result.TileSide) + 1;
            int rows = Math.Min(Math.Min(inTile, row + 1), Math.Max(1, PixelsPerStrip / width));
            area = new Window(0, row + 1 - rows, width, rows);
            pixels = pixels.Length < area.Cells ? new uint[area.Cells] : pixels;
            PlaneResult strip = result.Crop(area);
            foreach (Tile tile in strip.Tiles)
            {
                Raster raster = paint(strip.Crop(tile.Area));
                piece = piece.Length < tile.Cells ? new uint[tile.Cells] : piece;
                var picture = new Picture(new Box(0, 0, tile.Width, rows), raster, raster.Extent, HatchPitch: null);
                new PicturePixels(picture, tile.Width, rows).Read(0, piece.AsSpan(0, tile.Cells));
                for (int y = 0; y < rows; y++)
                {
                    piece.AsSpan(y * tile.Width, tile.Width).CopyTo(pixels.AsSpan(((rows - 1 - y) * width) + tile.Column));
                }
            }
        }
    }
}
