using GpuDynamics.Analyses.Covariance;

namespace GpuDynamics;

/// <summary>What weak noise does round the cycles that a search has found.</summary>
public static class CycleNoise
{
    /// <summary>The covariance of the states about each point of a stable cycle, to first order in the noise's variance.</summary>
    /// <param name="equilibria">The result of the search, which put each noise at its mean.</param>
    /// <param name="cycle">One of its cycles.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>
    /// A matrix for each point, row by row in the order of the states; none if the cycle is not stable or the model has no noise.
    /// </returns>
    public static IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> CovarianceOf(
        this EquilibriumSet equilibria, Cycle cycle, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(equilibria);
        ArgumentNullException.ThrowIfNull(cycle);
        return Array.ConvertAll(new Scatter(equilibria.Model).Round(cycle, cancellationToken), point => point.Covariance);
    }
}
