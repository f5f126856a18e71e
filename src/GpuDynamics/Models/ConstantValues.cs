namespace GpuDynamics.Models;

/// <summary>Evaluates constant expressions with the functions of the kernels, whose bits are the same on every platform.</summary>
internal static class ConstantValues
{
    /// <summary>The value of each expression, or null for one that reads anything but numbers.</summary>
    public static double?[] Of(Expression[] roots)
    {
        var graph = new FlatGraph(roots);
        Expression[] constant = Array.FindAll(roots, IsConstant);
        var values = new Lazy<GraphValues>(() => new GraphValues(new FlatGraph(constant), [], [], 0));
        return Array.ConvertAll(roots, root =>
            root.Operator == Operator.Constant ? root.Value : IsConstant(root) ? values.Value[root].Rounded.Value : (double?)null);

        bool IsConstant(Expression root) => graph.IsConstant[graph.NumberOf(root)];
    }
}
