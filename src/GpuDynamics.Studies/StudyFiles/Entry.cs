using System.Globalization;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>A key of a study and its value, which knows its place in the file. Exactly one of the kinds of value is set.</summary>
internal sealed class Entry(SourceText source, int offset, string key)
{
    public SourceText Source => source;

    /// <summary>Its key; the items of a list bear that of the list.</summary>
    public string Key => key;

    public int Line => source.LineOf(offset);

    /// <summary>A string, or a number as the command line would spell it.</summary>
    public string? Text { get; init; }

    /// <summary>A real number as it was typed, if its point may have been meant to set the thousands apart: 10.000.</summary>
    public string? Grouped { get; init; }

    public bool? Truth { get; init; }

    public List<Entry>? Items { get; init; }

    public OrderedDictionary<string, Entry>? Members { get; init; }

    /// <summary>Whether something has read it. One that nothing reads is a mistake.</summary>
    public bool IsUsed { get; set; }

    /// <summary>Why it was passed over, where it was.</summary>
    public string? Objection { get; set; }

    /// <summary>The items of a list, or else this one value.</summary>
    public IReadOnlyList<Entry> Each => Items ?? [this];

    /// <summary>A value that stands at this entry's place under another key.</summary>
    public Entry With(string otherKey, string text) => new(source, offset, otherKey) { Text = text };

    public InputException Error(string cause) => source.Error(offset, cause);

    /// <summary>An error whose message is the key and then <paramref name="complaint"/>.</summary>
    public InputException Invalid(string complaint) => Error($"{Printable.Quoted(key)} {complaint}");

    /// <summary>Runs something that depends on this entry, and puts its place before any complaint.</summary>
    public T Blame<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw Explain(error);
        }
    }

    /// <summary>The same complaint at this place. One that shows a line of its own is not given a second.</summary>
    public InputException Explain(InputException error) => error.Message.Contains('\n', StringComparison.Ordinal)
        ? new InputException($"{Printable.Line(source.Origin)}:{Line}: {error.Message}", error)
        : Error(error.Message);

    public string AsText() => Text switch
    {
        null => throw Invalid($"must be one number or text{(Items is null ? "" : "; 'repeat' makes a panel for each value of a list")}."),
        _ when Text.Contains(TextFile.Undecodable, StringComparison.Ordinal) => throw Invalid("has characters that are not UTF-8. Save the study as UTF-8."),
        _ => Text,
    };

    public bool AsFlag() => Truth ?? throw Invalid("must be true or false, without quotes.");

    public double AsReal(double least, double most) =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? value
            : throw Invalid(string.Create(CultureInfo.InvariantCulture, $"must be a number from {least} to {most}."));

    public int AsInteger(int least, int most) =>
        int.TryParse(Grouped ?? Text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw Invalid($"must be a whole number from {least} to {most}.");

    /// <summary>The place of its text among a few words.</summary>
    public int AsChoice(params string[] choices) =>
        Array.FindIndex(choices, choice => choice.Equals(AsText(), StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? index
            : throw Invalid($"must be {string.Join(", ", choices[..^1])} or {choices[^1]}, not {Printable.Quoted(AsText())}.{NearestName.Suggestion(AsText(), choices)}");

    public IReadOnlyList<Entry> AsTable(string example) => [.. (Members ?? throw Invalid($"must be a table, as in {example}.")).Values];
}
