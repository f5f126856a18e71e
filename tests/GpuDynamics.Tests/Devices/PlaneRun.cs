using System.Text;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Tests.Devices;

/// <summary>Short forms for tests that compute a plane on given devices.</summary>
internal static class PlaneRun
{
    public static PlaneJob ModeJob(Model model, Plane plane, OrbitSettings settings, Precision precision = Precision.Double) =>
        new(ModeMap.AnalysisName, model, plane, settings, precision.Format(), new ModeAnalysis(model, plane, settings, precision.Bench()));

    /// <summary>The lines of a job's CSV file. The device is its own fallback, so that a failure is not made good by another.</summary>
    public static string[] Csv(this PlaneJob job, IDevice device, int tileSide = 64) =>
        job.Csv(tileSide, store => new PlaneRunner(job.Analysis, store, device, Assert.Fail, null).Run([.. store.Tiling.Tiles], [device], CancellationToken.None));

    public static string[] Csv(this PlaneJob job, int tileSide, Action<PlaneStore> compute)
    {
        using var store = new MemoryStore(job.Header, new Tiling(job.Header.Plane, tileSide));
        compute(store);
        store.Finish(job.Analysis.Finishing, CancellationToken.None);
        using var bytes = new MemoryStream();
        PlaneCsv.Write(new PlaneResult(store), bytes, fields: null, CancellationToken.None);
        return Encoding.UTF8.GetString(bytes.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The modes in the lines of a mode map's CSV file.</summary>
    public static HashSet<string> Modes(string[] csv) => [.. csv.Skip(1).Select(line => line.Split(',')[2])];
}
