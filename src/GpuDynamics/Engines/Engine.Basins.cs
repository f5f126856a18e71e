using GpuDynamics.Analyses.Basins;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Finds the attractors that the orbits from a plane's cells reach, and labels each cell by its attractor and phase.</summary>
    /// <param name="model">The map.</param>
    /// <param name="plane">Two initial values or parameters, in any mix. Along a parameter, attractors are followed by continuity.</param>
    /// <param name="settings">How long orbits are followed; null for the defaults.</param>
    /// <param name="progress">Gets the share of the cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">The model has no such axis, or the result, at 10 bytes a cell, would fill over half of the memory.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public BasinMap Basins(
        Model model, Plane plane, OrbitSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = BasinsJob(model, plane, settings ?? new OrbitSettings());
        return new BasinMap(ComputeAndWarn(job, progress, cancellationToken), CancellationToken.None);
    }

    /// <summary>
    /// As <see cref="Basins"/>, but computes a coarse lattice, refines it where attractors or phases differ, and fills in the rest. A region that
    /// lies between the lattice's points is missed; <see cref="BasinMap.Filling"/> says how often a sample was.
    /// </summary>
    /// <inheritdoc cref="Basins" path="/*[not(self::summary)]"/>
    public BasinMap AdaptiveBasins(
        Model model, Plane plane, OrbitSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = BasinsJob(model, plane, settings ?? new OrbitSettings(), isAdaptive: true);
        return new BasinMap(ComputeAndWarn(job, progress, cancellationToken), CancellationToken.None);
    }

    internal PlaneJob BasinsJob(Model model, Plane plane, OrbitSettings settings, bool isAdaptive = false) =>
        BasinAnalysis.Job(model, plane, settings, Bench, isAdaptive);
}
