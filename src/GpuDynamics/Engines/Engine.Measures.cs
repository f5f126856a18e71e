using GpuDynamics.Analyses.Measures;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Takes measures, such as a mean or the chance of an event, along the orbit from every cell of a plane or a line.</summary>
    /// <param name="model">The map, with or without noise.</param>
    /// <param name="plane">One or two parameters or initial values, in any mix.</param>
    /// <param name="settings">The measures, the steps and the replicates.</param>
    /// <param name="progress">Gets the share of the work that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">
    /// A measure, an axis or a noise has a mistake, or the result would fill over half of the memory.
    /// </exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public MeasureChart Measure(
        Model model, Plane plane, MeasureSettings settings, IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        new(ComputeInMemory(MeasureJob(model, plane, settings), progress, cancellationToken));

    /// <summary>Takes measures along the orbit from a model's initial values.</summary>
    /// <inheritdoc cref="Measure" path="/*[not(self::summary) and not(self::param[@name='plane'])]"/>
    public Measurement MeasureOrbit(
        Model model, MeasureSettings settings, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(settings);
        return Take(new MeasurePlan(model, null, settings, Bench), progress, cancellationToken);
    }

    /// <summary>
    /// Computes a chart of measures, as <see cref="Measure"/> does, into a store. Tiles that the store already has are kept.
    /// </summary>
    /// <inheritdoc cref="StoreModes" path="/*[not(self::summary)]"/>
    public StoredPlane StoreMeasure(
        string path, Model model, Plane plane, MeasureSettings settings, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Store(path, MeasureJob(model, plane, settings), options, progress, cancellationToken);

    internal Measurement Take(MeasurePlan plan, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Run(plan.Cost * plan.Span.Steps, () => Measurement.Take(plan, Bench, progress, cancellationToken), cancellationToken);

    internal PlaneJob MeasureJob(Model model, Plane plane, MeasureSettings settings)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        ArgumentNullException.ThrowIfNull(settings);
        return MeasureAnalysis.Job(model, plane, settings, Bench);
    }
}
