namespace GpuDynamics.Models.Syntax;

internal enum TermKind
{
    Number,
    Name,

    /// <summary>A name with brackets after it: a function, or a state at a step such as <c>x(n)</c>.</summary>
    Call,
    Operation,
}

/// <summary>
/// A node of an expression as it was written, with names not yet looked up. A long sum is a deep tree, so terms are
/// walked with <see cref="InOrder"/>, not by recursion.
/// </summary>
internal sealed class Term(TermKind kind, Token token, IReadOnlyList<Term> operands, Operator op = Operator.Constant)
{
    public TermKind Kind { get; } = kind;

    /// <summary>The number, the name or the operator's symbol.</summary>
    public Token Token { get; } = token;

    public IReadOnlyList<Term> Operands { get; } = operands;

    /// <summary>What an <see cref="TermKind.Operation"/> computes.</summary>
    public Operator Operator { get; } = op;

    public static Term Operation(Operator op, Token token, params Term[] operands) => new(TermKind.Operation, token, operands, op);

    /// <summary>The terms of this expression, operands first. What stands in the brackets of <c>x(n)</c> is left out.</summary>
    public List<Term> InOrder(Scope scope) => Kernels.Graphs.OperandsFirst(
        [this], term => term.Kind == TermKind.Call && scope.BuiltIn(term.Token.Text) is null ? [] : term.Operands);
}

/// <summary>A whole expression and its place in the text.</summary>
internal sealed record Formula(Term Root, SourceText Source, int Start, int End)
{
    public string Text => Source.Excerpt(Start, End);

    public ModelException Error(string cause) => Source.Error(Start, cause);
}
