using GpuDynamics.Models;
using static GpuDynamics.Compilation.Partials;

namespace GpuDynamics.Compilation;

/// <summary>
/// The exact second and third derivatives of several steps of a map. Each operation along the orbit is recorded once, with its
/// <see cref="Partials"/>; a derivative along any direction is then one sweep over that record. An instance serves one thread.
/// </summary>
internal sealed class DerivativeTape
{
    /// <summary>
    /// The slot of all that does not move. Those of the first state and of the inputs follow, and then one for each entry.
    /// </summary>
    private const int Still = 0;

    private readonly HostMap reader;
    private readonly FlatGraph graph;
    private readonly double[] values;
    private readonly int[] slots, next, ends;
    private readonly int firstEntry;
    private readonly List<(int A, int B, Partials Partials)> entries = [];
    private double[] sweeps = [];
    private Jet[] jets = [];

    /// <param name="reader">The map that <see cref="WithEveryNode"/> gave. The values of the nodes are thus those that kernels
    /// have.</param>
    public DerivativeTape(HostMap reader)
    {
        (this.reader, graph, firstEntry) = (reader, new FlatGraph(reader.Map.States.Select(state => state.Next)), 1 + reader.Columns);
        (values, slots, ends) = (new double[graph.Nodes.Count], new int[graph.Nodes.Count], new int[reader.States]);
        next = [.. reader.Map.States.Select(state => graph.NumberOf(state.Next))];
    }

    /// <summary>A map whose quantities are all the nodes of its equations.</summary>
    public static BoundMap WithEveryNode(BoundMap map) =>
        map with { Quantities = new FlatGraph(map.States.Select(state => state.Next)).Nodes };

    /// <summary>Begins a new orbit.</summary>
    public void Rewind()
    {
        entries.Clear();
        for (int i = 0; i < ends.Length; i++)
        {
            ends[i] = 1 + i;
        }
    }

    /// <summary>Adds the step from a state, which is the image of the one before.</summary>
    public void Record(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs)
    {
        reader.Quantities(state, n, inputs, values);
        for (int i = 0; i < slots.Length; i++)
        {
            Expression node = graph.Nodes[i];
            int[] operands = graph.Operands[i];
            slots[i] = node.Operator switch
            {
                Operator.State => ends[node.Index],
                Operator.Input => 1 + reader.States + node.Index,
                _ when operands.Length == 0 => Still,

                // A condition has no derivatives, and is added only to pass on that it is about to change.
                Operator.If => Add(slots[operands[values[operands[0]] != 0 ? 1 : 2]], SlotOfCondition(operands[0]), new Partials(1, 1)),
                Operator.And or Operator.Or => Add(SlotOfCondition(operands[0]), SlotOfCondition(operands[1]), new Partials(1, 1)),
                _ when slots[operands[0]] == Still && slots[operands[^1]] == Still => Still,
                _ => Add(
                    slots[operands[0]],
                    operands.Length > 1 ? slots[operands[1]] : Still,
                    Of(node.Operator, values[operands[0]], values[operands[^1]], values[i])),
            };
        }

        for (int i = 0; i < ends.Length; i++)
        {
            ends[i] = slots[next[i]];
        }
    }

    /// <summary>The jets of the last state, from those of the first.</summary>
    public Jet[] Push(Jet[] start)
    {
        jets = jets.Length < firstEntry + entries.Count ? new Jet[firstEntry + entries.Count] : jets;
        start.CopyTo(jets, 1);
        for (int k = 0; k < entries.Count; k++)
        {
            (int a, int b, Partials partials) = entries[k];
            jets[firstEntry + k] = Jet.Through(partials, jets[a], jets[b]);
        }

        return Array.ConvertAll(ends, end => jets[end]);
    }

    /// <summary>
    /// The gradient of wᵀ·DF·v by the first state and the inputs: one sweep forward for the tangents, and one back for the adjoints
    /// and their derivatives along v.
    /// </summary>
    /// <param name="weights">w, on the last state.</param>
    /// <param name="direction">v, of the first state and then the inputs.</param>
    public double[] SlopeGradient(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction)
    {
        int count = firstEntry + entries.Count;
        sweeps = sweeps.Length < 3 * count ? new double[3 * count] : sweeps;
        Array.Clear(sweeps);
        Span<double> tangent = sweeps.AsSpan(0, count), adjoint = sweeps.AsSpan(count, count), change = sweeps.AsSpan(2 * count, count);
        direction.CopyTo(tangent[1..]);
        for (int k = 0; k < entries.Count; k++)
        {
            (int a, int b, Partials f) = entries[k];
            tangent[firstEntry + k] = Times(f.Scale, Times(f.A, tangent[a]) + Times(f.B, tangent[b]));
        }

        for (int i = 0; i < ends.Length; i++)
        {
            adjoint[ends[i]] += weights[i];
        }

        for (int k = entries.Count - 1; k >= 0; k--)
        {
            (int a, int b, Partials f) = entries[k];
            double own = Times(f.Scale, adjoint[firstEntry + k]), ownChange = Times(f.Scale, change[firstEntry + k]);
            double da = Times(f.Scale, tangent[a]), db = Times(f.Scale, tangent[b]);
            adjoint[a] += Times(f.A, own);
            adjoint[b] += Times(f.B, own);
            change[a] += Times(f.A, ownChange) + Times(Times(f.AA, da) + Times(f.AB, db), own);
            change[b] += Times(f.B, ownChange) + Times(Times(f.AB, da) + Times(f.BB, db), own);
        }

        return change[1..firstEntry].ToArray();
    }

    private int SlotOfCondition(int node) => graph.Nodes[node].Operator
        is Operator.Less or Operator.LessOrEqual or Operator.Equal or Operator.NotEqual or Operator.And or Operator.Or ? slots[node]
            : Still;

    private int Add(int a, int b, in Partials partials)
    {
        if (a == Still && b == Still)
        {
            return Still;
        }

        entries.Add((a, b, partials));
        return firstEntry + entries.Count - 1;
    }
}
