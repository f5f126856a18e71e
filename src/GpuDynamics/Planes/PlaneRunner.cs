using GpuDynamics.Devices;
using GpuDynamics.Threads;

namespace GpuDynamics.Planes;

/// <summary>
/// Computes tiles into a store. One queue feeds every thread of every device. When a device fails, the tiles that it
/// held go back into the queue for the others, or for the fallback if there are none.
/// </summary>
/// <param name="analysis">What to compute.</param>
/// <param name="store">Where the tiles go.</param>
/// <param name="fallback">The device of last resort, which is the CPU.</param>
/// <param name="warn">Tells the user that a device failed.</param>
/// <param name="progress">Gets the share of the cells that is done, from 0 to 1, one report at a time.</param>
internal sealed class PlaneRunner(IPlaneAnalysis analysis, PlaneStore store, IDevice fallback, Action<string> warn, IProgress<double>? progress)
{
    private readonly Lock gate = new();
    private readonly HashSet<IDevice> used = [];
    private readonly List<IDevice> joined = [];
    private TileQueue queue = new([]);
    private long cellsDone;

    public FailedDevices Failed { get; init; } = new();

    /// <summary>The devices that may join a run on the fallback.</summary>
    public Guests? Guests { get; init; }

    /// <summary>Computes the tiles, and returns the devices that did some of them.</summary>
    public IReadOnlyList<IDevice> Run(IReadOnlyList<Tile> tiles, IReadOnlyList<IDevice> devices, CancellationToken cancellationToken)
    {
        queue = new TileQueue(tiles);
        progress?.Report(0);

        // Beside the fallback, other devices are guests from the start.
        bool isMixed = devices.Count > 1 && devices.Contains(fallback);
        List<IDevice> enlisted = isMixed ? [fallback] : [.. devices];
        Guests? guests = isMixed ? Guests.AtOnce([.. devices.Except(enlisted)]) : Guests;
        while (queue.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (enlisted.TrueForAll(Failed.Contains))
            {
                enlisted.Add(fallback);
            }

            RunRound(ThreadsOf(enlisted), guests, cancellationToken);
        }

        return [.. joined.Concat(enlisted).Where(used.Contains)];
    }

    /// <summary>The calling thread has a slot already, so it takes the CPU's part if there is one.</summary>
    private List<IDevice> ThreadsOf(IEnumerable<IDevice> devices) =>
    [
        .. devices.Where(device => !Failed.Contains(device))
            .OrderBy(device => device != fallback)
            .SelectMany(device => Enumerable.Repeat(device, Math.Min(device.Workers, queue.Count))),
    ];

    /// <summary>Runs until the queue is empty or the devices have failed. A late failure leaves tiles for another round.</summary>
    private void RunRound(List<IDevice> threads, Guests? guests, CancellationToken cancellationToken)
    {
        using var exhausted = new CancellationTokenSource();
        bool invites = guests is not null && queue.Count > threads.Count;
        store.Scheduler.Share(threads.Count + (invites ? 1 : 0), (thread, stop) =>
        {
            if (thread == threads.Count)
            {
                Host(guests!, stop, exhausted.Token);
                return;
            }

            Work(threads[thread], queue.Take, queue.Return, stop);
            exhausted.Cancel();
        }, cancellationToken, thread => thread == threads.Count || threads[thread] != fallback);
    }

    /// <summary>Lets guests work until the others have run out of tiles, and so have taken over all that the guests hold.</summary>
    private void Host(Guests guests, CancellationToken stop, CancellationToken exhausted)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop, exhausted);
        try
        {
            joined.AddRange(guests.WhenWorthwhile(queue, over.Token));
            List<IDevice> threads = ThreadsOf(joined);
            store.Scheduler.Share(
                threads.Count, (thread, end) => Work(threads[thread], cells => queue.Lend(cells, threads.Count), _ => { }, end), over.Token, _ => true);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            // The run has ended without them.
        }
    }

    private void Work(IDevice device, Func<long, List<Tile>> take, Action<List<Tile>> giveBack, CancellationToken stop)
    {
        ITileWorker? worker = null;
        try
        {
            if (!Attempt(device, () => worker = analysis.CreateWorker(device, queue.Cells), stop))
            {
                return;
            }

            while (!Failed.Contains(device) && take(worker!.Appetite) is { Count: > 0 } tiles)
            {
                Scheduler.GiveWay(stop);
                IReadOnlyList<TileResult> results = [];
                if (Attempt(device, () => results = worker.Compute(tiles, stop), stop))
                {
                    Keep(device, results, stop);
                }
                else
                {
                    giveBack(tiles);
                }
            }
        }
        finally
        {
            Attempt(device, () => worker?.Dispose(), stop);
        }
    }

    /// <summary>Does something on a device, and says whether the device stood it.</summary>
    private bool Attempt(IDevice device, Action action, CancellationToken stop)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (FailedDevices.Explain(error) && device != fallback)
        {
            Failed.Add(device, error, warn, stop);
            return false;
        }
    }

    /// <summary>Stores tiles. A GPU hands over so many at once that one thread could not compress them in time.</summary>
    private void Keep(IDevice device, IReadOnlyList<TileResult> results, CancellationToken stop)
    {
        if (device == fallback)
        {
            foreach (TileResult result in results)
            {
                KeepOne(result);
            }
        }
        else
        {
            store.Scheduler.For(results.Count, index => KeepOne(results[index]), stop);
        }

        void KeepOne(TileResult result)
        {
            if (!queue.Finish(result.Tile))
            {
                return;
            }

            store.Write(result);
            lock (gate)
            {
                used.Add(device);
                cellsDone += result.Tile.Cells;
                progress?.Report((double)cellsDone / queue.Cells);
            }
        }
    }
}
