using System.Collections.Concurrent;

namespace GpuDynamics.Devices;

/// <summary>The devices that have failed in a job. They get no further work.</summary>
internal sealed class FailedDevices
{
    private readonly ConcurrentDictionary<IDevice, bool> failed = new();

    /// <summary>Whether an error may be a device's fault. A driver can fail in any way.</summary>
    public static bool Explain(Exception error) => error is not (OperationCanceledException or InputException);

    public bool Contains(IDevice device) => failed.ContainsKey(device);

    /// <summary>Warns once. Ctrl+C also ends a driver's compiler, so a failure in a job that is being stopped does not count.</summary>
    public void Add(IDevice device, Exception error, Action<string> warn, CancellationToken stop)
    {
        if (!stop.IsCancellationRequested && failed.TryAdd(device, true))
        {
            warn($"Device {device.Name} failed: {error.Message.TrimEnd('.')}. Its work will be redone on another device.");
        }
    }
}
