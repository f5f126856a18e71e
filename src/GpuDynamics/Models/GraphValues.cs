using GpuDynamics.Kernels;

namespace GpuDynamics.Models;

/// <summary>
/// Every node of a graph as a number, at one state. The user's arithmetic is neither fused nor reordered: an orbit
/// rounds as it was typed, so that a symmetric subspace stays invariant.
/// </summary>
internal sealed class GraphValues
{
    /// <summary>A whole constant exponent up to this becomes multiplications, whose error grows with the exponent.</summary>
    private const int LargestMultipliedPower = 16;

    private readonly Number[] values;
    private readonly Mask?[] conditions;

    /// <param name="graph">The nodes.</param>
    /// <param name="inputs">The values of the inputs.</param>
    /// <param name="state">Those of the states.</param>
    /// <param name="n">The step number modulo the forcing period.</param>
    /// <param name="isWide">Whether to compute with wide numbers throughout, constants included.</param>
    public GraphValues(FlatGraph graph, IReadOnlyList<Lane> inputs, IReadOnlyList<Number> state, Lane n, bool isWide = false)
    {
        Graph = graph;
        values = new Number[graph.Nodes.Count];
        conditions = new Mask?[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            Expression node = graph.Nodes[i];
            conditions[i] = Condition(node.Operator, graph.Operands[i]);
            values[i] = node.Operator switch
            {
                Operator.Constant => node.Value,
                Operator.State => state[node.Index],
                Operator.Input or Operator.Parameter => inputs[node.Index],
                Operator.Step => n,
                _ => conditions[i] is { } condition ? Lane.Select(condition, 1, 0) : Compute(node.Operator, graph.Operands[i]),
            };
            values[i] = isWide ? values[i].Widened() : values[i];
        }
    }

    public FlatGraph Graph { get; }

    public Number this[int node] => values[node];

    public Number this[Expression node] => values[Graph.NumberOf(node)];

    /// <summary>xᵏ by repeated squaring.</summary>
    public static Number WholePower(Number x, int k)
    {
        Number power = 1;
        for (int rest = Math.Abs(k); rest > 0; rest >>= 1, x *= x)
        {
            power = (rest & 1) == 1 ? power * x : power;
        }

        return k < 0 ? 1 / power : power;
    }

    /// <summary>Whether a node is not 0.</summary>
    public Mask Holds(int node) => conditions[node] ?? !Number.Equal(values[node], 0);

    /// <summary>The value of a node that is a small whole constant.</summary>
    public int? AsSmallWhole(int node) =>
        Graph.IsConstant[node] && values[node].Unvanished.Value is var value && IsSmallWhole(value) ? (int)value : null;

    /// <summary>Whether a node is computed in another way, with other rounding, because one of its operands is this very number.</summary>
    public static bool DependsOnValue(Expression node, int operand, double value) => node.Operator switch
    {
        Operator.Power => operand == 0 ? value == Math.E : value == 0.5 || IsSmallWhole(value),
        Operator.Subtract => value == 1 && node.Operands[1 - operand].Operator is Operator.Exp or Operator.Power,
        _ => false,
    };

    public bool IsConstant(int node, double value) => Graph.IsConstant[node] && values[node].Is(value);

    private static bool IsSmallWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= LargestMultipliedPower;

    /// <summary>The instructions for min and max drop a NaN in their first operand, which would hide a divergent orbit.</summary>
    private static Number KeepingNaN(Func<Number, Number, Number> pick, Number a, Number b) =>
        b.IsLiteral && !double.IsNaN(b.Rounded.Value) ? pick(b, a) : Number.Select(Number.Equal(a, a), pick(a, b), a);

    private Mask? Condition(Operator op, int[] operands) => op switch
    {
        Operator.Less => values[operands[0]] < values[operands[1]],
        Operator.LessOrEqual => values[operands[0]] <= values[operands[1]],
        Operator.Equal => Number.Equal(values[operands[0]], values[operands[1]]),
        Operator.NotEqual => !Number.Equal(values[operands[0]], values[operands[1]]),
        Operator.And => Holds(operands[0]) & Holds(operands[1]),
        Operator.Or => Holds(operands[0]) | Holds(operands[1]),
        _ => null,
    };

    private Number Compute(Operator op, int[] operands)
    {
        Number a = values[operands[0]], b = values[operands[^1]];
        return op switch
        {
            Operator.Add => a + b,
            Operator.Subtract => Difference(operands[0], operands[1]),
            Operator.Multiply => a * b,
            Operator.Divide => a / b,
            Operator.Negate => -a,
            Operator.Power => Power(operands[0], operands[1]),
            Operator.Exp => Number.Exp(a),
            Operator.ExpMinusOne => Number.ExpMinusOne(a),
            Operator.Log => Number.Log(a),
            Operator.LogOnePlus => Number.LogOnePlus(a),
            Operator.Log2 => Number.Log2(a),
            Operator.Log10 => Number.Log10(a),
            Operator.Sqrt => Number.Sqrt(a),
            Operator.Sin => Number.Sin(a),
            Operator.Cos => Number.Cos(a),
            Operator.Tan => Number.Tan(a),
            Operator.Sinh => Number.Sinh(a),
            Operator.Cosh => Number.Cosh(a),
            Operator.Tanh => Number.Tanh(a),
            Operator.Asinh => Number.Asinh(a),
            Operator.Acosh => Number.Acosh(a),
            Operator.Atanh => Number.Atanh(a),
            Operator.Asin => Number.Asin(a),
            Operator.Acos => Number.Acos(a),
            Operator.Atan => Number.Atan(a),
            Operator.Atan2 => Number.Atan2(a, b),
            Operator.Abs => Number.Abs(a),
            Operator.Sign => Number.Sign(a),
            Operator.Floor => Number.Floor(a),
            Operator.Mod => Number.Mod(a, b),
            Operator.Min => KeepingNaN(Number.Min, a, b),
            Operator.Max => KeepingNaN(Number.Max, a, b),
            Operator.If => Number.Select(Holds(operands[0]), values[operands[1]], b),
            Operator.Draw => Draws.Tail(a.Rounded, values[operands[1]].Rounded, b.Rounded.Value),
            Operator.NormalQuantile => Quantiles.Normal(b.Rounded),
            Operator.UniformQuantile => Quantiles.Uniform(b.Rounded),
            Operator.PoissonQuantile => Quantiles.Poisson(a.Rounded, b.Rounded),
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not an operator of a bound map."),
        };
    }

    /// <summary>
    /// 1 − eᵘ is the share that parasitoids or a disease reach. As typed it is 0 for |u| below 10⁻¹⁶, which would
    /// kill a rare population for good and give its orbit a wrong label.
    /// </summary>
    private Number Difference(int a, int b) =>
        IsConstant(a, 1) && ExponentOf(b) is { } u ? Number.Fma(Number.ExpMinusOne(u), -1, 0)
        : IsConstant(b, 1) && ExponentOf(a) is { } v ? Number.ExpMinusOne(v)
        : values[a] - values[b];

    /// <summary>The u of a node that is <c>exp(u)</c> or <c>e^u</c>.</summary>
    private Number? ExponentOf(int node) =>
        Graph.Nodes[node].Operator is var op && (op == Operator.Exp || (op == Operator.Power && IsConstant(Graph.Operands[node][0], Math.E)))
            ? values[Graph.Operands[node][^1]]
            : null;

    private Number Power(int x, int y) =>
        AsSmallWhole(y) is { } whole ? WholePower(values[x], whole)
        : IsConstant(y, 0.5) ? Number.Sqrt(values[x])
        : IsConstant(x, Math.E) ? Number.Exp(values[y])
        : Number.Pow(values[x], values[y]);
}
