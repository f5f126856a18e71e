using System.Globalization;
using System.Text;

namespace GpuDynamics.Models.Syntax;

internal enum TermKind
{
    Number,
    Name,

    /// <summary>A name with brackets after it: a function, a member such as <c>x[i]</c>, or a state at a step such as <c>x(n)</c>.</summary>
    Call,
    Operation,

    /// <summary>The sum of its one operand over its <see cref="Term.Loops"/>.</summary>
    Sum,

    /// <summary>The whole value of a noise: its <see cref="Term.Operator"/> with the operands as its arguments.</summary>
    Distribution,
}

/// <summary>A node of an expression as it was written, with names not yet looked up. A long sum is a deep tree, so terms are not walked by recursion.</summary>
internal sealed class Term(TermKind kind, Token token, IReadOnlyList<Term> operands, Operator op = Operator.Constant)
{
    public TermKind Kind { get; } = kind;

    /// <summary>The number, the name or the operator's symbol.</summary>
    public Token Token { get; } = token;

    public IReadOnlyList<Term> Operands { get; } = operands;

    /// <summary>What an <see cref="TermKind.Operation"/> computes.</summary>
    public Operator Operator { get; } = op;

    /// <summary>The step in a second pair of brackets, as in <c>x[i](n-1)</c>.</summary>
    public Term? When { get; init; }

    /// <summary>A comma between the operands of a call that could be a decimal comma.</summary>
    public Token? DecimalComma { get; init; }

    public IReadOnlyList<Loop> Loops { get; init; } = [];

    /// <summary>The keys of all names that stand in a sum.</summary>
    public HashSet<string>? Mentions { get; init; }

    public static Term Operation(Operator op, Token token, params Term[] operands) => new(TermKind.Operation, token, operands, op);
}

/// <summary>The value that an index has in one member's copy of a statement.</summary>
internal readonly record struct IndexValue(string Key, int Value);

/// <summary>A whole expression and its place in the text.</summary>
internal sealed record Formula(Term Root, SourceText Source, int Start, int End)
{
    /// <summary>The values of the indices of its statement.</summary>
    public IReadOnlyList<IndexValue> Indices { get; init; } = [];

    /// <summary>What its statement is about, such as x[i], if that stands for several members.</summary>
    public string? Subject { get; init; }

    /// <summary>The expression as it was written.</summary>
    public string Written { get => field ?? Source.Excerpt(Start, End); init; }

    /// <summary>The expression with each index replaced by its value, so that it can be read by itself.</summary>
    public string Text => Indices.Count == 0 ? Written : WithIndices(Written);

    public ModelException Error(string cause) => Source.Error(Start, cause);

    private string WithIndices(string written)
    {
        var text = new StringBuilder(written);
        foreach (Token name in Lexer.Split(SourceText.OfExpression("the expression", written)).Where(token => token.Kind == TokenKind.Name).Reverse())
        {
            if (Indices.LastOrDefault(index => index.Key == Spelling.Key(name.Text)) is { Key: not null, Value: int value })
            {
                string digits = value.ToString(value < 0 ? "0;(-0)" : "0", CultureInfo.InvariantCulture);
                text.Remove(name.Start, name.End - name.Start).Insert(name.Start, Spelling.Superscript(written[name.Start]) is null ? digits : Spelling.Raise(digits));
            }
        }

        return text.ToString();
    }
}
