using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// A bound map as arithmetic on lanes. Its graph is numbered once (<see cref="FlatGraph"/>); each step then records
/// the value of every node (<see cref="GraphValues"/>) and, on demand, their derivatives (<see cref="GraphTangents"/>).
/// </summary>
internal sealed class LaneMap : ILaneMap
{
    private readonly BoundMap map;
    private readonly IReadOnlyList<Lane> inputs;
    private readonly Expression[] next;
    private readonly FlatGraph graph;

    /// <param name="map">The map.</param>
    /// <param name="inputs">The value of each of its inputs.</param>
    public LaneMap(BoundMap map, IReadOnlyList<Lane> inputs)
    {
        (this.map, this.inputs) = (map, inputs);
        next = [.. map.States.Select(state => Wrapped(state.Next, state))];
        graph = new FlatGraph([.. next, .. map.Requires, .. map.Quantities]);

        Expression[] start = [.. map.States.Select(state => Wrapped(state.Start, state))];
        var values = new GraphValues(new FlatGraph(start), inputs, [], map.FirstStep);
        var moduli = new Lane?[start.Length];
        for (int i = 0; i < moduli.Length; i++)
        {
            moduli[i] = map.States[i].Modulus is { } modulus ? values[modulus] : null;
        }

        (Start, Moduli) = (Pick(start, node => values[node]), moduli);
    }

    public IReadOnlyList<Lane> Start { get; }

    public IReadOnlyList<Lane?> Moduli { get; }

    public Lane After(Lane n) => map.Forcing == 1 ? 0 : Lane.Select(n < map.Forcing - 1, n + 1, 0);

    public Lane Difference(int state, Lane a, Lane b) => Moduli[state] is { } length ? ShortWay(a - b, length) : a - b;

    public IMapStep Step(IReadOnlyList<Lane> state, Lane n) => new MapStep(this, Evaluate(state, n));

    /// <summary>The derivatives of each new state in turn: with respect to every old state, then to every input.</summary>
    public Lane[] Jacobian(IReadOnlyList<Lane> state, Lane n)
    {
        GraphValues values = Evaluate(state, n);
        int columns = state.Count + inputs.Count;
        var jacobian = new Lane[state.Count * columns];
        for (int j = 0; j < columns; j++)
        {
            var direction = new Lane[columns];
            direction[j] = 1;
            Lane[] column = Push(values, direction[..state.Count], direction[state.Count..]);
            for (int i = 0; i < column.Length; i++)
            {
                jacobian[(i * columns) + j] = column[i];
            }
        }

        return jacobian;
    }

    /// <summary>A difference of two angles, brought within half a turn of 0.</summary>
    public static Lane ShortWay(Lane difference, Lane length) =>
        Lane.Fma(Lane.Floor(Lane.Fma(difference, 1 / length, 0.5)), -length, difference);

    private static Expression Wrapped(Expression value, BoundState state) =>
        state.Modulus is { } modulus ? new Expression(Operator.Mod, [value, modulus]) : value;

    private static Lane[] Pick(Expression[] nodes, Func<Expression, Lane> laneOf)
    {
        var lanes = new Lane[nodes.Length];
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = laneOf(nodes[i]);
        }

        return lanes;
    }

    private GraphValues Evaluate(IReadOnlyList<Lane> state, Lane n) => new(graph, inputs, state, map.Forcing == 1 ? 0 : n);

    private Lane[] Push(GraphValues values, IReadOnlyList<Lane> stateTangent, IReadOnlyList<Lane>? inputTangent)
    {
        var tangents = new GraphTangents(values, stateTangent, inputTangent);
        return Pick(next, node => tangents[node]);
    }

    private sealed class MapStep(LaneMap owner, GraphValues values) : IMapStep
    {
        public IReadOnlyList<Lane> Next { get; } = Pick(owner.next, node => values[node]);

        public Mask Feasible
        {
            get
            {
                Mask feasible = true;
                foreach (Expression require in owner.map.Requires)
                {
                    feasible &= values.Holds(values.Graph.NumberOf(require));
                }

                return feasible;
            }
        }

        public IReadOnlyList<Lane> Quantities { get; } = Pick([.. owner.map.Quantities], node => values[node]);

        public Lane[] Push(IReadOnlyList<Lane> tangent) => owner.Push(values, tangent, null);
    }
}
