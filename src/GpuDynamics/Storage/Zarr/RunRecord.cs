using System.Globalization;
using System.Text.Json.Nodes;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>What a store says of the run that made it.</summary>
/// <param name="Header">The analysis, the model and the settings.</param>
/// <param name="TileSide">The side of a tile, which is a chunk.</param>
/// <param name="Version">The version of the program.</param>
internal sealed record RunRecord(PlaneHeader Header, int TileSide, string Version)
{
    private const string ModelText = "the model";

    /// <summary>The mark in every chunk of the run. Processes with the same settings arrive at the same one.</summary>
    public ulong Id { get; init; }

    public bool IsComplete { get; init; }

    public JsonObject? Findings { get; init; }

    public Tiling Tiling => new(Header.Plane, TileSide);

    /// <summary>The record of a run by this program.</summary>
    public static RunRecord Begin(PlaneHeader header, Tiling tiling)
    {
        var run = new RunRecord(header, tiling.Side, typeof(RunRecord).Assembly.GetName().Version!.ToString(3));

        // FNV-1a, over UTF-16 code units.
        ulong hash = 0xCBF29CE484222325;
        foreach (char unit in string.Concat(run.Facts().Select(fact => $"{fact.Key}\0{fact.Value}\0")))
        {
            hash = (hash ^ unit) * 0x100000001B3;
        }

        return run with { Id = hash };
    }

    /// <summary>In what this stored run differs from one that is asked for, a line each.</summary>
    public List<string> DifferencesFrom(RunRecord asked)
    {
        SortedDictionary<string, string> before = Facts(), now = asked.Facts();
        List<string> differences = [];
        foreach (string name in before.Keys.Union(now.Keys))
        {
            string? stored = before.GetValueOrDefault(name), wanted = now.GetValueOrDefault(name);
            if (stored != wanted)
            {
                differences.Add(name == ModelText ? FirstChangedLine(stored!, wanted!) : Contrast(name, stored ?? "not given", wanted ?? "not given"));
            }
        }

        // These two follow from the rest, unless the store was made in another way.
        if (differences.Count == 0 && (TileSide != asked.TileSide || Columns() != asked.Columns()))
        {
            differences.Add(Contrast("the layout", $"{Columns()} in tiles of {TileSide}", $"{asked.Columns()} in tiles of {asked.TileSide}"));
        }

        return differences;
    }

    private static string Contrast(string name, string stored, string wanted) => $"{name}: {stored} in the store, {wanted} now";

    private static string FirstChangedLine(string stored, string wanted)
    {
        string[] before = stored.Split('\n'), now = wanted.Split('\n');
        int line = before.Zip(now).TakeWhile(pair => pair.First == pair.Second).Count();
        return Contrast($"line {line + 1} of the model", Quote(before), Quote(now));

        string Quote(string[] lines) => line >= lines.Length ? "nothing" : lines[line].Length > 80 ? $"\"{lines[line][..80]}...\"" : $"\"{lines[line]}\"";
    }

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private string Columns() => string.Join(' ', Header.Columns.Select(column => $"{column.Name}:{column.ElementType.Name}"));

    /// <summary>Everything that can change a bit of the result, in the user's words. The model's name cannot.</summary>
    private SortedDictionary<string, string> Facts()
    {
        (Axis x, Axis y) = (Header.Plane.X, Header.Plane.Y);
        var facts = new SortedDictionary<string, string>(StringComparer.Ordinal)
        {
            ["the command"] = Header.Analysis,
            ["the program's version"] = Version,
            [ModelText] = Header.Model.Text.TrimEnd(),
            ["-x"] = Invariant($"{x.Name}={x.Low}:{x.High}"),
            ["-y"] = Invariant($"{y.Name}={y.Low}:{y.High}"),
            ["--size"] = Invariant($"{x.Size}x{y.Size}"),
            ["--steps"] = Invariant($"{Header.Settings.Steps}"),
            ["--max-period"] = Invariant($"{Header.Settings.MaxPeriod}"),
            ["--escape"] = Invariant($"{Header.Settings.Escape}"),
            ["--ignore-requires"] = Header.Model.IgnoresRequires ? "given" : "not given",
            ["--precision"] = Header.Format.IsSingle ? "single" : "double",
        };
        foreach ((string name, string expression) in Header.Model.Overrides)
        {
            facts["--set " + name] = expression.Trim();
        }

        foreach ((string name, JsonNode? value) in Header.Options)
        {
            facts["--" + name] = value?.ToJsonString() ?? "not given";
        }

        return facts;
    }
}
