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
    private readonly Number[] tangents;

    /// <param name="values">The point.</param>
    /// <param name="state">How the states move.</param>
    /// <param name="inputs">How the inputs move; null when they do not.</param>
    public GraphTangents(GraphValues values, IReadOnlyList<Number> state, IReadOnlyList<Number>? inputs)
    {
        this.values = values;
        tangents = new Number[values.Graph.Nodes.Count];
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

    public Number this[Expression node] => tangents[values.Graph.NumberOf(node)];

    private static Number Times(Number slope, Number tangent) => tangent.Is(0) || slope.Is(0) ? 0 : slope * tangent;

    private static Number AddTimes(Number sum, Number slope, Number tangent) =>
        tangent.Is(0) || slope.Is(0) ? sum : sum.Is(0) ? slope * tangent : Number.Fma(slope, tangent, sum);

    private static Number Choose(Mask mask, Number a, Number b) => a.Is(0) && b.Is(0) ? 0 : Number.Select(mask, a, b);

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

    private Number Differentiate(Operator op, Number value, int[] operands)
    {
        Number a = values[operands[0]], da = tangents[operands[0]], b = values[operands[^1]], db = tangents[operands[^1]];
        return op switch
        {
            Operator.Add => da.Is(0) ? db : db.Is(0) ? da : da + db,
            Operator.Subtract => da.Is(0) ? -db : db.Is(0) ? da : da - db,
            Operator.Multiply => operands[0] == operands[1] ? Times(a + a, da) : AddTimes(Times(b, da), a, db),
            Operator.Divide => Quotient(value, operands[0], operands[1]),
            Operator.Negate => -da,
            Operator.Power => Power(value, operands[0], operands[1]),
            Operator.Exp => value * da,
            Operator.ExpMinusOne => Number.Exp(a) * da,
            Operator.Log => Number.Capped(1 / a) * da,
            Operator.LogOnePlus => Number.Capped(1 / (1 + a)) * da,
            Operator.Log2 => Number.Capped(1 / Math.Log(2) / a) * da,
            Operator.Log10 => Number.Capped(1 / Math.Log(10) / a) * da,
            Operator.Sqrt => Number.Capped(0.5 / Number.Abs(value)) * da,
            Operator.Sin => Number.Cos(a) * da,
            Operator.Cos => -Number.Sin(a) * da,
            Operator.Tan => Number.Fma(value, value, 1) * da,
            Operator.Sinh => Number.Cosh(a) * da,
            Operator.Cosh => Number.Sinh(a) * da,
            Operator.Tanh => Number.TanhSlope(a) * da,
            Operator.Asinh => 1 / Number.Sqrt(Number.Fma(a, a, 1)) * da,
            Operator.Acosh => Number.Capped(1 / Number.Sqrt((a - 1) * (a + 1))) * da,
            Operator.Atanh => Number.Capped(1 / ((1 - a) * (1 + a))) * da,
            Operator.Asin => Number.Capped(1 / Number.Sqrt((1 - a) * (1 + a))) * da,
            Operator.Acos => -Number.Capped(1 / Number.Sqrt((1 - a) * (1 + a))) * da,
            Operator.Atan => 1 / Number.Fma(a, a, 1) * da,
            Operator.Atan2 => Times(Number.Capped(1 / Number.Fma(a, a, b * b)), AddTimes(Times(b, da), -a, db)),
            Operator.Abs => Number.CopySign(1, a) * da,
            Operator.Mod => AddTimes(da, -Number.Floor(((a - value) / b) + 0.5), db),
            Operator.Min => Choose(a < b, da, db),
            Operator.Max => Choose(a > b, da, db),
            Operator.If => Choose(values.Holds(operands[0]), tangents[operands[1]], db),

            // Sign, floor, the conditions and a Poisson count are constant between their jumps.
            _ => 0,
        };
    }

    /// <summary>
    /// A steep switch such as 1/(1 + eᵘ) is flat where eᵘ or its slope overflows, and 0·∞ must not make that NaN. Other
    /// overflows are rare, and are left to wide numbers.
    /// </summary>
    private Number Quotient(Number value, int dividend, int divisor)
    {
        Number slope = Times(1 / values[divisor], AddTimes(tangents[dividend], -value, tangents[divisor]));
        if (value.IsWide || !values.Graph.HoldsExponential[divisor] || values.Graph.HoldsExponential[dividend])
        {
            return slope;
        }

        return Number.Select(Number.IsSteep(values[divisor].Rounded) & Number.Equal(value, value), 0, slope);
    }

    private Number Power(Number value, int baseNode, int exponentNode)
    {
        Number x = values[baseNode], dx = tangents[baseNode], y = values[exponentNode], dy = tangents[exponentNode];
        if (values.AsSmallWhole(exponentNode) is { } k)
        {
            return k == 0 ? 0 : Times(k * GraphValues.WholePower(x, k - 1), dx);
        }

        if (values.IsConstant(baseNode, Math.E))
        {
            return value * dy;
        }

        Mask atZero = Number.Equal(x, 0);
        Number slopeAtZero = Number.Select((y > 1) | Number.Equal(y, 0), 0, Number.Select(Number.Equal(y, 1), 1, double.PositiveInfinity));
        Number alongBase = Times(Number.Capped(Number.Select(atZero, slopeAtZero, y * value / x)), dx);
        return AddTimes(alongBase, Number.Select(atZero, 0, value * Number.Log(x)), dy);
    }
}
