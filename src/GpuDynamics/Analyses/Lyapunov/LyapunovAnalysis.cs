using GpuDynamics.Devices;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>The Lyapunov exponents of every cell of a plane.</summary>
internal sealed class LyapunovAnalysis(Model model, Plane plane, LyapunovSettings settings, Workbench bench) : IPlaneAnalysis
{
    /// <summary>Every orbit goes through the whole transient, while most of a mode map stop sooner.</summary>
    public const int CostOfExponent = 3;

    private readonly CompiledModel compiled = bench.Compile(model, plane);
    private readonly int transient = settings.Skipped;

    public IReadOnlyList<ResultColumn> Columns { get; } =
        [.. Enumerable.Range(1, settings.Spectrum ? model.States.Count : 1).Select(j => new ResultColumn($"lambda{j}", typeof(float), $"Lyapunov exponent {j}, per step"))];

    public static PlaneJob Job(Model model, Plane plane, LyapunovSettings settings, Workbench bench)
    {
        model.CheckStates(settings.Spectrum ? ModelLimits.DenseStates : ModelLimits.States, "A chart of the whole spectrum", "That of the largest exponent bears more.");
        var analysis = new LyapunovAnalysis(model, plane, settings, bench);
        var budget = new OrbitSettings { Steps = settings.Steps, ChosenEscape = settings.ChosenEscape };
        return new PlaneJob(LyapunovChart.AnalysisName, model, plane, budget, bench.Format, analysis, LyapunovChart.OptionsOf(settings))
        {
            Cost = CostOfExponent * analysis.Columns.Count,
        };
    }

    public ITileWorker CreateWorker(IDevice device, long cells)
    {
        LyapunovBatch batch = compiled.Exponents(Columns.Count, settings.ChosenEscape, bench.Format, device, cells);
        double[][] inputs = [new double[batch.Capacity], new double[batch.Capacity]], exponents = [];
        return new BatchWorker<LyapunovBatch>(batch, batch.Capacity, 1, (tile, _) => new ColumnTile(plane, tile, Columns, inputs, j => exponents[j]), (count, token) =>
        {
            batch.Begin(count, inputs, model.FirstStep);
            exponents = batch.Measure(transient, settings.Steps - transient, token);
        });
    }
}
