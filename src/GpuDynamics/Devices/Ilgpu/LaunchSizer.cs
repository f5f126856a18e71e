namespace GpuDynamics.Devices.Ilgpu;

/// <summary>
/// Learns how many cells of one kernel make a launch of about 20 ms, which hides its overhead. Windows resets a GPU that drives
/// a display after a hundred times as long, and the cells of one kernel have been seen to differ 65-fold in their cost.
/// </summary>
/// <param name="quantum">The cells that give every multiprocessor one group. A smaller launch would be no shorter.</param>
internal sealed class LaunchSizer(int quantum)
{
    private const double TargetSeconds = 0.02;

    /// <summary>Growth is gradual because the cells seen so far may have been cheap ones.</summary>
    private const double MostGrowth = 4;

    /// <summary>Cells times steps. Two threads may record at once, and either value will do.</summary>
    private double work;

    public int Cells(int steps) => quantum * (int)Math.Clamp(work / Math.Max(steps, 1) / quantum, 1, int.MaxValue / quantum);

    public void Record(int cells, int steps, TimeSpan time)
    {
        double done = (double)cells * Math.Max(steps, 1), ratio = TargetSeconds / time.TotalSeconds;

        // A short launch may have left the device half idle, so it is no reason to shrink.
        work = ratio < 1 ? done * ratio : Math.Max(work, done * Math.Min(ratio, MostGrowth));
    }
}
