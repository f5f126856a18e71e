using GpuDynamics.Analyses.Resilience;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Finds the attractors in a box of starts, and how much each can take. It always computes in double precision.</summary>
    /// <param name="model">The map, of at most 64 states.</param>
    /// <param name="axis">
    /// A parameter of at most 4096 cells along which the attractors are followed; null for the model's own values.
    /// </param>
    /// <param name="settings">Which starts and shocks are tried; null for the defaults.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">
    /// The axis or a setting does not fit the model, or the model has a continuum of attractors.
    /// </exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public ResilienceSurvey Resilience(
        Model model,
        Axis? axis = null,
        ResilienceSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        return RunResilience(
            new ResilienceAnalysis(model, axis, settings ?? new ResilienceSettings(), Bench), progress, cancellationToken);
    }

    internal ResilienceSurvey RunResilience(
        ResilienceAnalysis analysis, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Run(analysis.Work, () => analysis.Run(progress, cancellationToken), cancellationToken);
}
