using GpuDynamics.Attractors;
using GpuDynamics.Devices;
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
    private readonly Lattice? lattice;

    /// <summary>The device for the few orbits of the preview, and for following attractors along a parameter.</summary>
    private readonly IDevice cpu;
    private readonly Lock previewing = new();
    private Preview? preview;

    public BasinAnalysis(Model model, Plane plane, OrbitSettings settings, Workbench bench, bool isAdaptive = false)
    {
        CompiledModel compiled = bench.Compile(model, plane);
        (this.plane, cpu, Columns) = (new BasinPlane(compiled.Map, plane), bench.Cpu, FillColumns.After(BasinColumns.All(model.Groups), isAdaptive));
        (classifier, tracer) = (compiled.Classifier(settings, bench.Format), new Tracer(compiled, settings, bench.Format));
        lattice = isAdaptive ? this.plane.Lattice : null;
    }

    public IReadOnlyList<ResultColumn> Columns { get; }

    public FinishingStep Finishing => (store, cancellationToken) => new Numbering(plane, tracer, cpu).Conclude(store, cancellationToken);

    public static PlaneJob Job(Model model, Plane plane, OrbitSettings settings, Workbench bench, bool isAdaptive)
    {
        settings = bench.FitToForcing(model, settings);
        var analysis = new BasinAnalysis(model, plane, settings, bench, isAdaptive);
        return new PlaneJob(BasinMap.AnalysisName, model, plane, settings, bench.Format, analysis).AdaptiveIf(isAdaptive);
    }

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
        return lattice is null
            ? new BatchWorker<OrbitBatch>(batch, batch.Capacity, 1, (tile, cancellationToken) => Begin(tile, tile.Area, cancellationToken), batch.Settle)
            : new AdaptiveWorker(batch, lattice, device, cells, Begin);

        BasinTile Begin(Tile tile, Window area, CancellationToken cancellationToken)
        {
            Preview found = PreviewOnce(cancellationToken);
            if (found.Traps is { } traps)
            {
                batch.Extend(traps, traps.Table);
            }

            return new BasinTile(plane, tracer, found, tile, area);
        }
    }
}
