using GpuDynamics.Tests.Modes;

namespace GpuDynamics.Benchmarks;

/// <summary>How often each contestant is wrong on the reference planes.</summary>
internal static class ErrorRates
{
    public static void Report(Bench bench)
    {
        foreach (Job job in (Job[])[Job.Harvest, Job.Ricker, Job.Henon])
        {
            var reference = ReferencePlane.Read(Path.Combine(Bench.Root, "tests", "GpuDynamics.Tests", "Reference", job.Reference + ".txt"));
            foreach (Precision precision in Enum.GetValues<Precision>())
            {
                using var engine = Engine.Create(new EngineOptions { Device = "cpu", Precision = precision });
                ModeMap map = engine.Modes(job.Model, reference.Plane);
                (int scored, List<ReferencePlane.Miss> misses) = reference.Score((column, row) => map[column, row].ToString());
                Bench.Report($"{job.Name}, {precision} precision", $"{WrongPeriods(scored, misses)}, {1 - ((double)misses.Count / scored):P2} right");
            }

            (string, Baseline)[] baselines = job == Job.Harvest ? [("plain", Baseline.Plain), ("vector", Baseline.Vector), ("expert", job.Expert)] : [("expert", job.Expert)];
            foreach ((string name, Baseline baseline) in baselines)
            {
                // A baseline prints a period, 0 for none, or −1 for a failure.
                int size = reference.Plane.X.Size;
                string[] periods = bench.Once(bench.Compile(baseline).With($"{size} labels")).Output.Split([' ', '\n']);
                (int scored, List<ReferencePlane.Miss> misses) = reference.Score((column, row) => periods[(row * size) + column] is var period && period == "0" ? "none" : period);
                Bench.Report($"  {name}", WrongPeriods(scored, misses));
            }
        }
    }

    private static string WrongPeriods(int scored, List<ReferencePlane.Miss> misses) => $"{(double)misses.Count(miss => miss.IsWrongPeriod) / scored:P2} wrong periods";
}
