using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>
/// Decides what the orbits of a map settle on. It takes a batch of cells through the <see cref="StageSchedule"/>, and
/// retires after each stage the cells that have an answer. The method is in docs/modes.md.
/// </summary>
internal sealed class OrbitClassifier
{
    /// <summary>
    /// The most plain steps in one launch. It keeps a GPU's launches short and a replay cheap, and a state that doubles in each
    /// step cannot come back from the subnormal numbers between two of them unseen.
    /// </summary>
    private const int LongestLaunch = 512;

    /// <summary>In single precision rounding traps many chaotic orbits in short unstable cycles, though seldom this soon.</summary>
    private const int ExactRepeatsInSingle = 100;

    private readonly CompiledModel model;
    private readonly BoundMap map;
    private readonly ClassifierCode code;
    private readonly int stride;
    private readonly bool judges;
    private readonly Lazy<OrbitClassifier> wide;
    private readonly int[] keptWhilePlain, keptWhileSurveyed;

    /// <summary>A classifier with code of its own.</summary>
    public OrbitClassifier(BoundMap map, OrbitSettings settings, NumberFormat format)
        : this(CompiledModel.Of(map), settings, format)
    {
    }

    /// <summary>
    /// Given <paramref name="until"/>, it looks only for cycles and failures up to that step, and leaves other orbits without a mode.
    /// </summary>
    public OrbitClassifier(CompiledModel model, OrbitSettings settings, NumberFormat format, bool isWide = false, int? until = null)
    {
        (wide, judges) = (new(() => new OrbitClassifier(model, settings, format, isWide: true, until)), until is null);
        (this.model, map, stride) = (model, model.Map, OrbitTolerances.Of(format).Stride);
        code = model.Code.Classifier(settings.MaxPeriod, settings.ChosenEscape, format, isWide);

        // Averages need the digits of plain doubles, and a smooth curve, for which one state has no room unless it is an angle.
        bool averages = !isWide && !format.IsSingle && map.States is not [{ Modulus: null }];
        Stages = StageSchedule.Of(settings, map.Forcing, OrbitTolerances.Of(format), averages, until);

        OrbitColumns cell = code.Cell;
        int[] labels = ColumnsOf(cell.Mode, cell.Period, cell.Extinct, cell.Lyapunov, cell.Reason);
        keptWhilePlain = [.. labels, .. ColumnsOf(cell.Inputs, cell.Values, cell.State, cell.Unit, cell.RefusedGap), .. isWide ? cell.Tangent.Columns : []];
        keptWhileSurveyed = [.. keptWhilePlain.Union(ColumnsOf([cell.Tangent, cell.Stretch, .. cell.Survey.All]))];
    }

    public OrbitColumns Cell => code.Cell;

    /// <summary>The classifier of the second pass, which computes with wide numbers.</summary>
    public OrbitClassifier Wide => wide.Value;

    public IReadOnlyList<Stage> Stages { get; }

    public IReadOnlyList<Kernel> Kernels => [.. new[] { code.Start, code.Advance, code.Cycle, code.Survey, code.Verdict, code.Average }.Select(kernel => kernel.Get(default))];

    /// <summary>Classifies a list of orbits; <c>inputs[i][cell]</c> is the map's input i. A map without inputs has one orbit.</summary>
    public SettledOrbit[] Classify(IDevice device, IReadOnlyList<double[]> inputs, CancellationToken cancellationToken)
    {
        var orbits = new SettledOrbit[inputs.Count == 0 ? 1 : inputs[0].Length];
        using var batch = new OrbitBatch(this, device, orbits.Length);
        for (int first = 0; first < orbits.Length; first += batch.Capacity)
        {
            int count = Math.Min(batch.Capacity, orbits.Length - first);
            foreach ((double[] values, double[] input) in inputs.Zip(batch.Inputs))
            {
                values.AsSpan(first, count).CopyTo(input);
            }

            batch.Settle(count, cancellationToken);
            for (int orbit = 0; orbit < count; orbit++)
            {
                OrbitEnd end = batch.EndOf(orbit);
                orbits[first + orbit] = new SettledOrbit(end.Label.Mode, end.Label.Period, end.Label.ExtinctGroups, end.Lyapunov, [.. end.Point], end.Step)
                {
                    Reason = batch.ReasonOf(orbit),
                };
            }
        }

        return orbits;
    }

    /// <summary>Records the kernels on a spare thread, in the order of their use. A plane will need them all.</summary>
    public void RecordAhead() => Background<Kernel>.Begin(code.Start, code.Advance, code.Cycle, code.Average, code.Survey, code.Verdict);

    /// <summary>One pass over a batch that has begun and holds its inputs.</summary>
    public void RunStages(ICellBatch batch, IStageExtension? extension, CancellationToken cancellationToken)
    {
        Start(batch, cancellationToken);
        for (int i = 0; i < Stages.Count && batch.Open > 0; i++)
        {
            RunStage(batch, i, extension, cancellationToken);
        }
    }

    public void Start(ICellBatch batch, CancellationToken cancellationToken)
    {
        model.WriteValues(batch, Cell.Values);
        batch.Run(code.Start.Get(cancellationToken), OrbitKernel.Arguments(map.FirstStep, 0), 1, cancellationToken);
    }

    /// <summary>The columns that an open cell takes from a stage to the next.</summary>
    public int[] KeptAfter(int stage) => Stages[stage].SurveyedBefore is null ? keptWhilePlain : keptWhileSurveyed;

    public void RunStage(ICellBatch batch, int i, IStageExtension? extension, CancellationToken cancellationToken)
    {
        Stage stage = Stages[i];
        if (stage.Averages)
        {
            Average(batch, stage, cancellationToken);
        }
        else if (stage.SurveyedBefore is null)
        {
            Advance(batch, stage, cancellationToken);
        }
        else
        {
            Survey(batch, stage, cancellationToken);
        }

        extension?.AfterSteps(batch, stage, cancellationToken);
        if (stage.Watch.Steps > 0)
        {
            bool trustExactRepeats = !Cell.Layout.Format.IsSingle || stage.End <= ExactRepeatsInSingle;
            double[] arguments = CycleKernel.Arguments(
                PhaseAt(stage.End), stage.End, stage.Watch.Steps, stage.Watch.IsProbe ? stage.Steps : 0, trustExactRepeats, KrylovMonodromy.FewestSteps(stage.End));
            batch.Run(code.Cycle.Get(cancellationToken), arguments, Math.Min(4096, 4 * stage.Watch.Steps * map.States.Count), cancellationToken);
        }

        bool isLast = judges && i == Stages.Count - 1;
        if (stage.SurveyedBefore > 0 || isLast)
        {
            (long, double) current = stage.SurveyedBefore > 0 ? (stage.Steps, stage.Shear) : default;
            (long, double) previous = stage.SurveyedBefore > 0 ? (Stages[i - 1].Steps, Stages[i - 1].Shear) : default;
            batch.Run(code.Verdict.Get(cancellationToken), VerdictKernel.Arguments(PhaseAt(stage.End), stage.End, current, previous, isLast), 4, cancellationToken);
        }

        extension?.BeforeRetiring(batch, stage, cancellationToken);
        batch.Retire(Cell.Mode.Columns[0], [.. KeptAfter(i), .. extension?.Kept ?? []]);
    }

    /// <summary>The value of n after a number of steps.</summary>
    public int PhaseAt(long step) => (int)((map.FirstStep + step) % map.Forcing);

    public static int[] ColumnsOf(params Variable[] variables) => [.. variables.SelectMany(variable => variable.Columns)];

    private void Advance(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
        long step = stage.Start, plainEnd = stage.End - stage.Watch.Steps;
        while (plainEnd - step > LongestLaunch)
        {
            // The short launch comes first, so that the last one has seen the states' recent peaks.
            int steps = (int)((plainEnd - step - 1) % LongestLaunch) + 1;
            Launch(batch, step, steps, Watch.None, cancellationToken);
            step += steps;
        }

        Launch(batch, step, (int)(plainEnd - step), stage.Watch, cancellationToken);
    }

    private void Average(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
        long length = stage.Steps - stage.Watch.Steps, part = length / AverageKernel.Parts;
        for (long done = 0; done < length;)
        {
            int steps = (int)Math.Min(LongestLaunch, part - (done % part));
            batch.Run(code.Average.Get(cancellationToken), AverageKernel.Arguments(PhaseAt(stage.Start + done), stage.Start + done, steps, done, length), steps, cancellationToken);
            done += steps;
        }

        Launch(batch, stage.Start + length, 0, stage.Watch, cancellationToken);
    }

    private void Survey(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
        long strides = stage.Steps / stride;
        int surveysBefore = Stages.Count(other => other.SurveyedBefore < stage.SurveyedBefore);
        for (long done = 0; done < strides;)
        {
            // The short launch comes first here too, so that the last has room for a trial of the lost states.
            int more = (int)((strides - done - 1) % (LongestLaunch / stride)) + 1;
            long step = stage.Start + (done * stride);
            batch.Run(code.Survey.Get(cancellationToken), SurveyKernel.Arguments(PhaseAt(step), step, more, done, strides, surveysBefore), 2 * more * stride, cancellationToken);
            done += more;
        }

        if (stage.Watch.IsProbe)
        {
            Launch(batch, stage.End, 0, stage.Watch, cancellationToken);
        }
    }

    private void Launch(ICellBatch batch, long step, int plainSteps, Watch watch, CancellationToken cancellationToken) =>
        batch.Run(code.Advance.Get(cancellationToken), AdvanceKernel.Arguments(PhaseAt(step), step, plainSteps, watch), Math.Max(1, plainSteps + watch.Steps), cancellationToken);
}
