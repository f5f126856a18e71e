using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Orbits;

/// <summary>
/// Follows many orbits on a device for one thread, and measures their Lyapunov exponents. Values pass in and out as
/// one array for each input, state or exponent, with an element for each cell. Each <see cref="Begin"/> is followed by one run.
/// </summary>
internal sealed class LyapunovBatch : IDisposable
{
    /// <summary>
    /// The lowest exponent that is reported: about ln 2⁻⁵², at which one step shrinks a perturbation below rounding. An orbit
    /// whose true exponent is −∞ gets this value.
    /// </summary>
    public const double LowestExponent = -36;

    /// <summary>The last steps of the transient turn the tangent vectors towards their lasting directions.</summary>
    public const int AligningSteps = 128;

    /// <summary>So many steps with a singular or infinite slope are a habit of the orbit, and not an accident of its transient.</summary>
    private const int FewestBreaks = 3;

    private readonly CompiledModel model;
    private readonly ExponentCode code;
    private readonly LyapunovKernels kernels;
    private readonly TwoPassBatch batch;
    private LyapunovRun run = new(0, false);
    private int begun;

    /// <param name="model">The map.</param>
    /// <param name="codeOf">Its kernels, in wide numbers or not.</param>
    /// <param name="device">Where they run.</param>
    /// <param name="orbits">The most orbits that the caller could use.</param>
    public LyapunovBatch(CompiledModel model, Func<bool, ExponentCode> codeOf, IDevice device, long orbits)
    {
        (this.model, code) = (model, codeOf(false));
        kernels = code.Cell;
        batch = new TwoPassBatch(device, kernels.Layout, orbits, (kernels.Status.Columns[0], LyapunovKernels.Doubt), () =>
            new Pass(codeOf(true).Cell.Layout, (wide, token) => run.Compute(model, codeOf(true), wide, token)));
    }

    public int Capacity => batch.Capacity;

    /// <summary>The fewest rounds that hold so many steps.</summary>
    public static int RoundsIn(int steps) => (steps + LyapunovKernels.Round - 1) / LyapunovKernels.Round;

    /// <summary>How many breaks in so many steps make an exponent infinite. A regular Jacobian cancels in a few by chance.</summary>
    public static double HabitualBreaks(NumberFormat format, int steps) =>
        Math.Min(RoundsIn(steps), FewestBreaks + Math.Floor(100 * TangentFrame.Cancellation(format) * steps));

    /// <summary>Starts <paramref name="count"/> orbits, at most <see cref="Capacity"/>, from the model's initial values.</summary>
    public void Begin(int count, IReadOnlyList<double[]> inputs, int firstStep)
    {
        (begun, run) = (count, new LyapunovRun(firstStep, false));
        batch.Begin(count, [.. new[] { kernels.Status, kernels.Marked, kernels.Growth, kernels.Means, kernels.Breaks }.SelectMany(variable => variable.Columns)]);
        Write(kernels.Inputs, inputs);
    }

    /// <summary>Replaces the initial values of the orbits that have just begun with states of the host, in double precision.</summary>
    public void MoveTo(IReadOnlyList<double[]> states)
    {
        run = run with { IsMoved = true };
        Write(kernels.Origin, states);
    }

    /// <summary>Follows the orbits through a transient and so many steps more, without exponents.</summary>
    public void Follow(int transient, int steps, CancellationToken cancellationToken) =>
        Compute(run with { Skipped = RoundsIn(transient), Followed = RoundsIn(steps) }, cancellationToken);

    /// <summary>
    /// The exponents, the largest first, over <paramref name="steps"/> steps that follow a transient; NaN for orbits that fail, and
    /// +∞ along an infinite slope. Both numbers of steps are rounded up to whole rounds. An orbit that settles on a cycle stops sooner.
    /// </summary>
    /// <param name="transient">The steps that do not count.</param>
    /// <param name="steps">Those that do.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <param name="aligns">Whether the end of the transient aligns the tangents. If not, <see cref="Marked"/> comes after all of it.</param>
    /// <param name="weighs">Whether the steps count with smooth weights, which need a thousand or more of them.</param>
    public double[][] Measure(int transient, int steps, CancellationToken cancellationToken, bool aligns = true, bool weighs = false)
    {
        // The first round always goes uncounted, since the vectors begin neither orthogonal nor of length 1.
        int skipped = RoundsIn(transient), aligning = aligns ? Math.Min(skipped, RoundsIn(AligningSteps)) : 0, rounds = RoundsIn(steps);
        Compute(run with { Skipped = skipped - aligning, Aligning = Math.Max(1, aligning), Measured = rounds, IsWeighted = weighs },
            cancellationToken);

        double habit = HabitualBreaks(kernels.Layout.Format, steps);
        double[] status = Read(kernels.Status)[0];
        double[][] exponents = Read(kernels.Growth), means = Read(kernels.Means), breaks = Read(kernels.Breaks);
        Span<double> spectrum = stackalloc double[exponents.Length];
        for (int cell = 0; cell < begun; cell++)
        {
            bool settled = status[cell] == LyapunovKernels.Settled;
            for (int j = 0; j < spectrum.Length; j++)
            {
                double mean = settled ? means[j][cell] : exponents[j][cell] / rounds / LyapunovKernels.Round;
                bool isInfinite = Math.Abs(breaks[j][cell]) >= (settled ? 1 : habit);
                spectrum[j] = Math.Max(LowestExponent, isInfinite ? breaks[j][cell] * double.PositiveInfinity : mean);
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

    /// <summary>Where each orbit stood after the plain steps of its transient, as a state of the host; null for one that failed at any time.</summary>
    public double[]?[] Marked()
    {
        double[][] columns = Read(kernels.Marked);
        var states = new double[]?[begun];
        for (int cell = 0; cell < begun; cell++)
        {
            double[] state = Array.ConvertAll(columns, values => values[cell]);
            DeepLows.Adopt(state, kernels.Layout.Format, batch.IsRevised(cell));
            states[cell] = double.IsNaN(state[0]) ? null : state;
        }

        return states;
    }

    public void Dispose() => batch.Dispose();

    private void Compute(LyapunovRun planned, CancellationToken cancellationToken)
    {
        run = planned;
        run.Compute(model, code, batch.First, cancellationToken);
        batch.Revise(cancellationToken);
    }

    private void Write(Variable variable, IReadOnlyList<double[]> values)
    {
        for (int i = 0; i < variable.Length; i++)
        {
            batch.Write(variable.Columns[i], values[i].AsSpan(0, begun));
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
