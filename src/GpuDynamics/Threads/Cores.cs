using System.Runtime.ExceptionServices;

namespace GpuDynamics.Threads;

/// <summary>Runs the passes over a result on several cores. An error comes out as itself, not inside an aggregate.</summary>
internal static class Cores
{
    /// <summary>These passes are bound by memory and the disk, and each thread holds buffers of a few megabytes.</summary>
    private const int MostThreads = 16;

    public static int Count => Math.Min(Environment.ProcessorCount, MostThreads);

    public static void For(int count, Action<int> body, CancellationToken cancellationToken) =>
        For(count, () => body, cancellationToken);

    /// <summary>Calls a body for every index below <paramref name="count"/>. Each thread makes a body of its own.</summary>
    public static void For(int count, Func<Action<int>> createBody, CancellationToken cancellationToken)
    {
        int next = -1;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        RunTogether(Math.Min(count, Count), _ => Drain(), stop);
        cancellationToken.ThrowIfCancellationRequested();

        void Drain()
        {
            Action<int> body = createBody();
            for (int index; !stop.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < count;)
            {
                body(index);
            }
        }
    }

    /// <summary>
    /// Runs <paramref name="work"/> on so many threads, this one among them, and waits for all. The first error cancels
    /// <paramref name="stop"/> and is thrown here.
    /// </summary>
    public static void RunTogether(int threads, Action<int> work, CancellationTokenSource stop)
    {
        ExceptionDispatchInfo? first = null;
        List<Thread> others = [];
        for (int i = 1; i < threads; i++)
        {
            int thread = i;
            others.Add(new Thread(() => Guarded(thread)) { IsBackground = true });
            others[^1].Start();
        }

        if (threads > 0)
        {
            Guarded(0);
        }

        others.ForEach(thread => thread.Join());
        first?.Throw();

        void Guarded(int thread)
        {
            try
            {
                work(thread);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref first, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }
}
