namespace GpuDynamics.Models.Syntax;

/// <summary>The statements of a model file, sorted by kind and otherwise in the order written.</summary>
internal sealed class ModelSyntax(SourceText source)
{
    public SourceText Source { get; } = source;

    public List<Declaration> Sizes { get; } = [];

    /// <summary>The states, and the values that are given for their past.</summary>
    public List<Declaration> States { get; } = [];

    public List<Declaration> Parameters { get; } = [];

    public List<Declaration> Lets { get; } = [];

    public List<Declaration> Functions { get; } = [];

    /// <summary>Each state with its right-hand side.</summary>
    public List<Declaration> Equations { get; } = [];

    /// <summary>Each angle with the length of its circle.</summary>
    public List<Declaration> Angles { get; } = [];

    public List<RequireSyntax> Requires { get; } = [];

    public List<GroupSyntax> Groups { get; } = [];

    public int? Forcing { get; set; }
}

/// <summary>What a statement is about: <c>x</c>, <c>x[i, j]</c> or <c>x(-1)</c>.</summary>
/// <param name="Name">The name.</param>
/// <param name="Source">The text that it stands in.</param>
internal sealed record Target(Token Name, SourceText Source)
{
    public IReadOnlyList<Term> Indices { get; init; } = [];

    /// <summary>The step of a past value, such as −1.</summary>
    public Term? When { get; init; }

    /// <summary>The <c>for</c> clauses of its statement.</summary>
    public IReadOnlyList<Loop> Loops { get; init; } = [];

    /// <summary>The name with its indices and its step, as they were written.</summary>
    public string Text { get; init; } = Name.Text;

    public ModelException Error(string cause) => Source.Error(Name.Start, cause);
}

internal sealed record Declaration(Target Target, Formula Value, RangeSyntax? Range = null)
{
    public Token Name => Target.Name;

    /// <summary>The names of a function's arguments.</summary>
    public IReadOnlyList<Token> Arguments { get; init; } = [];
}

/// <summary><c>for i in 1..N</c>.</summary>
internal sealed record Loop(Token Index, Term First, Term Last);

internal sealed record RangeSyntax(Formula Low, Formula High);

internal sealed record RequireSyntax(Formula Condition, IReadOnlyList<Loop> Loops);

internal sealed record GroupSyntax(Token Name, IReadOnlyList<Target> Members);
