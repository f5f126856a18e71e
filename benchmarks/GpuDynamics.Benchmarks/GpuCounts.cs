using System.Text.RegularExpressions;
using GpuDynamics.Analyses;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Benchmarks;

/// <summary>What decides a GPU's speed, and can be counted without one.</summary>
internal static partial class GpuCounts
{
    /// <summary>NVIDIA's assembler makes eight double-precision instructions of a division.</summary>
    private const int InDivision = 8;

    public static void Instructions(Bench bench)
    {
        Job job = Job.Harvest;
        var classifier = new OrbitClassifier(job.Model.Bind([job.X.Name, job.Y.Name]), new OrbitSettings(), NumberFormat.Binary64);
        using var code = new DeviceCode(CodeTarget.Ptx);
        int[] LoopsOf(string name) => [.. InnermostLoops(code.Of([classifier.Kernels.Single(kernel => kernel.Name == name)], CancellationToken.None)).Select(Cost)];

        Bench.Report("double-precision instructions in a plain step of the fox", $"{LoopsOf("advance")[0]}", "50, goal 42");
        Bench.Report("  in a step that watches for a return", $"{LoopsOf("advance")[1]}");
        Bench.Report("  in a step with a tangent", $"{LoopsOf("survey").Max()}");
    }

    /// <summary>The CPU computes the reference plane in a GPU's batches. A halved plane has batches a quarter the size, and so as many.</summary>
    public static void Tails(Bench bench)
    {
        int size = 8192 / bench.Shrinking, batch = (1 << 20) / bench.Shrinking / bench.Shrinking;
        double[] steps = [.. new[] { TimeSpan.Zero, TimeSpan.FromDays(1) }.AsParallel().AsOrdered().Select(pooling => ThinSteps(size, batch, pooling))];
        Bench.Report($"steps in sequence with under {batch / 64} open cells, {size}²", $"{steps[0] / steps[1]:F1} times fewer ({steps[1]:F0} and {steps[0]:F0})", "10");
    }

    private static double ThinSteps(int size, int batch, TimeSpan pooling)
    {
        using var cpu = new CpuDevice();
        Job job = Job.Harvest;
        var plane = new Plane(new Axis(job.X.Name, job.X.Low, job.X.High, size), new Axis(job.Y.Name, job.Y.Low, job.Y.High, size));
        var counted = new CountingDevice(cpu) { BatchCells = batch, PoolingTime = pooling };
        var analysis = new ModeAnalysis(job.Model, plane, new OrbitSettings(), new Workbench(NumberFormat.Binary64, cpu, _ => [cpu], _ => { }));
        using ITileWorker worker = analysis.CreateWorker(counted, plane.Cells);
        for (var queue = new TileQueue([.. Tiling.Of(plane).Tiles]); queue.Count > 0;)
        {
            worker.Compute(queue.Take(worker.Appetite), CancellationToken.None);
        }

        return counted.ThinSteps;
    }

    /// <summary>The text from a label to the jump back to it, where that holds no other such jump.</summary>
    private static IEnumerable<string> InnermostLoops(string ptx)
    {
        int lastJump = -1;
        foreach (Match jump in Jump().Matches(ptx))
        {
            int label = ptx.IndexOf($"{jump.Groups[1]}:", StringComparison.Ordinal);
            if (label < jump.Index && label > lastJump)
            {
                yield return ptx[label..jump.Index];
            }

            lastJump = label < jump.Index ? jump.Index : lastJump;
        }
    }

    private static int Cost(string ptx) => OnDoubles().Matches(ptx).Sum(instruction => instruction.Groups[1].Value == "div" ? InDivision : 1);

    [GeneratedRegex(@"bra(?:\.uni)?\s+(L_\d+);")]
    private static partial Regex Jump();

    [GeneratedRegex(@"\b(add|sub|mul|fma|div|setp|cvt)(?:\.\w+)*\.f64\b")]
    private static partial Regex OnDoubles();
}
