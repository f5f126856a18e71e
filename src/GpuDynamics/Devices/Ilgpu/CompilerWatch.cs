namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Speaks up once when a driver has compiled for a second. A job's kernels come one by one, so their times add up.</summary>
/// <param name="speak">Called on a timer's thread.</param>
/// <param name="clock">The time.</param>
internal sealed class CompilerWatch(Action speak, TimeProvider clock)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>A kernel that comes so long after the last one is taken for another job's.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private TimeSpan spent;
    private long ended;
    private bool hasSpoken;

    /// <summary>One thread calls at a time.</summary>
    public T While<T>(Func<T> compile)
    {
        long began = clock.GetTimestamp();
        if (clock.GetElapsedTime(ended, began) > Pause)
        {
            (spent, hasSpoken) = (TimeSpan.Zero, false);
        }

        using ITimer timer = clock.CreateTimer(_ => SpeakOnce(), null, spent < Patience ? Patience - spent : TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        try
        {
            return compile();
        }
        finally
        {
            ended = clock.GetTimestamp();
            spent += clock.GetElapsedTime(began, ended);
        }
    }

    private void SpeakOnce()
    {
        if (!Interlocked.Exchange(ref hasSpoken, true))
        {
            speak();
        }
    }
}
