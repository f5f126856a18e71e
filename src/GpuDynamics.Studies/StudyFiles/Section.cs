using GpuDynamics.Text;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>
/// The study, a panel or an overlay, in one of its repetitions. A key that it lacks comes from the section around it:
/// an overlay's from its panel, and a panel's from the study.
/// </summary>
internal sealed class Section
{
    /// <summary>The most repetitions of a section, and the most panels of a study and overlays of a panel.</summary>
    public const int Most = 100;

    private readonly Section? parent;
    private readonly IReadOnlyList<Entry> repetition;
    private readonly IReadOnlyList<Entry> assignments;

    private Section(Entry table, Section? parent, IReadOnlyList<Entry> repetition, IReadOnlyList<Entry> assignments) =>
        (Table, this.parent, this.repetition, this.assignments) = (table, parent, repetition, assignments);

    public Entry Table { get; }

    /// <summary>The entries that must be read by something.</summary>
    public IEnumerable<Entry> Entries => [.. Table.Members!.Values, .. repetition, .. assignments];

    /// <summary>The values of this repetition and of those around it, the outermost first.</summary>
    public IEnumerable<Entry> Repeated => [.. parent?.Repeated ?? [], .. repetition];

    /// <summary>The values of this repetition alone.</summary>
    public IReadOnlyList<Entry> OwnRepeated => repetition;

    /// <summary>One section for each repetition that a table asks for.</summary>
    public static IReadOnlyList<Section> Expand(Entry table, Section? parent, IReadOnlyList<string> keys)
    {
        Keys.CheckKnown(table, keys);
        IReadOnlyList<Entry> assignments = AssignmentsIn(Mark(table.Members!.GetValueOrDefault(Shared.Set.Name)));
        return [.. Repetitions(Mark(table.Members!.GetValueOrDefault(Keys.Repeat))).Select(values => new Section(table, parent, values, assignments))];
    }

    /// <summary>The sections of the tables under a key, such as the panels.</summary>
    public static IReadOnlyList<Section> ExpandAll(IEnumerable<Entry> tables, Section parent, IReadOnlyList<string> keys)
    {
        var sections = new List<Section>();
        foreach (Entry table in tables)
        {
            sections.AddRange(Expand(table, parent, keys));
            if (sections.Count > Most)
            {
                throw table.Error($"This makes more than {Most} {table.Key}s, which is the limit.");
            }
        }

        return sections;
    }

    /// <summary>The declared spelling of a name that can be set in the model; or null, and why not.</summary>
    public static string? NameIn(Model model, string name, out string? objection)
    {
        try
        {
            objection = null;
            return model.NameToSet(name);
        }
        catch (InputException refusal)
        {
            objection = refusal.Message;
            return null;
        }
    }

    /// <summary>The entry of this very section. A repeated value takes the place of a key, unless <paramref name="model"/> has that name.</summary>
    public Entry? Own(string key, Model? model = null)
    {
        Entry? written = Mark(Table.Members!.GetValueOrDefault(key));
        Entry? repeated = repetition.FirstOrDefault(entry => entry.Key == key);
        return repeated is null || (model is not null && NameIn(model, key, out _) is not null) ? written : Mark(repeated);
    }

    /// <summary>The entry of the innermost section that has the key.</summary>
    public Entry? Find(string key, Model? model = null)
    {
        Entry? outer = parent?.Find(key, model);
        return Own(key, model) ?? outer;
    }

    /// <summary>
    /// What is set in the model, by its declared names. A name that it lacks or that is scanned is passed over, because
    /// it may be meant for another panel.
    /// </summary>
    public OrderedDictionary<string, Entry> Assignments(Model model, IReadOnlyCollection<string> scanned)
    {
        OrderedDictionary<string, Entry> all = parent?.Assignments(model, scanned) ?? [];
        foreach (Entry entry in assignments.Concat(repetition))
        {
            if (NameIn(model, entry.Key, out string? objection) is { } name && !scanned.Contains(name))
            {
                all[name] = Mark(entry)!;
            }
            else
            {
                entry.Objection ??= objection ?? $"{Printable.Quoted(entry.Key)} is both set to a value and scanned as an axis. Leave out one of the two.";
            }
        }

        return all;
    }

    /// <summary>The text of an entry, with each {name} of a repetition replaced by its value.</summary>
    public string Fill(Entry entry) => Repeated.Reverse().Where(value => value.Text is not null)
        .Aggregate(entry.AsText(), (text, value) => text.Length > FigureLook.LongestText ? text : text.Replace($"{{{value.Key}}}", value.Text, StringComparison.Ordinal));

    /// <summary>The filled text of an entry that goes into a figure, once it is known that the fonts have it.</summary>
    public string? Words(Entry? entry)
    {
        if (entry is null)
        {
            return null;
        }

        string text = Fill(entry);
        return text.Length > FigureLook.LongestText ? throw entry.Invalid($"has more than {FigureLook.LongestText} characters, which is the limit.") : entry.Blame(() =>
        {
            Figures.Figure.CheckFonts(text);
            return text;
        });
    }

    private static Entry? Mark(Entry? entry)
    {
        entry?.IsUsed = true;
        return entry;
    }

    /// <summary>Reads set = { a = 1 } and, as on the command line, set = ["a=1"].</summary>
    private static IReadOnlyList<Entry> AssignmentsIn(Entry? set) => set is null ? [] : set.Members is { } table ? [.. table.Values] :
    [
        .. set.Each.Select(item => item.Text?.Split('=', 2) is [string name, string expression]
            ? item.With(name.Trim(), expression.Trim())
            : throw item.Invalid("must be a table, as in set = { r = 3.5 }, or a list of NAME=EXPR.")),
    ];

    /// <summary>A table of lists gives every combination, the last name fastest; a list of tables gives just those.</summary>
    private static List<IReadOnlyList<Entry>> Repetitions(Entry? repeat)
    {
        const string Example = "repeat = { r = [3.2, 3.5] } or repeat = [{ r = 3.2 }, { r = 3.5 }]";
        var all = new List<IReadOnlyList<Entry>>();
        foreach (Entry table in repeat?.Each ?? [])
        {
            List<IReadOnlyList<Entry>> combinations = [[]];
            foreach (Entry values in table.AsTable(Example))
            {
                IReadOnlyList<Entry> choices = repeat!.Items is null ? values.Each : [values];
                combinations = (long)combinations.Count * choices.Count <= Most
                    ? [.. combinations.SelectMany(chosen => choices.Select(IReadOnlyList<Entry> (choice) => [.. chosen, choice]))]
                    : throw repeat.Invalid($"makes more than {Most} repetitions, which is the limit.");
            }

            all.AddRange(combinations);
        }

        return repeat is null ? [[]]
            : all.Count is > 0 and <= Most ? all
            : throw repeat.Invalid($"must make from 1 to {Most} repetitions, not {all.Count}.");
    }
}
