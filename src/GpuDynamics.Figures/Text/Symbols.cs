using System.Globalization;
using System.Text;

namespace GpuDynamics.Figures;

/// <summary>Writes names, numbers and expressions as a paper prints them.</summary>
internal static class Symbols
{
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψω";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉", Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private static readonly string[] GreekNames =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
        "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    /// <summary>beta1 as β₁, xstar as x*, Omega as Ω. A name that is a word stays as it is.</summary>
    public static string Of(string name)
    {
        if (name.AsSpan().IndexOfAny('(', '[') > 0)
        {
            return Expression(name);
        }

        string stem = name.TrimEnd("0123456789".ToCharArray()), digits = name[stem.Length..];
        stem = digits.Length > 0 ? stem.TrimEnd('_') : stem;
        if (stem.Length > 4 && stem.EndsWith("star", StringComparison.Ordinal))
        {
            string starred = Of(stem[..^4].TrimEnd('_'));
            return starred.Count(char.IsLetter) == 1 ? starred + Subscript(digits) + "*" : name;
        }

        string letter = Greek(stem) ?? stem;
        return letter.Length > 0 && letter.Length <= 2 && letter.All(char.IsLetter) ? letter + Subscript(digits) : name;
    }

    /// <summary>The initial value of a state: x₁(0). A past value, such as x(-1), has its step already.</summary>
    public static string Initial(string state) => Of(state) + (state.EndsWith(')') ? "" : "(0)");

    /// <summary>An expression of the model language with its names as symbols: beta2*r1/r2 as β₂·r₁/r₂.</summary>
    public static string Expression(string text)
    {
        var result = new StringBuilder();
        text = text.Replace("**", "^", StringComparison.Ordinal);
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = start + 1;
            while (IsWord(text[start]) && end < text.Length && IsWord(text[end]))
            {
                end++;
            }

            string token = text[start..end];
            result.Append(token switch { "*" => "·", "-" => "−", _ => char.IsLetter(token[0]) ? Of(token) : token });
        }

        return result.ToString();
    }

    /// <summary>A number to at most <paramref name="digits"/> significant digits, with a true minus sign and powers of ten: −2.5×10⁻⁹.</summary>
    public static string Number(double value, int digits = 6)
    {
        string[] parts = (value + 0.0).ToString($"G{digits}", CultureInfo.InvariantCulture).Split('E');
        string mantissa = parts[0].Replace('-', '−');
        return parts.Length == 1 ? mantissa : TimesTenTo(mantissa, int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    public static string TimesTenTo(string mantissa, int exponent) =>
        (mantissa switch { "1" => "", "−1" => "−", _ => mantissa + "×" }) + "10" + (exponent < 0 ? "⁻" : "")
        + string.Concat(Math.Abs(exponent).ToString(CultureInfo.InvariantCulture).Select(digit => Superscripts[digit - '0']));

    /// <summary>A count as a subscript, as in 2₁.</summary>
    public static string Subscript(int number) => Subscript(number.ToString(CultureInfo.InvariantCulture));

    private static string Subscript(string digits) => string.Concat(digits.Select(digit => Subscripts[digit - '0']));

    private static bool IsWord(char c) => char.IsLetterOrDigit(c) || c == '_';

    private static string? Greek(string name)
    {
        int index = name.Length == 0 ? -1 : Array.IndexOf(GreekNames, char.ToLowerInvariant(name[0]) + name[1..]);
        return index < 0 ? null : (char.IsUpper(name[0]) ? char.ToUpperInvariant(GreekLetters[index]) : GreekLetters[index]).ToString();
    }
}
