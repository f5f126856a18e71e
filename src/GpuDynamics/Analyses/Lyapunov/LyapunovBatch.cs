using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>
/// Follows many orbits on a device for one thread, and measures their Lyapunov exponents. Values pass in and out as
/// one array for each input, state or exponent, with an element for each cell.
/// </summary>
internal sealed class LyapunovBatch(LyapunovKernels kernels, IDevice device, long cells) : IDisposable
{
    /// <summary>The last rounds of the transient turn the tangent vectors towards their lasting directions.</summary>
    private const int AligningRounds = 16;

    private readonly ICellBatch batch = device.CreateBatch(kernels.Layout, cells);
    private readonly int[] allColumns = [.. Enumerable.Range(0, kernels.Layout.Columns)];
    private int begun, stageRounds;

    public int Capacity => batch.Capacity;

    /// <summary>The kernels that measure the first <paramref name="exponents"/> exponents of a map. Batches may share them.</summary>
    public static LyapunovKernels KernelsFor(BoundMap map, int exponents, double escape, NumberFormat format) =>
        new(format, (map.Inputs.Count, map.States.Count, exponents), escape, inputs => new LaneMap(map, inputs));

    /// <summary>The fewest rounds that hold so many steps.</summary>
    public static int RoundsIn(int steps) => (steps + LyapunovKernels.Round - 1) / LyapunovKernels.Round;

    /// <summary>Starts <paramref name="count"/> orbits, at most <see cref="Capacity"/>, from the model's initial values.</summary>
    public void Begin(int count, IReadOnlyList<double[]> inputs, int firstStep, CancellationToken cancellationToken)
    {
        (begun, stageRounds) = (count, 2);
        batch.Begin(count, [.. kernels.Status.Columns, .. kernels.State.Columns, .. kernels.Growth.Columns, .. kernels.Means.Columns]);
        Write(kernels.Inputs, inputs);
        batch.Run(kernels.Start, [firstStep], 1, cancellationToken);
    }

    /// <summary>Replaces the initial values of the orbits that have just begun.</summary>
    public void MoveTo(IReadOnlyList<double[]> states) => Write(kernels.State, states);

    /// <summary>Moves every orbit by whole rounds of <see cref="LyapunovKernels.Round"/> steps.</summary>
    public void Advance(int rounds, CancellationToken cancellationToken) => RunStages(kernels.Advance, rounds, counts: false, cancellationToken);

    /// <summary>Where the orbits stand; NaN for those that failed.</summary>
    public double[][] States() => Read(kernels.State);

    /// <summary>
    /// The exponents, the largest first, over <paramref name="steps"/> steps that follow a transient; NaN for orbits
    /// that fail. Both numbers of steps are rounded up to whole rounds. An orbit that settles on a cycle stops sooner.
    /// </summary>
    public double[][] Measure(int transient, int steps, CancellationToken cancellationToken)
    {
        int skipped = RoundsIn(transient), aligning = Math.Min(skipped, AligningRounds), rounds = RoundsIn(steps);
        Advance(skipped - aligning, cancellationToken);

        // The first round always goes uncounted, since the vectors begin neither orthogonal nor of length 1.
        RunStages(kernels.Measure, Math.Max(1, aligning), counts: false, cancellationToken);
        stageRounds = CycleWatch.Window;
        RunStages(kernels.Measure, rounds, counts: true, cancellationToken);

        double[] status = Read(kernels.Status)[0];
        double[][] exponents = Read(kernels.Growth), means = Read(kernels.Means);
        Span<double> spectrum = stackalloc double[exponents.Length];
        for (int cell = 0; cell < begun; cell++)
        {
            for (int j = 0; j < spectrum.Length; j++)
            {
                double mean = status[cell] == LyapunovKernels.Settled ? means[j][cell] : exponents[j][cell] / rounds / LyapunovKernels.Round;
                spectrum[j] = Math.Max(LyapunovSettings.LowestExponent, mean);
            }

            // Equal exponents, as of a complex pair of multipliers, come out of a finite run in either order.
            spectrum.Sort();
            for (int j = 0; j < spectrum.Length; j++)
            {
                exponents[j][cell] = spectrum[^(j + 1)];
            }
        }

        return exponents;
    }

    public void Dispose() => batch.Dispose();

    /// <summary>Most orbits that fail do so at once, so the first stages are short.</summary>
    private void RunStages(Kernel kernel, int rounds, bool counts, CancellationToken cancellationToken)
    {
        while (rounds > 0 && batch.Open > 0)
        {
            int stage = Math.Min(rounds, stageRounds);
            ReadOnlySpan<double> arguments = [stage, counts ? 1 : 0];
            int effort = kernel == kernels.Measure ? 1 + kernels.Growth.Length : 1;
            batch.Run(kernel, arguments[..kernel.Arguments], stage * LyapunovKernels.Round * effort, cancellationToken);
            batch.Retire(kernels.Status.Columns[0], allColumns);
            (rounds, stageRounds) = (rounds - stage, Math.Min(4 * stageRounds, CycleWatch.Window));
        }
    }

    private void Write(Variable variable, IReadOnlyList<double[]> values)
    {
        for (int i = 0; i < variable.Length; i++)
        {
            batch.Write(variable.Columns[i], values[i]);
        }
    }

    private double[][] Read(Variable variable)
    {
        double[] status = new double[begun];
        batch.Read(kernels.Status.Columns[0], status);
        return Array.ConvertAll(variable.Columns, column =>
        {
            double[] values = new double[begun];
            batch.Read(column, values);
            for (int cell = 0; cell < values.Length; cell++)
            {
                values[cell] = status[cell] == LyapunovKernels.Failed ? double.NaN : values[cell];
            }

            return values;
        });
    }
}
