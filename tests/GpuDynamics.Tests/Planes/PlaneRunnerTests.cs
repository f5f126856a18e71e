using System.Collections.Concurrent;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Tests.Planes;

public sealed class PlaneRunnerTests : IDisposable
{
    private static readonly Plane Plane = Pattern.PlaneOf(400, 270);

    private readonly CpuDevice cpu = new(threads: 3);
    private readonly MemoryStore store = new(new Pattern().HeaderOf(Plane), Tiling.Of(Plane));
    private readonly ConcurrentQueue<string> warnings = new();

    [Fact]
    public void Every_tile_is_computed_once_and_progress_rises_to_one()
    {
        var computed = new ConcurrentQueue<int>();
        var progress = new Reports();
        Run(new Pattern { Before = (_, tile) => computed.Enqueue(tile.Index) }, [cpu], progress);

        Assert.Equal(Enumerable.Range(0, 35), computed.Order());
        Assert.Equal(progress.Order(), progress);
        Assert.Equal((0, 1, 36), (progress[0], progress[^1], progress.Count));
        Pattern.AssertHeldBy(new PlaneResult(store));
    }

    [Theory]
    [InlineData(0, "cpu")]
    [InlineData(1, "cpu")]
    [InlineData(7, "cuda:0 cpu")]
    [InlineData(34, "cuda:0 cpu")]
    public void The_cpu_takes_over_from_a_device_that_fails(int tilesBeforeFailure, string used)
    {
        using var gpu = new Gpu("cuda:0");
        int tiles = 0;
        IReadOnlyList<IDevice> devices = Run(
            new Pattern { Before = (device, _) => FailIf(device == gpu && tiles++ == tilesBeforeFailure) }, [gpu]);

        Assert.Equal(used, string.Join(' ', devices.Select(device => device.Name)));
        Assert.Contains("cuda:0 failed: launch timed out", Assert.Single(warnings), StringComparison.Ordinal);
        Pattern.AssertHeldBy(new PlaneResult(store));
    }

    [Fact]
    public void Tiles_of_a_device_that_fails_after_the_others_have_ended_are_redone_by_those()
    {
        using Gpu failing = new("cuda:0"), sound = new("cuda:1");
        using var started = new ManualResetEventSlim();
        var pattern = new Pattern
        {
            Before = (device, _) =>
            {
                if (device == failing)
                {
                    started.Set();
                    FailIf(SpinWait.SpinUntil(() => store.Tiling.Tiles.Count(store.Has) >= 32, TimeSpan.FromMinutes(1)));
                }

                started.Wait();
            },
        };

        Assert.Equal([sound], Run(pattern, [failing, sound]));
        Assert.Single(warnings);
        Pattern.AssertHeldBy(new PlaneResult(store));
    }

    [Fact]
    public void A_short_run_does_not_even_look_for_a_GPU()
    {
        var guests = new Guests(_ => throw new InvalidOperationException()) { Interval = TimeSpan.FromMilliseconds(1), Worthwhile = TimeSpan.FromHours(1) };

        Assert.Equal([cpu], Run(new Pattern { Before = (_, _) => Thread.Sleep(2) }, [cpu], guests: guests));
    }

    [Theory]
    [InlineData("is fast", "cuda:0 cpu", 0)]
    [InlineData("fails", "cpu", 1)]
    [InlineData("never starts", "cpu", 0)]
    public void A_GPU_joins_a_long_run_and_cannot_hold_it_up(string manner, string used, int warned)
    {
        using var gpu = new Gpu("cuda:0");
        bool asked = false;
        var guests = new Guests(over =>
        {
            asked = true;
            Task.Delay(manner == "never starts" ? Timeout.Infinite : 0, over).GetAwaiter().GetResult();
            return [gpu];
        })
        { Interval = TimeSpan.FromMilliseconds(10), Worthwhile = TimeSpan.FromSeconds(1) };
        bool HasActed() => manner == "never starts" ? asked : !warnings.IsEmpty || store.Tiling.Tiles.Any(store.Has);
        var progress = new Reports();

        // The CPU's first tiles last until the GPU has had its turn.
        var pattern = new Pattern { Before = (device, _) => FailIf(device == gpu ? manner == "fails" : !SpinWait.SpinUntil(HasActed, TimeSpan.FromMinutes(1))) };
        IReadOnlyList<IDevice> devices = Run(pattern, [cpu], progress, guests);

        Assert.Equal((used, warned), (string.Join(' ', devices.Select(device => device.Name)), warnings.Count));
        Assert.Equal((36, 1), (progress.Count, progress[^1]));
        Pattern.AssertHeldBy(new PlaneResult(store));
    }

    [Fact]
    public void Tiles_that_a_slow_GPU_holds_are_redone_and_stored_once()
    {
        using var gpu = new Gpu("cuda:0");
        using var holds = new ManualResetEventSlim();
        var progress = new Reports();
        var pattern = new Pattern
        {
            Before = (device, _) =>
            {
                if (device == gpu)
                {
                    holds.Set();
                    FailIf(!SpinWait.SpinUntil(() => store.Tiling.Tiles.All(store.Has), TimeSpan.FromMinutes(1)));
                }

                holds.Wait();
            },
        };

        Assert.Equal([cpu], Run(pattern, [cpu], progress, new Guests(_ => [gpu]) { Interval = TimeSpan.FromMilliseconds(1), Worthwhile = TimeSpan.Zero }));
        Assert.Equal((36, 0), (progress.Count, warnings.Count));
        Pattern.AssertHeldBy(new PlaneResult(store));
    }

    [Fact]
    public void A_failure_of_the_cpu_ends_the_run()
    {
        Assert.Throws<TimeoutException>(() => Run(new Pattern { Before = (_, tile) => FailIf(tile.Index == 9) }, [cpu]));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Cancelling_stops_the_run_and_blames_no_device()
    {
        using var gpu = new Gpu("cuda:0");
        using var cancellation = new CancellationTokenSource();
        var error = Assert.Throws<OperationCanceledException>(() => Run(new Pattern { Before = (_, _) => cancellation.Cancel() }, [gpu], token: cancellation.Token));

        Assert.Equal(cancellation.Token, error.CancellationToken);
        Assert.InRange(store.Tiling.Tiles.Count(store.Has), 0, 3);
        Assert.Empty(warnings);
    }

    [Fact]
    public void The_library_refuses_a_result_that_would_not_fit_in_memory()
    {
        using var engine = Engine.Create();
        var pattern = new Pattern();
        PlaneHeader header = pattern.HeaderOf(Pattern.PlaneOf(Axis.MaxSize, Axis.MaxSize)) with { Columns = [.. Enumerable.Repeat(pattern.Columns[^1], 1000)] };
        var error = Assert.Throws<InputException>(() => engine.ComputeInMemory(new PlaneJob(header, pattern), null, default));
        Assert.Contains("262144 x 262144 cells", error.Message, StringComparison.Ordinal);
    }

    public void Dispose()
    {
        store.Dispose();
        cpu.Dispose();
    }

    private static void FailIf(bool condition)
    {
        if (condition)
        {
            throw new TimeoutException("launch timed out");
        }
    }

    private IReadOnlyList<IDevice> Run(Pattern pattern, IDevice[] devices, IProgress<double>? progress = null, Guests? guests = null, CancellationToken token = default) =>
        new PlaneRunner(pattern, store, cpu, warnings.Enqueue, progress) { Guests = guests }.Run([.. store.Tiling.Tiles], devices, token);

    /// <summary>A device of one thread. <see cref="Pattern"/> runs no kernel on it.</summary>
    private sealed class Gpu(string name) : IDevice
    {
        public string Name => name;

        public string Description => "imagined";

        public int Workers => 1;

        public ICellBatch CreateBatch(CellLayout layout, long cells) => throw new NotSupportedException();

        public void Dispose()
        {
        }
    }

    private sealed class Reports : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
