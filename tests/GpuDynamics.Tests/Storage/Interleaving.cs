using GpuDynamics.Storage;
using GpuDynamics.Storage.Zarr;
using GpuDynamics.Threads;

namespace GpuDynamics.Tests.Storage;

/// <summary>The end of a simulated process that was killed. It does nothing more to the store.</summary>
internal sealed class KilledException : Exception;

/// <summary>
/// Runs simulated processes on one real folder, one file operation at a time, in an order that a seed decides. A process
/// may stall for hundreds of operations, be killed at any, and meet stale file handles.
/// </summary>
/// <param name="path">The store.</param>
/// <param name="random">Decides the order.</param>
/// <param name="inspect">Looks at the folder between any two operations.</param>
internal sealed class Interleaving(string path, Random random, Action inspect)
{
    private const double StaleShare = 0.01;

    private readonly object gate = new();
    private readonly List<Process> living = [];
    private readonly int longestTurn = 1 << random.Next(10);
    private Process? running;
    private int turn;

    /// <summary>Runs each piece of work as a process that is killed after so many operations, and returns the error with which each ended.</summary>
    public Exception?[] Run(params (Action<StoreFiles> Work, int Life)[] works)
    {
        Process[] processes = Array.ConvertAll(works, work => new Process(this, path, work.Life));
        living.AddRange(processes);
        PassOn();
        Task<Exception?>[] ends = [.. processes.Zip(works, (process, work) =>
            Task.Factory.StartNew(() => Live(process, work.Work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        return Array.ConvertAll(ends, end => end.Result);
    }

    private Exception? Live(Process process, Action<StoreFiles> work)
    {
        // Like a real process it has threads of its own. One that waits for its turn would otherwise hold those of the others.
        Exception? error = new Scheduler().Run(0, () => Record.Exception(() => work(process)), CancellationToken.None);
        lock (gate)
        {
            AwaitTurn(process);
            living.Remove(process);
            PassOn();
        }

        return error;
    }

    private T Step<T>(Process process, Func<T> operation)
    {
        lock (gate)
        {
            AwaitTurn(process);
            try
            {
                process.WasStale = !process.WasStale && random.NextDouble() < StaleShare;
                return process.Life-- <= 0 ? throw new KilledException()
                    : process.WasStale && !OperatingSystem.IsWindows() ? throw new IOException("Stale file handle", FileErrors.StaleHandle)
                    : operation();
            }
            finally
            {
                if (--turn <= 0)
                {
                    PassOn();
                }

                inspect();
            }
        }
    }

    private void AwaitTurn(Process process)
    {
        while (running != process)
        {
            Monitor.Wait(gate);
        }
    }

    private void PassOn()
    {
        lock (gate)
        {
            (running, turn) = (living.Count > 0 ? living[random.Next(living.Count)] : null, 1 + random.Next(longestTurn));
            Monitor.PulseAll(gate);
        }
    }

    private sealed class Process(Interleaving interleaving, string path, int life) : StoreFiles(path)
    {
        public int Life { get; set; } = life;

        public bool WasStale { get; set; }

        /// <summary>The store must be safe even from a process that never notices that it was displaced.</summary>
        public override TimeSpan WatchPeriod => Timeout.InfiniteTimeSpan;

        public override void Pause()
        {
        }

        protected override T Perform<T>(Func<T> operation) => interleaving.Step(this, operation);
    }
}
