using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

/// <summary>Decides which devices <c>auto</c> and <c>all</c> mean. GPUs are started once, by the first job that can gain from them.</summary>
/// <param name="cpu">The reference, and the choice when nothing is better.</param>
/// <param name="format">The precision of the jobs.</param>
/// <param name="findGpus">Lists the GPUs.</param>
/// <param name="notify">Hears what was chosen.</param>
/// <param name="warn">Hears of a GPU that failed.</param>
internal sealed class DeviceSelector(
    IDevice cpu, NumberFormat format, Func<IReadOnlyList<DeviceEntry>> findGpus, Action<string> notify, Action<string> warn) : IDisposable
{
    /// <summary>
    /// Starting a GPU, checking it and compiling for it take seconds, and that is about what one CPU thread needs for this
    /// many cells of a mode map.
    /// </summary>
    public const long CellsWorthAGpuPerThread = 1 << 20;

    private readonly Lock gate = new();
    private List<IDevice>? gpus;
    private IDevice? fastest;
    private DeviceTrial? trial;

    /// <summary>Steps a second on a device; by default measured on the trial orbits.</summary>
    public Func<IDevice, double>? Speed { get; init; }

    private DeviceTrial Trial => trial ??= new DeviceTrial(format);

    /// <summary>The fastest device that gives the CPU's bits, for a job large enough to look for one.</summary>
    public IDevice Fastest(long cells)
    {
        lock (gate)
        {
            return cells < CellsWorthAGpuPerThread * cpu.Workers ? cpu : fastest ??= Race();
        }
    }

    /// <summary>Every GPU that gives the CPU's bits, and the CPU.</summary>
    public IReadOnlyList<IDevice> All()
    {
        lock (gate)
        {
            bool isFirst = gpus is null;
            IDevice[] all = [.. gpus ??= StartGpus(), cpu];
            if (isFirst)
            {
                notify(all.Length == 1 ? $"There is no usable GPU: using {Title(cpu)} alone." : $"Using {string.Join(", ", all.Select(Title))}.");
            }

            return all;
        }
    }

    public void Dispose() => gpus?.ForEach(gpu => gpu.Dispose());

    private static string Title(IDevice device) => $"{device.Name} ({device.Description})";

    private IDevice Race()
    {
        gpus ??= StartGpus();
        if (gpus.Count == 0)
        {
            return cpu;
        }

        Func<IDevice, double> speedOf = Speed ?? Trial.Speed;
        (IDevice best, double bestSpeed) = (cpu, speedOf(cpu));
        foreach (IDevice gpu in gpus)
        {
            double speed = 0;
            if (Attempt(gpu.Name, () => speed = speedOf(gpu)) && speed > bestSpeed)
            {
                (best, bestSpeed) = (gpu, speed);
            }
        }

        notify($"Using {Title(best)}, the fastest of {string.Join(", ", gpus.Append(cpu).Select(device => device.Name))}.");
        return best;
    }

    private List<IDevice> StartGpus()
    {
        var started = new List<IDevice>();
        IReadOnlyList<DeviceEntry> entries = findGpus();
        foreach (DeviceEntry entry in entries)
        {
            IDevice? gpu = null;
            if (entry.WhyPassedOver(format, entries) is { } reason)
            {
                notify($"Passing over {entry.Name}: {reason}.");
            }
            else if (Attempt(entry.Name, () => Verify(gpu = entry.Open())))
            {
                started.Add(gpu!);
            }
            else
            {
                gpu?.Dispose();
            }
        }

        return started;
    }

    private void Verify(IDevice gpu)
    {
        if (Trial.Compare(gpu, cpu) is { } difference)
        {
            throw new InvalidOperationException(difference);
        }
    }

    /// <summary>A driver can fail in any way, and none of them should cost the job.</summary>
    private bool Attempt(string name, Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            warn($"Passing over {name}, which failed its check: {error.Message.TrimEnd('.')}.");
            return false;
        }
    }
}
