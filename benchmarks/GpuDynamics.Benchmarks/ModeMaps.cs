using System.Runtime.Intrinsics.X86;

namespace GpuDynamics.Benchmarks;

/// <summary>Mode maps with their PNG files, against the C baselines, which draw nothing.</summary>
internal static class ModeMaps
{
    public static void Reference(Bench bench)
    {
        const int PlainSize = 256, VectorSize = 1024, Size = 2048;
        Timing[] times = bench.Race(
            bench.Built.With(Job.Harvest.Modes(bench, Size)), bench.Compile(Baseline.Plain).With($"{PlainSize}"), bench.Compile(Baseline.Vector).With($"{VectorSize}"));
        double ours = PerCell(times[0], Size), plain = PerCell(times[1], PlainSize), vector = PerCell(times[2], VectorSize);
        Bench.Report($"{Size}², as dotnet run builds it", $"{times[0].Seconds:F2} s, {times[0].Megabytes:F0} MB", "under 500 MB");
        Bench.Report($"  per cell, against plain at {PlainSize}²", $"{plain / ours:F0}× ({ours:F3} and {plain:F1} µs)", "25×");
        Bench.Report($"  per cell, against vector at {VectorSize}²", $"{vector / ours:F1}× ({ours:F3} and {vector:F2} µs)");
        AgainstExpert(bench, Job.Harvest, bench.Tool, Baseline.Expert, "1.3×, goal 2×");
    }

    public static void OtherModels(Bench bench)
    {
        AgainstExpert(bench, Job.Ricker, bench.Tool, Job.Ricker.Expert);
        AgainstExpert(bench, Job.Henon, bench.Tool, Job.Henon.Expert);
        AgainstExpert(bench, Job.Ring(16), bench.Tool, Job.Ring(16).Expert);
    }

    public static void WithoutAvx512(Bench bench)
    {
        if (Avx512F.IsSupported)
        {
            AgainstExpert(bench, Job.Harvest, bench.Tool.Setting("DOTNET_EnableAVX512", "0"), Baseline.Expert with { Flags = Baseline.Expert.Flags + " -mno-avx512f" }, "1.3×");
        }
        else
        {
            Console.WriteLine("  This processor has no AVX-512 to switch off.");
        }
    }

    /// <summary>The expert's own gain shows what the machine allows: two of its "cores" may be threads of one.</summary>
    public static void Cores(Bench bench)
    {
        int size = Job.Harvest.Size / bench.Shrinking;
        Invocation ours = bench.Tool.With(Job.Harvest.Modes(bench, size)), expert = bench.Compile(Baseline.Expert).With($"{size / 2}");
        Timing[] times = bench.Race(
            ours.Setting("DOTNET_PROCESSOR_COUNT", "1"), ours.Setting("DOTNET_PROCESSOR_COUNT", "2"), expert.Setting("OMP_NUM_THREADS", "1"), expert.Setting("OMP_NUM_THREADS", "2"));
        Bench.Report($"two cores against one, {size}²", Ratio(times[1], times[0]), "1.8×");
        Bench.Report($"  the same for expert, {size / 2}²", Ratio(times[3], times[2]));
    }

    /// <summary>How many times faster the first is, and both times.</summary>
    public static string Ratio(Timing ours, Timing other) => $"{other.Seconds / ours.Seconds:F2}× ({ours.Seconds:F2} and {other.Seconds:F2} s)";

    public static double PerCell(Timing timing, int size) => timing.Seconds * 1e6 / size / size;

    private static void AgainstExpert(Bench bench, Job job, Invocation tool, Baseline expert, string target = "1.2×")
    {
        int size = job.Size / bench.Shrinking;
        Timing[] times = bench.Race(tool.With(job.Modes(bench, size)), bench.Compile(expert).With($"{size}"));
        Bench.Report($"{job.Name} at {size}² ({times[0].Megabytes:F0} MB), against expert", Ratio(times[0], times[1]), target);
    }
}
