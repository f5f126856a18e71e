using System.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>Splits a text into tokens.</summary>
internal sealed class Lexer
{
    private readonly SourceText source;
    private readonly string text;
    private readonly List<Token> tokens = [];
    private int at;
    private bool startsLine = true;

    private Lexer(SourceText source) => (this.source, text) = (source, source.Text);

    /// <summary>The tokens of a text. The last is of kind <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Split(SourceText source)
    {
        var lexer = new Lexer(source);
        while (lexer.at < source.Text.Length)
        {
            lexer.ReadNext();
        }

        int end = lexer.tokens.Count > 0 ? lexer.tokens[^1].End : 0;
        lexer.tokens.Add(new Token(TokenKind.End, "", end, end, StartsLine: true));
        return lexer.tokens;
    }

    private char Ahead(int distance) => at + distance < text.Length ? text[at + distance] : '\n';

    private Rune RuneAhead(int distance)
    {
        Rune.DecodeFromUtf16(text.AsSpan(at + distance), out Rune rune, out _);
        return rune;
    }

    private void ReadNext()
    {
        char first = text[at];
        if (first == '#')
        {
            at = text.IndexOf('\n', at) is >= 0 and int newline ? newline : text.Length;
        }
        else if (Spelling.IsBlank(first))
        {
            startsLine |= first == '\n';
            at++;
        }
        else if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(Ahead(1))))
        {
            ReadNumber();
        }
        else if (Spelling.Superscript(first) is not null)
        {
            ReadSuperscript();
        }
        else if (Spelling.StartsName(RuneAhead(0)))
        {
            ReadName();
        }
        else
        {
            ReadSymbol();
        }
    }

    private void ReadNumber()
    {
        int length = AfterDigits(0);
        if (Ahead(length) == '.' && !AtDots(length))
        {
            length = AfterDigits(length + 1);
        }

        if (Ahead(length) is 'e' or 'E')
        {
            int digits = length + (Spelling.Symbol(Ahead(length + 1)) is "+" or "-" ? 2 : 1);
            length = char.IsAsciiDigit(Ahead(digits)) ? AfterDigits(digits) : length;
        }

        if (Ahead(length) == '.' && char.IsAsciiDigit(Ahead(length + 1)))
        {
            throw source.Error(at + length, "A number has one decimal point at most. A range is written LOW:HIGH.");
        }

        Add(TokenKind.Number, string.Concat(text.Substring(at, length).Select(c => Spelling.Symbol(c) ?? c.ToString())), length);
    }

    // The dots of 1..N. At the end of a line they are a decimal point and a full stop.
    private bool AtDots(int distance)
    {
        if (Ahead(distance) != '.' || Ahead(distance + 1) != '.')
        {
            return false;
        }

        int next = distance + 2;
        while (Ahead(next) != '\n' && Spelling.IsBlank(Ahead(next)))
        {
            next++;
        }

        return Ahead(next) is not ('\n' or '#');
    }

    private int AfterDigits(int distance)
    {
        while (char.IsAsciiDigit(Ahead(distance)))
        {
            distance++;
        }

        return distance;
    }

    // x⁻¹ reads as x^(-1). Each raised letter is a name of its own.
    private void ReadSuperscript()
    {
        Add(TokenKind.Symbol, "^", 0);
        Add(TokenKind.Symbol, "(", 0);
        while (Spelling.Superscript(Ahead(0)) is char plain)
        {
            var word = new StringBuilder().Append(plain);
            while (char.IsAsciiDigit(plain) && Spelling.Superscript(Ahead(word.Length)) is >= '0' and <= '9' and char digit)
            {
                word.Append(digit);
            }

            TokenKind kind = char.IsAsciiDigit(plain) ? TokenKind.Number : char.IsAsciiLetter(plain) ? TokenKind.Name : TokenKind.Symbol;
            Add(kind, word.ToString(), word.Length);
        }

        Add(TokenKind.Symbol, ")", 0);
    }

    private void ReadName()
    {
        int length = 0;
        while (Spelling.ContinuesName(RuneAhead(length)))
        {
            length += RuneAhead(length).Utf16SequenceLength;
        }

        if (length > ModelLimits.NameLength)
        {
            throw source.Error(at, $"This name is longer than the limit of {ModelLimits.NameLength} characters.");
        }

        if (Ahead(length - 1) == '_' && Ahead(length) is '{' or '(')
        {
            throw source.Error(at + length - 1, "A LaTeX subscript is not read. Write x1 for x_{1}, and x(n+1) for x_{n+1}.");
        }

        Add(TokenKind.Name, text.Substring(at, length), length);
    }

    private void ReadSymbol()
    {
        switch (Ahead(0), Ahead(1))
        {
            case ('*', '*'):
                Add(TokenKind.Symbol, "^", 2);
                break;
            case ('<' or '>' or '=' or '!', '='):
                Add(TokenKind.Symbol, text.Substring(at, 2), 2);
                break;
            case ('.', '.') when AtDots(0):
                Add(TokenKind.Symbol, "..", Ahead(2) == '.' ? 3 : 2);
                break;
            case ('/', '/' or '*'):
                throw source.Error(at, "A comment starts with '#'.");
            default:
                Add(TokenKind.Symbol, Spelling.Symbol(Ahead(0)) ?? throw source.Error(at, Spelling.Objection(RuneAhead(0))), 1);
                break;
        }
    }

    private void Add(TokenKind kind, string word, int length)
    {
        tokens.Add(new Token(kind, word, at, at + length, startsLine));
        at += length;
        startsLine = false;
    }
}
