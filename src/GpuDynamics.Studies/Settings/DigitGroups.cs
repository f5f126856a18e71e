using System.Text.RegularExpressions;

namespace GpuDynamics.Studies;

/// <summary>Whole numbers whose thousands are set apart. 10.000 is ten thousand in much of the world and ten in the rest, so none is read.</summary>
internal static partial class DigitGroups
{
    public static bool AreIn(string text) => Grouped().IsMatch(text);

    /// <summary>What is wrong with such a number, to follow a setting's name; null for any other text.</summary>
    public static string? Complaint(string text) => AreIn(text)
        ? $"must be a whole number without separators, not '{text}'. Write {string.Concat(text.Where(c => c == '-' || char.IsAsciiDigit(c)))} if that is meant."
        : null;

    [GeneratedRegex(@"^\s*[-+]?[1-9][0-9]{0,2}([.,_'’\s][0-9]{3})+\s*$")]
    private static partial Regex Grouped();
}
