using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>The dynamic mode map: each cell of a plane is labelled by the orbit from its centre.</summary>
internal sealed class ModeAnalysis(Model model, Plane plane, OrbitSettings settings, Workbench bench, Lattice? lattice = null) : IPlaneAnalysis
{
    /// <summary>From so many cells on, about 2900², a plane's edges are refined sparingly.</summary>
    private const long LargePlane = 1 << 23;

    public OrbitClassifier Classifier { get; } = bench.Compile(model, plane).Classifier(settings, bench.Format);

    public IReadOnlyList<ResultColumn> Columns { get; } = FillColumns.After([.. ModeColumns.All(model.Groups), ReasonColumn.Column], lattice is not null);

    public static PlaneJob Job(Model model, Plane plane, OrbitSettings settings, Workbench bench, bool isAdaptive)
    {
        settings = bench.FitToForcing(model, settings);
        var analysis = new ModeAnalysis(model, plane, settings, bench, isAdaptive ? LatticeOf(model, plane) : null);
        return new PlaneJob(ModeMap.AnalysisName, model, plane, settings, bench.Format, analysis).AdaptiveIf(isAdaptive);
    }

    public ITileWorker CreateWorker(IDevice device, long cells)
    {
        if (bench.Cpu.Workers > 1)
        {
            Classifier.RecordAhead();
        }

        var batch = new OrbitBatch(Classifier, device, cells, keepsEnds: false);
        if (lattice is not null)
        {
            return new AdaptiveWorker(batch, lattice, device, cells, (tile, _, _) => new ModeTile(tile, Columns));
        }

        OrbitColumns cell = Classifier.Cell;
        Variable[] results = [cell.Mode, cell.Period, cell.Extinct, cell.Lyapunov, cell.Reason];
        double[] Result(int column) => batch.Column(results[column]);
        ITileWorker Batches(Action<int, CancellationToken> settle) =>
            new BatchWorker<OrbitBatch>(batch, batch.Capacity, 1, (tile, _) => new ColumnTile(plane, tile, Columns, batch.Inputs, Result), settle);
        if (device.PoolingTime == TimeSpan.Zero || cells <= batch.Capacity)
        {
            return Batches(batch.Settle);
        }

        var pool = new OrbitPool(Classifier, batch);
        return new PoolingWorker(Batches(pool.Settle), pool, Result, device.PoolingTime, cells / device.Workers);
    }

    /// <summary>
    /// Along a parameter the edges are bifurcations, beside which orbits are the slowest of all, so a large plane takes its third
    /// halving without a margin. On the reference plane that saves a third of the work, and 0.02% more of the cells are wrong.
    /// </summary>
    private static Lattice LatticeOf(Model model, Plane plane) =>
        plane.Cells >= LargePlane && new[] { plane.X, plane.Y }.Any(axis => model.Parameters.Contains(model.DeclaredName(axis.Name)))
            ? Lattice.Of(plane) with { WithMargin = 2 }
            : Lattice.Of(plane);
}
