using System.Diagnostics;
using System.Globalization;
using GpuDynamics.Analyses;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;
using GpuDynamics.Threads;

namespace GpuDynamics.Benchmarks;

/// <summary>The CPU's kernels by themselves, within this process.</summary>
internal static class Stepping
{
    private const int Steps = 5000, Size = 512;

    public static void Report(Bench bench)
    {
        using var cpu = new CpuDevice();
        Invocation vector = bench.Compile(Baseline.Vector).With($"{Size}");

        // Both sides test for a failure and for a return at every step, and time their own loops. The baseline prints µs for a cell.
        double TheirRate() => Steps * 1e6 / double.Parse(bench.Once(vector).Messages.Split(' ')[0], CultureInfo.InvariantCulture);
        (double Watched, double Theirs, double Plain, double Peak)[] rounds =
            [.. Enumerable.Range(0, 3).Select(_ => (Rate(cpu, Job.Harvest, Size, watches: true), TheirRate(), Rate(cpu, Job.Harvest, Size), FmaPeak(cpu)))];
        (double watched, double theirs) = (Median(rounds.Select(round => round.Watched)), Median(rounds.Select(round => round.Theirs)));
        (double ours, double peak) = (Median(rounds.Select(round => round.Plain)), Median(rounds.Select(round => round.Peak)));
        Bench.Report("watched steps of fox-rodent-harvest, against vector", $"{watched / theirs:F2}× ({watched / 1e6:F0} and {theirs / 1e6:F0} M/s)");
        Bench.Report("plain steps, without the test for a return", $"{ours / 1e6:F0} M/s");

        Instruction[] step = StepOf(Job.Harvest);
        int flops = step.Sum(instruction => instruction.Op switch { Op.Fma => 2, Op.Add or Op.Subtract or Op.Multiply or Op.Divide => 1, _ => 0 });
        int multiplying = step.Count(instruction => instruction.Op is Op.Fma or Op.Multiply);
        Bench.Report($"  share of the FMA peak of {2 * peak / 1e9:F0} Gflop/s, at {flops} flops a step", $"{ours * flops / (2 * peak):P0}");
        Bench.Report($"  share of the FMA units' time, at {multiplying} products a step", $"{ours * multiplying / peak:P0}");

        foreach (Job job in (Job[])[Job.Harvest, Job.Ricker, Job.Henon, Job.Ring(16)])
        {
            Occupancy(cpu, job, 2 * bench.Shrinking);
        }
    }

    private static double Median(IEnumerable<double> three) => three.Order().ElementAt(1);

    private static OrbitClassifier Classifier(Job job) => new(job.Model.Bind([job.X.Name, job.Y.Name]), new OrbitSettings(), NumberFormat.Binary64);

    /// <summary>The arithmetic of one plain step, with its tests for failure.</summary>
    private static Instruction[] StepOf(Job job) =>
        [.. Classifier(job).Kernels[1].Body.OfType<Loop>().First().Body.OfType<Segment>().SelectMany(segment => segment.Code)
            .Where(instruction => instruction.Op is not (Op.Constant or Op.Load or Op.Store))];

    /// <summary>Steps a second on all cores, with every cell of the plane taken through the whole budget.</summary>
    private static double Rate(CpuDevice cpu, Job job, int size, bool watches = false)
    {
        OrbitClassifier classifier = Classifier(job);
        IReadOnlyList<Kernel> kernels = classifier.Kernels;
        Axis x = new(job.X.Name, job.X.Low, job.X.High, size), y = new(job.Y.Name, job.Y.Low, job.Y.High, size);
        Watch watch = watches ? new Watch(Steps / 5, 1e-8, 0, false) : Watch.None;
        void Row(int row)
        {
            using ICellBatch batch = cpu.CreateBatch(classifier.Cell.Layout, size);
            batch.Begin(size, []);
            batch.Write(classifier.Cell.Inputs.Columns[0], [.. Enumerable.Range(0, size).Select(x.Centre)]);
            batch.Write(classifier.Cell.Inputs.Columns[1], [.. Enumerable.Repeat(y.Centre(row), size)]);
            batch.Run(kernels[0], OrbitKernel.Arguments(0, 0), 1, CancellationToken.None);
            for (int done = 0; done < Steps; done += Steps / 5)
            {
                batch.Run(kernels[1], AdvanceKernel.Arguments(0, done, (Steps / 5) - watch.Steps, watch), Steps / 5, CancellationToken.None);
            }
        }

        Row(size - 1);
        var clock = Stopwatch.StartNew();
        Scheduler.Current.For(size, Row, CancellationToken.None);
        return (double)size * size * Steps / clock.Elapsed.TotalSeconds;
    }

    /// <summary>Fused multiply-adds a second on all cores, from a kernel that does nothing else.</summary>
    private static double FmaPeak(CpuDevice cpu)
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable value = layout.Add();
        const int Length = 64, Rounds = 1_000_000, Cells = Block.Bytes / sizeof(double);
        var k = new KernelBuilder("peak", layout.Format);
        k.Repeat(Rounds, _ => k[value] = Enumerable.Range(0, Length).Aggregate(k[value], (x, _) => Lane.Fma(x, x, 0.1)));
        Kernel kernel = k.Build();
        var clock = Stopwatch.StartNew();
        Scheduler.Current.For(cpu.Workers, _ =>
        {
            using ICellBatch batch = cpu.CreateBatch(layout, Cells);
            batch.Begin(Cells, []);
            batch.Write(0, new double[Cells]);
            batch.Run(kernel, [], 1, CancellationToken.None);
        }, CancellationToken.None);
        return (double)cpu.Workers * Cells * Length * Rounds / clock.Elapsed.TotalSeconds;
    }

    private static void Occupancy(CpuDevice cpu, Job job, int shrinking)
    {
        var plane = new Plane(new Axis(job.X.Name, job.X.Low, job.X.High, job.Size / shrinking), new Axis(job.Y.Name, job.Y.Low, job.Y.High, job.Size / shrinking));
        var counted = new CountingDevice(cpu);
        using ITileWorker worker = new ModeAnalysis(job.Model, plane, new OrbitSettings(), new Workbench(NumberFormat.Binary64, cpu, _ => [cpu], _ => { })).CreateWorker(counted, plane.Cells);
        worker.Compute([Tiling.Of(plane)[0]], CancellationToken.None);
        counted.Reset();
        foreach (Tile tile in Tiling.Of(plane).Tiles)
        {
            worker.Compute([tile], CancellationToken.None);
        }

        Bench.Report($"{job.Name} at {plane.X.Size}²: steps a cell", $"{counted.Steps / plane.Cells:F0}, in lanes {counted.Steps / counted.LaneSteps:P1} full");
        Bench.Report("  time in the kernels", string.Join(", ", counted.Seconds.Where(kernel => kernel.Value > counted.Seconds.Values.Sum() / 100)
            .Select(kernel => $"{kernel.Key} {kernel.Value / counted.Seconds.Values.Sum():P0}")));
    }
}
