using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Models;

/// <summary>An expression as it was written and as a graph.</summary>
internal sealed record WrittenExpression(Formula Formula, Expression Graph);

/// <summary>
/// A model file, checked. Its expressions are one graph over states, parameters and the step number, in which every
/// let is replaced by its definition.
/// </summary>
internal sealed class ModelDefinition
{
    private readonly SourceText source;

    public ModelDefinition(ModelSyntax syntax)
    {
        source = syntax.Source;
        CheckCounts(syntax);
        Scope = new Scope(syntax);
        Forcing = syntax.Forcing ?? 1;
        var builder = new GraphBuilder(Scope);
        foreach (Symbol let in Kernels.Graphs.OperandsFirst(Scope.Lets, LetsUsedBy(Scope.Lets)))
        {
            Scope.LetValues[let.Index] = builder.Build(let.Declaration.Value);
        }

        Symbol[] settable = [.. Scope.States, .. Scope.Parameters];
        Defaults = settable.ToDictionary(
            symbol => symbol, symbol => new WrittenExpression(symbol.Declaration.Value, builder.BuildValue(symbol, symbol.Declaration.Value)));
        Moduli = ByState(syntax.Angles, "is made an angle twice", formula => builder.Build(formula, Reads.Parameters, "The length of a circle"));
        Next = [.. ByState(syntax.Equations, "has two equations", formula => builder.Build(formula)).Select(EquationOf)];
        Requires = [.. syntax.Requires.Select(formula => Condition(formula, builder))];
        Groups = [.. syntax.Groups.Select((group, index) => Group(group, syntax.Groups.Take(index)))];
        Ranges = settable.Where(symbol => symbol.Declaration.Range is not null).ToDictionary(
            symbol => symbol, symbol => (End(symbol.Declaration.Range!.Low), End(symbol.Declaration.Range.High)));

        WrittenExpression End(Formula end) => new(end, builder.Build(end, Reads.Parameters, "A range"));
    }

    public Scope Scope { get; }

    public int Forcing { get; }

    /// <summary>The value that the file gives each state and parameter.</summary>
    public Dictionary<Symbol, WrittenExpression> Defaults { get; }

    public Dictionary<Symbol, (WrittenExpression Low, WrittenExpression High)> Ranges { get; }

    /// <summary>The right-hand side of each state.</summary>
    public Expression[] Next { get; }

    /// <summary>For each state that is an angle, the length of its circle.</summary>
    public WrittenExpression?[] Moduli { get; }

    public Expression[] Requires { get; }

    public StateGroup[] Groups { get; }

    private void CheckCounts(ModelSyntax syntax)
    {
        if (syntax.States.Count == 0)
        {
            throw source.Error(syntax.Equations.FirstOrDefault()?.Name.Start ?? 0, "The model declares no state. Add a line such as 'state x = 0.1'.");
        }

        if (syntax.States.Count > ModelLimits.States)
        {
            throw source.Error(syntax.States[ModelLimits.States].Name.Start, $"The model has more than the limit of {ModelLimits.States} states.");
        }

        if (syntax.Groups.Count > ModelLimits.Groups)
        {
            throw source.Error(syntax.Groups[ModelLimits.Groups].Name.Start, $"The model has more than the limit of {ModelLimits.Groups} groups.");
        }

        if (syntax.Parameters.Concat(syntax.Lets).ElementAtOrDefault(ModelLimits.GraphNodes) is Declaration excess)
        {
            throw source.Error(excess.Name.Start, ExpressionTable.OverfullMessage);
        }
    }

    // Lets may stand in any order, as the "where u = …" of a paper follows its equations.
    private Func<Symbol, IReadOnlyList<Symbol>> LetsUsedBy(Symbol[] lets)
    {
        Symbol[][] used = Array.ConvertAll(lets, let => let.Declaration.Value.Root.InOrder(Scope)
            .Where(term => term.Kind == TermKind.Name || (term.Kind == TermKind.Call && Scope.BuiltIn(term.Token.Text) is null))
            .Select(term => Scope.Find(term.Token.Text)).OfType<Symbol>().Where(symbol => symbol.Kind == SymbolKind.Let).ToArray());
        return let => used[let.Index];
    }

    private WrittenExpression?[] ByState(List<Declaration> statements, string repeated, Func<Formula, Expression> build)
    {
        var byState = new WrittenExpression?[Scope.States.Length];
        foreach ((Token name, Formula formula, _) in statements)
        {
            int state = StateNamed(name);
            byState[state] = byState[state] is null ? new(formula, build(formula)) : throw source.Error(name.Start, $"'{name.Text}' {repeated}.");
        }

        return byState;
    }

    private Expression EquationOf(WrittenExpression? equation, int state)
    {
        Token name = Scope.States[state].Declaration.Name;
        return equation?.Graph ?? throw source.Error(name.Start, $"The state '{name.Text}' has no equation. Add {name.Text}' = …");
    }

    private int StateNamed(Token name) => Scope.Find(name.Text) switch
    {
        { Kind: SymbolKind.State } state => state.Index,
        null => throw source.Error(
            name.Start, $"'{name.Text}' is not declared as a state.{NearestName.Suggestion(name.Text, Scope.States.Select(state => state.Name))}"),
        _ => throw source.Error(name.Start, $"'{name.Text}' is not a state. Declare it with 'state' if it changes from step to step."),
    };

    private static Expression Condition(Formula formula, GraphBuilder builder)
    {
        Expression condition = builder.Build(formula);
        return GraphBuilder.IsCondition(condition) ? condition : throw formula.Error("'require' needs a comparison, as in 'require u < 1'.");
    }

    private StateGroup Group(GroupSyntax group, IEnumerable<GroupSyntax> earlier) =>
        earlier.Any(other => Spelling.Key(other.Name.Text) == Spelling.Key(group.Name.Text))
            ? throw source.Error(group.Name.Start, $"The group '{group.Name.Text}' is declared twice.")
            : new StateGroup(group.Name.Text, [.. group.Members.Select(StateNamed).Distinct()]);
}
