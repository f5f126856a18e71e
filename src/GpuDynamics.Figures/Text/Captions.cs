using System.Globalization;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Writes the settings of a run, so that a figure can be made again from its caption.</summary>
internal static class Captions
{
    /// <summary>The model's name and values: "henon: b = 0.3; x(0) = 0.1, y(0) = 0.1."</summary>
    /// <param name="model">The model.</param>
    /// <param name="varied">The names that lie along axes, which are left out.</param>
    /// <param name="withStart">Whether the initial values matter.</param>
    /// <param name="drawn">The runs of the noise, if it was drawn.</param>
    public static string Of(Model model, IEnumerable<string> varied, bool withStart = true, NoiseSettings? drawn = null)
    {
        ILookup<bool, string> values = model.Settings(varied).ToLookup(
            setting => !model.IsCoefficient(setting.Name),
            setting => Unbroken($"{SymbolOf(model, setting.Name)} = {ValueOf(setting.Value)}"));
        string[] parts =
        [
            string.Join(", ", values[false]),
            withStart ? string.Join(", ", values[true]) : "",
            model.IgnoresRequires ? "requires ignored" : "",
            drawn is null ? (model.Noises.Count > 0 ? "noise at its mean" : "")
            : Unbroken($"seed {drawn.Seed}") + (drawn.Replicates > 1 ? $", {Unbroken($"{drawn.Replicates} replicates")}" : ""),
        ];
        string listed = string.Join("; ", parts.Where(part => part.Length > 0));
        return listed.Length > 0 ? $"{model.Name}: {listed}." : $"{model.Name}.";
    }

    /// <summary>The model's values and then the size, budget and precision of a plane.</summary>
    public static string Of(PlaneHeader header, Model model, bool withPeriods = true, IEnumerable<string>? sampled = null)
    {
        OrbitSettings settings = header.Settings;
        string[] parts =
        [
            $"{string.Join(" × ", header.Plane.Axes.Select(axis => axis.Size))} cells",
            $"{settings.Steps} steps",
            withPeriods ? $"periods up to {settings.MaxPeriod}" : "",
            !settings.HasEscape ? "" : $"escape at {Symbols.Number(settings.Escape)}",
            header.Format == NumberFormat.Binary32 ? "single precision" : "",
        ];
        NoiseSettings? drawn = header.Seed is null ? null : NoiseSettings.Of(header);
        string values = Of(model, [.. header.Plane.Axes.Select(axis => axis.Name), .. sampled ?? []], drawn: drawn);
        return $"{values} {string.Join(", ", parts.Where(part => part.Length > 0).Select(Unbroken))}.";
    }

    /// <summary>How much of an adaptive result was computed, and how often filling was wrong, as a sentence with a space before it.</summary>
    public static string Filling(PlaneResult result, CancellationToken cancellationToken) => result.Filling(cancellationToken) is { } filling ? $" {filling}" : "";

    /// <summary>What /0 stands for, as a sentence with a space before it, if one of the labels has it.</summary>
    public static string Extinction(IEnumerable<ModeLabel> labels, IReadOnlyList<string> groups) =>
        !labels.Any(label => label.ExtinctGroups != 0) ? "" : $" {Unbroken($"/0: {(groups.Count == 1 ? groups[0] : "a group")} extinct.")}";

    /// <summary>The symbol of a parameter, or that of the initial value of a state or of the step number.</summary>
    public static string SymbolOf(Model model, string name) => model.IsCoefficient(name) ? Symbols.Of(name) : Symbols.Initial(name);

    /// <summary>A number or an expression, as a paper prints it.</summary>
    public static string ValueOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? Symbols.Number(value, 15) : Symbols.Expression(text);

    private static string Unbroken(string text) => text.Replace(' ', '\u00A0');
}
