using System.Runtime.CompilerServices;
using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Stops the orbits that have arrived on a known set, which the classifier would follow for its whole budget. The host looks at them
/// after each stage. Unlike the traps of basins it compiles nothing for an attractor, so every orbit of a batch may have its own.
/// </summary>
internal sealed class Lookout(Tracer tracer, OrbitClassifier classifier, int capacity) : IStageExtension
{
    /// <summary>By this step, most orbits that only pass by a set have left it.</summary>
    private const int FirstLook = 128;

    /// <summary>
    /// An orbit has arrived if so many of its points lie in the set's boxes, with gaps of fewer than <see cref="Misses"/>. The boxes hold
    /// a quarter of the set or more, so one that is on it passes at least two looks in five.
    /// </summary>
    private const int Hits = 3, Misses = 5;

    /// <summary>
    /// Only points in one phase of the forcing can be compared. With a longer period the host would take more than it saves.
    /// </summary>
    private const int LongestForcing = 8;

    private static readonly ConditionalWeakTable<OrbitColumns, Kernel> Kernels = [];

    private readonly double[] modes = new double[capacity], codes = new double[capacity];
    private readonly double[]?[] states = new double[tracer.States][];
    private readonly List<(int Orbit, Start Start)> watched = [];
    private int orbits;

    public int[] Kept => [];

    /// <summary>
    /// The last of the map's own inputs is an initial value, which a start from anywhere does not read. It carries the orbit's number.
    /// </summary>
    private int NumberInput => tracer.Map.Inputs.Count - 1;

    /// <summary>The set on which an orbit of a settled batch was stopped, if it was.</summary>
    public static KnownSet? CatchOf(OrbitBatch batch, int orbit, Start start) =>
        batch.Periods[orbit] is < 0 and double code ? start.Expected[(int)-code - 1] : null;

    /// <summary>Takes note of the starts of a batch whose inputs have been written.</summary>
    public void Watch(OrbitBatch batch, IReadOnlyList<Start> starts, int first, int count)
    {
        watched.Clear();
        orbits = count;
        for (int orbit = 0; orbit < count; orbit++)
        {
            batch.Inputs[NumberInput][orbit] = orbit;
            if (starts[first + orbit] is { Expected.Count: > 0 } start && tracer.Map.Forcing <= LongestForcing)
            {
                watched.Add((orbit, start));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AfterSteps(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
        if (watched.Count == 0 || stage.End < FirstLook)
        {
            return;
        }

        OrbitColumns cell = classifier.Cell;
        batch.Read(cell.Mode.Columns[0], modes.AsSpan(0, orbits));
        watched.RemoveAll(entry => modes[entry.Orbit] != ModeCode.Open);
        for (int i = 0; i < states.Length && watched.Count > 0; i++)
        {
            batch.Read(cell.State.Columns[i], (states[i] ??= new double[capacity]).AsSpan(0, orbits));
        }

        Array.Clear(codes, 0, orbits);
        (double[] state, int time) = (new double[states.Length], classifier.PhaseAt(stage.End));
        foreach ((int orbit, Start start) in watched)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int set = 0; set < start.Expected.Count && codes[orbit] == 0; set++)
            {
                for (int i = 0; i < state.Length; i++)
                {
                    state[i] = states[i]![orbit];
                }

                codes[orbit] = HasArrived(start.Expected[set], state, time, start.Inputs) ? set + 1 : 0;
            }
        }

        if (codes.AsSpan(0, orbits).ContainsAnyExcept(0))
        {
            batch.SetTable(codes.AsSpan(0, orbits));
            Kernel shut = Kernels.GetValue(cell, columns => new ShutKernel(columns, NumberInput).Record());
            batch.Run(shut, OrbitKernel.Arguments(time, stage.End), 1, cancellationToken);
        }
    }

    public void BeforeRetiring(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasArrived(KnownSet set, double[] state, int time, double[] inputs)
    {
        for (int hits = 0, misses = 0; misses < Misses; time = tracer.Host.After(time))
        {
            if (time == tracer.Map.FirstStep)
            {
                (hits, misses) = set.Holds(state) ? (hits + 1, 0) : (hits, misses + 1);
            }

            if (hits == Hits || !tracer.Host.Step(state, time, inputs, state))
            {
                return hits == Hits;
            }
        }

        return false;
    }
}
