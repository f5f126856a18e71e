using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;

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

    private readonly BoundMap map;
    private readonly int stride;
    private readonly Lazy<Kernel> start, advance, cycle, survey, verdict;
    private readonly Lazy<OrbitClassifier> wide;
    private readonly int[] keptWhilePlain, keptWhileSurveyed;

    public OrbitClassifier(BoundMap map, OrbitSettings settings, NumberFormat format, bool isWide = false)
    {
        wide = new(() => isWide ? this : new OrbitClassifier(map, settings, format, isWide: true));
        (this.map, stride) = (map, OrbitTolerances.Of(format).Stride);
        var problem = new OrbitProblem(
            inputs => new LaneMap(map, inputs, isWide ? format : null),
            map.Inputs.Count,
            map.States.Count,
            [.. map.Groups.Select(group => group.States)],
            map.Forcing,
            settings.MaxPeriod,
            settings.ChosenEscape);
        OrbitColumns cell = Cell = new OrbitColumns(problem, new CellLayout(format));
        Stages = StageSchedule.Of(settings, map.Forcing, OrbitTolerances.Of(format));

        start = new(() => new StartKernel(cell).Record());
        advance = new(() => new AdvanceKernel(cell).Record());
        cycle = new(() => new CycleKernel(cell).Record());
        survey = new(() => new SurveyKernel(cell).Record());
        verdict = new(() => new VerdictKernel(cell).Record());

        LabelColumns = ColumnsOf(cell.Mode, cell.Period, cell.Extinct, cell.Lyapunov, cell.Reason);
        keptWhilePlain = [.. LabelColumns, .. ColumnsOf(cell.Inputs, cell.State, cell.Unit, cell.RefusedGap), .. isWide ? cell.Tangent.Columns : []];
        keptWhileSurveyed = [.. keptWhilePlain.Union(ColumnsOf([cell.Tangent, cell.Stretch, .. cell.Survey.All]))];
    }

    public OrbitColumns Cell { get; }

    /// <summary>The classifier of the second pass, which computes with wide numbers.</summary>
    public OrbitClassifier Wide => wide.Value;

    public IReadOnlyList<Stage> Stages { get; }

    public IReadOnlyList<Kernel> Kernels => [start.Value, advance.Value, cycle.Value, survey.Value, verdict.Value];

    /// <summary>The batch's columns for mode, period, extinction, exponent and reason, in that order.</summary>
    public int[] LabelColumns { get; }

    /// <summary>Classifies a list of orbits; <c>inputs[i][cell]</c> is the map's input i. A map without inputs has one orbit.</summary>
    public SettledOrbit[] Classify(IDevice device, IReadOnlyList<double[]> inputs, CancellationToken cancellationToken)
    {
        var orbits = new SettledOrbit[inputs.Count == 0 ? 1 : inputs[0].Length];
        int[] results = [.. LabelColumns, .. ColumnsOf(Cell.ClosedAt, Cell.State)];
        using TwoPassBatch batch = CreateBatch(device, orbits.Length);
        for (int first = 0; first < orbits.Length; first += batch.Capacity)
        {
            int cells = Math.Min(batch.Capacity, orbits.Length - first);
            batch.Begin(cells, results);
            for (int i = 0; i < inputs.Count; i++)
            {
                batch.Write(Cell.Inputs.Columns[i], inputs[i].AsSpan(first, cells));
            }

            Settle(batch, null, cancellationToken);
            double[][] found = Array.ConvertAll(results, column =>
            {
                double[] values = new double[cells];
                batch.Read(column, values);
                return values;
            });
            for (int cell = 0; cell < cells; cell++)
            {
                double[] row = Array.ConvertAll(found, values => values[cell]);
                DeepLows.Adopt(row.AsSpan(7), Cell.Layout.Format, batch.IsRevised(cell));
                orbits[first + cell] = new SettledOrbit(
                    (Mode)row[0], (int)row[1], (int)row[2], row[3], row[7..], ((long)row[5] * OrbitColumns.StepUnit) + (long)row[6])
                {
                    Reason = (Reason)row[4],
                };
            }
        }

        return orbits;
    }

    public TwoPassBatch CreateBatch(IDevice device, long cells) =>
        new(device, Cell.Layout, cells, (Cell.Reason.Columns[0], ReasonCode.Doubt), () => new Pass(Wide.Cell.Layout, (batch, token) => Wide.RunStages(batch, null, token)));

    /// <summary>Classifies the cells of a batch that has begun and holds their inputs. An extension takes part in the first pass alone.</summary>
    public void Settle(TwoPassBatch batch, IStageExtension? extension, CancellationToken cancellationToken)
    {
        RunStages(batch.First, extension, cancellationToken);
        batch.Revise(cancellationToken);
    }

    /// <summary>One pass over a batch that has begun and holds its inputs.</summary>
    public void RunStages(ICellBatch batch, IStageExtension? extension, CancellationToken cancellationToken)
    {
        batch.Run(start.Value, OrbitKernel.Arguments(map.FirstStep, 0), 1, cancellationToken);
        for (int i = 0; i < Stages.Count && batch.Open > 0; i++)
        {
            Stage stage = Stages[i];
            if (stage.SurveyedBefore is null)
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
                double[] arguments = CycleKernel.Arguments(PhaseAt(stage.End), stage.End, stage.Watch.Steps, stage.Watch.IsProbe ? stage.Steps : 0, trustExactRepeats);
                batch.Run(cycle.Value, arguments, Math.Min(4096, 4 * stage.Watch.Steps * map.States.Count), cancellationToken);
            }

            bool isLast = i == Stages.Count - 1;
            if (stage.SurveyedBefore > 0 || isLast)
            {
                (long, double) current = stage.SurveyedBefore > 0 ? (stage.Steps, stage.Shear) : default;
                (long, double) previous = stage.SurveyedBefore > 0 ? (Stages[i - 1].Steps, Stages[i - 1].Shear) : default;
                batch.Run(verdict.Value, VerdictKernel.Arguments(PhaseAt(stage.End), stage.End, current, previous, isLast), 4, cancellationToken);
            }

            extension?.BeforeRetiring(batch, stage, cancellationToken);
            batch.Retire(LabelColumns[0], [.. stage.SurveyedBefore is null ? keptWhilePlain : keptWhileSurveyed, .. extension?.Kept ?? []]);
        }
    }

    /// <summary>The value of n after a number of steps.</summary>
    public int PhaseAt(long step) => (int)((map.FirstStep + step) % map.Forcing);

    private static int[] ColumnsOf(params Variable[] variables) => [.. variables.SelectMany(variable => variable.Columns)];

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

    private void Survey(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
        long strides = stage.Steps / stride;
        int surveysBefore = Stages.Count(other => other.SurveyedBefore < stage.SurveyedBefore);
        for (long done = 0; done < strides;)
        {
            // The short launch comes first here too, so that the last has room for a trial of the lost states.
            int more = (int)((strides - done - 1) % (LongestLaunch / stride)) + 1;
            long step = stage.Start + (done * stride);
            batch.Run(survey.Value, SurveyKernel.Arguments(PhaseAt(step), step, more, done, strides, surveysBefore), 2 * more * stride, cancellationToken);
            done += more;
        }

        if (stage.Watch.IsProbe)
        {
            Launch(batch, stage.End, 0, stage.Watch, cancellationToken);
        }
    }

    private void Launch(ICellBatch batch, long step, int plainSteps, Watch watch, CancellationToken cancellationToken) =>
        batch.Run(advance.Value, AdvanceKernel.Arguments(PhaseAt(step), step, plainSteps, watch), Math.Max(1, plainSteps + watch.Steps), cancellationToken);
}
