namespace GpuDynamics.Benchmarks;

/// <summary>Charts of measures with their PNG files: against the mode map of the same plane, and under noise against a loop in C.</summary>
internal static class Measures
{
    private const string NoisyRicker = """
        state x = 0.5
        param r = 1.5 in 0.5:3, s = 0.3 in 0:0.5
        noise xi = normal(0, 1)
        x' = x*exp(r*(1 - x) + s*xi)
        """;

    public static void Report(Bench bench)
    {
        Means(bench);
        Noise(bench);
    }

    private static void Means(Bench bench)
    {
        int size = 1024 / bench.Shrinking;
        foreach (Job job in (Job[])[Job.Harvest, Job.Ricker, Job.Henon])
        {
            string measure = $"measure {job.Arguments(bench, size)} --device cpu --of mean({job.Model.States[0]})";
            Timing[] times = bench.Race(bench.Tool.With(job.Modes(bench, size)), bench.Tool.With(measure));
            Bench.Report($"one mean of {job.Name} at {size}², in mode maps", Cost(times[1], times[0]), "at most 1.2×");
        }
    }

    private static void Noise(Bench bench)
    {
        const int Replicates = 16, Few = 10_000, Many = 1_000_000;
        const string Mean = "measure noisy.model --device cpu --of mean(x)";
        int size = 128 / bench.Shrinking;
        File.WriteAllText(bench.PathOf("noisy.model"), NoisyRicker);
        Timing[] times = bench.Race(
            bench.Compile(new Baseline("noise.c", "-O3 -march=native -fopenmp")).With($"{size} {Replicates}"),
            bench.Tool.With($"{Mean} -x r -y s --size {size} --replicates {Replicates}"),
            bench.Tool.With($"{Mean} --replicates {size * size * Replicates}"));
        Bench.Report($"noisy Ricker at {size}² with {Replicates} replicates, against C", ModeMaps.Ratio(times[1], times[0]), "2×");
        Bench.Report("  as many replicates without an axis, against the same", ModeMaps.Ratio(times[2], times[0]));

        double Memory(int replicates) => bench.Once(bench.Tool.With($"{Mean} --steps 100 --replicates {replicates}")).Megabytes;
        Bench.Report($"  memory with {Few} and with {Many} replicates", $"{Memory(Few):F0} and {Memory(Many):F0} MB");
    }

    private static string Cost(Timing ours, Timing other) =>
        $"{ours.Seconds / other.Seconds:F2}× ({ours.Seconds:F2} and {other.Seconds:F2} s)";
}
