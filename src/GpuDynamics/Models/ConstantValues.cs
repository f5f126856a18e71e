using GpuDynamics.Compilation;

namespace GpuDynamics.Models;

/// <summary>Evaluates constant expressions with the functions of the kernels, whose bits are the same on every platform.</summary>
internal static class ConstantValues
{
    /// <summary>The value of each expression, or null for one that reads anything but numbers.</summary>
    public static double?[] Of(Expression[] roots)
    {
        var constant = new HashSet<Expression>();
        foreach (Expression node in Expression.InOrder(roots))
        {
            if (node.Operator == Operator.Constant || (node.Operands.Count > 0 && node.Operands.All(constant.Contains)))
            {
                constant.Add(node);
            }
        }

        var values = new Lazy<GraphValues>(() => new GraphValues(new FlatGraph([.. roots.Where(constant.Contains)]), [], [], 0));
        var numbers = new double?[roots.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            numbers[i] = roots[i].Operator == Operator.Constant ? roots[i].Value : constant.Contains(roots[i]) ? values.Value[roots[i]].Value : null;
        }

        return numbers;
    }
}
