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

    internal PlaneJob BasinsJob(Model model, Plane plane, OrbitSettings settings) => BasinAnalysis.Job(model, plane, settings, Bench);
}
