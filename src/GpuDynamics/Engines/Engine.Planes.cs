using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Computes some tiles of a job into a store, and returns the devices that did.</summary>
    internal IReadOnlyList<IDevice> Compute(
        PlaneJob job, PlaneStore store, IReadOnlyList<Tile> tiles, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        if (tiles.Count == 0)
        {
            return [];
        }

        double work = tiles.Sum(tile => (double)tile.Cells) * job.Cost * job.Header.Settings.Steps / new OrbitSettings().Steps;
        return new PlaneRunner(job.Analysis, store, Cpu, Warn, progress).Run(tiles, DevicesFor((long)work), cancellationToken);
    }

    /// <summary>Computes and finishes a whole job in memory, as the library's entry points do.</summary>
    /// <exception cref="InputException">The result would not fit.</exception>
    internal PlaneResult ComputeInMemory(PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        PlaneHeader header = job.Header;
        long bytes = header.Plane.Cells * header.BytesPerCell(header.AllColumns), most = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        if (bytes > most)
        {
            throw new InputException(
                $"The result of {header.Plane.X.Size} x {header.Plane.Y.Size} cells needs {bytes >> 20} MiB, and the limit is half of the memory, " +
                $"{most >> 20} MiB. StoreModes, StoreBasins, StoreCoexistence and StoreLyapunov stream planes of any size to disk.");
        }

        var store = new MemoryStore(header, Tiling.Of(header.Plane));
        Compute(job, store, [.. store.Tiling.Tiles], progress, cancellationToken);
        store.Finish(job.Analysis.Finishing, cancellationToken);
        return new PlaneResult(store);
    }
}
