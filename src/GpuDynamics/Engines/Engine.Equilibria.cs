namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>
    /// Finds fixed points and cycles, stable and unstable, by Newton's method from many starts. It runs on the CPU in double
    /// precision, whatever the engine's device.
    /// </summary>
    /// <param name="model">The map.</param>
    /// <param name="settings">The longest period and the ranges of the states; null for fixed points in the model's ranges.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InputException">The settings do not suit the model.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public EquilibriumSet Equilibria(Model model, SearchSettings? settings = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        settings ??= new SearchSettings();
        return Run(settings.Work, () => EquilibriumSet.Find(model, settings, Bench.Models, cancellationToken), cancellationToken);
    }
}
