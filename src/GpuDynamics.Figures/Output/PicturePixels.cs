using System.Runtime.CompilerServices;
using GpuDynamics.Figures.Layout;

namespace GpuDynamics.Figures.Output;

/// <summary>The pixels of a <see cref="Picture"/> at a given size, row by row, as bytes R, G, B, A. A pixel shows the cell under its centre, unless a <see cref="ShadingBlender"/> is needed.</summary>
internal sealed class PicturePixels
{
    private readonly Raster raster;
    private readonly CellGrid grid;
    private readonly uint[] fills, lines;
    private readonly Hatch[] hatches;
    private readonly int pitch;
    private readonly ShadingBlender? blender;

    public PicturePixels(Picture picture, int width, int height)
    {
        (raster, Width, Height) = (picture.Raster, width, height);
        grid = new CellGrid(raster, picture.Shown, width, height);
        bool greyscale = picture.HatchPitch is not null;
        IReadOnlyList<Ink?> inks = raster.Inks;
        (fills, lines, hatches) = (new uint[inks.Count], new uint[inks.Count], new Hatch[inks.Count]);
        for (int i = 0; i < inks.Count; i++)
        {
            if (inks[i] is { } ink)
            {
                Rgb fill = ink.Shown(greyscale);
                (fills[i], lines[i], hatches[i]) = (Pack(fill), Pack(fill.Towards(fill.Contrast, 0.7)), ink.Hatch);
            }
        }

        pitch = greyscale ? Math.Max(4, (int)Math.Round(picture.HatchPitch!.Value * width / picture.Box.Width)) : 0;
        blender = ShadingBlender.IsNeeded(raster, picture.Shown, width, height) ? new ShadingBlender(raster, picture.Shown, fills, height) : null;
    }

    public int Width { get; }

    public int Height { get; }

    public bool IsOpaque => !fills.AsSpan().Contains(0u);

    /// <summary>
    /// The size for a vector file. Each cell is a block of pixels, at least 400 to the inch, because some viewers blur an
    /// image that they enlarge whatever the file asks.
    /// </summary>
    public static PicturePixels ForEmbedding(Picture picture)
    {
        static int Pixels(double points, double cells)
        {
            int whole = Math.Max(1, (int)Math.Round(cells));
            return whole * (int)Math.Ceiling(points * 400 / 72 / whole);
        }

        Extent shown = picture.Shown, whole = picture.Raster.Extent;
        return new PicturePixels(
            picture,
            Pixels(picture.Box.Width, picture.Raster.Width * (shown.Right - shown.Left) / (whole.Right - whole.Left)),
            Pixels(picture.Box.Height, picture.Raster.Height * (shown.Top - shown.Bottom) / (whole.Top - whole.Bottom)));
    }

    /// <summary>Fills <paramref name="pixels"/> with whole rows, from row <paramref name="top"/> down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int top, Span<uint> pixels)
    {
        ushort[] inks = new ushort[Width];
        for (int y = top, read = -1; !pixels.IsEmpty; y++, pixels = pixels[Width..])
        {
            if (blender is not null)
            {
                blender.Read(y, pixels[..Width]);
                continue;
            }

            if (grid.RowAt(y) != read)
            {
                raster.ReadRow(read = grid.RowAt(y), grid.Columns, inks);
            }

            for (int x = 0; x < inks.Length; x++)
            {
                pixels[x] = fills[inks[x]];
            }

            if (pitch > 0)
            {
                AddHatching(y, inks, pixels);
            }
        }
    }

    private static uint Pack(Rgb colour) => 0xFF000000 | ((uint)colour.B << 16) | ((uint)colour.G << 8) | colour.R;

    private void AddHatching(int y, ushort[] inks, Span<uint> pixels)
    {
        int thin = Math.Max(1, pitch / 8), slanted = Math.Max(1, pitch / 5), dot = Math.Max(1, pitch / 4), v = (y + (pitch / 3)) % pitch;
        Span<Hatch> inked = new Hatch[pitch];
        for (int u = 0; u < pitch; u++)
        {
            inked[u] = (v < thin ? Hatch.Horizontal : 0) | (u < thin ? Hatch.Vertical : 0)
                | ((u + v) % pitch < slanted ? Hatch.Rising : 0) | ((u + pitch - v) % pitch < slanted ? Hatch.Falling : 0)
                | ((uint)(u - (pitch / 2)) < dot && (uint)(v - (pitch / 4)) < dot ? Hatch.Dots : 0);
        }

        for (int x = 0, u = pitch / 3; x < inks.Length; x++, u = u + 1 == pitch ? 0 : u + 1)
        {
            if ((hatches[inks[x]] & inked[u]) != 0)
            {
                pixels[x] = lines[inks[x]];
            }
        }
    }
}
