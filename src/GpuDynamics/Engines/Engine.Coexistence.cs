using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Follows many orbits in every cell of a plane of parameters, and lists the distinct attractors that they reach.</summary>
    /// <param name="model">The map.</param>
    /// <param name="plane">Two parameters.</param>
    /// <param name="settings">Which starts are tried; null for the defaults.</param>
    /// <param name="progress">Gets the share of the cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">An axis or a range of starts cannot be used, or the result, at 8 bytes a cell, would fill over half of the memory.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public CoexistenceMap Coexistence(
        Model model, Plane plane, CoexistenceSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        settings ??= new CoexistenceSettings();
        PlaneJob job = CoexistenceJob(model, plane, settings.Starts, settings.Samples, settings.OrbitSettings);
        return new CoexistenceMap(ComputeAndWarn(job, progress, cancellationToken), CancellationToken.None);
    }

    internal PlaneJob CoexistenceJob(Model model, Plane plane, IReadOnlyList<string> starts, int samples, OrbitSettings settings) =>
        CoexistenceAnalysis.Job(model, plane, starts, samples, settings, Bench);
}
