using System.Runtime.ExceptionServices;

namespace GpuDynamics.Threads;

/// <summary>
/// Shares an engine's threads among all its jobs, and among the passes over their results. However many threads call, no more
/// than <see cref="Threads"/> compute at once. An error comes out as itself, not inside an aggregate.
/// </summary>
/// <param name="threads">How many may compute at once; null for one on each core.</param>
internal sealed class Scheduler(int? threads = null)
{
    /// <summary>Passes over results are bound by memory and the disk, and each thread holds buffers of a few megabytes.</summary>
    private const int MostThreadsOfPass = 16;

    private static readonly Scheduler WithoutEngine = new();

    [ThreadStatic]
    private static Job? current;

    private readonly Slots slots = new(threads ?? Environment.ProcessorCount);

    /// <summary>The scheduler of the job that this thread works for; outside any, one that has all cores.</summary>
    public static Scheduler Current => current?.Scheduler ?? WithoutEngine;

    public int Threads { get; } = threads ?? Environment.ProcessorCount;

    public int ThreadsOfPass => Math.Min(Threads, MostThreadsOfPass);

    /// <summary>The point, in any long loop, at which a job stops if it is cancelled, and lets a far smaller one pass.</summary>
    public static void GiveWay(CancellationToken cancellationToken)
    {
        current?.Scheduler.slots.GiveWay(current.Turn, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
    }

    /// <summary>Runs a job on this thread, once it is its turn. What a job calls in the same scheduler is part of it.</summary>
    /// <param name="work">About how many steps of a map it is worth.</param>
    /// <param name="job">The job.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public T Run<T>(double work, Func<T> job, CancellationToken cancellationToken)
    {
        if (current?.Scheduler == this)
        {
            return job();
        }

        T result = default!;
        return InTurn(new Turn(work), needsSlot: true, () => result = job(), cancellationToken) ? result : throw new OperationCanceledException(cancellationToken);
    }

    public void For(int count, Action<int> body, CancellationToken cancellationToken) => For(count, () => body, cancellationToken);

    /// <summary>Calls a body for every index below <paramref name="count"/>. Each thread makes a body of its own.</summary>
    public void For(int count, Func<Action<int>> createBody, CancellationToken cancellationToken)
    {
        int next = -1;
        Share(Math.Min(count, ThreadsOfPass), (_, stop) =>
        {
            Action<int> body = createBody();
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
            {
                GiveWay(stop);
                body(index);
            }
        }, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
    }

    /// <summary>Lets up to so many threads, this one first, take work from a common queue, and waits for them.</summary>
    /// <param name="threads">How many are of use. Those that have no slot yet when this one finds the queue empty never start.</param>
    /// <param name="drain">One thread's work, given its number and a token that the first error cancels too.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <param name="feedsDevice">Whether a thread mostly waits for a GPU, and so needs no slot.</param>
    public void Share(int threads, Action<int, CancellationToken> drain, CancellationToken cancellationToken, Func<int, bool>? feedsDevice = null) =>
        Run(0, () => threads > 0 && RunTogether(threads, drain, feedsDevice, cancellationToken), cancellationToken);

    private bool RunTogether(int threads, Action<int, CancellationToken> drain, Func<int, bool>? feedsDevice, CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var drained = new CancellationTokenSource();

        // A thread without a slot feeds a GPU, which stands idle until this is done. So its helpers pass the CPU's own work.
        double work = current!.Turn.HasSlot ? current.Turn.Work : 0;
        ExceptionDispatchInfo? first = null;
        Thread[] helpers = [.. Enumerable.Range(1, threads - 1).Select(thread =>
            new Thread(() => InTurn(new Turn(work), feedsDevice?.Invoke(thread) != true, () => Guarded(thread), drained.Token)) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
        Guarded(0);
        drained.Cancel();
        Array.ForEach(helpers, helper => helper.Join());
        if (first?.SourceException is OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        first?.Throw();
        return true;

        void Guarded(int thread)
        {
            try
            {
                drain(thread, stop.Token);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref first, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }

    private bool InTurn(Turn turn, bool needsSlot, Action action, CancellationToken giveUp)
    {
        if (needsSlot && !slots.Take(turn, giveUp))
        {
            return false;
        }

        (Job? outer, current) = (current, new Job(this, turn));
        try
        {
            action();
            return true;
        }
        finally
        {
            current = outer;
            slots.Release(turn);
        }
    }

    private sealed record Job(Scheduler Scheduler, Turn Turn);
}
