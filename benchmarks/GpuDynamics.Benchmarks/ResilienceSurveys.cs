using System.Text.Json.Nodes;

namespace GpuDynamics.Benchmarks;

/// <summary><c>resilience</c>, against <c>coexistence</c> from as many starts. That finds the attractors, and tries no shock.</summary>
internal static class ResilienceSurveys
{
    private const string EightSwitches = """
        size N = 8
        state x[i] = 1 in -1:3 for i in 1..N
        x[i]' = 2*x[i]/sqrt(1 + 3*x[i]^2) for i in 1..N
        """;

    public static void Report(Bench bench)
    {
        const string Fox = "fox-rodent-harvest --samples 4096 --device cpu";
        Timing point = bench.Race(bench.Tool.With($"resilience {Fox} --set w=0.9 --set r1=24"))[0];
        Bench.Report("resilience of the fox community at w = 0.9, r1 = 24", $"{point.Seconds:F2} s", "under 2 s");

        // The first has cycles alone, and the second mostly invariant curves.
        foreach (string line in (string[])["-x h2=0:0.5 --set w=0.9 --set r1=24", "-x r1=0:30 --set w=2.7"])
        {
            double Seconds(string command) => bench.Once(bench.Tool.With($"{command} {Fox} {line} --size 200")).Seconds;
            (double seconds, double baseline) = (Seconds("resilience"), Seconds("coexistence"));
            Bench.Report($"200 values of {line}, one run", $"{seconds:F1} s, {seconds / baseline:F2} of coexistence", "under 30 s");
        }

        File.WriteAllText(bench.PathOf("eight.model"), EightSwitches);
        Timing eight = bench.Once(bench.Tool.With("resilience eight.model --samples 1e6 --device cpu --json"));
        int found = JsonNode.Parse(eight.Output)!["attractors"]!.AsArray().Count;
        Bench.Report("eight switches from a million starts, one run", $"{found} attractors, {eight.Seconds:F1} s", "256 attractors");
    }
}
