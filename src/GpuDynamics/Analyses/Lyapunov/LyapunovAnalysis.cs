using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>The Lyapunov exponents of every cell of a plane.</summary>
internal sealed class LyapunovAnalysis : IPlaneAnalysis
{
    /// <summary>Every orbit goes through the whole transient, while most of a mode map stop sooner.</summary>
    public const int CostOfExponent = 3;

    /// <summary>A signature needs two zeros, and in a map that preserves volume each comes with another.</summary>
    private const int ExponentsOfSignature = 4;

    private readonly CompiledModel compiled;
    private readonly LyapunovSettings settings;
    private readonly Replication plan;
    private readonly PlaneHeader header;

    private LyapunovAnalysis(Model model, Plane plane, LyapunovSettings settings, Workbench bench)
    {
        BoundMap map = model.BindDrawn([plane.X.Name, plane.Y.Name], null, settings.Noise.EachRun);
        if (settings.Signature && (map.IsNoisy || settings.Noise.Replicates > 1))
        {
            throw new InputException("A signature is that of a map without noise or replicates. Set the strength of the noise to 0.");
        }

        (this.settings, plan) = (settings, new Replication(ExponentsOf(model, settings), settings.Noise.Replicates, map.IsNoisy));
        compiled = bench.Models.Compile(map, plane.Cells * plan.Runs);
        var budget = new OrbitSettings { Steps = settings.Steps, ChosenEscape = settings.ChosenEscape };
        header = new PlaneHeader(LyapunovChart.AnalysisName, model, plane, budget, bench.Format, ColumnsOf(plan.Values, settings))
        {
            Options = settings.Noise.AddTo(LyapunovChart.OptionsOf(settings), map.IsNoisy),
        };
    }

    public IReadOnlyList<ResultColumn> Columns => header.Columns;

    public static PlaneJob Job(Model model, Plane plane, LyapunovSettings settings, Workbench bench)
    {
        model.CheckStates(settings.Spectrum ? ModelLimits.DenseStates : ModelLimits.States, "A chart of the whole spectrum", "That of the largest exponent bears more.");
        settings.Noise.Check(model, plane.Axes, settings.Steps, bench.Format);
        var analysis = new LyapunovAnalysis(model, plane, settings, bench);
        return new PlaneJob(analysis.header, analysis) { Cost = (double)CostOfExponent * analysis.plan.Values * analysis.plan.Runs };
    }

    /// <summary>The exponents; then their signature, or else with replicates their errors and the orbits that failed.</summary>
    public static ResultColumn[] ColumnsOf(int exponents, LyapunovSettings settings)
    {
        ResultColumn[] values =
            [.. Enumerable.Range(1, exponents)
                .Select(j => new ResultColumn($"lambda{j}", typeof(float), $"Lyapunov exponent {j}, per step"))];
        return settings.Signature ? [.. values, SignatureJudge.Column]
            : settings.Noise.Replicates == 1 ? values
            : [.. values, .. new Replication(exponents, settings.Noise.Replicates, true).ErrorColumns(values), Replication.FailedColumn];
    }

    public ITileWorker CreateWorker(IDevice device, long cells) =>
        Replicator.Worker(
            orbits => new LyapunovValues(compiled, plan.Values, settings, header.Format, device, orbits), plan, header, device, cells);

    private static int ExponentsOf(Model model, LyapunovSettings settings) =>
        settings.Spectrum ? model.States.Count : settings.Signature ? Math.Min(model.States.Count, ExponentsOfSignature) : 1;
}
