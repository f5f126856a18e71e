using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>A position in the tokens of a text.</summary>
internal sealed class TokenReader(SourceText source)
{
    private readonly List<Token> tokens = Lexer.Split(source);
    private int at;

    public SourceText Source => source;

    public Token Current => tokens[at];

    public Token Previous => Ahead(-1);

    /// <summary>How many tokens have been taken.</summary>
    public int Position => at;

    /// <summary>Whether the tokens ahead are <c>x'</c> or <c>x(n+1) =</c>, with or without indices after the name.</summary>
    public bool AtEquation => Current.Kind == TokenKind.Name && (AtNextValue(1) || (Ahead(1).Is("[") && AtNextValue(AfterBrackets(1))));

    /// <summary>Whether the tokens ahead are <c>f(u, v) =</c>.</summary>
    public bool AtFunction
    {
        get
        {
            int last = 2;
            while (Ahead(last).Kind == TokenKind.Name && Ahead(last + 1).Is(","))
            {
                last += 2;
            }

            return Current.Kind == TokenKind.Name && Ahead(1).Is("(") && Ahead(last).Kind == TokenKind.Name && Ahead(last + 1).Is(")") && Ahead(last + 2).Is("=");
        }
    }

    /// <summary>Whether the tokens ahead, after a comma or not, are <c>for i</c>.</summary>
    public bool AtLoop => Current.Is(",")
        ? Ahead(1).Is("for") && Ahead(3).Is("in") && Ahead(2).Kind == TokenKind.Name
        : Current.Is("for") && Ahead(1) is { Kind: TokenKind.Name, StartsLine: false };

    /// <summary>Whether the tokens ahead, after a comma or not, begin as <c>(mod 1)</c> does.</summary>
    public bool AtModulus =>
        (Current.Is(",") ? 1 : 0) is var open && Ahead(open).Is("(") && Ahead(open + 1).Is("mod")
        && Ahead(open + 2) is { Kind: TokenKind.Number or TokenKind.Name } first && !ModelParser.IsReserved(first);

    /// <summary>Whether the tokens ahead are a name and an equals sign.</summary>
    public bool AtAssignment => Current.Kind == TokenKind.Name && Ahead(1).Is("=");

    /// <summary>Whether the tokens ahead are a number such as <c>0,33</c>, from its comma on.</summary>
    public bool AtDecimalComma =>
        Current.Is(",") && Previous.Kind == TokenKind.Number && Ahead(1).Kind == TokenKind.Number
        && Previous.Touches(Current) && Current.Touches(Ahead(1));

    /// <summary>Whether <c>(n+1)</c> or <c>[n+1]</c> stands so far ahead.</summary>
    public bool AtNextStep(int distance) =>
        Ahead(distance).Text is "(" or "[" && Ahead(distance + 1).Kind == TokenKind.Name && Ahead(distance + 2).Is("+")
        && Ahead(distance + 3).Is("1") && Ahead(distance + 4).Text is ")" or "]";

    public Token Ahead(int distance) => tokens[Math.Clamp(at + distance, 0, tokens.Count - 1)];

    /// <summary>The first name ahead that is followed by '=' outside brackets, and that no operator joins to what is before it.</summary>
    public Token? FindNextAssignment()
    {
        for (int distance = 1, depth = 0; Ahead(distance).Kind != TokenKind.End; distance++)
        {
            Token before = Ahead(distance - 1);
            depth += before.Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
            if (depth == 0 && Ahead(distance).Kind == TokenKind.Name && Ahead(distance + 1).Is("=")
                && (before.Text is "," or ";" or ")" || before.Kind == TokenKind.Number))
            {
                return Ahead(distance);
            }
        }

        return null;
    }

    /// <summary>If the tokens ahead are a range without its colon, such as 0,1 or [0, 1] or 0 1, the one where that belongs.</summary>
    public Token? FindMarkBetweenEnds()
    {
        int low = AfterNumber(Current.Text is "[" or "(" ? 1 : 0);
        int high = low < 0 ? -1 : AfterNumber(Ahead(low).Is(",") ? low + 1 : low);
        if (high < 0 || Ahead(low).Text is "-" or "+")
        {
            return null;
        }

        Token next = Ahead(Ahead(high).Text is "]" or ")" ? high + 1 : high);
        return next.Kind == TokenKind.End || next.Is(",") || (next.StartsLine && !next.Is(":")) ? Ahead(low) : null;

        int AfterNumber(int distance)
        {
            distance += Ahead(distance).Text is "-" or "+" ? 1 : 0;
            return Ahead(distance).Kind == TokenKind.Number ? distance + 1 : -1;
        }
    }

    /// <summary>The keys of the names that have been taken since a <see cref="Position"/>.</summary>
    public HashSet<string> NamesSince(int position) =>
        [.. tokens[position..at].Where(token => token.Kind == TokenKind.Name).Select(token => Spelling.Key(token.Text))];

    public Token Take()
    {
        Token token = Current;
        at = Math.Min(at + 1, tokens.Count - 1);
        return token;
    }

    public bool TryTake(string text)
    {
        bool found = Current.Is(text);
        if (found)
        {
            Take();
        }

        return found;
    }

    public Token Expect(string text, string wanted) => Current.Is(text) ? Take() : throw Expected(wanted);

    public Token ExpectName(string wanted) => Current.Kind == TokenKind.Name ? Take() : throw Expected(wanted);

    public void ExpectEnd()
    {
        if (Current.Kind != TokenKind.End)
        {
            throw Unexpected();
        }
    }

    /// <summary>Something is missing. If the line is over, the caret stands at its end and not on the next line.</summary>
    public ModelException Expected(string wanted) => Current.StartsLine && (at > 0 || Current.Kind == TokenKind.End)
        ? source.Error(Previous.End, $"Expected {wanted}.")
        : Error(Current, $"Expected {wanted}, not {Printable.Quoted(Current.Text)}.");

    /// <summary>Something is left over.</summary>
    public ModelException Unexpected() => Error(Current, Current.Text switch
    {
        ")" or "]" or "}" => $"This '{Current.Text}' closes no bracket.",
        "|" when Ahead(1).Is("|") => "'||' is not an operator. Write 'or'.",
        "for" => "'for' follows an indexed statement or stands in a sum, as in sum(x[j] for j in 1..N).",
        "=" => "Unexpected '='. Separate definitions with commas, and compare with '=='.",
        _ => $"Unexpected {Printable.Quoted(Current.Text)}.",
    });

    public ModelException Error(Token token, string cause) => source.Error(token.Start, cause);

    private bool AtNextValue(int distance) => Ahead(distance).Is("'") || (AtNextStep(distance) && Ahead(distance + 5).Is("="));

    private int AfterBrackets(int distance)
    {
        int depth = 0;
        do
        {
            depth += Ahead(distance++).Text switch { "[" => 1, "]" => -1, _ => 0 };
        }
        while (depth > 0 && !Ahead(distance).StartsLine);
        return distance;
    }
}
