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
    private readonly NumberFormat? wide;

    /// <param name="map">The map.</param>
    /// <param name="inputs">The value of each of its inputs, and then of each run-time value of its <see cref="MapShape"/>.</param>
    /// <param name="wide">For a map that computes with wide numbers, the format into which its states are packed.</param>
    public LaneMap(BoundMap map, IReadOnlyList<Lane> inputs, NumberFormat? wide = null)
    {
        (this.map, this.inputs, this.wide) = (map, inputs, wide);
        next = [.. map.States.Select(state => Wrapped(state.Next, state))];
        graph = new FlatGraph([.. next, .. map.Requires, .. map.Quantities]);

        Expression[] start = [.. map.States.Select(state => Wrapped(state.Start, state))];
        var values = new GraphValues(new FlatGraph([.. start, .. map.States.Select(state => state.Modulus).OfType<Expression>()]), inputs, [], map.FirstStep, IsWide);
        var moduli = new Lane?[start.Length];
        for (int i = 0; i < moduli.Length; i++)
        {
            moduli[i] = map.States[i].Modulus is { } modulus ? values[modulus].Rounded : null;
        }

        (Start, Moduli) = (LaneVector.Of(start.Length, i => Pack(values[start[i]])), moduli);
    }

    public IReadOnlyList<Lane> Start { get; }

    public IReadOnlyList<Lane?> Moduli { get; }

    public bool IsWide => wide is not null;

    public bool CanBeSteep => graph.Nodes.Exists(node => node.CanBeSteep);

    /// <summary>A difference of two angles, brought within half a turn of 0.</summary>
    public static Lane ShortWay(Lane difference, Lane length) =>
        Lane.Fma(Lane.Floor(Lane.Fma(difference, 1 / length, 0.5)), -length, difference);

    public Lane After(Lane n) => map.IsNoisy ? n + 1 : map.Forcing == 1 ? 0 : Lane.Select(n < map.Forcing - 1, n + 1, 0);

    public Lane Difference(int state, Lane a, Lane b) => Moduli[state] is { } length ? ShortWay(a - b, length) : a - b;

    public Lane Escape(double? chosen) => chosen is { } bound ? bound : EscapeBound.Of(next, inputs, Start);

    public IMapStep Step(IReadOnlyList<Lane> state, Lane n) => new MapStep(this, state, n);

    /// <summary>The derivatives of each new state in turn: with respect to every old state, then to every input.</summary>
    public Lane[] Jacobian(IReadOnlyList<Lane> state, Lane n)
    {
        var step = new MapStep(this, state, n);
        int columns = state.Count + map.Inputs.Count;
        var jacobian = new Lane[state.Count * columns];
        for (int j = 0; j < columns; j++)
        {
            var direction = new Lane[columns];
            direction[j] = 1;
            Lane[] column = step.Push(direction[..state.Count], direction[state.Count..]);
            for (int i = 0; i < column.Length; i++)
            {
                jacobian[(i * columns) + j] = column[i];
            }
        }

        return jacobian;
    }

    private static Expression Wrapped(Expression value, BoundState state) =>
        state is { Modulus: { } modulus, WrapsItself: false } ? new Expression(Operator.Mod, [value, modulus]) : value;

    private static Number[] Numbers(int count, Func<int, Number> element)
    {
        var numbers = new Number[count];
        for (int i = 0; i < count; i++)
        {
            numbers[i] = element(i);
        }

        return numbers;
    }

    private Lane Pack(Number value) => wide is null ? value.Rounded : DeepLows.Pack(value, wide);

    private sealed class MapStep : IMapStep
    {
        private readonly LaneMap owner;
        private readonly IReadOnlyList<Lane> state;
        private readonly GraphValues values;

        public MapStep(LaneMap owner, IReadOnlyList<Lane> state, Lane n)
        {
            (this.owner, this.state) = (owner, state);
            Number[] unpacked = Numbers(state.Count, i => owner.wide is { } format ? DeepLows.Unpack(state[i], format) : state[i]);
            values = new GraphValues(
                owner.graph, owner.inputs, unpacked, owner.map is { Forcing: 1, IsNoisy: false } ? 0 : n, owner.IsWide);
            Next = LaneVector.Of(state.Count, i => owner.Pack(values[owner.next[i]]));
        }

        public IReadOnlyList<Lane> Next { get; }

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

        public IReadOnlyList<Lane> Quantities => LaneVector.Of(owner.map.Quantities.Count, i => values[owner.map.Quantities[i]].Rounded);

        public Lane[] Push(IReadOnlyList<Lane> tangent) => Push(tangent, null);

        public Lane[] Push(IReadOnlyList<Lane> tangent, Lane[]? ofInputs)
        {
            NumberFormat? wide = owner.wide;
            Number[] moves = Numbers(state.Count, i => wide is null || tangent[i].Is(0) ? tangent[i] : tangent[i] * DeepLows.SlopeOfUnpack(state[i], wide));
            var tangents = new GraphTangents(values, moves, ofInputs is null ? null : Numbers(ofInputs.Length, i => ofInputs[i]));
            return LaneVector.Of(state.Count, i =>
            {
                Number moved = tangents[owner.next[i]];
                return wide is null || moved.Is(0)
                    ? moved.Rounded
                    : LaneMath.Clamp((moved / DeepLows.SlopeOfUnpack(Next[i], wide)).Unvanished, -Number.Steepest(wide), Number.Steepest(wide));
            });
        }
    }
}
