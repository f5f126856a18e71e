namespace GpuDynamics.Models.Syntax;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    End,
}

/// <summary>A word of the language, at characters <paramref name="Start"/> to <paramref name="End"/> of its source.</summary>
/// <param name="Kind">What sort of word it is.</param>
/// <param name="Text">A name as it was written; a symbol in its ASCII spelling.</param>
/// <param name="Start">The offset of its first character.</param>
/// <param name="End">The offset after its last character.</param>
/// <param name="StartsLine">Whether it is the first word on its line.</param>
internal sealed record Token(TokenKind Kind, string Text, int Start, int End, bool StartsLine)
{
    public bool Is(string text) => Text == text;

    /// <summary>Whether the other token follows with no space between.</summary>
    public bool Touches(Token next) => End == next.Start;
}
