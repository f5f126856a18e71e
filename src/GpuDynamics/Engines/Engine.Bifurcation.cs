using GpuDynamics.Analyses.Bifurcation;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Follows an orbit for every cell of an axis until it has settled, always in double precision.</summary>
    /// <param name="model">The map.</param>
    /// <param name="axis">A parameter or, without inheritance, an initial value.</param>
    /// <param name="settings">How the orbits are followed; null for the defaults.</param>
    /// <param name="progress">Gets the share of the cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">The model has no such axis, or the settings do not fit it.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public BifurcationDiagram Bifurcation(
        Model model, Axis axis, BifurcationSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(axis);
        settings ??= new BifurcationSettings();
        return Run((double)axis.Size * settings.Steps, () => BifurcationAnalysis.Run(model, axis, settings, Bench, progress, cancellationToken), cancellationToken);
    }
}
