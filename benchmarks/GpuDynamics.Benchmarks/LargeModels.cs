using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Benchmarks;

/// <summary>How the costs of computing and of compiling grow with a model.</summary>
internal static class LargeModels
{
    private const int Side = 32;

    private const string Kuramoto = """
        size N = 48
        param K = 1, spread = 0.1
        state t[i] = 0.1*i for i in 1..N
        t[i]' = t[i] + spread*i/N + K/N*sum(sin(t[j] - t[i]) for j in 1..N) (mod 2*pi) for i in 1..N
        """;

    public static void Report(Bench bench)
    {
        double small = SecondsForStep(Job.Ring(16)), large = SecondsForStep(Job.Ring(256));
        Bench.Report("a step of modes with its checks, ring-256 against ring-16", $"{large / small:F1} times as long ({large * 1e9:F0} and {small * 1e9:F0} ns)", "at most 24");

        File.WriteAllText(bench.PathOf("kuramoto.model"), Kuramoto);
        Invocation least = bench.Tool.With("modes --size 2 --steps 1 --device cpu");
        Timing[] times = bench.Race(least.With("kuramoto.model -x K=0:2 -y spread=0:1"), least.With("henon -x a -y b"));
        Bench.Report("the least mode map of 48 Kuramoto oscillators", $"{times[0].Seconds:F2} s, {times[0].Megabytes:F0} MB", "1.4 s, 70 MB");
        Bench.Report("  of henon", $"{times[1].Seconds:F2} s, {times[1].Megabytes:F0} MB");
    }

    /// <summary>The kernels' time on one thread, over the steps of the stages. A first pass compiles them.</summary>
    private static double SecondsForStep(Job job)
    {
        using var cpu = new CpuDevice();
        var counted = new CountingDevice(cpu);
        var classifier = new OrbitClassifier(job.Model.Bind([job.X.Name, job.Y.Name]), new OrbitSettings(), NumberFormat.Binary64);
        double[] Centres(Axis axis, Func<int, int> index) => [.. Enumerable.Range(0, Side * Side).Select(cell => new Axis(axis.Name, axis.Low, axis.High, Side).Centre(index(cell)))];
        double[][] cells = [Centres(job.X, cell => cell % Side), Centres(job.Y, cell => cell / Side)];
        classifier.Classify(counted, cells, CancellationToken.None);
        counted.Reset();
        classifier.Classify(counted, cells, CancellationToken.None);
        return counted.Seconds.Values.Sum() / counted.Steps;
    }
}
