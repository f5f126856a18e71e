using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>
/// Keeps statistics of a map's quantities along many orbits on a device, for one thread. Values pass in and out as one array for
/// each input or statistic, with an element for each orbit.
/// </summary>
internal sealed class TallyBatch : IDisposable
{
    /// <summary>Most orbits that fail do so at once, so launches start short. The longest is that of a <see cref="LyapunovRun"/>.</summary>
    private const int FirstLaunch = 16, LongestLaunch = 256;

    private readonly CompiledModel model;
    private readonly TallyCode code;
    private readonly TallyKernels cell;
    private readonly TwoPassBatch batch;
    private readonly int[] results;
    private Action<TallyCode, ICellBatch, CancellationToken> launches = (_, _, _) => { };
    private int begun;
    private bool isPastTransient;

    public TallyBatch(CompiledModel model, Statistic[] statistics, double? escape, NumberFormat format, IDevice device, long orbits)
    {
        TallyCode CodeOf(bool isWide) => model.Code.Tallies(statistics, escape, format, isWide);
        (this.model, code) = (model, CodeOf(false));
        cell = code.Cell;
        results = OrbitClassifier.ColumnsOf(cell.Status, cell.Results);
        batch = new TwoPassBatch(device, cell.Layout, orbits, (cell.Status.Columns[0], TallyKernels.Doubt), () =>
            new Pass(CodeOf(true).Cell.Layout, (wide, token) => Launch(CodeOf(true), wide, token)));
    }

    public int Capacity => batch.Capacity;

    /// <summary>
    /// Starts <paramref name="count"/> orbits, which one call of <see cref="Follow"/> or <see cref="GoRound"/> then takes.
    /// </summary>
    public void Begin(int count, IReadOnlyList<double[]> inputs)
    {
        batch.Begin(begun = count, results);
        isPastTransient = false;
        Write(cell.Inputs, inputs);
    }

    /// <summary>Puts the orbits where they stand after the transient, which <see cref="Follow"/> then leaves out.</summary>
    public void SkipTransient(IReadOnlyList<double[]> points)
    {
        Write(cell.Point, points);
        isPastTransient = true;
    }

    /// <summary>Gives a <see cref="Statistic.Turning"/> the two coordinates of its centre.</summary>
    public void SetCentre(int statistic, IReadOnlyList<double[]> centre) => Write(((TurningTally)cell.Tallies[statistic]).Centre, centre);

    /// <summary>
    /// Follows the orbits from their initial values, and tallies steps <paramref name="transient"/> + 1 to <paramref name="steps"/>.
    /// </summary>
    /// <param name="transient">The steps that do not count. Events have none, and are also sought at step 0.</param>
    /// <param name="steps">All steps.</param>
    /// <param name="sharedReplicate">The replicate of all the orbits, if they have the same and are to draw its noise together.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public void Follow(int transient, int steps, double? sharedReplicate, CancellationToken cancellationToken) =>
        Run((kernels, cells, token) =>
    {
        int[] allColumns = [.. Enumerable.Range(0, kernels.Cell.Layout.Columns)];
        (int done, int length) = isPastTransient ? (transient, LongestLaunch) : (0, FirstLaunch);
        void Stages(Background<Kernel> kernel, int end)
        {
            do
            {
                int more = Math.Min(length, end - done);
                double[] arguments = TallyKernels.ArgumentsOf(
                    more, model.Map.TimeAfter(done), sharedReplicate ?? 0, done + more == steps, done - transient, steps - transient);
                cells.Run(kernel.Get(token), arguments, Math.Max(1, more), token);
                cells.Retire(kernels.Cell.Status.Columns[0], allColumns);
                (done, length) = (done + more, Math.Min(2 * length, LongestLaunch));
            }
            while (done < end && cells.Open > 0);
        }

        cells.Run(kernels.Start.Get(token), [isPastTransient ? 1 : 0], 1, token);
        Stages(sharedReplicate is null ? kernels.Advance : kernels.AdvanceSharing, transient);
        if (cells.Open > 0)
        {
            Stages(sharedReplicate is null ? kernels.Observe : kernels.ObserveSharing, steps);
        }
    }, cancellationToken);

    /// <summary>Tallies one lap of a cycle in each orbit.</summary>
    /// <param name="points">A point of each cycle, as a classifier has left it.</param>
    /// <param name="times">The value of n at that point.</param>
    /// <param name="laps">The steps after which the point and n repeat.</param>
    /// <param name="statuses"><see cref="TallyKernels.Doubt"/> for a cycle that needs wide numbers, and else 0.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    public void GoRound(
        IReadOnlyList<double[]> points, double[] times, double[] laps, double[] statuses, CancellationToken cancellationToken)
    {
        Write(cell.Point, points);
        Write(cell.Lap, [times, laps]);
        Write(cell.Status, [statuses]);
        int longest = (int)laps.Take(begun).Max();
        Run((kernels, cells, token) => cells.Run(kernels.Lap.Get(token), [longest], longest, token), cancellationToken);
    }

    /// <summary>Reads a statistic of each orbit. That of a failed orbit means nothing, unless it is an event.</summary>
    public void Read(int statistic, double[] values) => batch.Read(cell.Results.FirstColumn!.Value + statistic, values.AsSpan(0, begun));

    /// <summary>Reads the <see cref="TallyKernels.Status"/> of each orbit.</summary>
    public void ReadStatus(double[] values) => batch.Read(cell.Status.FirstColumn!.Value, values.AsSpan(0, begun));

    public void Dispose() => batch.Dispose();

    private void Run(Action<TallyCode, ICellBatch, CancellationToken> planned, CancellationToken cancellationToken)
    {
        launches = planned;
        Launch(code, batch.First, cancellationToken);
        batch.Revise(cancellationToken);
    }

    private void Launch(TallyCode kernels, ICellBatch cells, CancellationToken cancellationToken)
    {
        model.WriteValues(cells, kernels.Cell.Values);
        launches(kernels, cells, cancellationToken);
    }

    private void Write(Variable variable, IReadOnlyList<double[]> values)
    {
        for (int i = 0; i < variable.Length; i++)
        {
            batch.Write(variable.FirstColumn!.Value + i, values[i].AsSpan(0, begun));
        }
    }
}
