using GpuDynamics.Devices;

namespace GpuDynamics.Planes;

/// <summary>
/// An analysis that gives every cell of a plane a result which depends on that cell and the settings alone.
/// Devices, scheduling, storage, resume and shards serve every such analysis alike.
/// </summary>
internal interface IPlaneAnalysis
{
    IReadOnlyList<ResultColumn> Columns { get; }

    /// <summary>What remains to do once every tile exists, if anything.</summary>
    FinishingStep? Finishing => null;

    /// <summary>Prepares one thread's work on a device.</summary>
    /// <param name="device">Where the kernels run.</param>
    /// <param name="cells">The cells of the whole job, so that a small one takes little memory.</param>
    ITileWorker CreateWorker(IDevice device, long cells);
}

/// <summary>Computes tiles for one thread.</summary>
internal interface ITileWorker : IDisposable
{
    /// <summary>How many cells keep the device busy. The scheduler hands over about so many, and at least one tile.</summary>
    int Appetite { get; }

    IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken);
}
