using GpuDynamics.Analyses;
using GpuDynamics.Analyses.Measures;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>The measures of the orbit from a model's initial values, averaged over the replicates of its noise.</summary>
public sealed class Measurement
{
    private Measurement(MeasurePlan plan, ReplicateMeans[] means, string device)
    {
        Dictionary<string, T> ByName<T>(Func<ReplicateMeans, T> read) =>
            plan.Measures.Zip(means).ToDictionary(pair => pair.First.Name, pair => read(pair.Second));

        Replication replication = plan.Replication;
        (Plan, Device, Failed) = (plan, device, replication.Counted((int)means[^1].Total(0)));
        (Values, Errors) = (ByName(mean => mean.Mean(0)), ByName(mean => replication.ErrorOf(mean, 0)));
        Counts = ByName(mean => replication.Counted(mean.Count(0)));
    }

    /// <summary>Each measure, by its name or else its text: the mean over the replicates that have a value, or NaN if none has.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>The standard error of each value; NaN if fewer than two replicates have one.</summary>
    public IReadOnlyDictionary<string, double> Errors { get; }

    /// <summary>How many replicates have a value of each measure.</summary>
    public IReadOnlyDictionary<string, int> Counts { get; }

    /// <summary>How many replicates were infeasible, divergent or lost to rounding.</summary>
    public int Failed { get; }

    internal MeasurePlan Plan { get; }

    /// <summary>The name of the device that ran the kernels.</summary>
    internal string Device { get; }

    internal static Measurement Take(MeasurePlan plan, Workbench bench, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        IDevice device = bench.DeviceFor((long)(plan.Cost * plan.Span.Steps / new OrbitSettings().Steps));
        ReplicateMeans[] MeansOn(IDevice on) =>
            Replicator.OfOneCell(orbits => new MeasureValues(plan, on, orbits), plan.Replication, on, progress, cancellationToken);
        return bench.WithFallback(device, on => new Measurement(plan, MeansOn(on), on.Name), cancellationToken);
    }

    /// <summary>Writes the one line of a chart that has no axis.</summary>
    internal void WriteCsv(Stream stream)
    {
        string[] names = Array.ConvertAll(Plan.Measures, measure => measure.Name);
        string[] withErrors = Plan.Replication.Replicates > 1 ? names : [];
        using var csv = new CsvWriter(stream);
        csv.Line([.. names, .. withErrors.Select(name => name + Replication.ErrorSuffix)]);
        Array.ForEach(names, name => csv.Number(Values[name]));
        Array.ForEach(withErrors, name => csv.Number(Errors[name]));
        csv.EndLine();
    }
}
