using System.Runtime.CompilerServices;
using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Measures;

/// <summary>The measures of each orbit of a batch. An orbit that fails has none, except for the events that came before.</summary>
internal sealed class MeasureValues : IOrbitValues
{
    private readonly MeasurePlan plan;
    private readonly Averager? averages;
    private readonly TallyBatch? events;
    private readonly LyapunovValues? exponents;
    private readonly double[][] values;
    private readonly double[] statuses;

    public MeasureValues(MeasurePlan plan, IDevice device, long orbits)
    {
        this.plan = plan;
        averages = plan.Averages is null ? null : new Averager(plan, device, orbits);
        orbits = averages?.Capacity ?? orbits;
        events = plan.Events is { } own
            ? new TallyBatch(own.Model, own.Statistics, plan.Span.ChosenEscape, plan.Format, device, orbits) : null;
        orbits = events?.Capacity ?? orbits;
        exponents = plan.Exponents == 0 ? null : new LyapunovValues(plan.Bare, plan.Exponents, plan.Span, plan.Format, device, orbits);
        Capacity = exponents?.Capacity ?? (int)orbits;
        (values, statuses) = ([.. Enumerable.Range(0, plan.Measures.Length + 1).Select(_ => new double[Capacity])], new double[Capacity]);
    }

    public int Capacity { get; }

    private double[] Failed => values[^1];

    public double[][] Compute(int count, double[][] inputs, double? sharedReplicate, CancellationToken cancellationToken)
    {
        Array.Clear(Failed, 0, count);
        averages?.Compute(count, inputs, sharedReplicate, values, cancellationToken);
        if (exponents is not null)
        {
            TakeExponents(exponents, count, inputs, cancellationToken);
        }

        if (events is not null)
        {
            events.Begin(count, inputs);
            events.Follow(0, plan.Span.Steps, sharedReplicate, cancellationToken);
            TakeEvents(events, count);
        }

        EmptyFailures(count);
        return values;
    }

    public void Dispose()
    {
        averages?.Dispose();
        events?.Dispose();
        exponents?.Dispose();
    }

    private void TakeExponents(LyapunovValues batch, int count, double[][] inputs, CancellationToken cancellationToken)
    {
        double[][] rows = batch.Compute(count, inputs, null, cancellationToken), spectra = rows[..^1];
        for (int orbit = 0; orbit < count; orbit++)
        {
            Failed[orbit] = Math.Max(Failed[orbit], rows[^1][orbit]);
        }

        int[] OfKind(MeasureKind kind) =>
            [.. plan.Measures.Index().Where(measure => measure.Item.Kind == kind).Select(measure => measure.Index)];
        Array.ForEach(OfKind(MeasureKind.Exponent), measure => spectra[plan.Places[measure]].CopyTo(values[measure], 0));
        if (OfKind(MeasureKind.Dimension) is not [_, ..] dimensions)
        {
            return;
        }

        // The dimension jumps by 1 where an exponent is zero, so it needs what a signature needs. Under noise none is exactly zero.
        (Signature, double Band)[]? verdicts = plan.Replication.IsNoisy
            ? null : batch.Judge.Judge(count, inputs, spectra, cancellationToken);
        for (int orbit = 0; orbit < count; orbit++)
        {
            double dimension = SignatureJudge.Dimension(Array.ConvertAll(spectra, row => row[orbit]), verdicts?[orbit].Band ?? 0);
            Array.ForEach(dimensions, measure => values[measure][orbit] = dimension);
            Failed[orbit] = double.IsNaN(spectra[0][orbit]) ? 1 : Failed[orbit];
        }
    }

    private void TakeEvents(TallyBatch batch, int count)
    {
        batch.ReadStatus(statuses);
        foreach ((int statistic, int measure) in plan.Events!.Measures.Index())
        {
            (double[] steps, bool isEver) = (values[measure], plan.Measures[measure].Kind == MeasureKind.Ever);
            batch.Read(statistic, steps);
            for (int orbit = 0; orbit < count; orbit++)
            {
                bool happened = !double.IsNaN(steps[orbit]), failedFirst = !happened && statuses[orbit] == TallyKernels.Failed;
                steps[orbit] = !isEver ? steps[orbit] : happened ? 1 : failedFirst ? double.NaN : 0;
                Failed[orbit] = failedFirst ? 1 : Failed[orbit];
            }
        }
    }

    /// <summary>It also gives every NaN the same bits, on which devices do not agree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EmptyFailures(int count)
    {
        double[] failed = Failed;
        foreach ((Measure measure, double[] row) in plan.Measures.Zip(values))
        {
            bool outlasts = measure.IsEvent;
            for (int orbit = 0; orbit < count; orbit++)
            {
                row[orbit] = double.IsNaN(row[orbit]) || (failed[orbit] != 0 && !outlasts) ? double.NaN : row[orbit];
            }
        }
    }
}
