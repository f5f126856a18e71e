using GpuDynamics.Analyses.Boundaries;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>
    /// Traces the fold, transcritical, flip and Neimark–Sacker curves of fixed points and cycles by pseudo-arclength
    /// continuation. It runs on the CPU in double precision, whatever the engine's device.
    /// </summary>
    /// <param name="model">The map.</param>
    /// <param name="plane">Two parameters. The sizes of the axes do not matter.</param>
    /// <param name="settings">The longest period and the ranges of the states; null for fixed points in the model's ranges.</param>
    /// <param name="progress">Gets the share of the work that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InputException">An axis is not a parameter, or the settings do not suit the model.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public BoundarySet Boundaries(
        Model model, Plane plane, SearchSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        settings ??= new SearchSettings();
        return Run(BoundarySearch.Searches * settings.Work, () => new BoundarySearch(model, plane, settings).Run(Bench.Models, progress, cancellationToken), cancellationToken);
    }
}
