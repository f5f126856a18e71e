using System.Globalization;
using System.Text;
using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>What the characters of typeset mathematics mean in the language.</summary>
internal static class Spelling
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᵏᵐⁿᵖʳˢᵗʸˣᶻ";
    private const string Lowered = "0123456789+-()abcdekmnprstyxz";

    // The order of the Greek letters in each style of Unicode's Mathematical Alphanumeric Symbols.
    private const string StyledGreek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

    /// <summary>The ASCII spelling of a one-character symbol, or null.</summary>
    public static string? Symbol(char character) => character switch
    {
        '−' or '–' or '‐' or '‑' or '‒' or '—' => "-",
        '·' or '×' or '⋅' or '∙' or '•' or '∗' or '\u2062' => "*",
        '÷' or '⁄' or '∕' => "/",
        '’' or '′' or '‘' or '´' or 'ʹ' or 'ʼ' => "'",
        '≤' or '⩽' => "<=",
        '≥' or '⩾' => ">=",
        '≠' => "!=",
        '∣' => "|",
        '∶' => ":",
        '…' => "..",
        _ => "+-*/^()[]{}<>=,;:'|.".Contains(character, StringComparison.Ordinal) ? character.ToString() : null,
    };

    /// <summary>The ordinary character for a superscript, or null.</summary>
    public static char? Superscript(char character) =>
        Raised.IndexOf(character, StringComparison.Ordinal) is >= 0 and int at ? Lowered[at] : null;

    /// <summary>Digits, signs and brackets as superscripts.</summary>
    public static string Raise(string text) => string.Concat(text.Select(character => Raised[Lowered.IndexOf(character, StringComparison.Ordinal)]));

    /// <summary>Spaces of any width, invisible marks, and the Ctrl+Z with which some editors end a file.</summary>
    public static bool IsBlank(char character) =>
        char.IsWhiteSpace(character) || character == '\x1A'
        || (char.GetUnicodeCategory(character) == UnicodeCategory.Format && Symbol(character) is null);

    public static bool StartsName(Rune rune) =>
        rune.Value == '_'
        || (Rune.IsLetter(rune) && !(rune.IsBmp && (Superscript((char)rune.Value) is not null || Symbol((char)rune.Value) is not null)));

    public static bool ContinuesName(Rune rune) =>
        StartsName(rune) || Rune.IsDigit(rune) || rune.Value is >= '₀' and <= '₉' || IsMark(rune);

    /// <summary>The form in which names are compared: x₁ is x1, an italic 𝑥 is x, and the micro sign is μ.</summary>
    public static string Key(string name)
    {
        if (Ascii.IsValid(name))
        {
            return name;
        }

        string key = string.Concat(name.EnumerateRunes().Select(Plain));
        return key.EnumerateRunes().Any(IsMark) && key.EnumerateRunes().All(ContinuesName) ? key.Normalize() : key;
    }

    /// <summary>Why a character that is no part of the language cannot be read.</summary>
    public static string Objection(Rune rune) => rune.Value switch
    {
        TextFile.Undecodable => "This character is not UTF-8. Save the file as UTF-8: only comments may be in another encoding.",
        '\\' or '$' => "LaTeX is not read. Write alpha or α for \\alpha, * for \\cdot and (a)/(b) for \\frac{a}{b}.",
        '%' => "'%' is not an operator. Write mod(a, b) for a remainder, and start a comment with '#'.",
        '&' => "'&' is not an operator. Write 'and'.",
        '√' => "Write a square root as sqrt(x).",
        '₊' or '₋' => "The step is not written as a subscript. Write x(n+1) and x(n), or x' and x.",
        _ when Rune.IsControl(rune) => $"The control character U+{rune.Value:X4} cannot be read.",
        _ => $"The character {Printable.Quoted(rune.ToString())} (U+{rune.Value:X4}) has no meaning in a model.",
    };

    private static bool IsMark(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static Rune Plain(Rune rune) => new(rune.Value switch
    {
        >= '₀' and <= '₉' => rune.Value - '₀' + '0',
        >= 0x1D400 and <= 0x1D6A3 => ((rune.Value - 0x1D400) % 52) switch { < 26 and int at => 'A' + at, int at => 'a' + at - 26 },
        >= 0x1D6A8 and <= 0x1D7C9 => StyledGreek[(rune.Value - 0x1D6A8) % StyledGreek.Length],
        'ℎ' => 'h',
        'µ' => 'μ',
        'ϵ' => 'ε',
        'ϑ' => 'θ',
        'ϕ' => 'φ',
        'ϱ' => 'ρ',
        _ => rune.Value,
    });
}
