using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Attractors;
using GpuDynamics.Analyses.Modes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>An attractor as a finished result records it. Its points are computed from its orbits when they are wanted.</summary>
/// <param name="Id">Its value in the attractor column.</param>
/// <param name="Series">The number of its series.</param>
/// <param name="Typical">An orbit on it; along a parameter, one from the middle of its lines.</param>
/// <param name="Track">With one parameter axis, orbits at evenly spaced values.</param>
internal sealed record NumberedAttractor(int Id, int Series, OrbitEnd Typical, IReadOnlyList<OrbitEnd> Track);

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
            ["mode"] = ModeColumns.ModeNames[(int)attractor.Typical.Label.Mode],
            ["period"] = attractor.Typical.Label.Period,
            ["extinct"] = attractor.Typical.Label.ExtinctGroups,
            ["lyapunov"] = double.IsFinite(attractor.Typical.Lyapunov) ? attractor.Typical.Lyapunov : null,
            ["orbit"] = WriteOrbit(attractor.Typical),
            ["track"] = new JsonArray([.. attractor.Track.Select(WriteOrbit)]),
        })]),
    };

    public static bool HasTooMany(JsonObject? findings) => findings is not null && (bool)findings["tooManyAttractors"]!;

    /// <summary>The attractors in the order of their numbers; none while a result is unfinished.</summary>
    public static NumberedAttractor[] Read(JsonObject? findings) => [.. (findings?["attractors"]!.AsArray() ?? []).Select(node =>
    {
        var label = new ModeLabel(Enum.Parse<Mode>((string)node!["mode"]!, ignoreCase: true), (int)node["period"]!, (int)node["extinct"]!);
        double lyapunov = (double?)node["lyapunov"] ?? double.NegativeInfinity;
        return new NumberedAttractor((int)node["id"]!, (int)node["series"]!, ReadOrbit(node["orbit"]), [.. node["track"]!.AsArray().Select(ReadOrbit)]);

        OrbitEnd ReadOrbit(JsonNode? list)
        {
            double[] values = [.. list!.AsArray().Select(value => (double)value!)];
            return new OrbitEnd(values[..2], values[3..]) { Label = label, Lyapunov = lyapunov, Step = (long)values[2] };
        }
    })];

    private static JsonArray WriteOrbit(OrbitEnd end) => new([.. end.Inputs.Append(end.Step).Concat(end.Point).Select(value => JsonValue.Create(value))]);
}
