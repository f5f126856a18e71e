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
        if (reader.Current.Is(".."))
        {
            throw reader.Source.Error(reader.Current.End - 1, "A range of values is written LOW:HIGH. Dots are for indices, as in 'for i in 1..N'.");
        }

        reader.Expect(":", Colon);
        return new RangeSyntax(low, ReadFormula());
    }

    /// <summary>Reads what may follow a name on the left of a statement: indices, as in <c>x[i, j]</c>, and a step, as in <c>x(-1)</c>.</summary>
    public Target ReadTarget(Token name, bool mayHaveStep)
    {
        var target = new Target(name, reader.Source);
        if (AtBracket("["))
        {
            target = target with { Indices = ReadCall(name).Operands, Text = reader.Source.Excerpt(name.Start, reader.Previous.End) };
        }

        return mayHaveStep && AtBracket("(") ? target with { When = ReadBracketed(), Text = reader.Source.Excerpt(name.Start, reader.Previous.End) } : target;
    }

    /// <summary>Reads <c>for i in 1..N, j in 1..M</c>, if it is there.</summary>
    public List<Loop> ReadLoops()
    {
        List<Loop> loops = [];
        while (reader.AtLoop || (loops.Count > 0 && reader.Current.Is(",") && reader.Ahead(2).Is("in")))
        {
            reader.TryTake(",");
            reader.TryTake("for");
            List<Token> indices = [reader.ExpectName("an index")];
            while (reader.TryTake(","))
            {
                indices.Add(reader.ExpectName("an index"));
            }

            reader.Expect("in", $"'in' and the values of the index, as in 'for {indices[0].Text} in 1..N'");
            Term first = ReadSum();
            _ = reader.TryTake(":") ? null : reader.Expect("..", "'..' between the first and the last index, as in 1..N");
            Term last = ReadSum();
            foreach (Token index in indices)
            {
                loops.Add(loops.Count == ModelLimits.Loops ? throw reader.Error(index, $"This runs over more than the limit of {ModelLimits.Loops} indices.")
                    : loops.Exists(loop => Spelling.Key(loop.Index.Text) == Spelling.Key(index.Text)) ? throw reader.Error(index, $"The index '{index.Text}' is given twice.")
                    : new Loop(index, first, last));
            }
        }

        return loops;
    }

    /// <summary>Reads <c>(mod 1)</c>, if it is there.</summary>
    public Formula? ReadModulus()
    {
        if (!reader.AtModulus)
        {
            return null;
        }

        reader.TryTake(",");
        Token opening = Open();
        reader.Take();
        Formula length = reader.Current.Kind == TokenKind.Number && Spelling.Key(reader.Ahead(1).Text) is "π" or "pi" ? ReadMultipleOfPi() : ReadFormula();
        Close(opening);
        return length;
    }

    // The one product that needs no sign.
    private Formula ReadMultipleOfPi()
    {
        (Token number, Token pi) = (reader.Take(), reader.Take());
        Term product = Term.Operation(Operator.Multiply, pi, new Term(TermKind.Number, number, []), new Term(TermKind.Name, pi, []));
        return new Formula(product, reader.Source, number.Start, pi.End) { Written = $"{number.Text}*{pi.Text}" };
    }

    private bool AtBracket(string opening) => reader.Current.Is(opening) && !reader.Current.StartsLine && !reader.AtModulus;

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

        Term inner = ReadBracketed();
        return token.Is("|") ? Term.Operation(Operator.Abs, token, inner) : inner;
    }

    private Term ReadBracketed()
    {
        Token opening = Open();
        Term inner = ReadOr();
        RefuseDecimalComma();
        Close(opening);
        return inner;
    }

    private Term ReadName()
    {
        Token name = reader.Take();
        RefuseStar(reader);
        bool isSquare = AtBracket("[");
        Term term = isSquare || AtBracket("(") ? ReadCall(name) : new Term(TermKind.Name, name, []);
        if (isSquare && term.Kind == TermKind.Call && AtBracket("("))
        {
            term = new Term(TermKind.Call, name, term.Operands) { When = ReadBracketed() };
        }

        return reader.Current.Is("'")
            ? throw reader.Error(name, $"A right-hand side reads the old state, so it cannot use {name.Text}'. Name the new value with 'let' and use it in both equations.")
            : term;
    }

    private Term ReadCall(Token name)
    {
        int start = reader.Position;
        Token opening = Open();
        List<Term> arguments = [ReadOr()];
        if (reader.AtLoop)
        {
            List<Loop> loops = Spelling.Key(name.Text) is "sum" or "Σ" ? ReadLoops() : throw reader.Unexpected();
            Close(opening);
            return new Term(TermKind.Sum, name, arguments) { Loops = loops, Mentions = reader.NamesSince(start) };
        }

        Token? decimalComma = null;
        while (reader.Current.Is(","))
        {
            decimalComma ??= reader.AtDecimalComma ? reader.Current : null;
            reader.Take();
            arguments.Add(ReadOr());
        }

        Close(opening);
        return new Term(TermKind.Call, name, arguments) { DecimalComma = decimalComma };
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
        if (next.StartsLine || ModelParser.IsReserved(next) || reader.AtLoop || reader.AtModulus
            || !(next.Kind is TokenKind.Number or TokenKind.Name || next.Text is "(" or "[" or "{"))
        {
            return;
        }

        throw reader.Error(next, next switch
        {
            { Text: "mod" } => "Write a remainder as mod(a, b), or end the equation with (mod 1), in brackets, to put its state on a circle.",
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
            throw DecimalComma(reader.Source, reader.Current);
        }
    }

    public static ModelException DecimalComma(SourceText source, Token comma) =>
        source.Error(comma.Start, "This looks like a decimal comma. Write numbers with a point, as in 0.33, and put a space after a comma that separates.");
}
