using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Planes;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <inheritdoc cref="Analyses.Workbench.Compute"/>
    internal IReadOnlyList<IDevice> Compute(PlaneJob job, PlaneStore store, IReadOnlyList<Tile> tiles, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Run(job.Work, () => Bench.Compute(job, store, tiles, progress, cancellationToken), cancellationToken);

    /// <summary>Computes and finishes a whole job in a store that <paramref name="create"/> makes. Passes over it then run on this engine's threads.</summary>
    internal (PlaneResult Result, IReadOnlyList<IDevice> Devices) ComputeInto(
        Func<PlaneStore> create, PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken) => Run(job.Work, () =>
    {
        PlaneStore store = create();
        IReadOnlyList<IDevice> devices = Compute(job, store, [.. store.Tiling.Tiles], progress, cancellationToken);
        store.Finish(job.Analysis.Finishing, cancellationToken);
        return (new PlaneResult(store), devices);
    }, cancellationToken);

    /// <inheritdoc cref="Analyses.Workbench.ComputeInMemory"/>
    internal PlaneResult ComputeInMemory(PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Run(job.Work, () => Bench.ComputeInMemory(job, progress, cancellationToken), cancellationToken);

    private PlaneResult ComputeAndWarn(PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken) =>
        WarnOfDoubts(ComputeInMemory(job, progress, cancellationToken), cancellationToken);

    /// <summary>Warns of each reason that leaves over 1% of a result's cells unresolved, and if over 1% of its filled cells are wrong.</summary>
    private PlaneResult WarnOfDoubts(PlaneResult result, CancellationToken cancellationToken)
    {
        foreach (string warning in Remedies.Warnings(ReasonColumn.Shares(result, cancellationToken), result.Header))
        {
            Warn(warning);
        }

        if (result.Filling(cancellationToken)?.Warning is { } wrong)
        {
            Warn(wrong);
        }

        return result;
    }
}
