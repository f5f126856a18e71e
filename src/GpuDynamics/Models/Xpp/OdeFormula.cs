using System.Globalization;
using System.Text.RegularExpressions;
using GpuDynamics.Text;

namespace GpuDynamics.Models.Xpp;

/// <summary>
/// Reads a formula as XPPAUT does, and writes it in the model language. XPPAUT binds comparisons as tightly as powers, both from left
/// to right, '&amp;' like a product and '|' like a sum, so brackets are set wherever the two languages differ.
/// </summary>
internal sealed partial class OdeFormula(OdeNames names, OdeLine line, int start)
{
    /// <summary>The word at each place that has been read. A sum reads its term many times.</summary>
    private readonly Dictionary<int, (Group Word, string Lowered)> words = [];

    private int at = start;
    private int nesting;

    /// <summary>The value of i' in the term of a sum that is being written out.</summary>
    private int? index;

    /// <summary>How tightly an expression holds together in the model language.</summary>
    private enum Level
    {
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    public static string TooLong => $"Written out, the arrays or the sums have more than the limit of {ModelLimits.ExpandedTerms} characters.";

    /// <summary>The names of a function's arguments, and their spellings in the model.</summary>
    public Dictionary<string, string> Arguments { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>How many of the fixed quantities XPPAUT has computed before this formula.</summary>
    public int FixedBefore { get; init; } = int.MaxValue;

    /// <summary>The periods with which the formula reads the step number.</summary>
    public List<int> Periods { get; } = [];

    /// <summary>Where XPPAUT's reading differs from the usual one, if it does.</summary>
    public int? Surprise { get; private set; }

    public string Translate()
    {
        Piece formula = ReadSum();
        return Peek() == "" ? formula.Text : throw Unexpected();
    }

    [GeneratedRegex(@"\G *((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|i'|[\p{L}_][\p{L}0-9_]*|\*\*|[<>=!]=|--|.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Word();

    private (Group Word, string Lowered) Ahead()
    {
        if (!words.TryGetValue(at, out (Group Word, string Lowered) ahead))
        {
            Group word = Word().Match(line.Text, at).Groups[1];
            words[at] = ahead = (word, word.Value.ToLowerInvariant());
        }

        return ahead;
    }

    private string Peek() => Ahead().Lowered;

    private Group Take()
    {
        Group word = Ahead().Word;
        at = word.Index + word.Length;
        return word;
    }

    private bool TryTake(params ReadOnlySpan<string> wanted)
    {
        int before = at;
        foreach (string word in wanted)
        {
            if (Peek() != word)
            {
                at = before;
                return false;
            }

            Take();
        }

        return true;
    }

    private void Expect(string word)
    {
        if (!TryTake(word))
        {
            throw line.Error(Take().Index, $"Expected '{word}'.");
        }
    }

    private ModelException Unexpected() => Take() is var word && word.Length == 0
        ? line.Error(word.Index, "Expected a number, a name or '('.")
        : line.Error(word.Index, $"Unexpected {Printable.Quoted(word.Value)}.");

    private Piece ReadSum() => ReadChain(ReadProduct, "+", "-", "|");

    private Piece ReadProduct() => ReadChain(ReadSigned, "*", "/", "&");

    private Piece ReadPower() => ReadChain(() => Peek() is "-" or "+" ? ReadSigned() : ReadAtom(), "^", "**", "<", "<=", ">", ">=", "==", "!=");

    private Piece ReadChain(Func<Piece> readOperand, params string[] symbols)
    {
        Piece left = readOperand();
        while (symbols.Contains(Peek()))
        {
            Group symbol = Take();
            left = Join(left, symbol, readOperand());
        }

        return left;
    }

    private Piece Join(Piece a, Group symbol, Piece b)
    {
        string op = symbol.Value == "**" ? "^" : symbol.Value;
        if (op is not ("&" or "|") && (a.IsBareCondition || b.IsBareCondition || (op == "^" && a is { Level: Level.Power, IsBracketed: false })))
        {
            Surprise ??= symbol.Index;
        }

        Piece joined = op switch
        {
            "|" => new($"{a.AsCondition(Level.Or)} or {b.AsCondition(Level.And)}", Level.Or),
            "&" => new($"{a.AsCondition(Level.And)} and {b.AsCondition(Level.Comparison)}", Level.And),
            "+" or "-" => new($"{a.From(Level.Sum)} {op} {b.From(Level.Product)}", Level.Sum) { Value = op == "+" ? a.Value + b.Value : a.Value - b.Value },
            "*" or "/" => new($"{a.From(Level.Product)}{op}{b.From(Level.Power)}", Level.Product) { Value = op == "*" ? a.Value * b.Value : a.Value / b.Value },
            "^" => new($"{a.From(Level.Atom)}^{b.From(Level.Atom)}", Level.Power),
            _ => new($"{a.From(Level.Sum)} {op} {b.From(Level.Sum)}", Level.Comparison),
        };
        return joined with { Parameters = joined.Value is null ? [] : [.. a.Parameters.Union(b.Parameters)] };
    }

    // Every recursion of the grammar passes through here.
    private Piece ReadSigned()
    {
        if (nesting++ > ModelLimits.Nesting)
        {
            throw line.Error(at, $"This expression is nested deeper than the limit of {ModelLimits.Nesting} levels.");
        }

        int sign = at;
        Piece piece = TryTake("-") ? Negated(ReadSigned(), sign)
            : TryTake("not") ? new($"{ReadSigned().From(Level.Sum)} == 0", Level.Comparison) { IsBracketed = true }
            : TryTake("+") ? ReadSigned()
            : ReadPower();
        nesting--;
        return piece;
    }

    private Piece Negated(Piece piece, int sign)
    {
        Surprise ??= piece.IsBareCondition ? sign : null;
        return new Piece($"-{piece.From(Level.Power)}", Level.Sign) { Value = -piece.Value, Parameters = piece.Parameters };
    }

    private Piece ReadAtom()
    {
        if (TryTake("(", "-", "1", ")", "^", "t"))
        {
            Periods.Add(2);
            return new Piece("((-1)^n)", Level.Atom);
        }

        string word = Peek();
        return word == "(" ? ReadBracketed() with { IsBracketed = true }
            : word is [>= '0' and <= '9', ..] or ['.', _, ..] ? Piece.Of(Take().Value)
            : word is [char first, ..] && (char.IsLetter(first) || first == '_') ? ReadName(Take())
            : throw Unexpected();
    }

    private Piece ReadBracketed()
    {
        Expect("(");
        Piece inner = ReadSum();
        Expect(")");
        return inner;
    }

    private Piece ReadName(Group name)
    {
        string word = name.Value.ToLowerInvariant();
        if (Peek() == "(")
        {
            return ReadCall(name, word);
        }

        if (Arguments.TryGetValue(word, out string? argument))
        {
            return new Piece(argument, Level.Atom);
        }

        return names.Find(word) switch
        {
            { Kind: OdeKind.Function } => throw line.Error(name.Index, $"'{name.Value}' is a function and needs brackets."),
            { Kind: OdeKind.Fixed } later when later.Index >= FixedBefore => throw line.Error(
                name.Index, $"'{name.Value}' is used before it is defined, where XPPAUT takes a stale value. Move its definition above this line."),
            { Kind: OdeKind.Parameter } parameter => Piece.Of(parameter.Value) with { Text = parameter.Spelling, Level = Level.Atom, Parameters = [parameter] },
            { } known => new Piece(known.Spelling, Level.Atom),
            null when word == "pi" => new Piece("pi", Level.Atom),
            null when word == "i'" && index is int value => Piece.Of(value.ToString(CultureInfo.InvariantCulture)),
            null when word == "t" => throw line.Error(
                name.Index, "The step number 't' is read only as a periodic forcing. Write mod(t,12) for a period of 12, or (-1)^t."),
            null => throw line.Error(name.Index, $"Unknown name '{name.Value}'.{NearestName.Suggestion(name.Value, names.All.Select(other => other.Spelling))}"),
        };
    }

    /// <summary>An expression in the model language.</summary>
    private sealed record Piece(string Text, Level Level)
    {
        /// <summary>Whether the file has it in brackets.</summary>
        public bool IsBracketed { get; init; }

        /// <summary>Its value, if it is plain arithmetic on numbers and on these <see cref="Parameters"/>.</summary>
        public double? Value { get; init; }

        public OdeName[] Parameters { get; init; } = [];

        public bool IsBareCondition => Level <= Level.Comparison && !IsBracketed;

        public static Piece Of(string number) =>
            new(number, number[0] == '-' ? Level.Sign : Level.Atom) { Value = double.Parse(number, CultureInfo.InvariantCulture) };

        /// <summary>The text, in brackets if it holds together less tightly than this.</summary>
        public string From(Level least) => Level >= least ? Text : $"({Text})";

        public string AsCondition(Level least) => Level <= Level.Comparison ? From(least) : $"{Text} != 0";
    }
}
