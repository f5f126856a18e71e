using System.Text.Json;

namespace GpuDynamics.Studies;

/// <summary>The settings of the commands that draw a model's noise, and what their summaries say of it.</summary>
internal static class NoiseOptions
{
    public static Setting Seed { get; } = new("seed", "N", "Picks the noise of a model that has any (default 1)");

    public static Setting Replicates { get; } = new("replicates", "N", "Average over N runs of the noise, and give standard errors");

    public static IReadOnlyList<Setting> Settings { get; } = [Replicates, Seed];

    public static NoiseSettings ReadNoise(this Request request, int mostReplicates = NoiseSettings.MostReplicates) => new()
    {
        Seed = request.Integer(Seed, 0, int.MaxValue) ?? 1,
        Replicates = request.Integer(Replicates, 1, mostReplicates) ?? 1,
    };

    /// <summary>Writes <c>seed</c>, which is null unless noise was drawn, and <c>replicates</c>.</summary>
    public static void WriteNoise(this Utf8JsonWriter json, NoiseSettings noise, bool isDrawn)
    {
        json.WriteReal("seed", isDrawn ? noise.Seed : double.NaN);
        json.WriteNumber("replicates", noise.Replicates);
    }

    /// <summary>Says which runs were drawn, or that replicates had nothing to draw.</summary>
    public static void WriteNoise(this Summary summary, NoiseSettings noise, bool isDrawn)
    {
        if (isDrawn || noise.Replicates > 1)
        {
            summary.Line(!isDrawn ? "The model draws no noise, so its replicates are all the same."
                : $"{(noise.Replicates == 1 ? "One run" : $"{noise.Replicates} replicates")} of the noise, with seed {noise.Seed}.");
        }
    }
}
