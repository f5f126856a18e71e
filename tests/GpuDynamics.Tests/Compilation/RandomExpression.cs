using GpuDynamics.Models;

namespace GpuDynamics.Tests.Compilation;

/// <summary>Random graphs over two states and one input, and an evaluator for them that uses nothing but <see cref="Math"/>.</summary>
internal static class RandomExpression
{
    private static readonly Operator[] Operators = [.. Enum.GetValues<Operator>().Where(op => op >= Operator.Add)];

    public static Expression Create(Random random, int depth)
    {
        if (depth == 0)
        {
            return random.Next(5) switch
            {
                0 => new Expression(Operator.Constant, [], new[] { 2, 3, -1, -2, 0.5, 1.7, Math.E }[random.Next(7)]),
                1 => new Expression(Operator.Input, []),
                _ => new Expression(Operator.State, [], index: random.Next(2)),
            };
        }

        Operator op = Operators[random.Next(Operators.Length)];
        int count = op switch
        {
            Operator.If => 3,
            Operator.Negate or (>= Operator.Exp and <= Operator.Atan) or Operator.Abs or Operator.Sign or Operator.Floor => 1,
            _ => 2,
        };
        return new Expression(op, [.. Enumerable.Range(0, count).Select(_ => Create(random, random.Next(depth)))]);
    }

    /// <param name="node">The expression.</param>
    /// <param name="point">The two states, then the input.</param>
    /// <param name="noise">The relative error put into each function, to see how much its last digits matter.</param>
    public static double Evaluate(Expression node, double[] point, double noise = 0)
    {
        double[] x = [.. node.Operands.Select(operand => Evaluate(operand, point, noise))];
        double value = node.Operator switch
        {
            Operator.Constant => node.Value,
            Operator.State => point[node.Index],
            Operator.Input => point[2],
            Operator.Add => x[0] + x[1],
            Operator.Subtract => x[0] - x[1],
            Operator.Multiply => x[0] * x[1],
            Operator.Divide => x[0] / x[1],
            Operator.Negate => -x[0],
            Operator.Power => Math.Pow(x[0], x[1]),
            Operator.Exp => Math.Exp(x[0]),
            Operator.Log => Math.Log(x[0]),
            Operator.ExpMinusOne => Math.Abs(x[0]) < 1 ? 2 * Math.Tanh(x[0] / 2) / (1 - Math.Tanh(x[0] / 2)) : Math.Exp(x[0]) - 1,
            Operator.LogOnePlus => Math.Abs(x[0]) < 0.5 ? 2 * Math.Atanh(x[0] / (2 + x[0])) : Math.Log(1 + x[0]),
            Operator.Log2 => Math.Log2(x[0]),
            Operator.Log10 => Math.Log10(x[0]),
            Operator.Sinh => Math.Sinh(x[0]),
            Operator.Cosh => Math.Cosh(x[0]),
            Operator.Asinh => Math.Asinh(x[0]),
            Operator.Acosh => Math.Acosh(x[0]),
            Operator.Atanh => Math.Atanh(x[0]),
            Operator.Asin => Math.Asin(x[0]),
            Operator.Acos => Math.Acos(x[0]),
            Operator.Sqrt => Math.Sqrt(x[0]),
            Operator.Sin => Math.Sin(x[0]),
            Operator.Cos => Math.Cos(x[0]),
            Operator.Tan => Math.Tan(x[0]),
            Operator.Tanh => Math.Tanh(x[0]),
            Operator.Atan => Math.Atan(x[0]),
            Operator.Atan2 => Math.Atan2(x[0], x[1]),
            Operator.Abs => Math.Abs(x[0]),
            Operator.Sign => double.IsNaN(x[0]) ? x[0] : Math.Sign(x[0]),
            Operator.Floor => Math.Floor(x[0]),
            Operator.Mod => x[0] - (x[1] * Math.Floor(x[0] / x[1])),
            Operator.Min => Math.Min(x[0], x[1]),
            Operator.Max => Math.Max(x[0], x[1]),
            Operator.Less => x[0] < x[1] ? 1 : 0,
            Operator.LessOrEqual => x[0] <= x[1] ? 1 : 0,
            Operator.Equal => x[0] == x[1] ? 1 : 0,
            Operator.NotEqual => x[0] != x[1] ? 1 : 0,
            Operator.And => x[0] != 0 && x[1] != 0 ? 1 : 0,
            Operator.Or => x[0] != 0 || x[1] != 0 ? 1 : 0,
            _ => x[0] != 0 ? x[1] : x[2],
        };
        return node.Operator is >= Operator.Power and <= Operator.Atan2 ? value * (1 + noise) : value;
    }

    public static string Print(Expression node) =>
        node.Operands.Count > 0 ? $"{node.Operator}({string.Join(", ", node.Operands.Select(Print))})"
        : node.Operator == Operator.Constant ? $"{node.Value}"
        : $"{node.Operator}{node.Index}";
}
