namespace GpuDynamics.Figures.Layout;

/// <summary>
/// Writes a region's mark, such as its period, in each of its connected patches that has room for it, at the place
/// farthest from the patch's edge and from what is drawn over it. It works on a coarse grid of samples.
/// </summary>
internal sealed class RegionMarks
{
    private const int Samples = 200;

    /// <summary>The chamfer distances of Borgefors (1986) to the next sample along an axis and along a diagonal.</summary>
    private const int Straight = 3, Diagonal = 4;

    private readonly int width, height;
    private readonly ushort[] regions;
    private readonly int[] clearance;

    private RegionMarks(LabelRaster raster, Viewport view)
    {
        (width, height) = (Samples, Math.Clamp((int)(Samples * view.Box.Height / view.Box.Width), 3, 4 * Samples));
        (regions, clearance) = (new ushort[width * height], new int[width * height]);
        var grid = new CellGrid(raster, view.Extent, width, height);
        for (int y = 0; y < height; y++)
        {
            raster.ReadRow(grid.RowAt(y), grid.Columns, regions.AsSpan(y * width, width));
        }

        for (int y = 1; y < height - 1; y++)
        {
            for (int i = (y * width) + 1; i < ((y + 1) * width) - 1; i++)
            {
                ushort own = regions[i];
                bool inside = regions[i - 1] == own && regions[i + 1] == own && regions[i - width] == own && regions[i + width] == own;
                clearance[i] = inside ? int.MaxValue / 2 : 0;
            }
        }
    }

    public static void Write(Sheet sheet, LabelRaster raster, Viewport view, IEnumerable<Layer> overlays)
    {
        var marks = new RegionMarks(raster, view);
        marks.Avoid(overlays, view, sheet);
        marks.Spread();
        double pitch = view.Box.Width / marks.width;
        var written = new List<int>();
        foreach (int sample in marks.Centres().OrderByDescending(sample => marks.clearance[sample]))
        {
            Region region = raster.Regions[marks.regions[sample]];
            var at = new Spot(
                view.Box.Left + (((sample % marks.width) + 0.5) * pitch),
                view.Box.Top + (((sample / marks.width) + 0.5) * view.Box.Height / marks.height));
            if (!written.Exists(other => marks.Repeats(other, sample)) && TryWrite(sheet, region, at, (((double)marks.clearance[sample] / Straight) + 0.5) * pitch))
            {
                written.Add(sample);
            }
        }
    }

    private static bool TryWrite(Sheet sheet, Region region, Spot at, double radius)
    {
        if (region.Mark is not { } mark)
        {
            return false;
        }

        double halfWidth = sheet.Measure(mark, 1) / 2;
        double size = Math.Min(1.1 * sheet.Em, radius / (double.Hypot(halfWidth, Sheet.HalfCapital) + 0.12));
        if (size < 0.7 * sheet.Em)
        {
            return false;
        }

        Rgb ground = region.Ink.Shown(sheet.Greyscale);
        if (sheet.Greyscale && region.Ink.Hatch != Hatch.None)
        {
            sheet.Fill(new Box(at.X - (halfWidth * size), at.Y - (0.42 * size), 2 * halfWidth * size, 0.84 * size).Grown(0.12 * size), ground);
        }

        sheet.Write(mark, at with { Y = at.Y + (Sheet.HalfCapital * size) }, size, 0.5, ground.Contrast);
        return true;
    }

    /// <summary>A region that is shot through with others, as chaos is, falls into many patches. One mark serves those near it.</summary>
    private bool Repeats(int one, int other) =>
        regions[one] == regions[other] && double.Hypot((one % width) - (other % width), (one / width) - (other / width)) < 0.3 * Samples;

    private void Avoid(IEnumerable<Layer> overlays, Viewport view, Sheet sheet)
    {
        var grid = new Viewport(view.Extent, new Box(0, 0, width, height));
        foreach (Layer layer in overlays)
        {
            if (layer is Note note)
            {
                Spot at = grid.Place(note.At);
                double perPoint = width / view.Box.Width, across = (sheet.Measure(note.Text, sheet.Small) + sheet.Small) / 2 * perPoint;
                foreach (double y in (double[])[at.Y - (0.6 * sheet.Small * perPoint), at.Y, at.Y + (0.6 * sheet.Small * perPoint)])
                {
                    Avoid(new Spot(at.X - across, y), new Spot(at.X + across, y));
                }
            }

            IReadOnlyList<Point> points = layer switch { Line line => line.Points, Markers markers => markers.Points, _ => [] };
            for (int i = 0; i < points.Count; i++)
            {
                Avoid(grid.Place(points[i]), grid.Place(points[layer is Line && i > 0 ? i - 1 : i]));
            }
        }
    }

    private void Avoid(Spot from, Spot to)
    {
        double steps = Math.Ceiling(Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y)) + 1;
        for (int step = 0; step < steps; step++)
        {
            double x = double.Lerp(from.X, to.X, step / steps), y = double.Lerp(from.Y, to.Y, step / steps);
            if (x >= 0 && x < width && y >= 0 && y < height)
            {
                clearance[((int)y * width) + (int)x] = 0;
            }
        }
    }

    /// <summary>Gives each sample its distance from the nearest that has no clearance, in a pass down and a pass up.</summary>
    private void Spread()
    {
        foreach (int way in (int[])[1, -1])
        {
            for (int i = way > 0 ? 0 : clearance.Length - 1; i >= 0 && i < clearance.Length; i += way)
            {
                if (clearance[i] > 0)
                {
                    int before = i - (way * width);
                    clearance[i] = Math.Min(clearance[i], Math.Min(
                        Math.Min(clearance[i - way], clearance[before]) + Straight,
                        Math.Min(clearance[before - 1], clearance[before + 1]) + Diagonal));
                }
            }
        }
    }

    /// <summary>The clearest sample of each patch; of several equally clear, the middle one.</summary>
    private List<int> Centres()
    {
        var centres = new List<int>();
        var seen = new bool[clearance.Length];
        var waiting = new Stack<int>();
        var clearest = new List<int>();
        for (int start = 0; start < clearance.Length; start++)
        {
            if (seen[start] || clearance[start] == 0)
            {
                continue;
            }

            clearest.Clear();
            for (waiting.Push(start); waiting.TryPop(out int sample);)
            {
                if (seen[sample] || clearance[sample] == 0)
                {
                    continue;
                }

                seen[sample] = true;
                Consider(sample, clearest);
                waiting.Push(sample - 1);
                waiting.Push(sample + 1);
                waiting.Push(sample - width);
                waiting.Push(sample + width);
            }

            clearest.Sort();
            centres.Add(clearest[clearest.Count / 2]);
        }

        return centres;
    }

    private void Consider(int sample, List<int> clearest)
    {
        if (clearest.Count > 0 && clearance[sample] > clearance[clearest[0]])
        {
            clearest.Clear();
        }

        if (clearest.Count == 0 || clearance[sample] == clearance[clearest[0]])
        {
            clearest.Add(sample);
        }
    }
}
