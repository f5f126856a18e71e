namespace GpuDynamics.Models.Syntax;

/// <summary>Finds what can be read but may have been meant otherwise.</summary>
internal static class Doubts
{
    /// <summary>A file that has more repeats one habit.</summary>
    public const int MostShown = 5;

    /// <summary>A warning for each <c>--</c>, which starts a comment in Lua and Haskell and a decrement in C.</summary>
    public static IEnumerable<string> In(SourceText source)
    {
        List<Token> tokens = source.Text.Contains("--", StringComparison.Ordinal) ? Lexer.Split(source) : [];
        return source.Original?.Warnings ?? tokens.Where(token => token.Is("-") && source.Text.AsSpan(token.Start).StartsWith("--") && !source.Text.AsSpan(0, token.Start).EndsWith("-"))
            .Take(MostShown)
            .Select(token => source.Error(token.Start, "'--' is read as two minus signs, which make a plus. If it starts a comment, write '#'; if not, write '+' or '-(-…)'.").Message);
    }
}
