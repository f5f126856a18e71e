namespace GpuDynamics.Storage.Zarr;

/// <summary>Cancels the work of a process whose lease has ended. Its writes fail anyway, but the next may be hours away.</summary>
internal sealed class LeaseWatch : IDisposable
{
    private readonly CancellationTokenSource stop;
    private readonly Thread watcher;

    public LeaseWatch(Lease lease, TimeSpan period, CancellationToken cancellationToken)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        watcher = new Thread(() =>
        {
            while (!stop.Token.WaitHandle.WaitOne(period))
            {
                if (HasEnded(lease))
                {
                    stop.Cancel();
                }
            }
        })
        { IsBackground = true };
        watcher.Start();
    }

    public CancellationToken Token => stop.Token;

    public void Dispose()
    {
        stop.Cancel();
        watcher.Join();
        stop.Dispose();
    }

    private static bool HasEnded(Lease lease)
    {
        try
        {
            return !lease.IsHeld;
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            // If the trouble lasts, the next write reports it.
            return false;
        }
    }
}
