using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Modes;

namespace GpuDynamics.Analyses.Coexistence;

/// <summary>The modes of the attractors of a cell: periods ascending, then Q, then C.</summary>
internal sealed class Combination : IEquatable<Combination>
{
    public Combination(IEnumerable<ModeLabel> modes)
    {
        ModeLabel[] sorted = [.. modes];
        Array.Sort(sorted, (a, b) => OrderOf(a).CompareTo(OrderOf(b)));
        Modes = sorted;
    }

    /// <summary>Fewer attractors first, and then by their modes in turn.</summary>
    public static Comparer<Combination> Order { get; } = Comparer<Combination>.Create((a, b) =>
        a.Modes.Count != b.Modes.Count ? a.Modes.Count - b.Modes.Count : a.Modes.Select(OrderOf).ToArray().SequenceCompareTo([.. b.Modes.Select(OrderOf)]));

    public IReadOnlyList<ModeLabel> Modes { get; }

    /// <summary>Their stored form, in a tile's note and in a result's findings.</summary>
    public static JsonArray Write(IEnumerable<Combination> combinations) => new([.. combinations.Select(combination => new JsonObject
    {
        ["modes"] = combination.ToString(),
        ["attractors"] = new JsonArray([.. combination.Modes.Select(StoredLabel.Write)]),
    })]);

    public static Combination[] Read(JsonNode? list) =>
        [.. (list?.AsArray() ?? []).Select(node => new Combination(node!["attractors"]!.AsArray().Select(StoredLabel.Read)))];

    public bool Equals(Combination? other) => other is not null && Modes.SequenceEqual(other.Modes);

    public override bool Equals(object? obj) => Equals(obj as Combination);

    public override int GetHashCode() => Modes.Aggregate(0, (hash, label) => HashCode.Combine(hash, OrderOf(label)));

    public override string ToString() => string.Join('+', Modes);

    private static long OrderOf(ModeLabel label) => ((long)label.Mode << 32) | ((long)label.Period << 16) | (uint)label.ExtinctGroups;
}
