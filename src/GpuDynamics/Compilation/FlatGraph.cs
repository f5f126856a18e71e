using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>The expressions that some roots depend on, numbered with operands first.</summary>
internal sealed class FlatGraph
{
    private readonly Dictionary<Expression, int> numbers = [];

    public FlatGraph(IEnumerable<Expression> roots)
    {
        Nodes = Expression.InOrder(roots);
        Operands = new int[Nodes.Count][];
        IsConstant = new bool[Nodes.Count];
        for (int i = 0; i < Nodes.Count; i++)
        {
            Expression node = Nodes[i];
            numbers[node] = i;
            Operands[i] = new int[node.Operands.Count];
            IsConstant[i] = node.Operator == Operator.Constant || node.Operands.Count > 0;
            for (int j = 0; j < node.Operands.Count; j++)
            {
                Operands[i][j] = numbers[node.Operands[j]];
                IsConstant[i] &= IsConstant[Operands[i][j]];
            }
        }
    }

    public List<Expression> Nodes { get; }

    public int[][] Operands { get; }

    /// <summary>Whether a node is made of numbers alone, whatever the state, the step and the inputs.</summary>
    public bool[] IsConstant { get; }

    public int NumberOf(Expression node) => numbers[node];
}
