using GpuDynamics.Devices;

namespace GpuDynamics.Planes;

/// <summary>Devices that are asked to join a run only when it turns out to be long.</summary>
/// <param name="Start">Starts them, unless the run ends first.</param>
internal sealed record Guests(Func<CancellationToken, IReadOnlyList<IDevice>> Start)
{
    /// <summary>The time that a run must still need. Starting a GPU, checking it and compiling for it take a few seconds.</summary>
    public TimeSpan Worthwhile { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How often that is estimated. The first tiles include the CPU's own compiling, so they get this long too.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(1);

    public static Guests AtOnce(IReadOnlyList<IDevice> devices) => new(_ => devices) { Worthwhile = TimeSpan.Zero, Interval = TimeSpan.Zero };

    /// <summary>Waits until the pace so far shows that the queue will last long enough, and starts the devices.</summary>
    public IReadOnlyList<IDevice> WhenWorthwhile(TileQueue queue, CancellationToken cancellationToken)
    {
        for (TimeSpan spent = Interval; !cancellationToken.WaitHandle.WaitOne(Interval); spent += Interval)
        {
            if (spent.TotalSeconds * queue.WaitingOverTaken >= Worthwhile.TotalSeconds)
            {
                return Start(cancellationToken);
            }
        }

        return [];
    }
}
