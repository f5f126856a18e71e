namespace GpuDynamics.Models.Syntax;

/// <summary>The statements of a model file, sorted by kind and otherwise in the order written.</summary>
internal sealed class ModelSyntax(SourceText source)
{
    public SourceText Source { get; } = source;

    public List<Declaration> States { get; } = [];

    public List<Declaration> Parameters { get; } = [];

    public List<Declaration> Lets { get; } = [];

    /// <summary>Each state with its right-hand side.</summary>
    public List<Declaration> Equations { get; } = [];

    /// <summary>Each angle with the length of its circle.</summary>
    public List<Declaration> Angles { get; } = [];

    public List<Formula> Requires { get; } = [];

    public List<GroupSyntax> Groups { get; } = [];

    public int? Forcing { get; set; }
}

internal sealed record Declaration(Token Name, Formula Value, RangeSyntax? Range = null);

internal sealed record RangeSyntax(Formula Low, Formula High);

internal sealed record GroupSyntax(Token Name, IReadOnlyList<Token> Members);
