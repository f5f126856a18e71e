using GpuDynamics.Planes;
using GpuDynamics.Text;

namespace GpuDynamics.Storage.Zarr;

/// <summary>Computes the given tiles into a store.</summary>
internal delegate void TileComputation(PlaneStore store, IReadOnlyList<Tile> tiles, CancellationToken cancellationToken);

/// <summary>One process' part in a stored run: it claims the store, computes what its share lacks, and completes the store if it can.</summary>
internal sealed class StoreRun
{
    private readonly StoreFiles files;
    private readonly RunRecord asked;
    private readonly StoreClaim claim;
    private readonly Shard shard;
    private readonly Action<string> notify;

    public StoreRun(StoreFiles files, PlaneHeader header, StoreOptions options, Action<string> notify, Action<string> warn)
    {
        (this.files, asked, shard, this.notify) = (files, RunRecord.Begin(header), options.Shard ?? Shard.Whole, notify);
        claim = new StoreClaim(files, asked, options.Overwrite, warn);
    }

    /// <summary>The tiles that this process has written.</summary>
    public int Computed { get; private set; }

    /// <inheritdoc cref="StoreClaim.Check"/>
    public void Check() => claim.Check();

    /// <summary>Returns the store, which is finished unless other shards have tiles to go.</summary>
    /// <exception cref="InputException">The path holds something else, or cannot be written.</exception>
    /// <exception cref="IOException">The disk failed, or another run took the store over.</exception>
    public ZarrStore Execute(TileComputation compute, FinishingStep? finishing, CancellationToken cancellationToken)
    {
        while (true)
        {
            (ZarrStore store, Lease? lease) = claim.Take(cancellationToken);
            if (lease is null)
            {
                if (!store.Run.IsOfVersionOf(asked))
                {
                    notify(OtherVersion(store.Run));
                }

                return store;
            }

            if (TryWork(store, lease, compute, finishing, cancellationToken))
            {
                return store;
            }

            // Another shard has completed the store, or another run has taken it. The next claim finds out which.
            files.Pause();
        }
    }

    private string OtherVersion(RunRecord stored)
    {
        bool isEarlier = !stored.IsLaterThan(asked);
        return $"The store '{files.Name}' is shown as it stands. It was computed by {(isEarlier ? "an earlier" : "a later")} version, " +
            $"gpudyn {Printable.Line(stored.Version)}{(isEarlier ? ", whose labels may have been corrected since" : "")}. " +
            $"To compute it with {asked.Version}, choose another name or add --overwrite.";
    }

    /// <summary>False if the lease ended meanwhile.</summary>
    private bool TryWork(ZarrStore store, Lease lease, TileComputation compute, FinishingStep? finishing, CancellationToken cancellationToken)
    {
        IReadOnlyList<Tile> share = shard.TilesOf(store.Tiling), missing = [];
        using var watch = new LeaseWatch(lease, files.WatchPeriod, cancellationToken);
        try
        {
            missing = store.Resume(share, watch.Token);
            if (missing.Count > 0)
            {
                CheckWritable(store.Run);
                if (missing.Count < share.Count)
                {
                    notify($"Resuming '{files.Name}': {missing.Count} of {share.Count} tiles remain.");
                }

                compute(store, missing, watch.Token);
            }

            store.TryFinish(finishing, watch.Token);

            // If the lease has ended, tiles that were seen may be gone, though no write has failed.
            lease.Confirm();
            if (store.IsFinished)
            {
                claim.Close(lease, store.Run);
            }

            return true;
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            if (!cancellationToken.IsCancellationRequested && (error is LeaseEndedException || !lease.IsHeld))
            {
                return false;
            }

            notify($"Stopped with {share.Count(store.Has)} of {share.Count} tiles written to '{files.Name}'. The same command resumes it.");
            cancellationToken.ThrowIfCancellationRequested();
            throw;
        }
        finally
        {
            Computed += missing.Count(store.Has);
        }
    }

    /// <summary>Refuses folders that cannot take chunks, before a tile that may take hours is computed.</summary>
    private void CheckWritable(RunRecord run)
    {
        foreach (string folder in new ZarrLayout(run).Folders)
        {
            try
            {
                if (files.Stage(folder, [], flushToDisk: false) is { } probe)
                {
                    files.Delete(probe);
                }
            }
            catch (Exception error) when (OutputFile.IsFileError(error))
            {
                throw FileErrors.Refusal(OutputFile.Explain(Path.Join(files.Name, folder), error), error);
            }
        }
    }
}
