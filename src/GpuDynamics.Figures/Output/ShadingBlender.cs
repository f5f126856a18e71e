using System.Numerics;

namespace GpuDynamics.Figures.Output;

/// <summary>
/// Makes each pixel the mean of the cells that it covers, weighted by area. A shading with more cells than pixels needs
/// this: the cell under a pixel's centre would miss most of a thin line.
/// </summary>
/// <param name="raster">The shading.</param>
/// <param name="shown">The part of it that fills the pixels.</param>
/// <param name="fills">The colour of each of its inks, with premultiplied alpha.</param>
/// <param name="height">The number of rows of pixels.</param>
internal sealed class ShadingBlender(Raster raster, Extent shown, uint[] fills, int height)
{
    private readonly int[] columns = [.. Enumerable.Range(0, raster.Width)];

    /// <summary>Whether a raster is a shading that has more cells than pixels along either side.</summary>
    public static bool IsNeeded(Raster raster, Extent shown, int width, int height) => raster is ValueRaster { IsShading: true }
        && (raster.Width * (shown.Right - shown.Left) / (raster.Extent.Right - raster.Extent.Left) > width + 0.5
            || raster.Height * (shown.Top - shown.Bottom) / (raster.Extent.Top - raster.Extent.Bottom) > height + 0.5);

    /// <summary>Fills one row of pixels; they count from the top.</summary>
    public void Read(int y, Span<uint> pixels)
    {
        Extent whole = raster.Extent;
        ushort[] inks = new ushort[raster.Width];
        var means = new Vector4[raster.Width];
        foreach ((int row, float weight) in Covered(height - 1 - y, height, (shown.Bottom, shown.Top), (whole.Bottom, whole.Top), raster.Height))
        {
            raster.ReadRow(row, columns, inks);
            for (int i = 0; i < inks.Length; i++)
            {
                uint fill = fills[inks[i]];
                means[i] += weight * new Vector4((byte)fill, (byte)(fill >> 8), (byte)(fill >> 16), fill >> 24);
            }
        }

        for (int x = 0; x < pixels.Length; x++)
        {
            Vector4 mean = new(0.5f);
            foreach ((int column, float weight) in Covered(x, pixels.Length, (shown.Left, shown.Right), (whole.Left, whole.Right), raster.Width))
            {
                mean += weight * means[column];
            }

            pixels[x] = (uint)mean.X | ((uint)mean.Y << 8) | ((uint)mean.Z << 16) | ((uint)mean.W << 24);
        }
    }

    /// <summary>The cells under one pixel along an axis, each with the part of the pixel that it takes.</summary>
    private static IEnumerable<(int Cell, float Weight)> Covered(int pixel, int pixels, (double Low, double High) view, (double Low, double High) whole, int cells)
    {
        double Edge(int edge) => (view.Low - whole.Low + ((view.High - view.Low) * edge / pixels)) / (whole.High - whole.Low) * cells;
        double from = Edge(pixel), to = Edge(pixel + 1);
        for (int cell = Math.Max(0, (int)from); cell < Math.Min(to, cells); cell++)
        {
            yield return (cell, (float)((Math.Min(to, cell + 1) - Math.Max(from, cell)) / (to - from)));
        }
    }
}
