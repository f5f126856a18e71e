namespace GpuDynamics.Threads;

/// <summary>
/// A value that is made once, by work that cannot be interrupted, such as a driver's compiler. The work has a thread of its own,
/// so a caller can stop waiting. It then goes on, and its result or its failure serves the next caller.
/// </summary>
internal sealed class Background<T>(Func<T> make)
{
    private readonly Lazy<Task<T>> task = new(() => Task.Factory.StartNew(make, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));

    /// <summary>Begins to make several values, one after another, ahead of their use.</summary>
    public static void Begin(params Background<T>[] values)
    {
        if (Array.FindIndex(values, value => !value.task.IsValueCreated) is >= 0 and int next)
        {
            values[next].task.Value.ContinueWith(_ => Begin(values), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }
    }

    public T Get(CancellationToken cancellationToken)
    {
        if (!task.Value.IsCompleted)
        {
            Task.WaitAny([task.Value], cancellationToken);
        }

        return task.Value.GetAwaiter().GetResult();
    }

    /// <summary>Hands the value to <paramref name="release"/> once it is made, unless it never is.</summary>
    public void WhenMade(Action<T> release)
    {
        if (task.IsValueCreated)
        {
            task.Value.ContinueWith(
                made => release(made.Result), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion | TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }
    }
}
