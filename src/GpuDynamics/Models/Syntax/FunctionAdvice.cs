using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>
/// What to write for a function that the language lacks. Names of functions differ by a letter, as cos and cot do, so the nearest
/// one is never proposed: only another spelling of the same function, or its formula.
/// </summary>
internal static class FunctionAdvice
{
    /// <summary>A sentence to append to a message, or null if nothing is known of the name.</summary>
    public static string? For(string name)
    {
        string word = Spelling.Key(name).ToLowerInvariant();
        return SameFunction(word) is { } same ? $" Did you mean '{same}'?"
            : Formula(word) is { } formula ? $" Write {formula}."
            : word == "sqr" ? " Did you mean 'sqrt', the square root? Write a square as x^2."
            : Functions.Names.FirstOrDefault(function => NearestName.IsSlip(name, function)) is { } meant ? NearestName.Suggestion(name, [meant])
            : null;
    }

    private static string? SameFunction(string word) => word switch
    {
        "arcsin" or "arccos" or "arctan" or "arctan2" or "arcsinh" or "arccosh" or "arctanh" => "a" + word[3..],
        "arsinh" or "arcosh" or "artanh" => "a" + word[2..],
        "sh" => "sinh",
        "ch" => "cosh",
        "th" => "tanh",
        "tg" => "tan",
        "arctg" => "atan",
        "sgn" or "signum" => "sign",
        "heav" or "heavyside" or "unitstep" => "heaviside",
        "flr" => "floor",
        "ceiling" => "ceil",
        "fabs" => "abs",
        "power" => "pow",
        "ifelse" => "if",
        _ => null,
    };

    private static string? Formula(string word) => word switch
    {
        "cot" or "ctg" or "cotan" => "1/tan(x)",
        "sec" => "1/cos(x)",
        "csc" or "cosec" => "1/sin(x)",
        "coth" => "1/tanh(x)",
        "sech" => "1/cosh(x)",
        "csch" => "1/sinh(x)",
        "cbrt" => "sign(x)*abs(x)^(1/3)",
        "hypot" => "sqrt(x^2 + y^2)",
        "exp2" => "2^x",
        "exp10" => "10^x",
        "lg" => "log10(x) or log2(x), whichever is meant",
        "frac" => "mod(x, 1)",
        "trunc" => "sign(x)*floor(abs(x))",
        _ => null,
    };
}
