using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>Scalar code over a cell that holds the state, the inputs, the run-time values, n, and then the results.</summary>
internal sealed record Routine(ScalarCode Code, int Columns)
{
    /// <summary>If the results end with a sparse matrix, the place in it of each of those.</summary>
    public int[] Places { get; init; } = [];
}

/// <summary>The methods behind a <see cref="HostMap"/>, for any run-time values of one shape. Each is compiled on first use.</summary>
/// <param name="shape">The map of a <see cref="MapShape"/>.</param>
/// <param name="values">How many run-time values it has.</param>
/// <param name="isWide">Whether it computes with wide numbers.</param>
internal sealed class HostCode(BoundMap shape, int values, bool isWide = false)
{
    public bool IsWide => isWide;

    public HostCode Wide => field ??= isWide ? this : new HostCode(shape, values, isWide: true);

    public Routine Start => field ??= Record("start", (lanes, _, _) => lanes.Start);

    public Routine Moduli => field ??= Record("moduli", (lanes, _, _) => [.. lanes.Moduli.Select(modulus => modulus ?? 0)]);

    public Routine Escape => field ??= Record("escape", (lanes, _, _) => [lanes.Escape(null)]);

    /// <summary>Gives the new state, and then 1 if the old one met every <c>require</c>.</summary>
    public Routine Step => field ??= Record("step", (lanes, x, time) => Outcome(lanes.Step(x, time)));

    public Routine Quantities => field ??= Record("quantities", (lanes, x, time) => lanes.Step(x, time).Quantities);

    /// <summary>Gives what <see cref="Step"/> does, and then the entries of the Jacobian that are not always 0.</summary>
    public Routine Linearize => field ??= RecordLinearize();

    /// <summary>Gives the image of a tangent, which stands in the cell before it.</summary>
    public Routine Push => field ??= Record("push", (lanes, x, time, tangent) => lanes.Step(x, time).Push(tangent), takesTangent: true);

    private static Lane[] Outcome(IMapStep step) => [.. step.Next, Lane.Select(step.Feasible, 1, 0)];

    private Routine RecordLinearize()
    {
        List<int> places = [];
        Routine routine = Record("linearize", (lanes, x, time) =>
        {
            Lane[] jacobian = lanes.Jacobian(x, time);
            places.AddRange(Enumerable.Range(0, jacobian.Length).Where(place => !jacobian[place].Is(0)));
            return [.. Outcome(lanes.Step(x, time)), .. places.Select(place => jacobian[place])];
        });
        return routine with { Places = [.. places] };
    }

    private Routine Record(string name, Func<LaneMap, Lane[], Lane, IReadOnlyList<Lane>> compute) =>
        Record(name, (lanes, x, time, _) => compute(lanes, x, time), takesTangent: false);

    private Routine Record(string name, Func<LaneMap, Lane[], Lane, Lane[], IReadOnlyList<Lane>> compute, bool takesTangent)
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable state = layout.Add(shape.States.Count), inputs = layout.Add(shape.Inputs.Count + values), n = layout.Add();
        Variable? tangent = takesTangent ? layout.Add(shape.States.Count) : null;
        var kernel = new KernelBuilder(name, layout.Format);
        IReadOnlyList<Lane> results = compute(
            new LaneMap(shape, kernel.Read(inputs), isWide ? layout.Format : null), kernel.Read(state), kernel[n], tangent is null ? [] : kernel.Read(tangent));
        kernel.Write(layout.Add(results.Count), results);
        return new Routine(ScalarCompiler.Compile(kernel.Build()), layout.Columns);
    }
}
