using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Measures;

/// <summary>The measures of every cell of a plane.</summary>
internal sealed class MeasureAnalysis(MeasurePlan plan, PlaneHeader header) : IPlaneAnalysis
{
    /// <summary>File systems allow 255 bytes, and a letter may take four.</summary>
    private const int LongestArrayName = 48;

    public IReadOnlyList<ResultColumn> Columns => header.Columns;

    public static PlaneJob Job(Model model, Plane plane, MeasureSettings settings, Workbench bench)
    {
        var plan = new MeasurePlan(model, plane, settings, bench);
        var options = new JsonObject
        {
            ["of"] = new JsonArray([.. plan.Measures.Select(measure => (JsonNode)measure.Written)]),
            ["transient"] = plan.Span.Skipped,
        };
        ResultColumn[] columns = ColumnsOf(plan.Measures, settings.Noise.Replicates);
        var header = new PlaneHeader(MeasureChart.AnalysisName, model, plane, plan.Budget, bench.Format, columns)
        {
            Options = settings.Noise.AddTo(options, plan.Replication.IsNoisy),
        };
        return new PlaneJob(header, new MeasureAnalysis(plan, header)) { Cost = plan.Cost };
    }

    /// <summary>
    /// The measures, their errors if there are replicates, and the orbits that failed. An array is a folder, so its name is kept fit for
    /// one.
    /// </summary>
    public static ResultColumn[] ColumnsOf(Measure[] measures, int replicates)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { Replication.FailedColumn.Name, "CON", "PRN", "AUX", "NUL" };
        ResultColumn[] values = Array.ConvertAll(measures, measure =>
        {
            string name = string.Concat(
                measure.Name.Take(LongestArrayName)
                    .Select(letter => char.IsLetterOrDigit(letter) || "()[]+-^.,= ".Contains(letter) ? letter : '_'));
            while (name[^1] is '.' or ' ' || taken.Contains(name) || taken.Contains(name + Replication.ErrorSuffix))
            {
                name += "_";
            }

            taken.UnionWith([name, name + Replication.ErrorSuffix]);
            return new ResultColumn(name, typeof(double), measure.Text);
        });
        return [.. values, .. new Replication(values.Length, replicates, true).ErrorColumns(values), Replication.FailedColumn];
    }

    public ITileWorker CreateWorker(IDevice device, long cells) =>
        Replicator.Worker(orbits => new MeasureValues(plan, device, orbits), plan.Replication, header, device, cells);
}
