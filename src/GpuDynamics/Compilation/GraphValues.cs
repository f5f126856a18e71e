using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// Every node of a graph as a lane, at one state. The user's arithmetic is neither fused nor reordered: an orbit
/// rounds as it was typed, so that a symmetric subspace stays invariant.
/// </summary>
internal sealed class GraphValues
{
    /// <summary>A whole constant exponent up to this becomes multiplications, whose error grows with the exponent.</summary>
    private const int LargestMultipliedPower = 16;

    private readonly Lane[] values;
    private readonly Mask?[] conditions;

    public GraphValues(FlatGraph graph, IReadOnlyList<Lane> inputs, IReadOnlyList<Lane> state, Lane n)
    {
        Graph = graph;
        values = new Lane[graph.Nodes.Count];
        conditions = new Mask?[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            Expression node = graph.Nodes[i];
            conditions[i] = Condition(node.Operator, graph.Operands[i]);
            values[i] = node.Operator switch
            {
                Operator.Constant => node.Value,
                Operator.State => state[node.Index],
                Operator.Input => inputs[node.Index],
                Operator.Step => n,
                _ => conditions[i] is { } condition ? Lane.Select(condition, 1, 0) : Compute(node.Operator, graph.Operands[i]),
            };
        }
    }

    public FlatGraph Graph { get; }

    public Lane this[int node] => values[node];

    public Lane this[Expression node] => values[Graph.NumberOf(node)];

    /// <summary>xᵏ by repeated squaring.</summary>
    public static Lane WholePower(Lane x, int k)
    {
        Lane power = 1;
        for (int rest = Math.Abs(k); rest > 0; rest >>= 1, x *= x)
        {
            power = (rest & 1) == 1 ? power * x : power;
        }

        return k < 0 ? 1 / power : power;
    }

    /// <summary>Whether a node is not 0.</summary>
    public Mask Holds(int node) => conditions[node] ?? !Lane.Equal(values[node], 0);

    /// <summary>The value of a node that is a small whole constant.</summary>
    public int? AsSmallWhole(int node) =>
        Graph.IsConstant[node] && values[node].Value is var value && double.IsInteger(value) && Math.Abs(value) <= LargestMultipliedPower
            ? (int)value
            : null;

    public bool IsConstant(int node, double value) => Graph.IsConstant[node] && values[node].Is(value);

    /// <summary>The instructions for min and max drop a NaN in their first operand, which would hide a divergent orbit.</summary>
    private static Lane KeepingNaN(Func<Lane, Lane, Lane> pick, Lane a, Lane b) =>
        b.IsLiteral && !double.IsNaN(b.Value) ? pick(b, a) : Lane.Select(Lane.Equal(a, a), pick(a, b), a);

    private Mask? Condition(Operator op, int[] operands) => op switch
    {
        Operator.Less => values[operands[0]] < values[operands[1]],
        Operator.LessOrEqual => values[operands[0]] <= values[operands[1]],
        Operator.Equal => Lane.Equal(values[operands[0]], values[operands[1]]),
        Operator.NotEqual => !Lane.Equal(values[operands[0]], values[operands[1]]),
        Operator.And => Holds(operands[0]) & Holds(operands[1]),
        Operator.Or => Holds(operands[0]) | Holds(operands[1]),
        _ => null,
    };

    private Lane Compute(Operator op, int[] operands)
    {
        Lane a = values[operands[0]], b = values[operands[^1]];
        return op switch
        {
            Operator.Add => a + b,
            Operator.Subtract => Difference(operands[0], operands[1]),
            Operator.Multiply => a * b,
            Operator.Divide => a / b,
            Operator.Negate => -a,
            Operator.Power => Power(operands[0], operands[1]),
            Operator.Exp => LaneMath.Exp(a),
            Operator.Log => LaneMath.Log(a),
            Operator.Sqrt => Lane.Sqrt(a),
            Operator.Sin => LaneMath.Sin(a),
            Operator.Cos => LaneMath.Cos(a),
            Operator.Tan => LaneMath.Tan(a),
            Operator.Tanh => LaneMath.Tanh(a),
            Operator.Atan => LaneMath.Atan(a),
            Operator.Atan2 => LaneMath.Atan2(a, b),
            Operator.Abs => Lane.Abs(a),
            Operator.Sign => LaneMath.Sign(a),
            Operator.Floor => Lane.Floor(a),
            Operator.Mod => LaneMath.Mod(a, b),
            Operator.Min => KeepingNaN(Lane.Min, a, b),
            Operator.Max => KeepingNaN(Lane.Max, a, b),
            Operator.If => Lane.Select(Holds(operands[0]), values[operands[1]], b),
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not an operator of a bound map."),
        };
    }

    /// <summary>
    /// 1 − eᵘ is the share that parasitoids or a disease reach. As typed it is 0 for |u| below 10⁻¹⁶, which would
    /// kill a rare population for good and give its orbit a wrong label.
    /// </summary>
    private Lane Difference(int a, int b) =>
        IsConstant(a, 1) && ExponentOf(b) is { } u ? Lane.Fma(LaneMath.ExpMinusOne(u), -1, 0)
        : IsConstant(b, 1) && ExponentOf(a) is { } v ? LaneMath.ExpMinusOne(v)
        : values[a] - values[b];

    /// <summary>The u of a node that is <c>exp(u)</c> or <c>e^u</c>.</summary>
    private Lane? ExponentOf(int node) =>
        Graph.Nodes[node].Operator is var op && (op == Operator.Exp || (op == Operator.Power && IsConstant(Graph.Operands[node][0], Math.E)))
            ? values[Graph.Operands[node][^1]]
            : null;

    private Lane Power(int x, int y) =>
        AsSmallWhole(y) is { } whole ? WholePower(values[x], whole)
        : IsConstant(y, 0.5) ? Lane.Sqrt(values[x])
        : IsConstant(x, Math.E) ? LaneMath.Exp(values[y])
        : LaneMath.Pow(values[x], values[y]);
}
