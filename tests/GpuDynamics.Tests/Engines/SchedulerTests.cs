using GpuDynamics.Tests.Basins;
using GpuDynamics.Threads;

namespace GpuDynamics.Tests.Engines;

public class SchedulerTests
{
    /// <summary>Only a deadlock, or a job that never gives way, takes this long.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task No_more_compute_at_once_than_it_has_threads_however_many_call(int threads)
    {
        var scheduler = new Scheduler(threads);
        int running = 0, most = 0, done = 0;
        void Item(int index)
        {
            int now = Interlocked.Increment(ref running);
            lock (scheduler)
            {
                most = Math.Max(most, now);
            }

            Thread.Sleep(1);
            Interlocked.Decrement(ref running);
            Interlocked.Increment(ref done);
        }

        await Task.WhenAll(Enumerable.Range(0, 6).Select(caller => OnThread(() => scheduler.Run(Math.Pow(10, -caller), () =>
        {
            scheduler.For(5, _ => scheduler.For(8, Item, default), default);
            return 0;
        }, default)))).WaitAsync(Patience);

        Assert.Equal((threads, 6 * 5 * 8), (most, done));
    }

    [Fact]
    public async Task Jobs_that_give_way_while_they_hold_a_lock_do_not_deadlock()
    {
        var scheduler = new Scheduler(2);
        int[] sums = await Task.WhenAll(Enumerable.Range(0, 12).Select(caller => OnThread(() => scheduler.Run(Math.Pow(10, -caller / 2), () =>
        {
            (var gate, int sum) = (new Lock(), 0);
            scheduler.For(20, index =>
            {
                lock (gate)
                {
                    Thread.Sleep(1);
                    Scheduler.GiveWay(default);
                    sum += index;
                }
            }, default);
            return sum;
        }, default)))).WaitAsync(Patience);

        Assert.All(sums, sum => Assert.Equal(190, sum));
    }

    [Fact]
    public async Task A_job_that_is_cancelled_while_it_has_lent_its_slot_loses_none()
    {
        var scheduler = new Scheduler(1);
        using var stop = new CancellationTokenSource();
        var started = new TaskCompletionSource();
        Task<int> large = OnThread(() => scheduler.Run<int>(1e9, () =>
        {
            for (started.SetResult(); ; Thread.Yield())
            {
                Scheduler.GiveWay(stop.Token);
            }
        }, stop.Token));
        await started.Task;

        await OnThread(() => scheduler.Run(1, () =>
        {
            stop.Cancel();
            return Task.WaitAny(large);
        }, default)).WaitAsync(Patience);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => large);
        Assert.Equal(7, await OnThread(() => scheduler.Run(1e9, () => 7, default)).WaitAsync(Patience));
    }

    [Fact]
    public async Task A_small_job_passes_one_that_would_take_days()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        using var stop = new CancellationTokenSource();
        Model model = Model.FromCatalog("logistic");
        var started = new TaskCompletionSource();
        Task<ModeMap> large = OnThread(() => engine.Modes(
            model, Maps.PlaneOf(model, "r=3.9:4", "x=0:1", 512), new OrbitSettings { Steps = 100_000_000 }, new Progress<double>(_ => started.TrySetResult()), stop.Token));
        await started.Task;

        Orbit[] orbits = await Task.WhenAll(((double[])[2.8, 3.2, 3.5]).Select(r => OnThread(() => engine.Orbit(model.With("r", r))))).WaitAsync(Patience);

        Assert.Equal([1, 2, 4], orbits.Select(orbit => orbit.Outcome.Label.Period));
        Assert.False(large.IsCompleted);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => large.WaitAsync(Patience));
    }

    [Fact]
    public void Passes_over_a_result_obey_the_threads_of_its_engine()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        Model model = Model.FromCatalog("logistic");
        ModeMap map = engine.Modes(model, Maps.PlaneOf(model, "r=1:3", "x=0:1", 256));
        HashSet<int> threads = [];

        map.Result.Scan([0], _ =>
        {
            Thread.Sleep(2);
            lock (threads)
            {
                threads.Add(Environment.CurrentManagedThreadId);
            }
        }, default);

        Assert.True(map.Result.Tiles.Count > 1);
        Assert.Equal([Environment.CurrentManagedThreadId], threads);
    }

    internal static Task<T> OnThread<T>(Func<T> work) => Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
