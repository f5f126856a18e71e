using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>An attractor as a finished result records it. Its points are computed from its orbits when they are wanted.</summary>
/// <param name="Id">Its value in the attractor column.</param>
/// <param name="Series">The number of its series.</param>
/// <param name="Typical">An orbit on it; along a parameter, the one with the median exponent.</param>
/// <param name="Track">With one parameter axis, orbits on a cycle at evenly spaced values.</param>
/// <param name="IsTransient">Whether that orbit left it when it was followed further.</param>
internal sealed record NumberedAttractor(int Id, int Series, OrbitEnd Typical, IReadOnlyList<OrbitEnd> Track, bool IsTransient);

/// <summary>The stored form of the attractors of a basin map. An orbit is a list: the cell's x and y, a step, and the state at that step.</summary>
internal static class BasinFindings
{
    /// <summary>Null stands for more attractors than can be told apart.</summary>
    public static JsonObject Write(IReadOnlyList<NumberedAttractor>? attractors) => new()
    {
        ["tooManyAttractors"] = attractors is null,
        ["attractors"] = new JsonArray([.. (attractors ?? []).Select(attractor => new JsonObject
        {
            ["id"] = attractor.Id,
            ["series"] = attractor.Series,
            ["label"] = StoredLabel.Write(attractor.Typical.Label),
            ["transient"] = attractor.IsTransient,
            ["lyapunov"] = double.IsFinite(attractor.Typical.Lyapunov) ? attractor.Typical.Lyapunov : null,
            ["orbit"] = WriteOrbit(attractor.Typical),
            ["track"] = new JsonArray([.. attractor.Track.Select(WriteOrbit)]),
        })]),
    };

    public static bool HasTooMany(JsonObject? findings) => findings is not null && (bool)findings["tooManyAttractors"]!;

    /// <summary>The attractors in the order of their numbers; none while a result is unfinished.</summary>
    public static NumberedAttractor[] Read(JsonObject? findings) => [.. (findings?["attractors"]!.AsArray() ?? []).Select(node =>
    {
        ModeLabel label = StoredLabel.Read(node!["label"]);
        double lyapunov = (double?)node["lyapunov"] ?? double.NegativeInfinity;
        return new NumberedAttractor((int)node["id"]!, (int)node["series"]!, ReadOrbit(node["orbit"]), [.. node["track"]!.AsArray().Select(ReadOrbit)], (bool)node["transient"]!);

        OrbitEnd ReadOrbit(JsonNode? list)
        {
            double[] values = [.. list!.AsArray().Select(value => (double)value!)];
            return new OrbitEnd(values[..2], values[3..]) { Label = label, Lyapunov = lyapunov, Step = (long)values[2] };
        }
    })];

    private static JsonArray WriteOrbit(OrbitEnd end) => new([.. end.Inputs.Append(end.Step).Concat(end.Point).Select(value => JsonValue.Create(value))]);
}
