using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>A further command whose lines are laid over a panel: stability boundaries, branches of cycles, another series.</summary>
internal sealed class Overlay
{
    private readonly Section section;
    private readonly Computation host, computation;
    private readonly Pen pen;
    private readonly Entry? parts;

    public Overlay(Section section, Computation host, StudyContext context)
    {
        (this.section, this.host) = (section, host);
        computation = new Computation(section, context, command => command is PlaneCommand
            ? throw section.Table.Error($"'{command.Name}' fills a whole plane, so it would hide the panel. Give the overlay a command that draws lines, or a curve.")
            : []);
        if (host.Axes.Count > 0 && computation.Axes.Except(host.Axes).FirstOrDefault() is { } foreign)
        {
            throw section.Table.Error($"The overlay runs along '{foreign}', which is not an axis of its panel.");
        }

        (pen, parts) = (Pen.Read(section, key => section.Own(key)), Parts.Check(section.Own(Keys.Part)));
    }

    /// <summary>What tells the panel's own lines from these, where one command draws both.</summary>
    public string? HostLabel => computation.Command == host.Command ? Difference(host, computation) : null;

    /// <summary>Computes the overlay and lays it over those of <paramref name="panels"/> that have its axes.</summary>
    public Computed Lay(Panel[] panels, List<(string Path, Action<Stream> Write)> files)
    {
        Computed computed = computation.Run(files);
        IReadOnlyList<Panel> own = Parts.Pick(computed.Figure, parts);
        Panel?[] matches = Superposition.Match(panels, own, planes: host.Axes.Count == 2);
        if (matches.All(match => match is null))
        {
            throw section.Table.Error(
                $"The overlay shows {own[0].Y.Label} over {own[0].X.Label}, and its panel shows {panels[0].Y.Label} over {panels[0].X.Label}.");
        }

        for (int i = 0; i < panels.Length; i++)
        {
            if (matches[i] is { } match)
            {
                Pen chosen = pen with { Label = pen.Label ?? UsualLabel() };
                Panel apart = Superposition.Apart(panels[i], match);
                panels[i] = Superposition.Join(panels[i], apart with { Layers = chosen.Apply(apart.Layers) });
            }
        }

        return computed;
    }

    private static string? Difference(Computation one, Computation other) =>
        one.Model.Name != other.Model.Name ? one.Model.Name : one.Contrast(other) is { Length: > 0 } values ? values : null;

    private string? UsualLabel() => computation.Describe(section.OwnRepeated) is { Length: > 0 } repeated ? repeated : Difference(computation, host);
}

/// <summary>The key that picks some of the panels of a command that draws several.</summary>
internal static class Parts
{
    public static Entry? Check(Entry? parts) =>
        parts is null || parts.Each.Select(part => part.AsInteger(1, Section.Most)).ToArray().Length > 0 ? parts : throw parts.Invalid("must not be empty.");

    /// <summary>The chosen panels. One that left its horizontal label to the lowest of a stack gets it back, as it may now stand alone.</summary>
    public static IReadOnlyList<Panel> Pick(Figure figure, Entry? parts) =>
    [
        .. (parts?.Each.Select(part => figure.Panels[part.AsInteger(1, figure.Panels.Count) - 1]) ?? figure.Panels)
            .Select(panel => panel.X.Label.Length > 0 ? panel : panel with { X = panel.X with { Label = figure.Panels[^1].X.Label } }),
    ];
}
