namespace GpuDynamics.Figures.Layout;

/// <summary>The regions, lines and markers of some panels, each listed once, in as many columns as they need.</summary>
internal sealed class Legend
{
    private const int LongestLabel = 60;

    private readonly Sheet sheet;
    private readonly Entry[] entries;
    private readonly double[] widths;

    public Legend(Sheet sheet, IReadOnlyList<Panel> panels)
    {
        Layer[] layers = [.. panels.Count > 1 ? Unambiguous(panels) : panels.SelectMany(panel => panel.Layers)];
        this.sheet = sheet;
        entries = [.. RegionEntries(layers, sheet.LegendEntries), .. LineEntries(layers)];
        double keyWidth = entries.Any(entry => entry.Samples.Any(sample => sample is Line)) ? 2.2 : 1.15;
        KeyWidth = sheet.Snap(keyWidth * sheet.Small);
        widths = [.. entries.Select(entry => KeyWidth + (0.45 * sheet.Small) + sheet.Measure(entry.Label, sheet.Small))];
    }

    public bool IsEmpty => entries.Length == 0;

    private double KeyWidth { get; }

    private double RowHeight => 1.4 * sheet.Small;

    private double Gap => 1.1 * sheet.Small;

    /// <summary>The rows of the narrowest arrangement that is no higher than <paramref name="height"/>.</summary>
    public int RowsWithin(double height)
    {
        int columns = (int)Math.Ceiling(entries.Length / Math.Max(1, Math.Floor(height / RowHeight)));
        return columns == 0 ? 1 : (entries.Length + columns - 1) / columns;
    }

    /// <summary>The rows of the lowest arrangement that is no wider than <paramref name="width"/>.</summary>
    public int RowsAcross(double width) =>
        Enumerable.Range(1, entries.Length).FirstOrDefault(rows => Width(rows) <= width, entries.Length);

    public double Width(int rows) => widths.Chunk(rows).Sum(column => column.Max() + Gap) - Gap;

    public double Height(int rows) => rows * RowHeight;

    public void Draw(Spot corner, int rows)
    {
        double left = corner.X;
        for (int first = 0; first < entries.Length; first += rows)
        {
            int count = Math.Min(rows, entries.Length - first);
            for (int row = 0; row < count; row++)
            {
                Draw(entries[first + row], new Spot(left, corner.Y + (row * RowHeight) + (0.5 * sheet.Small)));
            }

            left += widths.Skip(first).Take(count).Max() + Gap;
        }
    }

    /// <summary>The layers of all panels. Where one look stands for different things in different panels, each label names its panels.</summary>
    private static IEnumerable<Layer> Unambiguous(IReadOnlyList<Panel> panels)
    {
        static IEnumerable<(object Look, string? Label)> KeysOf(Layer layer) => layer switch
        {
            LabelRaster raster => raster.Regions.Select(region => ((object)region.Ink, region.Label)),
            Line line => [((line.Ink, line.Dash), line.Label)],
            Markers markers => [((markers.Ink, markers.Shape, markers.Open), markers.Label)],
            _ => [],
        };

        var uses = panels.SelectMany(panel => panel.Layers.SelectMany(KeysOf).Where(key => key.Label is not null).Select(key => (key.Look, key.Label, panel.Letter)))
            .ToLookup(use => use.Look);
        string? Placed(object look, string? label) => label is null || uses[look].All(use => use.Label == label || use.Letter is null)
            ? label
            : $"{label} ({string.Join(", ", uses[look].Where(use => use.Label == label).Select(use => use.Letter).Distinct())})";

        return panels.SelectMany(panel => panel.Layers).Select(layer => layer switch
        {
            LabelRaster raster => raster with { Regions = [.. raster.Regions.Select(region => region with { Label = Placed(region.Ink, region.Label) })] },
            Line or Markers => layer with { Label = Placed(KeysOf(layer).Single().Look, layer.Label) },
            _ => layer,
        });
    }

    private static List<Entry> RegionEntries(Layer[] layers, int most)
    {
        // Queries over tuples would be compiled at every start of the program; those over classes come ready.
        Region[] regions = [.. layers
            .SelectMany(layer => layer switch { LabelRaster raster => raster.Regions, ValueRaster { Blank: { } blank } => [blank], _ => [] })
            .Where(region => region.Label is not null)
            .GroupBy(region => new Region(region.Label, region.Ink), (_, alike) => alike.Aggregate((sum, region) => sum with { Share = sum.Share + region.Share }))];
        HashSet<Region> largest = [.. regions.OrderByDescending(region => region.AlwaysListed).ThenByDescending(region => region.Share).Take(most)];
        List<Region> listed = [.. regions.Where(largest.Contains).OrderBy(region => region.Rank)];
        List<Entry> entries = listed.ConvertAll(region => new Entry(Shortened(region.Label!), region.Ink, []));
        if (regions.Length > most)
        {
            entries.Insert(listed.FindLastIndex(region => !region.AlwaysListed) + 1, new Entry($"+{regions.Length - most} rarer", null, []));
        }

        return entries;
    }

    /// <summary>A line and markers of one label and ink make one entry that shows both.</summary>
    private static IEnumerable<Entry> LineEntries(Layer[] layers) => layers
        .Where(layer => layer is (Line or Markers) and { Label: not null })
        .GroupBy(layer => (layer.Label, layer is Line line ? line.Ink : ((Markers)layer).Ink))
        .Select(group => new Entry(Shortened(group.Key.Label!), null, [.. group.DistinctBy(layer => layer.GetType())]));

    private static string Shortened(string label) => label.Length <= LongestLabel ? label : label[..(LongestLabel - 1)] + "…";

    private void Draw(Entry entry, Spot middle)
    {
        double size = sheet.Small;
        if (entry.Fill is { } ink)
        {
            Box key = sheet.Snap(new Box(middle.X, middle.Y - (0.5 * size), KeyWidth, size));
            if (sheet.Greyscale && ink.Hatch != Hatch.None)
            {
                var whole = new Extent(0, 1, 0, 1);
                sheet.Show(new LabelRaster(whole, 1, 1, [0], [new Region(null, ink)]), key, whole);
            }
            else
            {
                sheet.Fill(key, ink.Shown(sheet.Greyscale));
            }

            sheet.Frame(key, Rgb.Grey(0x60));
        }

        foreach (Layer sample in entry.Samples)
        {
            if (sample is Line line)
            {
                new LayerPainter(sheet, line.Ink.Colour == Rgb.White).Stroke(line, [[middle, middle with { X = middle.X + KeyWidth }]]);
            }
            else if (sample is Markers markers)
            {
                new LayerPainter(sheet, markers.Ink.Colour == Rgb.White)
                    .Stamp(markers with { Size = Math.Max(markers.Size, 3) }, [middle with { X = middle.X + (KeyWidth / 2) }]);
            }
        }

        double indent = entry.Fill is null && entry.Samples.Length == 0 ? 0 : KeyWidth + (0.45 * size);
        sheet.Write(entry.Label, new Spot(middle.X + indent, middle.Y + (Sheet.HalfCapital * size)), size);
    }

    private sealed record Entry(string Label, Ink? Fill, Layer[] Samples);
}
