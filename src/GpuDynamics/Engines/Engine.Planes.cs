using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <inheritdoc cref="Analyses.Workbench.Compute"/>
    internal IReadOnlyList<IDevice> Compute(PlaneJob job, PlaneStore store, IReadOnlyList<Tile> tiles, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Run(job.Work, () => Bench.Compute(job, store, tiles, progress, cancellationToken), cancellationToken);

    /// <inheritdoc cref="Analyses.Workbench.ComputeInMemory"/>
    internal PlaneResult ComputeInMemory(PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Run(job.Work, () => Bench.ComputeInMemory(job, progress, cancellationToken), cancellationToken);

    private PlaneResult ComputeAndWarn(PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken) =>
        WarnOfReasons(ComputeInMemory(job, progress, cancellationToken), cancellationToken);

    /// <summary>Warns of each reason that leaves over 1% of a result's cells unresolved.</summary>
    private PlaneResult WarnOfReasons(PlaneResult result, CancellationToken cancellationToken)
    {
        foreach (string warning in Remedies.Warnings(ReasonColumn.Shares(result, cancellationToken), result.Header))
        {
            Warn(warning);
        }

        return result;
    }
}
