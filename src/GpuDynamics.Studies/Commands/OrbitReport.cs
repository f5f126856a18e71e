using System.Text.Json;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

/// <summary>What <c>orbit</c> prints.</summary>
internal static class OrbitReport
{
    private const int MostColumns = 64;

    public static void Summarize(Orbit orbit, Summary summary)
    {
        summary.WriteNoise(orbit.Noise, orbit.IsNoisy);
        if (orbit.Intervention is not { } intervention)
        {
            Summarize("Mode", orbit.Outcome, orbit, summary);
            return;
        }

        Summarize($"Before step {intervention.Step}", orbit.Undisturbed, orbit, summary);
        summary.Line();
        Summarize("After", orbit.Outcome, orbit, summary);
    }

    public static void WriteKeys(Orbit orbit, Utf8JsonWriter json)
    {
        json.WriteList("states", orbit.Model.States, json.WriteStringValue);
        WriteKeys(orbit.Outcome, orbit.Model, json);
        json.WriteNoise(orbit.Noise, orbit.IsNoisy);
        if (orbit.Intervention is not { } intervention)
        {
            return;
        }

        json.WriteNumber("at", intervention.Step);
        foreach ((string key, OrbitOutcome outcome) in new[] { ("before", orbit.Undisturbed), ("after", orbit.Outcome) })
        {
            json.WriteStartObject(key);
            WriteKeys(outcome, orbit.Model, json);
            json.WriteEndObject();
        }
    }

    private static void Summarize(string heading, OrbitOutcome outcome, Orbit orbit, Summary summary)
    {
        Model model = orbit.Model;
        string label = !outcome.IsNoisy ? $"({outcome.Label})"
            : outcome.FailedAt is null ? "(set the noise to 0 for a mode)"
            : "(in the first run)";
        summary.Line($"{heading}: {OrbitFigures.Describe(outcome, model)} {label}");
        if (outcome.Exponents.Count > 0)
        {
            bool isWhole = outcome.Exponents.Count == model.States.Count;
            int digits = outcome.Label.Mode == Mode.Cycle && isWhole ? 6 : 4;
            IEnumerable<string> values = outcome.Exponents.Select((value, j) =>
                Summary.Number(value, digits)
                    + (outcome.ExponentErrors.Count > 0 ? $" ± {Summary.Number(outcome.ExponentErrors[j], 2)}" : ""));
            summary.Line($"{(isWhole ? "Lyapunov exponents" : "Largest Lyapunov exponent")}: {string.Join(", ", values)}");
        }

        if (outcome.Exponents.Contains(double.PositiveInfinity))
        {
            summary.Line("The map has no derivative on this orbit: in the direction of an infinite exponent, its slope is infinite.");
        }

        if (outcome.Reason != Reason.None)
        {
            summary.Line($"Reason: {ReasonColumn.NameOf(outcome.Reason)}, as {Remedies.Cause(outcome.Reason, orbit.Settings)}. {Remedies.Remedy(outcome.Reason, orbit.Settings, isSingle: false)}");
        }

        if (outcome.Clusters is { } clusters)
        {
            summary.Line($"Synchrony: {OrbitFigures.Describe(clusters)}.");
        }

        if (outcome.Points.Count > 0 && model.States.Count > MostColumns)
        {
            summary.Line($"The {model.States.Count} states of each point are too many for a table. The JSON summary has them.");
        }
        else if (outcome.Points.Count > 0)
        {
            summary.Table(["point", .. model.States], outcome.Points.Select(IReadOnlyList<string> (point, i) => [Summary.Number(i), .. point.Select(value => Summary.Number(value, 7))]));
        }
    }

    private static void WriteKeys(OrbitOutcome outcome, Model model, Utf8JsonWriter json)
    {
        json.WriteMode(outcome.Label, model.Groups, outcome is { IsNoisy: true, FailedAt: null } ? "noisy" : null);
        if (outcome.IsNoisy)
        {
            json.WriteList("lyapunovErrors", outcome.ExponentErrors, json.WriteRealValue);
            json.WriteNumber("failed", outcome.FailedReplicates);
        }

        json.WriteString("reason", outcome.Reason == Reason.None ? null : ReasonColumn.NameOf(outcome.Reason));
        json.WriteReal("phase", outcome.Phase ?? double.NaN);
        json.WriteList("points", outcome.Points, json.WriteRealsValue);
        json.WriteList("lyapunov", outcome.Exponents, json.WriteRealValue);
        json.WriteBoolean("infiniteSlope", outcome.Exponents.Contains(double.PositiveInfinity));
        json.WriteReal("failedAt", outcome.FailedAt ?? double.NaN);
        json.WriteBoolean("transient", outcome.IsTransient);
        json.WriteReal("clusters", outcome.Clusters?.Count ?? double.NaN);
        json.WriteList("clusterOf", outcome.Clusters?.OfPatch ?? [], json.WriteNumberValue);
        json.WriteBoolean("clustersSplit", outcome.Clusters is { AreStable: false });
    }
}
