namespace GpuDynamics.Benchmarks;

/// <summary>Commands whose work explodes with the period that is sought, or with the number of states.</summary>
internal static class LongSearches
{
    public static void Report(Bench bench)
    {
        foreach (string search in (string[])["equilibria henon", "bifurcation henon -x a=0:1.4 --branches", "boundaries henon -x a=0:1.5 -y b=-0.5:0.5"])
        {
            Bench.Report($"{search} --period 32", $"{bench.Once(bench.Tool.With($"{search} --period 32")).Seconds:F1} s, one run", "under 60 s");
        }

        Invocation ring = bench.Tool.With("orbit ricker-ring --set N=64 --set r=3 --set d=0.01");
        Timing[] times = bench.Race(ring, ring.With("-o ring.png"), bench.Tool.With("orbit henon"));
        Bench.Report("orbit of 64 chaotic Ricker patches", $"{times[0].Seconds:F2} s", "under 2 s");
        Bench.Report("  with its figure", $"{times[1].Seconds:F2} s", "under 2 s");
        Bench.Report("  orbit henon, for the fixed cost of a run", $"{times[2].Seconds:F2} s");
    }
}
