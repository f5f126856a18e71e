using GpuDynamics.Analyses.Manifolds;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>
    /// Grows the one-dimensional stable and unstable curves of saddles and saddle cycles, and finds where they cross. The map needs no
    /// inverse. It runs on the CPU in double precision, whatever the engine's device.
    /// </summary>
    /// <param name="model">The map, of at least two states.</param>
    /// <param name="settings">The saddles, the window and the bounds; null for fixed points and the ranges of the first two states.</param>
    /// <param name="progress">Gets the share of the work that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InputException">The settings do not suit the model.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public ManifoldSet Manifolds(
        Model model, ManifoldSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        settings ??= new ManifoldSettings();
        var search = new ManifoldSearch(model, settings, cancellationToken);
        return Run(ManifoldSearch.Searches * settings.Search.Work, () => search.Run(Bench.Models, progress), cancellationToken);
    }
}
