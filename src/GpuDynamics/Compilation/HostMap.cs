using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// A bound map as ordinary methods in double precision, with the bits that kernels give. Each method is compiled on
/// first use and allocates nothing from then on. Several threads may share one instance, and an output may be the
/// same memory as an input. Everywhere <c>n</c> is the step number modulo the forcing period.
/// </summary>
internal sealed class HostMap(BoundMap map)
{
    private Routine? start, moduli, step, quantities, linearize;

    public BoundMap Map { get; } = map;

    public int States { get; } = map.States.Count;

    public int Inputs { get; } = map.Inputs.Count;

    /// <summary>The length of a row of the Jacobian: one column for each state, then one for each input.</summary>
    public int Columns => States + Inputs;

    /// <summary>a − b, the short way round when <paramref name="modulus"/> is that of an angle and not 0.</summary>
    public static double Difference(double a, double b, double modulus) => modulus == 0 ? a - b : LaneMap.ShortWay(a - b, modulus).Value;

    /// <summary>The value of n in the next step.</summary>
    public int After(int n) => n + 1 < Map.Forcing ? n + 1 : 0;

    /// <summary>The initial values, with angles wrapped.</summary>
    public double[] Start(ReadOnlySpan<double> inputs) => Constants(start ??= Record("start", (lanes, _, _) => lanes.Start), inputs);

    /// <summary>The length of each angle's circle, and 0 for the other states.</summary>
    public double[] Moduli(ReadOnlySpan<double> inputs) =>
        Constants(moduli ??= Record("moduli", (lanes, _, _) => [.. lanes.Moduli.Select(modulus => modulus ?? 0)]), inputs);

    /// <summary>Takes one step, and tells whether <paramref name="state"/> met every <c>require</c>.</summary>
    public bool Step(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next)
    {
        Routine routine = step ??= Record("step", (lanes, x, time) => Outcome(lanes.Step(x, time)));
        ReadOnlySpan<double> results = Run(routine, state, n, inputs, stackalloc double[routine.Columns]);
        results[..States].CopyTo(next);
        return results[States] != 0;
    }

    /// <summary>The quantities that the map was bound with, at <paramref name="state"/>.</summary>
    public void Quantities(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> values)
    {
        Routine routine = quantities ??= Record("quantities", (lanes, x, time) => lanes.Step(x, time).Quantities);
        Run(routine, state, n, inputs, stackalloc double[routine.Columns]).CopyTo(values);
    }

    /// <summary>
    /// <see cref="Step"/>, with the exact derivatives: element <c>i * Columns + j</c> of <paramref name="jacobian"/> is
    /// that of new state i with respect to old state j, or to input j − <see cref="States"/>.
    /// </summary>
    public bool Linearize(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next, Span<double> jacobian)
    {
        Routine routine = linearize ??= Record("linearize", (lanes, x, time) => [.. Outcome(lanes.Step(x, time)), .. lanes.Jacobian(x, time)]);
        ReadOnlySpan<double> results = Run(routine, state, n, inputs, stackalloc double[routine.Columns]);
        results[..States].CopyTo(next);
        results[(States + 1)..].CopyTo(jacobian);
        return results[States] != 0;
    }

    private static Lane[] Outcome(IMapStep step) => [.. step.Next, Lane.Select(step.Feasible, 1, 0)];

    private double[] Constants(Routine routine, ReadOnlySpan<double> inputs) =>
        Run(routine, stackalloc double[States], 0, inputs, stackalloc double[routine.Columns]).ToArray();

    private Span<double> Run(Routine routine, scoped ReadOnlySpan<double> state, int n, scoped ReadOnlySpan<double> inputs, Span<double> cell)
    {
        state[..States].CopyTo(cell);
        inputs[..Inputs].CopyTo(cell[States..]);
        cell[Columns] = n;
        routine.Code(ref cell[0]);
        return cell[(Columns + 1)..];
    }

    /// <summary>Compiles code over a cell that holds the state, the inputs, n and then the results.</summary>
    private Routine Record(string name, Func<LaneMap, Lane[], Lane, IReadOnlyList<Lane>> compute)
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable state = layout.Add(States), inputs = layout.Add(Inputs), n = layout.Add();
        var kernel = new KernelBuilder(name, layout.Format);
        IReadOnlyList<Lane> results = compute(new LaneMap(Map, kernel.Read(inputs)), kernel.Read(state), kernel[n]);
        kernel.Write(layout.Add(results.Count), results);
        return new Routine(ScalarCompiler.Compile(kernel.Build()), layout.Columns);
    }

    private sealed record Routine(ScalarCode Code, int Columns);
}
