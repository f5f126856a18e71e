using System.Diagnostics;
using GpuDynamics.Devices;

namespace GpuDynamics.Benchmarks;

/// <summary>One engine that serves many calls, as behind an interactive program.</summary>
internal static class WarmEngine
{
    private const int Calls = 2000, Models = 200, Side = 64;

    private static readonly Plane Small = new(new Axis("w", 0, 4, Side), new Axis("r1", 0, 30, Side));

    public static void Report(Bench bench)
    {
        Changes("a 64² mode map", (engine, model) => engine.Modes(model, Small));
        Changes("an orbit", (engine, model) => engine.Orbit(model));
        Passing();
        Cancelling();
    }

    public static void Memory(Bench bench)
    {
        Memory("cpu");
        if (DeviceDiscovery.All().Any(entry => entry.Name == "opencl:0"))
        {
            Memory("opencl");
        }
    }

    private static Model Harvested(int call) => Job.Harvest.Model.With("h1", 0.1 * call / Calls);

    private static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>An earlier engine has run the same job, so the first call's time holds no start-up of the process.</summary>
    private static void Changes(string what, Action<Engine, Model> job)
    {
        using Engine earlier = Engine.Create(new EngineOptions { Device = "cpu" });
        double cold = Seconds(() => job(earlier, Harvested(0)));
        var device = new CountingDevice(new Devices.Cpu.CpuDevice());
        using var engine = new Engine(new EngineOptions(), device);
        double first = Seconds(() => job(engine, Harvested(0)));
        int kernels = device.Kernels.Count;
        double later = Enumerable.Range(1, 21).Select(call => Seconds(() => job(engine, Harvested(call)))).Order().ElementAt(10);
        Bench.Report($"{what} with a changed value, against an engine's first", $"{later / first:F3} ({later * 1e3:F1} and {first * 1e3:F0} ms)", "0.1");
        Bench.Report("  against the first here", $"{later / cold:F3} ({cold * 1e3:F0} ms)");
        Bench.Report("  kernels compiled after the first call", $"{device.Kernels.Count - kernels}", "0");
    }

    private static void Passing()
    {
        using Engine engine = Engine.Create(new EngineOptions { Device = "cpu" });
        using var stop = new CancellationTokenSource();
        double Median() => Enumerable.Range(0, 9).Select(call => Seconds(() => engine.Modes(Harvested(call), Small))).Order().ElementAt(4);
        double alone = Median();
        Task large = Task.Run(() => engine.Modes(Job.Harvest.Model, new Plane(Job.Harvest.X, Job.Harvest.Y), cancellationToken: stop.Token));
        Thread.Sleep(TimeSpan.FromSeconds(2));
        double beside = Median();
        stop.Cancel();
        Task.WaitAny(large);
        Bench.Report("that map while one of 4096² runs, against alone", $"{beside / alone:F2} ({beside * 1e3:F1} ms)");
    }

    /// <summary>A ring of 64 patches takes the longest to compile. The moments of cancelling fall in recording, compiling and computing.</summary>
    private static void Cancelling()
    {
        Model ring = Job.Ring(64).Model;
        var plane = new Plane(new Axis("r", 1.5, 3, Side), new Axis("d", 0, 0.4, Side));
        var steps = new OrbitSettings { Steps = 1_000_000 };
        (string Name, Action<Engine, CancellationToken> Run)[] jobs =
        [
            ("modes", (engine, token) => engine.Modes(ring, plane, steps, null, token)),
            ("basins", (engine, token) => engine.Basins(ring, plane, steps, null, token)),
            ("coexistence", (engine, token) => engine.Coexistence(ring, plane, new CoexistenceSettings { Starts = ["x0=0:1"] }, null, token)),
            ("lyapunov", (engine, token) => engine.Lyapunov(ring, plane, new LyapunovSettings { Spectrum = true }, null, token)),
            ("orbit", (engine, token) => engine.Orbit(ring.With("r", 2.9), steps, null, token)),
            ("bifurcation", (engine, token) => engine.Bifurcation(ring, plane.X, new BifurcationSettings { Steps = steps.Steps, Inherit = Inheritance.Both }, null, token)),
            ("equilibria", (engine, token) => engine.Equilibria(ring, new SearchSettings { Period = 32, Effort = 100 }, token)),
            ("boundaries", (engine, token) => engine.Boundaries(ring, plane, new SearchSettings { Period = 8 }, null, token)),
        ];
        foreach ((string name, Action<Engine, CancellationToken> run) in jobs)
        {
            double longest = ((double[])[0.02, 0.3, 1, 3]).Max(delay =>
            {
                using Engine engine = Engine.Create(new EngineOptions { Device = "cpu" });
                using var stop = new CancellationTokenSource();
                Task job = Task.Factory.StartNew(() => run(engine, stop.Token), stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                Thread.Sleep(TimeSpan.FromSeconds(delay));
                stop.Cancel();
                return Seconds(() => Task.WaitAny(job));
            });
            Bench.Report($"longest wait after cancelling {name} on ring-64", $"{longest:F2} s", "1 s");
        }
    }

    private static void Memory(string device)
    {
        using Engine engine = Engine.Create(new EngineOptions { Device = device });
        var plane = new Plane(new Axis("r", 2, 4, Side), new Axis("x", 0, 1, Side));
        Model Variant(int k) => Model.Parse($"state x = 0.3\nparam r = 3, h = 0\nx' = r*x*(1 - x) - h*x/{k + 2}");
        Series($"{Calls} calls", Calls, call => engine.Modes(Variant(0).With("h", 0.1 * call / Calls), plane));
        Series($"{Models} models", Models, k => engine.Modes(Variant(k), plane));

        void Series(string what, int count, Action<int> call)
        {
            List<long> megabytes = [], managed = [];
            for (int done = 0; done < count;)
            {
                call(done++);
                if (done % (count / 4) == 0)
                {
                    GC.Collect();
                    GC.WaitForPendingFinalizers();
                    GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                    megabytes.Add(Environment.WorkingSet >> 20);
                    managed.Add(GC.GetTotalMemory(forceFullCollection: false) >> 20);
                }
            }

            Bench.Report($"memory on {device} after each quarter of {what}", $"{string.Join(", ", megabytes)} MB", "flat");
            Bench.Report("  of which our heap", $"{string.Join(", ", managed)} MB");
        }
    }
}
