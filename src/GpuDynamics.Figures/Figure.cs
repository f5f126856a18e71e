using GpuDynamics.Figures.Layout;
using GpuDynamics.Figures.Output;
using GpuDynamics.Figures.Text;
using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics.Figures;

/// <summary>Where the legends of a figure's panels go.</summary>
public enum Legends
{
    /// <summary>Each panel has its own.</summary>
    Each,

    /// <summary>One below all panels serves them all.</summary>
    Shared,

    /// <summary>There is none.</summary>
    None,
}

/// <summary>A picture of one or several panels, ready to be saved as PNG, SVG or PDF.</summary>
public sealed class Figure
{
    /// <summary>The most cells along a side that get a pixel each. A larger plane is reduced to this size first.</summary>
    internal const int MostCells = 4096;

    internal Figure(params IReadOnlyList<Panel> panels) => Panels = panels;

    internal Figure(Scheduler scheduler, params IReadOnlyList<Panel> panels) => Panels = [.. panels.Select(panel => panel with { Scheduler = scheduler })];

    /// <summary>The line above the panels, if any.</summary>
    public string? Title { get; set; }

    /// <summary>The small print below the panels, if any. It starts out as the model and its settings.</summary>
    public string? Caption { get; set; }

    /// <summary>The panels, row by row.</summary>
    internal IReadOnlyList<Panel> Panels { get; }

    internal int Columns { get; init; } = 1;

    internal Legends Legends { get; init; }

    /// <summary>Sets figures side by side as the lettered panels of one. Their captions are joined, and what they share is said once.</summary>
    /// <param name="figures">The parts, row by row.</param>
    /// <param name="columns">The number of panels in a row.</param>
    /// <param name="legends">Where the legends go.</param>
    /// <exception cref="InputException">There is no figure or no column.</exception>
    public static Figure Combine(IEnumerable<Figure> figures, int columns, Legends legends)
    {
        Figure[] parts = [.. figures];
        if (parts.Length == 0 || columns < 1)
        {
            throw new InputException("A combined figure needs at least one figure and one column.");
        }

        var panels = new List<Panel>();
        var captions = new List<(string, string)>();
        foreach (Figure part in parts)
        {
            string letter = Panel.LetterOf(panels.Count);
            panels.AddRange([.. part.Panels.Select((panel, i) =>
                panel with { Letter = Panel.LetterOf(panels.Count + i), Title = panel.Title ?? (i == 0 ? part.Title : null) })]);
            captions.Add((part.Panels.Count > 1 ? $"{letter}–{panels[^1].Letter}" : letter, part.Caption ?? ""));
        }

        return new Figure(panels) { Columns = columns, Legends = legends, Caption = JoinedCaptions.OfPanels(captions) };
    }

    /// <summary>Writes the figure. The file appears whole or not at all.</summary>
    /// <param name="path">The file; its extension, <c>.png</c>, <c>.svg</c> or <c>.pdf</c>, picks the format.</param>
    /// <param name="style">Size, resolution and colouring; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the writing and leaves no file.</param>
    /// <exception cref="InputException">The format is unknown, the file cannot be written, or no installed font has the text.</exception>
    public void Save(string path, FigureStyle? style = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        OutputFile.CheckWritable(path);
        OutputFile.Write(path, Writer(path, style ?? new FigureStyle(), cancellationToken));
    }

    /// <summary>Refuses text that the installed fonts cannot set.</summary>
    internal static void CheckFonts(string text) => FontSet.Installed.Width($"{text} Aa1 β₁ρ −×10⁻⁹·…", 1);

    /// <summary>
    /// Draws the figure in the format that the path's extension names, and returns what writes it out. Skia cannot be
    /// stopped midway, so it is done before any file is open: a process that is ended meanwhile leaves nothing behind.
    /// </summary>
    internal Action<Stream> Writer(string path, FigureStyle style, CancellationToken cancellationToken)
    {
        Action<Drawing, Stream, CancellationToken> write = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => PngOutput.Write,
            ".SVG" => SvgOutput.Write,
            ".PDF" => PdfOutput.Write,
            _ => throw new InputException($"Cannot tell the format of '{path}'. A figure is saved as .png, .svg or .pdf."),
        };
        return (Panels[0].Scheduler ?? Scheduler.Current).Run<Action<Stream>>(0, () =>
        {
            var encoded = new MemoryStream();
            write(FigureLayout.Arrange(this, style, FontSet.Installed), encoded, cancellationToken);
            return encoded.WriteTo;
        }, cancellationToken);
    }
}
