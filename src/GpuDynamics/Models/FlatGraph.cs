namespace GpuDynamics.Models;

/// <summary>The expressions that some roots depend on, numbered with operands first.</summary>
internal sealed class FlatGraph
{
    private readonly Dictionary<Expression, int> numbers = [];

    public FlatGraph(IEnumerable<Expression> roots)
    {
        Nodes = Expression.InOrder(roots);
        Operands = new int[Nodes.Count][];
        (IsConstant, IsFixed, HoldsExponential) = (new bool[Nodes.Count], new bool[Nodes.Count], new bool[Nodes.Count]);
        for (int i = 0; i < Nodes.Count; i++)
        {
            Expression node = Nodes[i];
            numbers[node] = i;
            Operands[i] = new int[node.Operands.Count];
            IsConstant[i] = node.Operator == Operator.Constant || node.Operands.Count > 0;
            IsFixed[i] = node.Operator is not (Operator.State or Operator.Step);
            for (int j = 0; j < node.Operands.Count; j++)
            {
                Operands[i][j] = numbers[node.Operands[j]];
                IsConstant[i] &= IsConstant[Operands[i][j]];
                IsFixed[i] &= IsFixed[Operands[i][j]];
                HoldsExponential[i] |= HoldsExponential[Operands[i][j]] && node.Operator is Operator.Add or Operator.Subtract or Operator.Multiply;
            }

            HoldsExponential[i] |= !IsFixed[i]
                && (node.Operator is Operator.Exp or Operator.ExpMinusOne or Operator.Sinh or Operator.Cosh || (node.Operator == Operator.Power && !IsFixed[Operands[i][1]]));
        }
    }

    public List<Expression> Nodes { get; }

    public int[][] Operands { get; }

    /// <summary>Whether a node is made of numbers alone, whatever the state, the step and the inputs.</summary>
    public bool[] IsConstant { get; }

    /// <summary>Whether a node keeps its value all along an orbit: it reads neither a state nor the step.</summary>
    public bool[] IsFixed { get; }

    /// <summary>Whether a node is a sum or product with an exponential that changes along an orbit.</summary>
    public bool[] HoldsExponential { get; }

    public int NumberOf(Expression node) => numbers[node];
}
