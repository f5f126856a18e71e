using GpuDynamics.Models;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Gives a point within rounding of a jump the value that the map has on the jump itself. Otherwise 1 − 10⁻¹⁶ passes for a
/// fixed point of mod(2x, 1), and a true solution on a jump is lost whenever rounding puts it on the wrong side.
/// </summary>
internal static class Jumps
{
    /// <summary>The relative distance that counts as none: well above the error of a solution, and below its printed digits.</summary>
    public const double Width = 1e-10;

    public static bool IsJump(Expression node) =>
        node.Operator is Operator.Mod or Operator.Floor or Operator.Sign or Operator.Less or Operator.LessOrEqual;

    /// <param name="map">The map.</param>
    /// <param name="nodes">The nodes of its equations, operands first.</param>
    /// <param name="moving">Those that depend on a state.</param>
    public static BoundMap Settled(BoundMap map, List<Expression> nodes, HashSet<Expression> moving)
    {
        Dictionary<Expression, Expression> copies = [];
        foreach (Expression node in nodes)
        {
            copies[node] = node.Operands.Count > 0 && moving.Contains(node)
                ? Settled(Apply(node.Operator, [.. node.Operands.Select(operand => copies[operand])]))
                : node;
        }

        return map with { States = [.. map.States.Select(state => state with { Next = copies[state.Next] })] };
    }

    private static Expression Settled(Expression node)
    {
        (Expression a, Expression b) = (node.Operands[0], node.Operands[^1]);
        return node.Operator switch
        {
            Operator.Floor => Apply(Operator.Floor, Apply(Operator.Add, a, Number(Width))),
            Operator.Mod => Apply(
                Operator.If, Apply(Operator.Less, Number(1 - Width), Apply(Operator.Divide, node, b)), Apply(Operator.Subtract, node, b), node),
            Operator.Less => Apply(Operator.If, AreLevel(a, b), Number(0), node),
            Operator.LessOrEqual => Apply(Operator.Or, AreLevel(a, b), node),
            _ => node,
        };
    }

    private static Expression AreLevel(Expression a, Expression b) => Apply(
        Operator.Less,
        Apply(Operator.Abs, Apply(Operator.Subtract, a, b)),
        Apply(Operator.Multiply, Number(Width), Apply(Operator.Add, Size(a), Size(b))));

    /// <summary>A sum carries the rounding error of its terms, however much they cancel.</summary>
    private static Expression Size(Expression node) =>
        Apply(Operator.Abs, node.Operator is Operator.Add or Operator.Subtract ? node.Operands[0] : node);

    private static Expression Apply(Operator op, params Expression[] operands) => new(op, operands);

    private static Expression Number(double value) => new(Operator.Constant, [], value);
}
