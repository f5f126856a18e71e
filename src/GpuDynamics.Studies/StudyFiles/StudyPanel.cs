using System.Text.Json;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>One panel of a study, in one repetition, with its overlays. Making it checks it; nothing is computed until it is drawn.</summary>
internal sealed class StudyPanel
{
    private readonly Computation computation;
    private readonly Framing framing;
    private readonly Pen pen;
    private readonly Entry? parts;
    private readonly string? title;
    private readonly List<Overlay> overlays = [];
    private readonly List<Func<Panel, Panel>> sketches = [];

    /// <param name="section">The panel; the study itself where that has no panels.</param>
    /// <param name="overlaid">The panel's overlays.</param>
    /// <param name="title">Its title, if it has one.</param>
    /// <param name="computation">Its command.</param>
    /// <param name="context">The study.</param>
    public StudyPanel(Section section, IEnumerable<Section> overlaid, Entry? title, Computation computation, StudyContext context)
    {
        this.computation = computation;
        this.title = section.Words(title) ?? (computation.Describe(section.Repeated) is { Length: > 0 } repeated ? repeated : null);
        (framing, pen, parts) = (Framing.Read(section, computation.Model), Pen.Read(section, key => section.Find(key)), Parts.Check(section.Find(Keys.Part)));
        foreach (Section overlay in overlaid)
        {
            if (Sketch.Read(overlay, computation) is { } sketch)
            {
                sketches.Add(sketch);
            }
            else
            {
                overlays.Add(new Overlay(overlay, computation, context));
            }
        }

        pen = pen with { Label = pen.Label ?? overlays.Select(overlay => overlay.HostLabel).OfType<string>().FirstOrDefault() };
    }

    public string CommandName => computation.Command.Name;

    /// <summary>Computes the panel and its overlays, and adds their own files to <paramref name="files"/>.</summary>
    public DrawnPanel Draw(List<(string Path, Action<Stream> Write)> files)
    {
        Computed own = computation.Run(files);
        Panel[] panels = [.. Parts.Pick(own.Figure, parts).Select(panel => framing.Limit(panel with { Layers = pen.Apply(panel.Layers) }))];
        Computed[] laid = [.. overlays.Select(overlay => overlay.Lay(panels, files))];
        panels = Array.ConvertAll(panels, panel => framing.Rename(sketches.Aggregate(panel, (under, sketch) => sketch(under))));
        if ((title ?? own.Figure.Title) is { } heading)
        {
            panels[0] = panels[0] with { Title = heading };
        }

        var figure = new Figure(panels)
        {
            Columns = own.Figure.Columns,
            Legends = own.Figure.Legends,
            Caption = JoinedCaptions.WithOverlays(own.Figure.Caption ?? "", laid.Select(overlay => overlay.Figure.Caption ?? "")),
        };
        return new DrawnPanel(figure, own.Paths, json =>
        {
            json.WriteString(Keys.Title, panels[0].Title);
            own.Json(json);
            json.WriteList(Keys.Legend, panels.SelectMany(panel => panel.Layers).SelectMany(LabelsOf).OfType<string>().Distinct(), json.WriteStringValue);
            json.WriteObjects("overlays", laid, overlay => overlay.Json(json));
        });
    }

    private static IEnumerable<string?> LabelsOf(Layer layer) =>
        layer is LabelRaster raster ? raster.Regions.OrderBy(region => region.Rank).Select(region => region.Label) : [layer.Label];
}

/// <summary>A panel as a figure of its own, the files that it alone writes, and what writes its JSON keys.</summary>
internal sealed record DrawnPanel(Figure Figure, IReadOnlyList<string> Paths, Action<Utf8JsonWriter> Json);
