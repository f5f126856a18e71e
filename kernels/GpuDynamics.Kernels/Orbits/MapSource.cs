namespace GpuDynamics.Kernels;

/// <summary>
/// Gives kernels their map. They take a step in some twenty places, and a small map is recorded in each. A large one is recorded
/// once, as a <see cref="Subroutine"/>, since passing the states then costs little beside the step.
/// </summary>
internal sealed class MapSource
{
    /// <summary>A call moves each state four times, which for a longer step adds about a tenth.</summary>
    private const int MostInlinedOperations = 500;

    /// <summary>The entries: a step; a step that also keeps its partial derivatives; and their product with a tangent.</summary>
    private const int Plain = 0, Keeping = 1, Pushing = 2;

    private readonly Func<IReadOnlyList<Lane>, ILaneMap> mapOf;
    private readonly Variable parameters, state, next, tangent, pushed, time = Passed(1), feasible = new(1) { IsPassed = true, HoldsMasks = true };
    private readonly Lazy<int> operations;
    private readonly Lazy<Subroutine> routine;

    /// <param name="format">The precision.</param>
    /// <param name="parameters">How many inputs and run-time values the map has.</param>
    /// <param name="states">How many states.</param>
    /// <param name="mapOf">The map, for those inputs and values.</param>
    public MapSource(NumberFormat format, int parameters, int states, Func<IReadOnlyList<Lane>, ILaneMap> mapOf)
    {
        (this.mapOf, this.parameters, state, next, tangent, pushed) = (mapOf, Passed(parameters), Passed(states), Passed(states), Passed(states), Passed(states));
        operations = new(() => Graphs.OperandsFirst(StepIn(new KernelBuilder("count", format)).Next.Select(lane => lane.ToNode(format)), node => node.Operands)
            .Count(node => !node.IsUniform && node.Op != Op.Load));
        routine = new(() => Record(format));
    }

    /// <summary>The instructions of one step.</summary>
    public int Operations => operations.Value;

    /// <summary>The map in a kernel that has just begun, for the inputs of a cell and then its run-time values.</summary>
    public ILaneMap In(KernelBuilder k, IReadOnlyList<Lane> values)
    {
        if (Operations <= MostInlinedOperations)
        {
            return mapOf(values);
        }

        k.Write(parameters, values);
        return new CallingMap(this, k, mapOf(values));
    }

    private static Variable Passed(int length) => new(length) { IsPassed = true };

    private IMapStep StepIn(KernelBuilder k) => mapOf(k.Read(parameters)).Step(k.Read(state), k[time]);

    private Subroutine Record(NumberFormat format)
    {
        IMapStep? latest = null;
        void Step(KernelBuilder k)
        {
            latest = StepIn(k);
            k.Write(next, latest.Next);
            k.Set(feasible, latest.Feasible);
        }

        return new Subroutine("step", format, Step, Step, k => k.Write(pushed, latest!.Push(k.Read(tangent))));
    }

    private sealed class CallingMap(MapSource source, KernelBuilder k, ILaneMap map) : ILaneMap
    {
        private int steps, lastPushing;

        public IReadOnlyList<Lane> Start => map.Start;

        public IReadOnlyList<Lane?> Moduli => map.Moduli;

        public bool IsWide => map.IsWide;

        public bool CanBeSteep => map.CanBeSteep;

        public Lane Escape(double? chosen) => map.Escape(chosen);

        public Lane After(Lane n) => map.After(n);

        public Lane Difference(int state, Lane a, Lane b) => map.Difference(state, a, b);

        public IMapStep Step(IReadOnlyList<Lane> state, Lane n)
        {
            k.Write(source.state, state);
            k[source.time] = n;
            Call call = k.Call(source.routine.Value, Plain);
            int number = ++steps;
            return new CalledStep(k.Read(source.next), k.Test(source.feasible), tangent =>
            {
                lastPushing = number >= lastPushing ? number : throw new InvalidOperationException("A later step has replaced these derivatives.");
                call.Entry = Keeping;
                k.Write(source.tangent, tangent);
                k.Call(call.Subroutine, Pushing);
                return k.Read(source.pushed);
            });
        }
    }

    private sealed record CalledStep(IReadOnlyList<Lane> Next, Mask Feasible, Func<IReadOnlyList<Lane>, Lane[]> Pusher) : IMapStep
    {
        public IReadOnlyList<Lane> Quantities => throw new NotSupportedException("Kernels compute no further quantities.");

        public Lane[] Push(IReadOnlyList<Lane> tangent) => Pusher(tangent);
    }
}
