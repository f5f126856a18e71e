using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>Lays the panels of one command over those of another that have the same axes.</summary>
internal static class Superposition
{
    /// <summary>
    /// For each host the overlay that belongs on it, turned if its axes are the other way round; null where none does.
    /// If none has both axes in common, series over one horizontal axis may share a panel, unless the hosts are planes.
    /// </summary>
    public static Panel?[] Match(IReadOnlyList<Panel> hosts, IReadOnlyList<Panel> overlays, bool planes)
    {
        Panel?[] exact = [.. hosts.Select(host => overlays.Concat(overlays.Where(IsDrawn).Select(Turned))
            .FirstOrDefault(overlay => Same(host.X, overlay.X) && Same(host.Y, overlay.Y)))];
        return planes || exact.Any(overlay => overlay is not null) ? exact
            : [.. hosts.Select((host, i) => IsDrawn(host) ? overlays.Skip(i).Concat(overlays).FirstOrDefault(overlay => IsDrawn(overlay) && Same(host.X, overlay.X)) : null)];
    }

    /// <summary>The overlay with other colours in place of those that the host has.</summary>
    public static Panel Apart(Panel host, Panel overlay)
    {
        Ink[] taken = [.. InksOf(host)];
        Ink[] free = [.. Enumerable.Range(0, Palette.SeriesCount).Select(Palette.Series).Concat(Enumerable.Range(0, Section.Most).Select(Palette.Category))
            .Except(taken).Except(InksOf(overlay))];
        Dictionary<Ink, Ink> instead = InksOf(overlay).Intersect(taken).Zip(free).ToDictionary();
        return overlay with
        {
            Layers = [.. overlay.Layers.Select(layer => layer switch
            {
                Line line => line with { Ink = instead.GetValueOrDefault(line.Ink, line.Ink) },
                Markers markers => markers with { Ink = instead.GetValueOrDefault(markers.Ink, markers.Ink) },
                Band band => band with { Ink = instead.GetValueOrDefault(band.Ink, band.Ink) },
                _ => layer,
            })],
        };
    }

    /// <summary>The host under the overlay. A vertical axis that was fitted makes room for both, and one that now shows two things names both.</summary>
    public static Panel Join(Panel host, Panel overlay)
    {
        if (host.Y is { IsFitted: true, Low: double low, High: double high })
        {
            host = host with { Y = host.Y with { Low = Math.Min(low, overlay.Y.Low ?? low), High = Math.Max(high, overlay.Y.High ?? high) } };
        }

        if (Same(host.Y, overlay.Y))
        {
            return host.Under(overlay.Layers);
        }

        string both = string.Join(", ", host.Y.Label.Split(", ").Union(overlay.Y.Label.Split(", ")).Where(name => name.Length > 0));
        return host with { Y = host.Y with { Label = both }, Layers = [.. Named(host), .. Named(overlay)] };
    }

    private static IEnumerable<Layer> Named(Panel panel) => panel.Layers.Any(layer => layer.Label is not null)
        ? panel.Layers
        : new Pen(panel.Y.Label, null, null, null, null).Apply(panel.Layers);

    private static IEnumerable<Ink> InksOf(Panel panel) => panel.Layers.Select(Pen.InkOf).OfType<Ink>().Distinct();

    private static bool IsDrawn(Panel panel) => !panel.Layers.OfType<Raster>().Any();

    /// <summary>A state and its initial value lie along the same axis.</summary>
    private static bool Same(PanelAxis one, PanelAxis other) =>
        one.Label.Replace("(0)", "", StringComparison.Ordinal) == other.Label.Replace("(0)", "", StringComparison.Ordinal);

    private static Panel Turned(Panel panel)
    {
        static Point Turn(Point point) => new(point.Y, point.X);
        return new Panel(panel.Y, panel.X, [.. panel.Layers.Select(layer => layer switch
        {
            Line line => line with { Points = [.. line.Points.Select(Turn)] },
            Markers markers => markers with { Points = [.. markers.Points.Select(Turn)] },
            Band band => band with { Low = [.. band.Low.Select(Turn)], High = [.. band.High.Select(Turn)] },
            Note note => note with { At = Turn(note.At) },
            _ => layer,
        })]);
    }
}
