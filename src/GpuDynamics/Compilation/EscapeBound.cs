using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// The escape bound where the user chose none. It must lie far above the states in whatever units they are counted. Those
/// units show in the model's numbers: in a start or a capacity of 10¹², or in a coefficient of 10⁻¹² on a state.
/// </summary>
internal static class EscapeBound
{
    /// <summary>The bound of a model whose numbers lie between 10⁻³ and 10³.</summary>
    public const double Usual = 1e12;

    /// <summary>How far the bound lies above the largest number of any other model.</summary>
    private const double Headroom = 1e9;

    /// <summary>Kernels sum the squares of the states, which must stay finite.</summary>
    private const double Highest = 1e150;

    public static Lane Of(Expression[] next, IReadOnlyList<Lane> inputs, IReadOnlyList<Lane> start)
    {
        var graph = new FlatGraph(next);
        List<Expression> numbers = [.. next.Where(node => graph.IsFixed[graph.NumberOf(node)])];
        HashSet<Expression> factors = [];
        for (int i = 0; i < graph.Nodes.Count; i++)
        {
            // The key and the replicate of a draw are in no unit.
            bool hasNumbers = !graph.IsFixed[i] && graph.Nodes[i].Operator != Operator.Draw;
            foreach (int operand in !hasNumbers ? [] : Array.FindAll(graph.Operands[i], operand => graph.IsFixed[operand]))
            {
                numbers.Add(graph.Nodes[operand]);
                factors.UnionWith(graph.Nodes[i].Operator is Operator.Multiply or Operator.Divide ? [graph.Nodes[operand]] : []);
            }
        }

        // In this order Max and Min pass over NaN. Literals are folded first, so that a kernel is left with its inputs alone.
        var values = new GraphValues(new FlatGraph(numbers), inputs, [], 0);
        Lane largest = 1, smallest = 1;
        foreach (bool literals in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (Expression number in numbers.Distinct())
            {
                Include(values[number].Rounded, factors.Contains(number));
            }

            for (int i = 0; i < start.Count; i++)
            {
                Include(start[i], isFactor: false);
            }

            void Include(Lane number, bool isFactor)
            {
                Lane size = Lane.Abs(number);
                largest = size.IsLiteral == literals ? Lane.Max(size, largest) : largest;
                smallest = size.IsLiteral == literals && isFactor ? Lane.Min(Lane.Select(size > 0, size, 1), smallest) : smallest;
            }
        }

        return LaneMath.Clamp(Lane.Max(largest * Headroom, Headroom / smallest), Usual, Highest);
    }
}
