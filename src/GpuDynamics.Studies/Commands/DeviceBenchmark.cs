using System.Diagnostics;
using GpuDynamics.Devices;

namespace GpuDynamics.Studies;

/// <summary>How fast a device computes the reference plane, on the largest grid that its time allows.</summary>
/// <param name="FirstSeconds">The time to start it and compute a tiny map, which is nearly all compiling.</param>
/// <param name="Side">The cells along each axis.</param>
/// <param name="Seconds">The time for that grid, in memory and without a figure.</param>
internal sealed record DeviceBenchmark(double FirstSeconds, int Side, double Seconds)
{
    /// <summary>The time for all devices together.</summary>
    public static readonly TimeSpan Budget = TimeSpan.FromSeconds(55);

    private const int FirstSide = 16, LargestSide = 4096;

    /// <summary>A run of this length is timed well enough.</summary>
    private const double LongEnough = 1;

    public double CellsPerSecond => (double)Side * Side / Seconds;

    /// <summary>Doubles the side until a run is long enough, and repeats the last, which may have compiled. Null if the time allowed none.</summary>
    /// <exception cref="InvalidOperationException">The device failed.</exception>
    public static DeviceBenchmark? Of(DeviceEntry entry, Precision precision, TimeSpan allowed, CancellationToken cancellationToken)
    {
        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeUp.CancelAfter(allowed);
        DeviceBenchmark? best = null;
        string? warning = null;
        var clock = Stopwatch.StartNew();
        IDevice device = entry.Open();
        using var engine = new Engine(new EngineOptions { Precision = precision, OnWarning = text => warning ??= text }, device);
        try
        {
            Time(FirstSide);
            double first = clock.Elapsed.TotalSeconds;
            for (int side = 2 * FirstSide; side <= LargestSide && best is not { Seconds: >= LongEnough }; side *= 2)
            {
                best = new DeviceBenchmark(first, side, Time(side));
                best = best.Seconds < LongEnough && side < LargestSide ? best : best with { Seconds = Math.Min(best.Seconds, Time(side)) };
            }
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            // The last finished run stands.
        }

        return best;

        double Time(int side)
        {
            (long start, warning) = (Stopwatch.GetTimestamp(), null);
            var plane = new Plane(new Axis("w", 0, 4, side), new Axis("r1", 0, 30, side));
            engine.Modes(Model.FromCatalog("fox-rodent-harvest"), plane, cancellationToken: timeUp.Token);
            return engine.Bench.Failed.Contains(device) ? throw new InvalidOperationException(warning) : Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }
}
