using System.Globalization;

namespace GpuDynamics.Attractors;

/// <summary>
/// Names attractors by their modes, with the series as a subscript where that is needed to tell them apart: 3/0, 2₁, 2₂.
/// </summary>
internal static class SeriesNames
{
    /// <param name="attractors">In the order of their series.</param>
    /// <param name="isAlongParameter">Whether a series can have several modes. All names then carry it, unless there is only one.</param>
    public static string[] Of(IReadOnlyList<(ModeLabel Label, int Series)> attractors, bool isAlongParameter)
    {
        bool isNumbered = isAlongParameter && attractors is [.., { Series: > 1 }];
        Dictionary<ModeLabel, int> alike = attractors.CountBy(attractor => attractor.Label).ToDictionary();
        return [.. attractors.Select(attractor =>
            NameOf(attractor.Label, isNumbered || alike[attractor.Label] > 1 ? Subscript(attractor.Series) : ""))];
    }

    private static string NameOf(ModeLabel label, string series) =>
        $"{label with { ExtinctGroups = 0 }}{series}{(label.ExtinctGroups == 0 ? "" : "/0")}";

    private static string Subscript(int number) =>
        string.Concat(number.ToString(CultureInfo.InvariantCulture).Select(digit => (char)('₀' + digit - '0')));
}
