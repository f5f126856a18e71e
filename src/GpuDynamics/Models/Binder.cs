namespace GpuDynamics.Models;

/// <summary>
/// Copies expressions of a model into a new graph in which every parameter is an input or is replaced by its value.
/// Each node is copied once, so ties that share other ties cost no more than their text.
/// </summary>
/// <param name="scope">The model's names.</param>
/// <param name="values">The value of every state and parameter.</param>
/// <param name="inputs">The states and parameters that vary.</param>
/// <param name="noise">What becomes of each noise; null for its mean.</param>
internal sealed class Binder(Scope scope, Dictionary<Symbol, WrittenExpression> values, Symbol?[] inputs, NoiseRule? noise = null)
{
    private readonly ExpressionTable table = new();
    private readonly Dictionary<Expression, Expression> duringOrbit = [];
    private readonly Dictionary<Expression, Expression> atStart = [];

    /// <summary>Binds an expression of the current state.</summary>
    public Expression Bind(Expression root) => Bind(root, duringOrbit);

    /// <summary>Binds an expression in which a state stands for its initial value.</summary>
    public Expression BindAtStart(Expression root) => Bind(root, atStart);

    /// <summary>The value of a parameter, or the initial value of a state.</summary>
    public Expression ValueOf(Symbol symbol) =>
        Array.IndexOf(inputs, symbol) is >= 0 and int input ? table.Leaf(Operator.Input, input) : AsSetting(symbol, BindAtStart(values[symbol].Graph));

    private Expression Bind(Expression root, Dictionary<Expression, Expression> bound)
    {
        List<Expression> order = Kernels.Graphs.OperandsFirst([root], node => bound.ContainsKey(node) ? [] : Sources(node, bound));
        foreach (Expression node in order.Where(node => !bound.ContainsKey(node)))
        {
            // Only on a circle can a node come before one of its sources.
            if (Sources(node, bound).FirstOrDefault(source => !bound.ContainsKey(source)) is not null)
            {
                throw Circular(node, bound);
            }

            bound[node] = Replaced(node, bound) switch
            {
                null => (noise ?? NoiseRule.AtMean).Copy(table, node, [.. node.Operands.Select(operand => bound[operand])]),
                Symbol input when inputs.Contains(input) => ValueOf(input),
                Symbol tied => AsSetting(tied, bound[values[tied].Graph]),
            };
        }

        return table.IsOverfull ? throw new InputException(ExpressionTable.OverfullMessage) : bound[root];
    }

    /// <summary>Marks a value that is a number as this symbol's, so that the graph has one form whatever is set, and whichever values are equal.</summary>
    private Expression AsSetting(Symbol symbol, Expression value)
    {
        Expression written = values[symbol].Graph;
        double? number = written.Operator == Operator.Constant ? written.Value : ConstantValues.Of([written])[0] is { } sum && double.IsNormal(sum) ? sum : null;
        return number is null ? value : table.Constant(number.Value, 1 + symbol.Index + (symbol.Kind == SymbolKind.State ? scope.Parameters.Count : 0));
    }

    private Symbol? Replaced(Expression node, Dictionary<Expression, Expression> bound) => node.Operator switch
    {
        Operator.Parameter => scope.Parameters[node.Index],
        Operator.State when bound == atStart => scope.States[node.Index],
        _ => null,
    };

    private IReadOnlyList<Expression> Sources(Expression node, Dictionary<Expression, Expression> bound) =>
        Replaced(node, bound) is Symbol symbol && !inputs.Contains(symbol) ? [values[symbol].Graph] : node.Operands;

    // Following unbound sources leads onto the circle, and the nodes from the first repeat on are the circle.
    private ModelException Circular(Expression node, Dictionary<Expression, Expression> bound)
    {
        var path = new List<Expression>();
        for (var seen = new HashSet<Expression>(); seen.Add(node); node = Sources(node, bound).First(source => !bound.ContainsKey(source)))
        {
            path.Add(node);
        }

        Symbol[] circle = [.. path.Skip(path.IndexOf(node)).Select(step => Replaced(step, bound)).OfType<Symbol>()];
        Symbol blamed = circle.FirstOrDefault(symbol => !values[symbol].Formula.Source.IsFile) ?? circle[0];
        string through = string.Concat(circle.Where(symbol => symbol != blamed).Take(1).Select(symbol => $" through '{symbol.Name}'"));
        return values[blamed].Formula.Error($"The value of '{blamed.Name}' is circular: it depends on itself{through}.");
    }
}
