namespace GpuDynamics.Figures.Layout;

/// <summary>Turns the layers of one panel into marks.</summary>
/// <param name="sheet">The page.</param>
/// <param name="cased">Whether lines and markers lie over filled regions and need a white edge.</param>
internal sealed class LayerPainter(Sheet sheet, bool cased)
{
    private TagPlacer? tags;

    /// <summary>Layers give their sizes as they would be beside text of 10 points.</summary>
    private double Unit => sheet.Em / 10;

    public static void Paint(Sheet sheet, Panel panel, Viewport view)
    {
        var painter = new LayerPainter(sheet, panel.Layers.Any(layer => layer is LabelRaster or ValueRaster { Label: not null }));
        sheet.Clip(view.Box, () =>
        {
            foreach (Layer layer in panel.Layers)
            {
                painter.Paint(layer, panel, view);
            }
        });
    }

    public void Stroke(Line line, IReadOnlyList<Spot[]> pieces)
    {
        double width = line.Width * Unit, beat = Math.Max(width, 0.8 * Unit);
        double[] dashes = line.Dash switch
        {
            Dash.Dashed => [4 * beat, 2.5 * beat],
            Dash.Dotted => [beat, 1.5 * beat],
            Dash.DashDotted => [5 * beat, 1.5 * beat, beat, 1.5 * beat],
            _ => [],
        };
        Rgb colour = line.Ink.Shown(sheet.Greyscale);
        if (cased && line.IsCased)
        {
            sheet.Marks.AddRange(pieces.Select(piece => new Stroke(piece, EdgeOf(colour), width + (1.1 * Unit), [])));
        }

        sheet.Marks.AddRange(pieces.Select(piece => new Stroke(piece, colour, width, dashes)));
    }

    public void Stamp(Markers markers, Spot[] centres)
    {
        double size = markers.Size * Unit;
        Rgb colour = markers.Ink.Shown(sheet.Greyscale);
        if (cased)
        {
            Stamp(markers.Shape, centres, size + (Math.Min(1.4, 0.6 * markers.Size) * Unit), EdgeOf(colour));
        }

        Stamp(markers.Shape, centres, size, colour);
        if (markers.Open)
        {
            Stamp(markers.Shape, centres, Math.Max(0.5 * size, size - (1.8 * Unit)), Rgb.White);
        }
    }

    private static Rgb EdgeOf(Rgb colour) => colour.Luma > 215 ? Rgb.Black : Rgb.White;

    /// <summary>The unbroken pieces of a line, without the points that lie too near the one before to show.</summary>
    private static List<Spot[]> Pieces(Line line, Viewport view)
    {
        const double Unseen = 0.05;
        var pieces = new List<Spot[]>();
        var piece = new List<Spot>();
        foreach (Point point in line.Points.Append(Point.Gap))
        {
            Spot spot = view.Place(point);
            if (!point.IsFinite)
            {
                pieces.AddRange(piece.Count > 1 ? [[.. piece]] : []);
                piece.Clear();
            }
            else if (piece.Count == 0 || Math.Abs(spot.X - piece[^1].X) + Math.Abs(spot.Y - piece[^1].Y) > Unseen)
            {
                piece.Add(spot);
            }
        }

        return pieces;
    }

    private void Paint(Layer layer, Panel panel, Viewport view)
    {
        switch (layer)
        {
            case Raster raster:
                Show(raster, panel, view);
                break;
            case Line line:
                Stroke(line, Pieces(line, view));
                break;
            case Band band:
                Fill(band, view);
                break;
            case Markers markers:
                double grain = Math.Min(0.5, markers.Size / 3) * Unit;
                Stamp(markers, [.. markers.Points.Select(view.Place).Where(view.Box.Grown(markers.Size * Unit).Contains)
                    .DistinctBy(spot => ((long)(spot.X / grain) * 1_000_003) + (long)(spot.Y / grain))]);
                break;
            case Note { IsBeside: true } tag when view.Box.Grown(Unit).Contains(view.Place(tag.At)):
                Name(tag.Text, view.Place(tag.At), tags ??= new TagPlacer(panel, view));
                break;
            case Note note when view.Box.Grown(Unit).Contains(view.Place(note.At)):
                Write(note.Text, view.Place(note.At), view.Box);
                break;
        }
    }

    private void Fill(Band band, Viewport view)
    {
        const double Paleness = 0.75;
        Rgb tint = band.Ink.Shown(sheet.Greyscale).Towards(Rgb.White, Paleness);
        for (int start = 0, end; start < band.Low.Count; start = end + 1)
        {
            end = start;
            while (end < band.Low.Count && band.Low[end].IsFinite && band.High[end].IsFinite)
            {
                end++;
            }

            Point[] outline = [.. band.Low.Take(start..end), .. band.High.Take(start..end).Reverse()];
            sheet.Marks.AddRange(end - start > 1 ? [new Polygon(Array.ConvertAll(outline, view.Place), tint)] : []);
        }
    }

    private void Show(Raster raster, Panel panel, Viewport view)
    {
        Extent whole = raster.Extent, open = view.Extent;
        var shown = new Extent(
            Math.Max(whole.Left, open.Left), Math.Min(whole.Right, open.Right), Math.Max(whole.Bottom, open.Bottom), Math.Min(whole.Top, open.Top));
        double left = view.X(shown.Left), top = view.Y(shown.Top);
        Box box = sheet.Snap(new Box(left, top, view.X(shown.Right) - left, view.Y(shown.Bottom) - top));
        if (box.Width <= 0 || box.Height <= 0)
        {
            return;
        }

        sheet.Show(raster, box, shown);
        if (raster is LabelRaster labels && labels.Regions.Any(region => region.Mark is not null))
        {
            RegionMarks.Write(sheet, labels, new Viewport(shown, box), panel.Layers);
        }
    }

    private void Write(string text, Spot at, Box within)
    {
        double size = sheet.Small, halfWidth = (sheet.Measure(text, size) / 2) + (0.2 * size), halfHeight = 0.62 * size;
        double x = Math.Max(within.Left + halfWidth, Math.Min(at.X, within.Right - halfWidth));
        double y = Math.Max(within.Top + halfHeight, Math.Min(at.Y, within.Bottom - halfHeight));
        sheet.Fill(new Box(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight), Rgb.White);
        sheet.Write(text, new Spot(x, y + (Sheet.HalfCapital * size)), size, 0.5);
    }

    private void Name(string text, Spot point, TagPlacer placer)
    {
        double size = 0.9 * sheet.Small;
        (Box box, bool isFar) = placer.Place(point, sheet.Measure(text, size) + (0.2 * size), size);
        if (isFar)
        {
            var corner = new Spot(Math.Clamp(point.X, box.Left, box.Right), Math.Clamp(point.Y, box.Top, box.Bottom));
            sheet.Marks.Add(new Stroke([point, corner], Rgb.Black, 0.4 * Unit, []));
        }

        if (cased)
        {
            sheet.Fill(box, Rgb.White);
        }

        sheet.Write(text, new Spot(box.Left + (box.Width / 2), box.Top + (box.Height / 2) + (Sheet.HalfCapital * size)), size, 0.5);
    }

    private void Stamp(MarkerShape shape, Spot[] centres, double size, Rgb colour)
    {
        if (shape == MarkerShape.Circle)
        {
            sheet.Marks.Add(new Discs(centres, colour, size));
            return;
        }

        // Regular polygons, with radii at which they look as large as the disc.
        (int corners, double turn, double radius) = shape switch
        {
            MarkerShape.Square => (4, 0.5, 0.64 * size),
            MarkerShape.Diamond => (4, 0, 0.64 * size),
            _ => (3, 0, 0.72 * size),
        };
        double[] angles = [.. Enumerable.Range(0, corners).Select(corner => 2 * Math.PI * (corner + turn) / corners)];
        sheet.Marks.AddRange(centres.Select(centre => new Polygon(
            [.. angles.Select(angle => new Spot(centre.X + (radius * Math.Sin(angle)), centre.Y - (radius * Math.Cos(angle))))], colour)));
    }
}
