using System.Globalization;
using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

/// <summary>What an expression reads, beyond numbers.</summary>
[Flags]
internal enum Reads
{
    Numbers = 0,
    Parameters = 1,
    States = 2,
    Step = 4,
    Anything = Parameters | States | Step,
}

/// <summary>Turns expressions as they were written into nodes of a graph: looks names up and checks their use.</summary>
internal sealed class GraphBuilder(Scope scope)
{
    private readonly ExpressionTable table = new();
    private readonly Dictionary<Expression, Reads> reads = [];

    /// <summary>Builds an expression that may read only some things.</summary>
    /// <param name="formula">The expression.</param>
    /// <param name="allowed">What it may read.</param>
    /// <param name="subject">What it is, for messages: "A parameter".</param>
    public Expression Build(Formula formula, Reads allowed = Reads.Anything, string subject = "")
    {
        var built = new Dictionary<Term, Expression>();
        foreach (Term term in formula.Root.InOrder(scope))
        {
            Expression node = built[term] = Build(term, built, formula.Source);
            if (table.IsOverfull)
            {
                throw formula.Source.Error(term.Token.Start, ExpressionTable.OverfullMessage);
            }

            if (allowed != Reads.Anything && term.Kind != TermKind.Operation && (ReadsOf(node) & ~allowed) is not Reads.Numbers and Reads excess)
            {
                string what = excess.HasFlag(Reads.States) ? "a state" : excess.HasFlag(Reads.Step) ? "the step number" : "a parameter";
                throw formula.Source.Error(term.Token.Start, $"{subject} cannot depend on {what}, as it would through '{term.Token.Text}'.");
            }
        }

        return built[formula.Root];
    }

    /// <summary>Builds the value of a parameter or of a state. In the latter, a state stands for its initial value.</summary>
    public Expression BuildValue(Symbol symbol, Formula formula) => symbol.Kind == SymbolKind.State
        ? Build(formula, Reads.Parameters | Reads.States, "An initial value")
        : Build(formula, Reads.Parameters, "A parameter");

    public static bool IsCondition(Expression node) =>
        node.Operator is Operator.Less or Operator.LessOrEqual or Operator.Equal or Operator.NotEqual or Operator.And or Operator.Or;

    private Reads ReadsOf(Expression root)
    {
        foreach (Expression node in Kernels.Graphs.OperandsFirst([root], node => reads.ContainsKey(node) ? [] : node.Operands))
        {
            reads.TryAdd(node, node.Operator switch
            {
                Operator.Parameter => Reads.Parameters,
                Operator.State => Reads.States,
                Operator.Step => Reads.Step,
                _ => node.Operands.Aggregate(Reads.Numbers, (all, operand) => all | reads[operand]),
            });
        }

        return reads[root];
    }

    private Expression Build(Term term, Dictionary<Term, Expression> built, SourceText source) => term.Kind switch
    {
        TermKind.Number => Number(term.Token, source),
        TermKind.Name => Name(term.Token, source),
        TermKind.Call when scope.BuiltIn(term.Token.Text) is null => AtStep(term, source),
        TermKind.Call => Call(term, [.. term.Operands.Select(operand => built[operand])], source),
        _ => Operation(term, [.. term.Operands.Select(operand => built[operand])], source),
    };

    private Expression Number(Token token, SourceText source)
    {
        double value = double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? table.Constant(value) : throw source.Error(token.Start, "This number is too large: the largest is about 1.8e308.");
    }

    private Expression Name(Token name, SourceText source) => scope.Find(name.Text) switch
    {
        { Kind: SymbolKind.State } state => table.Leaf(Operator.State, state.Index),
        { Kind: SymbolKind.Parameter } parameter => table.Leaf(Operator.Parameter, parameter.Index),
        { } let => scope.LetValues[let.Index] ?? throw source.Error(name.Start, $"The definition of '{let.Name}' is circular: it depends on itself."),
        null => Spelling.Key(name.Text) switch
        {
            "pi" or "π" => table.Constant(Math.PI),
            "e" => table.Constant(Math.E),
            "n" when scope.IsForced => table.Leaf(Operator.Step),
            _ => throw source.Error(name.Start, scope.WhyUnknown(name.Text)),
        },
    };

    private Expression Operation(Term term, Expression[] operands, SourceText source) =>
        term.Operator is Operator.And or Operator.Or && !operands.All(IsCondition)
            ? throw source.Error(term.Token.Start, $"'{term.Token.Text}' joins two comparisons, as in x > 0 {term.Token.Text} y > 0.")
            : table.Apply(term.Operator, operands);

    private Expression Call(Term call, Expression[] arguments, SourceText source)
    {
        Function function = scope.BuiltIn(call.Token.Text)!;
        int needed = function.Arguments;
        string count = needed == 1 ? "1 argument" : function.TakesMore ? $"{needed} or more arguments" : $"{needed} arguments";
        return arguments.Length == needed || (function.TakesMore && arguments.Length > needed)
            ? function.Apply(table, arguments)
            : throw source.Error(call.Token.Start, $"'{call.Token.Text}' takes {count}, not {arguments.Length}.");
    }

    // A name with brackets that is no function: x(n), or a mistake.
    private Expression AtStep(Term call, SourceText source)
    {
        string name = call.Token.Text;
        if (scope.Find(name) is not Symbol symbol)
        {
            string advice = FunctionAdvice.For(name) is string known ? known
                : scope.AsProduct(name) is string product ? $" If it is a product, write it with '*': {product}."
                : $" The functions are {string.Join(", ", Functions.Names)}.";
            throw source.Error(call.Token.Start, $"Unknown function '{name}'.{advice}");
        }

        bool varies = symbol.Kind != SymbolKind.Parameter;
        if (varies && call.Operands is [Term only] && IsStep(only))
        {
            return Name(call.Token, source);
        }

        Operator? shift = varies && call.Operands is [{ Operands: [Term step, { Kind: TermKind.Number }] } sum] && IsStep(step) ? sum.Operator : null;
        throw source.Error(call.Token.Start, shift switch
        {
            Operator.Add => $"A right-hand side reads the old state, so it cannot use the next '{name}'. Name the new value with 'let' and use it in both equations.",
            Operator.Subtract => $"A delay needs a state of its own. Declare one, such as 'previous', and add the equation previous' = {name}.",
            _ => $"'{name}' is not a function. A product needs its '*', as in {name}*(…).",
        });
    }

    private bool IsStep(Term term) =>
        term.Kind == TermKind.Name && Spelling.Key(term.Token.Text) is string key && (key == "n" || (key is "t" or "k" && scope.Find(key) is null));
}
