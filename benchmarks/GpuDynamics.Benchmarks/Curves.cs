namespace GpuDynamics.Benchmarks;

/// <summary>Normal forms, points of codimension two and manifolds, on the models whose values the tests know.</summary>
internal static class Curves
{
    private static readonly string[] Jobs =
    [
        "bifurcation henon -x a=-0.5:1.4 --branches --period 2",
        "bifurcation delayed-logistic -x r --branches",
        "boundaries ghm.model -x a=-2:42 -y b=-8:3",
        "boundaries flip.model -x m -y s",
        "boundaries sub-ns.model -x m -y c",
        "manifolds henon",
        "manifolds curved-saddle.model",
        "manifolds mcmillan.model",
        "manifolds quadratic.model --period 2 --critical 2",
        "basins henon -x x -y y --size 256 --manifolds",
    ];

    public static void Report(Bench bench)
    {
        foreach (string model in Directory.EnumerateFiles(Path.Combine(Bench.Root, "tests", "Cases"), "*.model"))
        {
            File.Copy(model, bench.PathOf(Path.GetFileName(model)), overwrite: true);
        }

        // The search for fixed points, with its figure, is the fixed cost of all of them.
        Timing[] times = bench.Race([bench.Tool.With("equilibria henon -o points.png"), .. Jobs.Select(bench.Tool.With)]);
        Bench.Report("equilibria henon, with a figure", $"{times[0].Seconds:F2} s");
        foreach ((string job, Timing time) in Jobs.Zip(times.Skip(1)))
        {
            Bench.Report(job, $"{time.Seconds:F2} s, {time.Seconds / times[0].Seconds:F1} times that", "under 3 s");
        }
    }
}
