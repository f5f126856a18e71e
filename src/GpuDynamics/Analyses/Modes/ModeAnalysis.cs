using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>The dynamic mode map: each cell of a plane is labelled by the orbit from its centre.</summary>
internal sealed class ModeAnalysis(Model model, Plane plane, OrbitSettings settings, Workbench bench, bool isAdaptive = false) : IPlaneAnalysis
{
    public OrbitClassifier Classifier { get; } = bench.Compile(model, plane).Classifier(settings, bench.Format);

    public IReadOnlyList<ResultColumn> Columns { get; } = FillColumns.After([.. ModeColumns.All(model.Groups), ReasonColumn.Column], isAdaptive);

    public static PlaneJob Job(Model model, Plane plane, OrbitSettings settings, Workbench bench, bool isAdaptive)
    {
        settings = bench.FitToForcing(model, settings);
        var analysis = new ModeAnalysis(model, plane, settings, bench, isAdaptive);
        return new PlaneJob(ModeMap.AnalysisName, model, plane, settings, bench.Format, analysis).AdaptiveIf(isAdaptive);
    }

    public ITileWorker CreateWorker(IDevice device, long cells)
    {
        if (bench.Cpu.Workers > 1)
        {
            Classifier.RecordAhead();
        }

        var batch = new OrbitBatch(Classifier, device, cells, keepsEnds: false);
        if (isAdaptive)
        {
            Lattice lattice = Lattice.Of(plane) with { HasSlowEdges = IsParameter(plane.X) || (!plane.IsLine && IsParameter(plane.Y)) };
            return new AdaptiveWorker(batch, lattice, device, cells, (tile, _, _) => new ModeTile(tile, Columns));
        }

        OrbitColumns cell = Classifier.Cell;
        Variable[] results = [cell.Mode, cell.Period, cell.Extinct, cell.Lyapunov, cell.Reason];
        return new BatchWorker<OrbitBatch>(
            batch, batch.Capacity, 1, (tile, _) => new ColumnTile(plane, tile, Columns, batch.Inputs, column => batch.Column(results[column])), batch.Settle);
    }

    private bool IsParameter(Axis axis) => model.Parameters.Contains(model.DeclaredName(axis.Name));
}
