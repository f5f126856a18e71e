using System.Text.Json.Nodes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>The label of an attractor in a result's findings. Its keys hold what the columns of the same names hold, but the mode is a word.</summary>
internal static class StoredLabel
{
    public static JsonObject Write(ModeLabel label) => new()
    {
        ["mode"] = ModeColumns.ModeNames[(int)label.Mode],
        ["period"] = label.Period,
        ["extinct"] = label.ExtinctGroups,
    };

    public static ModeLabel Read(JsonNode? node) =>
        new(Enum.Parse<Mode>((string)node!["mode"]!, ignoreCase: true), (int)node["period"]!, (int)node["extinct"]!);
}
