using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

/// <summary>An expression as it was written and as a graph.</summary>
internal sealed record WrittenExpression(Formula Formula, Expression Graph);

/// <summary>
/// A model file, checked and written out for its sizes. Its expressions are one graph over states, parameters and the step
/// number, in which every let and function is replaced by its definition.
/// </summary>
internal sealed class ModelDefinition
{
    private readonly GraphBuilder builder;
    private readonly Expansion expansion;

    /// <param name="syntax">The file.</param>
    /// <param name="sizes">The values that take the place of those of its sizes.</param>
    /// <param name="depths">How far back each state is read, as far as that is known.</param>
    private ModelDefinition(ModelSyntax syntax, IReadOnlyDictionary<string, Formula> sizes, IEnumerable<int> depths)
    {
        (Syntax, Scope) = (syntax, new Scope(syntax));
        builder = new GraphBuilder(Scope);
        expansion = new Expansion(Scope, builder);
        Declare(sizes, depths);
        Scope.Lets.ForEach(builder.Define);
        Dictionary<Symbol, WrittenExpression> angles = Built(
            expansion.ByState(syntax.Angles, "is made an angle twice", (first, second) => Circle(first) == Circle(second)), Circle);
        Dictionary<Symbol, WrittenExpression> equations = Built(expansion.ByState(syntax.Equations.Select(Indexed), "has two equations"), formula => builder.Build(formula));
        Requires = [.. syntax.Requires.SelectMany(require =>
            builder.Turns(require.Loops, syntax.Source).Select(indices => Condition(require.Condition with { Indices = indices }))).Distinct()];
        Scope.DefinedFunctions.ForEach(builder.CheckUnused);
        Scope.IsClosed = true;

        Symbol[] settable = [.. Scope.States, .. Scope.Parameters];
        OrderedDictionary<Symbol, Declaration> given = expansion.ByState(syntax.States.Where(IsPast), "is declared twice");
        Defaults = settable.ToDictionary(symbol => symbol, symbol => DefaultOf(symbol, given.GetValueOrDefault(symbol, symbol.Declaration).Value));
        Next = [.. Scope.States.Select(state => NextOf(state, equations))];
        Moduli = [.. Scope.States.Select(state => angles.GetValueOrDefault(state.Present ?? state))];
        ImpliedModuli = [.. Scope.States.Select(state => ImpliedModulus(Next[(state.Present ?? state).Index]))];
        Groups = [.. syntax.Groups.Select((group, index) => Group(group, syntax.Groups.Take(index)))];
        foreach (Symbol symbol in settable)
        {
            if ((given.GetValueOrDefault(symbol)?.Range ?? symbol.Declaration.Range) is var (low, high))
            {
                Ranges[symbol] = (new(low, builder.Build(low, Reads.Parameters, "A range")), new(high, builder.Build(high, Reads.Parameters, "A range")));
            }
        }
    }

    public ModelSyntax Syntax { get; }

    public Scope Scope { get; }

    /// <summary>The value that the file gives each state and parameter.</summary>
    public Dictionary<Symbol, WrittenExpression> Defaults { get; }

    public Dictionary<Symbol, (WrittenExpression Low, WrittenExpression High)> Ranges { get; } = [];

    /// <summary>The right-hand side of each state.</summary>
    public Expression[] Next { get; }

    /// <summary>For each state that is declared an angle, the length of its circle.</summary>
    public WrittenExpression?[] Moduli { get; }

    /// <summary>For each state whose next value is a remainder, the divisor, if that is made of numbers and parameters.</summary>
    public Expression?[] ImpliedModuli { get; }

    public Expression[] Requires { get; }

    public StateGroup[] Groups { get; }

    /// <param name="syntax">The file.</param>
    /// <param name="sizes">By their declared names, the values that take the place of those of its sizes.</param>
    public static ModelDefinition Of(ModelSyntax syntax, IReadOnlyDictionary<string, Formula> sizes)
    {
        // A first reading meets the delays in any order. A second one numbers them by their states.
        var first = new ModelDefinition(syntax, sizes, []);
        int[] owners = [.. first.Scope.States.Select(state => state.Present?.Index ?? -1)];
        return owners.SequenceEqual(owners.Order()) ? first : new(syntax, sizes, first.Scope.States.Where(state => state.Lag == 0).Select(state => state.Past.Count));
    }

    /// <summary>Whether a declaration gives a value before the start. <c>x(0)</c> is x itself.</summary>
    private static bool IsPast(Declaration state) => state.Target.When is { } when && !when.Token.Is("0");

    private static Dictionary<Symbol, WrittenExpression> Built(OrderedDictionary<Symbol, Declaration> statements, Func<Formula, Expression> build) =>
        statements.ToDictionary(pair => pair.Key, pair => new WrittenExpression(pair.Value.Value, build(pair.Value.Value)));

    private void Declare(IReadOnlyDictionary<string, Formula> sizes, IEnumerable<int> depths)
    {
        if (Syntax.States.TrueForAll(IsPast))
        {
            Declaration? first = Syntax.States.Concat(Syntax.Equations).FirstOrDefault();
            throw Syntax.Source.Error(first?.Name.Start ?? 0, "The model declares no state. Add a line such as 'state x = 0.1'.");
        }

        if (Syntax.Groups.Count > ModelLimits.Groups)
        {
            throw Syntax.Source.Error(Syntax.Groups[ModelLimits.Groups].Name.Start, $"The model has more than the limit of {ModelLimits.Groups} groups.");
        }

        string overfull = ExpressionTable.OverfullMessage;
        expansion.Declare([.. Syntax.Sizes.Select(size => size with { Value = sizes.GetValueOrDefault(size.Name.Text, size.Value) })], SymbolKind.Size, ModelLimits.GraphNodes, overfull);
        Scope.Sizes.ForEach(builder.Define);
        expansion.Declare(Syntax.States.FindAll(state => !IsPast(state)), SymbolKind.State, ModelLimits.States, $"The model has more than the limit of {ModelLimits.States} states.");
        expansion.Declare(Syntax.Parameters, SymbolKind.Parameter, ModelLimits.GraphNodes, overfull);
        expansion.Declare(Syntax.Lets, SymbolKind.Let, ModelLimits.GraphNodes - Scope.Parameters.Count, overfull);
        expansion.Declare([.. Syntax.Functions.Select(Definable)], SymbolKind.Function, ModelLimits.GraphNodes, overfull);
        foreach ((int state, int depth) in depths.Index())
        {
            Scope.Earlier(Scope.States[state], depth, Scope.States[state].Declaration.Target.Error);
        }
    }

    private Declaration Definable(Declaration function)
    {
        string name = function.Name.Text;
        return Scope.Find(name) is { Kind: SymbolKind.State } ? throw function.Target.Error($"The left side of an equation is {name}' or {name}(n+1).")
            : Scope.BuiltIn(name) is not null ? throw function.Target.Error($"'{name}' is a function of the language. Give yours another name.")
            : function;
    }

    private Declaration Indexed(Declaration equation) => equation.Target.Indices.Count == 0 && Scope.FindFamily(equation.Name.Text) is { } family
        ? throw equation.Target.Error($"'{equation.Name.Text}' has members. Write their equation as {family.Pattern}' = …")
        : equation;

    private Expression Circle(Formula length) => builder.Build(length, Reads.Parameters, "The length of a circle");

    private WrittenExpression DefaultOf(Symbol symbol, Formula value) => new(value, builder.BuildValue(symbol, value));

    private Expression NextOf(Symbol state, Dictionary<Symbol, WrittenExpression> equations) => state.Present is { } present
        ? builder.NodeOf(state.Lag == 1 ? present : present.Past[state.Lag - 2])
        : equations.GetValueOrDefault(state)?.Graph ?? throw state.Declaration.Target.Error($"The state '{state.Name}' has no equation. Add {state.Name}' = …");

    private Expression? ImpliedModulus(Expression next) =>
        next is { Operator: Operator.Mod, Operands: [_, Expression divisor] } && builder.ReadsOf(divisor) is Reads.Numbers or Reads.Parameters ? divisor : null;

    private Expression Condition(Formula formula)
    {
        Expression condition = builder.Build(formula);
        return GraphBuilder.IsCondition(condition) ? condition : throw formula.Error("'require' needs a comparison, as in 'require u < 1'.");
    }

    private StateGroup Group(GroupSyntax group, IEnumerable<GroupSyntax> earlier)
    {
        int[] states = [.. group.Members.SelectMany(expansion.States).Select(member => member.Symbol.Index).Distinct()];
        return earlier.Any(other => Spelling.Key(other.Name.Text) == Spelling.Key(group.Name.Text))
            ? throw Syntax.Source.Error(group.Name.Start, $"The group '{group.Name.Text}' is declared twice.")
            : states.Length == 0 ? throw Syntax.Source.Error(group.Name.Start, $"The group '{group.Name.Text}' has no member.")
            : new StateGroup(group.Name.Text, states);
    }
}
