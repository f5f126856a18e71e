using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>The settings that can change a bit of a result, in the user's words. The model's name cannot.</summary>
internal sealed class RunFacts
{
    private const string ModelText = "the model", MaxPeriod = "--max-period", Escape = "--escape", NotGiven = "not given";

    private const int LongestLine = 80;

    /// <summary>Each as it was typed, and in the form in which it is compared: 1 and 1.0 are one value.</summary>
    private readonly SortedDictionary<string, (string Shown, string Value)> facts = new(StringComparer.Ordinal);

    private readonly RunRecord run;

    public RunFacts(RunRecord run)
    {
        this.run = run;
        PlaneHeader header = run.Header;
        (Axis x, Axis y) = (header.Plane.X, header.Plane.Y);
        Add("the command", $"{header.Analysis}");
        Add(ModelText, $"{header.Model.Text.TrimEnd()}");

        // Adding zero turns -0 into 0, which gives the same centres.
        Add("-x", $"{x.Name}={x.Low + 0.0}:{x.High + 0.0}");
        if (!header.Plane.IsLine)
        {
            Add("-y", $"{y.Name}={y.Low + 0.0}:{y.High + 0.0}");
        }

        Add("--size", $"{x.Size}x{y.Size}");
        Add("--steps", $"{header.Settings.Steps}");
        Add(MaxPeriod, $"{header.Settings.MaxPeriod}");
        Add(Escape, $"{header.Settings.Escape}{(header.Settings.HasEscape ? "" : " (not given)")}");
        Add("--ignore-requires", $"{(header.Model.IgnoresRequires ? "given" : NotGiven)}");
        Add("--precision", $"{(header.Format.IsSingle ? "single" : "double")}");
        foreach ((string name, string expression) in header.Model.Overrides)
        {
            facts["--set " + name] = (expression.Trim(), header.Model.CanonicalValue(name));
        }

        foreach ((string name, JsonNode? value) in header.Options)
        {
            facts["--" + name] = (value?.GetValueKind() == JsonValueKind.True ? "given" : value?.ToJsonString() ?? NotGiven, Canonical(value));
        }

        void Add(string name, FormattableString text) => facts[name] = (FormattableString.Invariant(text), FormattableString.Invariant(text));
    }

    /// <summary>FNV-1a over the UTF-16 code units of the settings, the layout and the program's version.</summary>
    public ulong Hash => string.Concat([.. facts.Select(fact => $"{fact.Key}\0{fact.Value.Value}\0"), Layout, "\0", run.Version])
        .Aggregate(0xCBF29CE484222325, (hash, unit) => (hash ^ unit) * 0x100000001B3);

    private string Layout => string.Create(
        CultureInfo.InvariantCulture,
        $"{string.Join(' ', run.Header.Columns.Select(column => $"{column.Name}:{column.ElementType.Name}"))} in tiles of {run.TileSide}");

    /// <summary>In what this stored run differs from one that is asked for, a line each. The version is no such difference.</summary>
    public List<string> DifferencesFrom(RunFacts asked)
    {
        List<string> differences = [];
        foreach (string name in facts.Keys.Union(asked.facts.Keys))
        {
            (var stored, var wanted) = (Fact(name), asked.Fact(name));
            if (stored.Value != wanted.Value && !MeantTheSame(name, asked.run.Header))
            {
                differences.Add(name == ModelText ? FirstChangedLine(stored.Shown, wanted.Shown) : Contrast(name, stored.Shown, wanted.Shown));
            }
        }

        // Within one version the layout follows from the rest, unless the store was made in another way.
        if (differences.Count == 0 && run.IsOfVersionOf(asked.run) && Layout != asked.Layout)
        {
            differences.Add(Contrast("the layout", Layout, asked.Layout));
        }

        return differences;
    }

    private static string Contrast(string name, string stored, string wanted) => $"{name}: {stored} in the store, {wanted} now";

    private static string FirstChangedLine(string stored, string wanted)
    {
        string[] before = stored.Split('\n'), now = wanted.Split('\n');
        int line = before.Zip(now).TakeWhile(pair => pair.First == pair.Second).Count();
        return Contrast($"line {line + 1} of the model", Quote(before), Quote(now));

        string Quote(string[] lines) => line >= lines.Length ? "nothing"
            : lines[line].Length > LongestLine ? $"\"{lines[line][..LongestLine]}...\"" : $"\"{lines[line]}\"";
    }

    /// <summary>The texts among an analysis' options are expressions, such as the ranges of starts.</summary>
    private static string Canonical(JsonNode? option) => option switch
    {
        JsonArray list => $"[{string.Join(',', list.Select(Canonical))}]",
        JsonValue value when value.TryGetValue(out string? text) => CanonicalText.Of(text),
        _ => option?.ToJsonString() ?? NotGiven,
    };

    private (string Shown, string Value) Fact(string name) => facts.GetValueOrDefault(name, (NotGiven, NotGiven));

    /// <summary>Whether the command that is asked for would have given a store of format 1 the setting that this one has.</summary>
    private bool MeantTheSame(string name, PlaneHeader asked) => run.Format == 1 && name switch
    {
        Escape => run.Header.Settings.Escape == (asked.Settings.ChosenEscape ?? RunAttributes.FirstEscape),
        MaxPeriod => run.Header.Settings.MaxPeriod == RunAttributes.FirstMaxPeriod && !asked.Settings.HasMaxPeriod,
        _ => false,
    };
}
