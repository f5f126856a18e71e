using System.Globalization;
using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>The text of a model file or of one expression, which can point at a mistake in itself.</summary>
/// <param name="Origin">The file's path, or what the expression is for.</param>
/// <param name="Text">The text, with LF line ends.</param>
/// <param name="IsFile">Whether messages give a line number.</param>
internal sealed record SourceText(string Origin, string Text, bool IsFile)
{
    // Characters shown on each side of a mistake in a long line.
    private const int Context = 70;

    /// <summary>For a translation, what the user wrote. Errors point there.</summary>
    public Original? Original { get; init; }

    public static SourceText OfExpression(string origin, string text) => new(origin, TextFile.Normalize(text), IsFile: false);

    public int LineOf(int offset) => Original is null ? LinesBefore(offset) + 1 : Original.Source.LineOf(Original.Offsets[LinesBefore(offset)]);

    public ModelException Error(int offset, string cause)
    {
        if (Original is not null)
        {
            return Original.Source.Error(Original.Offsets[LinesBefore(offset)], cause);
        }

        int start = Text.AsSpan(0, offset).LastIndexOf('\n') + 1;
        int end = Text.IndexOf('\n', offset) is >= 0 and int newline ? newline : Text.Length;
        int line = LineOf(offset);
        int column = Text[start..offset].EnumerateRunes().Count() + 1;

        string before = Printable.Line(offset - start > Context ? "…" + Text[(offset - Context)..offset] : Text[start..offset]);
        string after = Printable.Line(end - offset > Context ? Text[offset..(offset + Context)] + "…" : Text[offset..end]);
        string indent = new(' ', new StringInfo(before).LengthInTextElements);
        string place = IsFile ? $"{Printable.Line(Origin)}:{line}:{column}" : $"In {Origin}";
        return new ModelException($"{place}: {cause}\n    {before}{after}\n    {indent}^", line, column);
    }

    /// <summary>A stretch of the text on one line, without its comments.</summary>
    public string Excerpt(int start, int end) =>
        string.Join(' ', Text[start..end].Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0));

    private int LinesBefore(int offset) => Text.AsSpan(0, offset).Count('\n');
}

/// <summary>The file that a model was translated from.</summary>
/// <param name="Source">That file.</param>
/// <param name="Offsets">For each line of the translation, where its statement starts there.</param>
/// <param name="Warnings">What the translation has to say of it.</param>
internal sealed record Original(SourceText Source, int[] Offsets, IReadOnlyList<string> Warnings);
