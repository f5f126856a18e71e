using GpuDynamics.Kernels;
using GpuDynamics.Threads;

namespace GpuDynamics.Devices;

/// <summary>Finds the GPUs that <c>auto</c> and <c>all</c> may use. They are started once, by the first job that can gain from them.</summary>
internal sealed class DeviceSelector : IDisposable
{
    private readonly IDevice cpu;
    private readonly NumberFormat format;
    private readonly Action<string> notify, warn;
    private readonly Background<List<IDevice>> gpus;
    private bool hasTold;
    private volatile bool disposed;

    /// <param name="cpu">The reference for their bits.</param>
    /// <param name="format">The precision of the jobs.</param>
    /// <param name="findGpus">Lists the GPUs.</param>
    /// <param name="notify">Hears what was chosen.</param>
    /// <param name="warn">Hears of a GPU that failed.</param>
    public DeviceSelector(IDevice cpu, NumberFormat format, Func<IReadOnlyList<DeviceEntry>> findGpus, Action<string> notify, Action<string> warn) =>
        (this.cpu, this.format, this.notify, this.warn, gpus) = (cpu, format, notify, warn, new(() => Start(findGpus())));

    /// <summary>Every GPU that gives the CPU's bits. A caller can stop waiting for them.</summary>
    public IReadOnlyList<IDevice> Gpus(CancellationToken cancellationToken)
    {
        List<IDevice> started = gpus.Get(cancellationToken);
        if (started.Count > 0 && !Interlocked.Exchange(ref hasTold, true))
        {
            notify($"Using {string.Join(", ", started.Append(cpu).Select(Title))}.");
        }

        return started;
    }

    /// <summary>Those GPUs, and the CPU.</summary>
    public IReadOnlyList<IDevice> All()
    {
        IDevice[] all = [.. Gpus(CancellationToken.None), cpu];
        if (!Interlocked.Exchange(ref hasTold, true))
        {
            notify($"There is no usable GPU: using {Title(cpu)} alone.");
        }

        return all;
    }

    public void Dispose()
    {
        disposed = true;
        gpus.WhenMade(started => started.ForEach(gpu => gpu.Dispose()));
    }

    private static string Title(IDevice device) => $"{device.Name} ({device.Description})";

    private List<IDevice> Start(IReadOnlyList<DeviceEntry> entries)
    {
        var started = new List<IDevice>();
        var trial = new Lazy<DeviceTrial>(() => new(format));
        foreach (DeviceEntry entry in entries.TakeWhile(_ => !disposed))
        {
            if (entry.WhyPassedOver(format, entries) is { } reason)
            {
                notify($"Passing over {entry.Name}: {reason}.");
            }
            else if (OpenIfSound(entry, trial.Value) is { } gpu)
            {
                gpu.ReportCompiling(notify);
                started.Add(gpu);
            }
        }

        return started;
    }

    /// <summary>A driver can fail in any way, and none of them should cost the job.</summary>
    private IDevice? OpenIfSound(DeviceEntry entry, DeviceTrial trial)
    {
        IDevice? gpu = null;
        try
        {
            return trial.Compare(gpu = entry.Open(), cpu) is { } difference ? throw new InvalidOperationException(difference) : gpu;
        }
        catch (Exception error)
        {
            gpu?.Dispose();
            warn($"Passing over {entry.Name}, which failed its check: {error.Message.TrimEnd('.')}.");
            return null;
        }
    }
}
