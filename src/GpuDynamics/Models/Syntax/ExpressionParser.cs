using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>
/// Reads expressions by recursive descent, with one method for each level of precedence. An expression runs on over
/// line ends for as long as it is unfinished or the next line starts with an operator.
/// </summary>
internal sealed class ExpressionParser(TokenReader reader)
{
    private int nesting;

    // Inside brackets a single '=' cannot be a definition, so it compares.
    private int openBrackets;

    /// <summary>Reads a text that is one expression and nothing else.</summary>
    public static Formula Parse(SourceText source)
    {
        var reader = new TokenReader(source);
        if (reader.FindNextAssignment() is { } name)
        {
            throw reader.Error(name, $"A value is one expression, so {Printable.Quoted(name.Text)} needs a setting of its own, as in --set a=1 --set b=2.");
        }

        Formula formula = new ExpressionParser(reader).ReadFormula();
        reader.ExpectEnd();
        return formula;
    }

    public Formula ReadFormula()
    {
        int start = reader.Current.Start;
        Term root = ReadOr();
        RefuseDecimalComma();
        return new Formula(root, reader.Source, start, reader.Previous.End);
    }

    /// <summary>Reads <c>LOW:HIGH</c>.</summary>
    public RangeSyntax ReadRange()
    {
        const string Colon = "':' between the ends of a range, as in 0:4";
        if (reader.FindMarkBetweenEnds() is { } mark)
        {
            throw reader.Error(mark, $"Expected {Colon}{(mark.Is(",") ? ", not ','" : "")}.");
        }

        Formula low = ReadFormula();
        reader.Expect(":", Colon);
        return new RangeSyntax(low, ReadFormula());
    }

    private Term ReadOr() => ReadChain(ReadAnd, token => token.Is("or") ? Operator.Or : null);

    private Term ReadAnd() => ReadChain(ReadComparison, token => token.Is("and") ? Operator.And : null);

    private Term ReadSum() =>
        ReadChain(ReadProduct, token => token.Text switch { "+" => Operator.Add, "-" => Operator.Subtract, _ => null });

    private Term ReadProduct() =>
        ReadChain(ReadSigned, token => token.Text switch { "*" => Operator.Multiply, "/" => Operator.Divide, _ => null });

    private Term ReadChain(Func<Term> readOperand, Func<Token, Operator?> operatorOf)
    {
        Term left = readOperand();
        while (operatorOf(reader.Current) is Operator op)
        {
            left = Term.Operation(op, reader.Take(), left, readOperand());
        }

        return left;
    }

    // 0 < u < 1 means 0 < u and u < 1.
    private Term ReadComparison()
    {
        Term left = ReadSum();
        Term? chain = null;
        char? direction = null;
        while (reader.Current.Text is "<" or "<=" or ">" or ">=" or "==" or "!=" || (reader.Current.Is("=") && openBrackets > 0))
        {
            Token symbol = reader.Take();
            if (chain is not null && (symbol.Text[0] != direction || direction is not ('<' or '>')))
            {
                throw reader.Error(symbol, "A chain of comparisons must run one way, as in 0 < u <= 1. Join others with 'and'.");
            }

            Term right = ReadSum();
            Term link = Compare(left, symbol, right);
            chain = chain is null ? link : Term.Operation(Operator.And, symbol, chain, link);
            (left, direction) = (right, symbol.Text[0]);
        }

        return chain ?? left;
    }

    private static Term Compare(Term left, Token symbol, Term right) => symbol.Text switch
    {
        "<" => Term.Operation(Operator.Less, symbol, left, right),
        "<=" => Term.Operation(Operator.LessOrEqual, symbol, left, right),
        ">" => Term.Operation(Operator.Less, symbol, right, left),
        ">=" => Term.Operation(Operator.LessOrEqual, symbol, right, left),
        "!=" => Term.Operation(Operator.NotEqual, symbol, left, right),
        _ => Term.Operation(Operator.Equal, symbol, left, right),
    };

    // Every recursion of the grammar passes through here.
    private Term ReadSigned()
    {
        if (nesting++ > ModelLimits.Nesting)
        {
            throw reader.Error(reader.Current, $"This expression is nested deeper than the limit of {ModelLimits.Nesting} levels. Name its parts with 'let'.");
        }

        Term term = reader.Current.Is("-") ? Term.Operation(Operator.Negate, reader.Take(), ReadSigned())
            : reader.TryTake("+") ? ReadSigned()
            : ReadPower();
        nesting--;
        return term;
    }

    private Term ReadPower()
    {
        Term term = ReadPrimary();
        if (reader.Current.Is("^"))
        {
            return Term.Operation(Operator.Power, reader.Take(), term, ReadSigned());
        }

        RefuseImplicitProduct(term);
        return term;
    }

    private Term ReadPrimary()
    {
        Token token = reader.Current;
        bool nextStatement = token.StartsLine && reader.Source.IsFile
            && (reader.AtEquation || ModelParser.AtDeclaration(reader));
        if (token.Kind == TokenKind.Number)
        {
            return new Term(TermKind.Number, reader.Take(), []);
        }

        if (token.Kind == TokenKind.Name && !nextStatement && !ModelParser.IsReserved(token))
        {
            return ReadName();
        }

        if (token.Text is not ("(" or "[" or "{" or "|"))
        {
            throw reader.Expected("a number, a name or '('");
        }

        Open();
        Term inner = ReadOr();
        RefuseDecimalComma();
        Close(token);
        return token.Is("|") ? Term.Operation(Operator.Abs, token, inner) : inner;
    }

    private Term ReadName()
    {
        Token name = reader.Take();
        if (reader.Current.Is("'"))
        {
            throw reader.Error(name, $"A right-hand side reads the old state, so it cannot use {name.Text}'. Name the new value with 'let' and use it in both equations.");
        }

        RefuseStar(reader);
        if (reader.Current.Text is "(" or "[" && !reader.Current.StartsLine)
        {
            return new Term(TermKind.Call, name, ReadArguments(name));
        }

        return new Term(TermKind.Name, name, []);
    }

    private List<Term> ReadArguments(Token name)
    {
        Token opening = Open();
        List<Term> arguments = [ReadOr()];
        Token? decimalComma = null;
        while (reader.Current.Is(","))
        {
            decimalComma ??= reader.AtDecimalComma ? reader.Current : null;
            reader.Take();
            arguments.Add(ReadOr());
        }

        Close(opening);

        // max(0,1) has the two arguments that it needs, but max(x, 0,5) could have two or three.
        int needed = Functions.Find(name.Text)?.Arguments ?? 1;
        return decimalComma is not null && arguments.Count > needed ? throw DecimalComma(decimalComma) : arguments;
    }

    private Token Open()
    {
        openBrackets++;
        return reader.Take();
    }

    private void Close(Token opening)
    {
        string closing = opening.Text switch { "(" => ")", "[" => "]", "{" => "}", _ => "|" };
        if (!reader.TryTake(closing))
        {
            throw reader.Current.StartsLine
                ? reader.Error(opening, $"This '{opening.Text}' is never closed.")
                : reader.Expected($"'{closing}'");
        }

        openBrackets--;
    }

    /// <summary>Refuses the x* and x^* of papers after a name, which would otherwise read as products: x* + y is x·(+y).</summary>
    public static void RefuseStar(TokenReader reader)
    {
        (Token name, Token first, Token second, Token third) = (reader.Previous, reader.Current, reader.Ahead(1), reader.Ahead(2));
        bool raised = first.Is("^") && (second.Is("*") || (second.Text is "{" or "(" && third.Is("*")));
        bool attached = first.Is("*") && name.Touches(first)
            && (second.Text is "+" or ")" or "=" or "/" or "," || (second.Is("-") && !second.Touches(third)));
        if (raised || attached)
        {
            throw reader.Error(first, $"A star cannot be part of a name. Write {name.Text}star for {name.Text}*.");
        }
    }

    private void RefuseImplicitProduct(Term left)
    {
        Token next = reader.Current;
        if (next.StartsLine || ModelParser.IsReserved(next) || !(next.Kind is TokenKind.Number or TokenKind.Name || next.Text is "(" or "[" or "{"))
        {
            return;
        }

        throw reader.Error(next, next switch
        {
            { Text: "mod" } => "Write a remainder as mod(a, b), or declare 'angle x mod 2*pi' to put a state on a circle.",
            _ when left.Kind == TermKind.Name && Functions.Contains(left.Token.Text) =>
                $"A function needs brackets, as in {left.Token.Text}({next.Text}).",
            _ when openBrackets == 0 && (reader.AtAssignment || reader.AtEquation) => $"A ',' is missing before '{next.Text}'.",
            _ => $"An operator is missing before {Printable.Quoted(next.Text)}. A product needs its '*', as in 2*x.",
        });
    }

    private void RefuseDecimalComma()
    {
        if (reader.AtDecimalComma)
        {
            throw DecimalComma(reader.Current);
        }
    }

    private ModelException DecimalComma(Token comma) =>
        reader.Error(comma, "This looks like a decimal comma. Write numbers with a point, as in 0.33, and put a space after a comma that separates.");
}
