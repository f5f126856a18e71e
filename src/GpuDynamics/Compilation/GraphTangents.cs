using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// The exact derivative of every node of a graph along one direction, by forward differentiation. The literal 0
/// marks what does not move, and costs nothing. Partial derivatives are written from the values alone, so several
/// directions at one state share them once equal subexpressions are merged.
/// </summary>
internal sealed class GraphTangents
{
    private readonly GraphValues values;
    private readonly Lane[] tangents;

    /// <param name="values">The point.</param>
    /// <param name="state">How the states move.</param>
    /// <param name="inputs">How the inputs move; null when they do not.</param>
    public GraphTangents(GraphValues values, IReadOnlyList<Lane> state, IReadOnlyList<Lane>? inputs)
    {
        this.values = values;
        tangents = new Lane[values.Graph.Nodes.Count];
        for (int i = 0; i < tangents.Length; i++)
        {
            Expression node = values.Graph.Nodes[i];
            int[] operands = values.Graph.Operands[i];
            tangents[i] = node.Operator switch
            {
                Operator.State => state[node.Index],
                Operator.Input when inputs is not null => inputs[node.Index],
                _ => AnyMoves(operands) ? Differentiate(node.Operator, values[i], operands) : 0,
            };
        }
    }

    public Lane this[Expression node] => tangents[values.Graph.NumberOf(node)];

    private static Lane Times(Lane slope, Lane tangent) => tangent.Is(0) || slope.Is(0) ? 0 : slope * tangent;

    private static Lane AddTimes(Lane sum, Lane slope, Lane tangent) =>
        tangent.Is(0) || slope.Is(0) ? sum : sum.Is(0) ? slope * tangent : Lane.Fma(slope, tangent, sum);

    private static Lane Choose(Mask mask, Lane a, Lane b) => a.Is(0) && b.Is(0) ? 0 : Lane.Select(mask, a, b);

    /// <summary>Stands in for an infinite slope, as of √x at 0, so that a direction which does not move x gives 0 and not NaN.</summary>
    private static double Steepest(Lane slope) => Math.ScaleB(1, slope.Format.Bias - 32);

    private static Lane Capped(Lane slope) => Lane.Min(Steepest(slope), slope);

    private bool AnyMoves(int[] operands)
    {
        foreach (int operand in operands)
        {
            if (!tangents[operand].Is(0))
            {
                return true;
            }
        }

        return false;
    }

    private Lane Differentiate(Operator op, Lane value, int[] operands)
    {
        Lane a = values[operands[0]], da = tangents[operands[0]], b = values[operands[^1]], db = tangents[operands[^1]];
        return op switch
        {
            Operator.Add => da.Is(0) ? db : db.Is(0) ? da : da + db,
            Operator.Subtract => da.Is(0) ? -db : db.Is(0) ? da : da - db,
            Operator.Multiply => operands[0] == operands[1] ? Times(a + a, da) : AddTimes(Times(b, da), a, db),
            Operator.Divide => Times(1 / b, AddTimes(da, -value, db)),
            Operator.Negate => -da,
            Operator.Power => Power(value, operands[0], operands[1]),
            Operator.Exp => value * da,
            Operator.Log => Capped(1 / a) * da,
            Operator.Sqrt => Capped(0.5 / Lane.Abs(value)) * da,
            Operator.Sin => LaneMath.Cos(a) * da,
            Operator.Cos => -LaneMath.Sin(a) * da,
            Operator.Tan => Lane.Fma(value, value, 1) * da,
            Operator.Tanh => LaneMath.TanhSlope(a) * da,
            Operator.Atan => 1 / Lane.Fma(a, a, 1) * da,
            Operator.Atan2 => Times(Capped(1 / Lane.Fma(a, a, b * b)), AddTimes(Times(b, da), -a, db)),
            Operator.Abs => Lane.CopySign(1, a) * da,
            Operator.Mod => AddTimes(da, -Lane.Floor(((a - value) / b) + 0.5), db),
            Operator.Min => Choose(a < b, da, db),
            Operator.Max => Choose(a > b, da, db),
            Operator.If => Choose(values.Holds(operands[0]), tangents[operands[1]], db),

            // Sign, floor and the conditions are constant between their jumps.
            _ => 0,
        };
    }

    private Lane Power(Lane value, int baseNode, int exponentNode)
    {
        Lane x = values[baseNode], dx = tangents[baseNode], y = values[exponentNode], dy = tangents[exponentNode];
        if (values.AsSmallWhole(exponentNode) is { } k)
        {
            return k == 0 ? 0 : Times(k * GraphValues.WholePower(x, k - 1), dx);
        }

        if (values.IsConstant(baseNode, Math.E))
        {
            return value * dy;
        }

        Mask atZero = Lane.Equal(x, 0);
        Lane slopeAtZero = Lane.Select((y > 1) | Lane.Equal(y, 0), 0, Lane.Select(Lane.Equal(y, 1), 1, Steepest(value)));
        Lane alongBase = Times(Lane.Select(atZero, slopeAtZero, Capped(y * value / x)), dx);
        return AddTimes(alongBase, Lane.Select(atZero, 0, value * LaneMath.Log(x)), dy);
    }
}
