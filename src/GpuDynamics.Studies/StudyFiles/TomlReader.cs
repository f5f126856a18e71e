using System.Globalization;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>Turns the text of a TOML file into entries that remember their lines.</summary>
internal sealed class TomlReader(SourceText source)
{
    /// <summary>The deepest nesting of lists and tables, and the most parts of a dotted key.</summary>
    private const int Deepest = 16;

    /// <summary>A noncharacter that takes the place of <see cref="TextFile.Undecodable"/>, which the parser refuses even in a comment.</summary>
    private const char StandIn = '\uFDD0';

    /// <summary>The tables that only the heading of a table within them has named so far. Each may still get a heading of its own.</summary>
    private readonly HashSet<Entry> implied = [];

    /// <exception cref="InputException">The file cannot be read or is not TOML.</exception>
    public static Entry Read(string path) => Parse(new SourceText(path, TextFile.Read(path, "study"), IsFile: true));

    /// <exception cref="InputException">The text is not TOML.</exception>
    public static Entry Parse(SourceText source) => new TomlReader(source).Read();

    /// <summary>What is probably behind a syntax error, judging by its line.</summary>
    private static string Advice(string line) =>
        line.Any("“”„«»‘".Contains) ? " Write straight quotes (\")."
        : line.Contains('\\', StringComparison.Ordinal) ? " Write a path with / between its folders."
        : line.Contains(TextFile.Undecodable, StringComparison.Ordinal) ? " Save the study as UTF-8."
        : line.AsSpan().ContainsAny("\u00A0\u202F\u2009") ? " The line has a no-break or thin space; write an ordinary one."
        : line.StartsWith("```", StringComparison.Ordinal) ? " Remove the lines of ``` around the study."
        : line.AsSpan().ContainsAny("−–") ? " Write a minus sign as - or put the value in quotes."
        : line.Zip(line.Skip(1), line.Skip(2)).Any(three => three is ( >= '0' and <= '9', ',', >= '0' and <= '9')) ? " Write a decimal point, not a comma, and no separator of thousands."
        : line.Split('=', 2) is [string key, _] && !System.Text.Ascii.IsValid(key) ? " Put a name that is not in Latin letters in quotes."
        : " Text and expressions need quotes, and a fraction needs its leading 0.";

    private Entry Read()
    {
        DocumentSyntax document = Syntax();
        var root = new Entry(source, 0, "") { Members = [] };
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            (Entry parent, string key) = Descend(root, table.Name!, isHeading: true);
            var fresh = new Entry(source, table.Name!.Span.Offset, key) { Members = [] };
            if (table is TableArraySyntax)
            {
                parent.Members!.TryAdd(key, new Entry(source, table.Name.Span.Offset, key) { Items = [] });
                (parent.Members[key].Items ?? throw Twice(fresh)).Add(fresh);
            }
            else if (!parent.Members!.TryAdd(key, fresh))
            {
                fresh = implied.Remove(parent.Members[key]) ? parent.Members[key] : throw Twice(fresh);
            }

            Fill(fresh, table.Items);
        }

        return root;
    }

    private static string NameOf(BareKeyOrStringValueSyntax key) => (key is BareKeySyntax bare ? bare.Key?.Text : ((StringValueSyntax)key).Value) ?? "";

    private static InputException Twice(Entry entry) =>
        entry.Invalid($"is given twice.{(entry is { Members: not null, Key: Keys.Panel or Keys.Overlay } ? " Head each with double brackets: [[panel]], [[panel.overlay]]." : "")}");

    // Keys that are given twice are found here rather than by the parser's validation, whose messages give no advice.
    private DocumentSyntax Syntax()
    {
        DocumentSyntax document;
        try
        {
            // Without a last line end, a backslash at the end of the file crashes the parser.
            string text = source.Text.Replace(TextFile.Undecodable, StandIn) + "\n";
            document = SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = Deepest }, source.Origin, validate: false);
        }
        catch (TomlException error)
        {
            throw Malformed(error.Span?.Offset ?? 0, error.Diagnostics.FirstOrDefault()?.Message ?? error.Message);
        }

        return document.Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error).MinBy(message => message.Span.Offset) is { } first
            ? throw Malformed(first.Span.Offset, first.Message)
            : document;
    }

    private ModelException Malformed(int offset, string cause)
    {
        offset = Math.Clamp(offset, 0, source.Text.Length);
        if (cause.Contains(nameof(TomlSerializerOptions.MaxDepth), StringComparison.Ordinal))
        {
            return source.Error(offset, $"Lists and tables may be nested {Deepest} deep at most.");
        }

        string line = source.Text.Split('\n')[source.LineOf(offset) - 1].Split(" #")[0];
        string brief = Printable.Line(cause.Length > 160 ? cause[..160] + "…" : cause).TrimEnd('.', ' ');
        return source.Error(offset, $"This is not valid TOML: {brief}.{Advice(line)}");
    }

    private void Fill(Entry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            (Entry parent, string key) = Descend(table, pair.Key!, isHeading: false);
            Entry entry = EntryOf(key, pair.Key!.Span.Offset, pair.Value);
            if (!parent.Members!.TryAdd(key, entry))
            {
                throw Twice(entry);
            }
        }
    }

    /// <summary>The table that holds the last part of a dotted key, and that part. A list of tables stands for its latest.</summary>
    private (Entry Table, string Key) Descend(Entry table, KeySyntax dotted, bool isHeading)
    {
        if (dotted.DotKeys.ChildrenCount > Deepest)
        {
            throw source.Error(dotted.Span.Offset, $"A key may have {Deepest} parts at most.");
        }

        string key = NameOf(dotted.Key!);
        foreach (DottedKeyItemSyntax part in dotted.DotKeys)
        {
            var fresh = new Entry(source, dotted.Span.Offset, key) { Members = [] };
            if (table.Members!.TryAdd(key, fresh) && isHeading)
            {
                implied.Add(fresh);
            }

            table = table.Members[key].Each is [.., { Members: not null } latest] ? latest : throw Twice(fresh);
            key = NameOf(part.Key!);
        }

        return (table, key);
    }

    private Entry EntryOf(string key, int offset, ValueSyntax? value)
    {
        switch (value)
        {
            case InlineTableSyntax inline:
                var table = new Entry(source, offset, key) { Members = [] };
                Fill(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            case ArraySyntax list:
                return new Entry(source, offset, key) { Items = [.. list.Items.Select(item => EntryOf(key, item.Value?.Span.Offset ?? offset, item.Value))] };
            case BooleanValueSyntax truth:
                return new Entry(source, offset, key) { Truth = truth.Value };
            default:
                return new Entry(source, offset, key)
                {
                    Text = value switch
                    {
                        StringValueSyntax text => (text.Value ?? "").Replace(StandIn, TextFile.Undecodable),
                        IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
                        FloatValueSyntax real => real.Value.ToString(CultureInfo.InvariantCulture),
                        _ => throw source.Error(offset, $"{Printable.Quoted(key)} cannot be a date or a time. Put text in quotes."),
                    },
                    Grouped = value is FloatValueSyntax { Token.Text: { } typed } && DigitGroups.AreIn(typed) ? typed : null,
                };
        }
    }
}
