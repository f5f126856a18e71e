namespace GpuDynamics.Models;

/// <summary>Makes the nodes of one graph, so that equal subexpressions are one object.</summary>
internal sealed class ExpressionTable
{
    private readonly Dictionary<Key, Expression> nodes = [];

    public bool IsOverfull => nodes.Count > ModelLimits.GraphNodes;

    public static string OverfullMessage => $"The model has more than the limit of {ModelLimits.GraphNodes} different numbers, names and operations.";

    public Expression Constant(double value, int setting = 0) => Intern(Operator.Constant, [], value, setting);

    public Expression Leaf(Operator op, int index = 0) => Intern(op, [], 0, index);

    /// <summary>An operation. Only the sign of a number is folded, which is exact; the rest is left to lanes.</summary>
    public Expression Apply(Operator op, params Expression[] operands) =>
        op == Operator.Negate && operands[0] is { Operator: Operator.Constant, Index: 0 } ? Constant(-operands[0].Value) : Intern(op, operands, 0, 0);

    /// <summary>This table's node for one of another graph, given its operands in this one.</summary>
    public Expression Copy(Expression node, Expression[] operands) =>
        operands.Length > 0 ? Apply(node.Operator, operands) : Intern(node.Operator, [], node.Value, node.Index);

    private Expression Intern(Operator op, Expression[] operands, double value, int index)
    {
        int count = operands.Length;
        var key = new Key(
            op, BitConverter.DoubleToInt64Bits(value), index, count > 0 ? operands[0] : null, count > 1 ? operands[1] : null, count > 2 ? operands[2] : null);
        if (!nodes.TryGetValue(key, out Expression? node))
        {
            nodes[key] = node = new Expression(op, operands, value, index);
        }

        return node;
    }

    private sealed record Key(Operator Operator, long Bits, int Index, Expression? First, Expression? Second, Expression? Third);
}
