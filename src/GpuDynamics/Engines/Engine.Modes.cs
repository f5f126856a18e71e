using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Follows an orbit from every cell of a plane and labels the cell by what the orbit settles on.</summary>
    /// <param name="model">The map.</param>
    /// <param name="plane">Two parameters or initial values, in any mix.</param>
    /// <param name="settings">How long orbits are followed; null for the defaults.</param>
    /// <param name="progress">Gets the share of the cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">The model has no such axis, or the result, at 10 bytes a cell, would fill over half of the memory.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public ModeMap Modes(
        Model model, Plane plane, OrbitSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        return new ModeMap(ComputeAndWarn(ModesJob(model, plane, settings ?? new OrbitSettings()), progress, cancellationToken));
    }

    /// <summary>
    /// As <see cref="Modes"/>, but computes a coarse lattice, refines it where labels differ, and fills in the rest. A region that
    /// lies between the lattice's points is missed; <see cref="ModeMap.Filling"/> says how often a sample was.
    /// </summary>
    /// <inheritdoc cref="Modes" path="/*[not(self::summary)]"/>
    public ModeMap AdaptiveModes(
        Model model, Plane plane, OrbitSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = ModesJob(model, plane, settings ?? new OrbitSettings(), isAdaptive: true);
        return new ModeMap(ComputeAndWarn(job, progress, cancellationToken));
    }

    internal PlaneJob ModesJob(Model model, Plane plane, OrbitSettings settings, bool isAdaptive = false) =>
        ModeAnalysis.Job(model, plane, settings, Bench, isAdaptive);
}
