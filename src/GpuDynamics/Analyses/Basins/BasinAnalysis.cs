using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>
/// Basins of attraction. A <see cref="Preview"/> sets traps; each <see cref="BasinTile"/> tells its own attractors apart
/// and notes them; and the <see cref="Numbering"/> merges the notes. The method is in docs/basins.md.
/// </summary>
internal sealed class BasinAnalysis : IPlaneAnalysis
{
    private readonly BasinPlane plane;
    private readonly OrbitClassifier classifier;
    private readonly Tracer tracer;
    private readonly IDevice cpu;
    private readonly Lock previewing = new();
    private Preview? preview;

    /// <param name="model">The map.</param>
    /// <param name="plane">Its axes.</param>
    /// <param name="settings">How long orbits are followed.</param>
    /// <param name="format">The precision.</param>
    /// <param name="cpu">The device for the few orbits of the preview and of the continuation.</param>
    public BasinAnalysis(Model model, Plane plane, OrbitSettings settings, NumberFormat format, IDevice cpu)
    {
        BoundMap map = model.Bind([plane.X.Name, plane.Y.Name]);
        (this.plane, this.cpu, Columns) = (new BasinPlane(map, plane), cpu, BasinColumns.All(model.Groups));
        (classifier, tracer) = (new OrbitClassifier(map, settings, format), new Tracer(map, settings, format));
    }

    public IReadOnlyList<ResultColumn> Columns { get; }

    public FinishingStep Finishing => (store, cancellationToken) => new Numbering(plane, tracer, cpu).Conclude(store, cancellationToken);

    /// <summary>The preview. The first thread to ask takes it, and the others wait.</summary>
    public Preview PreviewOnce(CancellationToken cancellationToken)
    {
        lock (previewing)
        {
            return preview ??= Preview.Of(plane, classifier, tracer, cpu, cancellationToken);
        }
    }

    public ITileWorker CreateWorker(IDevice device, long cells)
    {
        var batch = new OrbitBatch(classifier, device, cells);
        return new CensusWorker(batch, 1, (tile, cancellationToken) =>
        {
            Preview found = PreviewOnce(cancellationToken);
            if (found.Traps is { } traps)
            {
                batch.Extend(traps, traps.Table);
            }

            return new BasinTile(plane, tracer, found, tile);
        });
    }
}
