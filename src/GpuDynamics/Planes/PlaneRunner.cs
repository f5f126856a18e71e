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
    private readonly Queue<Tile> queue = new();
    private readonly HashSet<IDevice> failed = [];
    private readonly HashSet<IDevice> used = [];
    private long cells;
    private long cellsDone;

    /// <summary>Computes the tiles, and returns the devices that did some of them.</summary>
    public IReadOnlyList<IDevice> Run(IReadOnlyList<Tile> tiles, IReadOnlyList<IDevice> devices, CancellationToken cancellationToken)
    {
        foreach (Tile tile in tiles)
        {
            queue.Enqueue(tile);
            cells += tile.Cells;
        }

        progress?.Report(0);
        List<IDevice> enlisted = [.. devices];
        while (queue.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (enlisted.TrueForAll(failed.Contains))
            {
                enlisted.Add(fallback);
            }

            RunRound(enlisted.FindAll(device => !failed.Contains(device)), cancellationToken);
        }

        return enlisted.FindAll(used.Contains);
    }

    /// <summary>Runs until the queue is empty or the devices have failed. A late failure leaves tiles for another round.</summary>
    private void RunRound(List<IDevice> devices, CancellationToken cancellationToken)
    {
        // The calling thread has a slot already, so it takes the CPU's part if there is one.
        List<IDevice> threads =
            [.. devices.OrderBy(device => device != fallback).SelectMany(device => Enumerable.Repeat(device, Math.Min(device.Workers, queue.Count)))];
        store.Scheduler.Share(threads.Count, (thread, stop) => Work(threads[thread], stop), cancellationToken, thread => threads[thread] != fallback);
    }

    private void Work(IDevice device, CancellationToken stop)
    {
        ITileWorker? worker = null;
        try
        {
            if (!Attempt(device, [], () => worker = analysis.CreateWorker(device, cells), stop))
            {
                return;
            }

            while (Take(device, worker!.Appetite) is { Count: > 0 } tiles)
            {
                Scheduler.GiveWay(stop);
                IReadOnlyList<TileResult> results = [];
                if (Attempt(device, tiles, () => results = worker.Compute(tiles, stop), stop))
                {
                    Keep(device, results, stop);
                }
            }
        }
        finally
        {
            Attempt(device, [], () => worker?.Dispose(), stop);
        }
    }

    private List<Tile> Take(IDevice device, int appetite)
    {
        List<Tile> tiles = [];
        lock (gate)
        {
            for (long taken = 0; !failed.Contains(device) && queue.TryPeek(out Tile? next) && (taken == 0 || taken + next.Cells <= appetite); taken += next.Cells)
            {
                tiles.Add(queue.Dequeue());
            }
        }

        return tiles;
    }

    /// <summary>Does something on a device that holds <paramref name="tiles"/>, and says whether the device stood it.</summary>
    private bool Attempt(IDevice device, List<Tile> tiles, Action action, CancellationToken stop)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is not (OperationCanceledException or InputException) && device != fallback)
        {
            lock (gate)
            {
                tiles.ForEach(queue.Enqueue);

                // Ctrl+C also ends a driver's compiler, which is no fault of the device.
                if (failed.Add(device) && !stop.IsCancellationRequested)
                {
                    warn($"Device {device.Name} failed: {error.Message.TrimEnd('.')}. Its tiles will be redone on another device.");
                }
            }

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
            store.Write(result);
            lock (gate)
            {
                used.Add(device);
                cellsDone += result.Tile.Cells;
                progress?.Report((double)cellsDone / cells);
            }
        }
    }
}
