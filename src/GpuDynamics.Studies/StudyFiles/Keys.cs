using GpuDynamics.Text;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>The keys that studies add to the options of the commands, and where each may stand.</summary>
internal static class Keys
{
    public const string Model = "model", Models = "models", Command = "command", Panel = "panel", Overlay = "overlay", Repeat = "repeat";
    public const string Title = "title", Output = "output", Columns = "columns", Legend = "legend", Part = "part", Aspect = "aspect";
    public const string XLabel = "x-label", YLabel = "y-label", XLimits = "x-limits", YLimits = "y-limits";
    public const string Label = "label", Colour = "colour", Dash = "dash", LineWidth = "line-width", Marker = "marker";
    public const string Curve = "curve", Points = "points", Text = "text", At = "at";

    private static readonly string[] Anywhere = [Model, Command, Repeat, Part, Label, Colour, Dash, LineWidth, Marker];
    private static readonly string[] Framing = [Title, Output, Overlay, Aspect, XLabel, YLabel, XLimits, YLimits];

    public static IReadOnlyList<string> OfOverlay { get; } = [.. Anywhere, Curve, Points, Text, At];

    public static IReadOnlyList<string> OfPanel { get; } = [.. Anywhere, .. Framing];

    public static IReadOnlyList<string> OfStudy { get; } =
        [.. OfPanel, Panel, Models, Columns, Legend, .. FigureLook.Settings.Select(setting => setting.Name)];

    /// <summary>A command's options but for --shard: a share of a plane makes no panel.</summary>
    public static IEnumerable<Setting> SettingsOf(Analysis command) => command.AnalysisSettings.Where(setting => setting != PlaneRun.Share);

    /// <summary>Refuses a key of the table that is neither one of <paramref name="own"/> nor an option of some command.</summary>
    public static void CheckKnown(Entry table, IReadOnlyList<string> own)
    {
        string[] known = [.. Analysis.All.SelectMany(SettingsOf).Select(setting => setting.Name), .. own];
        if (table.AsTable($"[[{table.Key}]]").FirstOrDefault(entry => !known.Contains(entry.Key)) is not { } stray)
        {
            return;
        }

        throw stray.Error(
            OfStudy.Contains(stray.Key) && !OfPanel.Contains(stray.Key) ? $"'{stray.Key}' is a key of the whole study. Put it above the first [[panel]]."
            : OfPanel.Contains(stray.Key) ? $"'{stray.Key}' is a key of a panel. Put it above the first [[panel.overlay]]."
            : OfOverlay.Contains(stray.Key) ? $"'{stray.Key}' is a key of an overlay. Put it under [[panel.overlay]]."
            : $"Unknown key {Printable.Quoted(stray.Key)}.{(NearestName.Suggestion(stray.Key, known) is { Length: > 0 } nearest ? nearest : " A parameter goes into set = { NAME = VALUE }.")}");
    }

    /// <summary>Refuses an entry that nothing has read, since it was written to change something.</summary>
    public static void CheckUsed(IEnumerable<Entry> entries)
    {
        if (entries.FirstOrDefault(entry => !entry.IsUsed) is not { } idle)
        {
            return;
        }

        string[] takers = [.. Analysis.All.Where(command => SettingsOf(command).Any(setting => setting.Name == idle.Key)).Select(command => command.Name)];
        throw idle.Objection is { } objection
            ? idle.Error(objection)
            : idle.Invalid($"has no effect here.{(takers.Length > 0 ? $" It is an option of {string.Join(", ", takers)}." : "")}");
    }
}
