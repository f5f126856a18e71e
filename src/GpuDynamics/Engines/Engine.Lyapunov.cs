using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Measures the largest Lyapunov exponent, or all of them, of the orbit from every cell of a plane.</summary>
    /// <param name="model">The map.</param>
    /// <param name="plane">Two parameters or initial values, in any mix.</param>
    /// <param name="settings">Which exponents, over which steps; null for the defaults.</param>
    /// <param name="progress">Gets the share of the cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">The model has no such axis, or the result, at 4 bytes an exponent, would fill over half of the memory.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public LyapunovChart Lyapunov(
        Model model, Plane plane, LyapunovSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        return new LyapunovChart(ComputeInMemory(LyapunovJob(model, plane, settings ?? new LyapunovSettings()), progress, cancellationToken));
    }

    internal PlaneJob LyapunovJob(Model model, Plane plane, LyapunovSettings settings) => LyapunovAnalysis.Job(model, plane, settings, Bench);
}
