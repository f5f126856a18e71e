using System.Globalization;
using System.Text;

namespace GpuDynamics.Text;

/// <summary>Makes a user's text fit to show in a message.</summary>
internal static class Printable
{
    private const int MaxQuoted = 80;

    /// <summary>The text on one line, with a space for each character that would steer a terminal.</summary>
    public static string Line(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool steers = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
            line.Append(steers ? " " : rune.ToString());
        }

        return line.ToString();
    }

    /// <summary>The text in quotes, cut short if it is long.</summary>
    public static string Quoted(string text) =>
        text.Length > MaxQuoted ? $"'{Line(text[..MaxQuoted])}…'" : $"'{Line(text)}'";
}
