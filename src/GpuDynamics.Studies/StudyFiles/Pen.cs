using System.Globalization;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>How a panel or an overlay wants its lines and markers named and drawn. What is null stays as the command has it.</summary>
internal sealed record Pen(string? Label, Ink? Ink, Dash? Dash, double? Width, MarkerShape? Shape)
{
    private const int NoMarker = 4;

    private static readonly string[] ColourNames = ["blue", "red", "green", "pink", "orange", "sky", "black", "grey", "white"];

    /// <summary>The ink of broken lines and open markers, which show what is unstable, where it is not that of the rest.</summary>
    public Ink? SecondInk { get; init; }

    /// <summary>The label of broken lines and open markers. With it, the pen's two labels take the place of the command's.</summary>
    public string? SecondLabel { get; init; }

    /// <summary>Whether lines go without their markers. Where markers are all there is, they stay.</summary>
    public bool Unmarked { get; init; }

    /// <param name="section">The panel or overlay.</param>
    /// <param name="find">Where its keys are looked for.</param>
    public static Pen Read(Section section, Func<string, Entry?> find) => new(
        section.Words(find(Keys.Label)?.Each is [{ } label, ..] ? label : null),
        find(Keys.Colour)?.Each is [{ } colour, ..] ? InkOf(colour) : null,
        (Dash?)find(Keys.Dash)?.AsChoice("solid", "dashed", "dotted", "dash-dotted"),
        find(Keys.LineWidth)?.AsReal(0.1, 10),
        MarkerOf(find) is int shape and not NoMarker ? (MarkerShape)shape : null)
    {
        SecondLabel = section.Words(SecondOf(find(Keys.Label), "label")),
        Unmarked = MarkerOf(find) == NoMarker,
        SecondInk = SecondOf(find(Keys.Colour), "colour") is { } second ? InkOf(second) : null,
    };

    /// <summary>The ink of a line or of markers, unless they are a mere guide or an annotation.</summary>
    public static Ink? InkOf(Layer layer) =>
        layer switch { Line line => line.Ink, Markers markers => markers.Ink, _ => (Ink?)null } is { } ink
        && ink != Palette.Guide && !layer.IsAnnotation ? ink : null;

    /// <summary>The layers in this pen. Where they have several labels, the pen's follows each; an empty one takes them out of the legend.</summary>
    public IReadOnlyList<Layer> Apply(IReadOnlyList<Layer> layers)
    {
        // A pen with a label takes over the legend, without which marks that have no names beside them could not be read.
        bool dropsMarks = (Label is not null || Unmarked) && !layers.Any(layer => layer is Note { IsBeside: true });
        layers = [.. layers.Where(layer => !(dropsMarks && layer is Markers { IsAnnotation: true }))];
        if (Unmarked && layers.Any(layer => layer is Line && InkOf(layer) is not null))
        {
            layers = [.. layers.Where(layer => layer is not Markers || InkOf(layer) is null)];
        }

        int labels = layers.Where(layer => InkOf(layer) is not null).Select(layer => layer.Label).OfType<string>().Distinct().Count();
        Ink? topmost = layers.Select(InkOf).LastOrDefault(ink => ink is not null);
        string? LabelOf(Layer layer) => (Label, labels) switch
        {
            _ when SecondLabel is not null => (IsBroken(layer) ? SecondLabel : Label) is { Length: > 0 } label ? label : null,
            (null, _) => layer.Label,
            ("", _) => null,
            (_, 0) => InkOf(layer) == topmost ? Label : null,
            _ => layer.Label is null ? null : labels == 1 ? Label : $"{layer.Label}, {Label}",
        };

        return [.. layers.Select(layer => layer switch
        {
            _ when InkOf(layer) is null => layer,
            Line line => line with { Label = LabelOf(line), Ink = (IsBroken(line) ? SecondInk : null) ?? Ink ?? line.Ink, Dash = Dash ?? line.Dash, Width = Width ?? line.Width },
            Band band => band with { Ink = Ink ?? band.Ink },
            Markers markers => markers with { Label = LabelOf(markers), Ink = (IsBroken(markers) ? SecondInk : null) ?? Ink ?? markers.Ink, Shape = Shape ?? markers.Shape },
            _ => layer,
        })];
    }

    private static bool IsBroken(Layer layer) => layer is Line { Dash: not Figures.Dash.Solid } or Markers { Open: true };

    private static Entry? SecondOf(Entry? entry, string what) => entry switch
    {
        { Items: [_, { } second] } => second,
        { Items: not [_] and not null } => throw entry.Invalid($"must be one {what}, or two: for what is solid and for what is broken or open."),
        _ => null,
    };

    private static int? MarkerOf(Func<string, Entry?> find) => find(Keys.Marker)?.AsChoice("circle", "square", "triangle", "diamond", "none");

    private static Ink InkOf(Entry entry) =>
        entry.AsText() is ['#', .. { Length: 6 } digits] && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int hex)
            ? Figures.Ink.Of(hex)
            : entry.AsChoice([.. ColourNames, "#RRGGBB"]) switch
            {
                < 6 and int series => Palette.Series(series),
                6 => Figures.Ink.Black,
                7 => Figures.Ink.Of(0x808080),
                _ => Figures.Ink.White,
            };
}
