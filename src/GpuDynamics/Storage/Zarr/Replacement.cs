namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// Clears a run's result out of a store, to make room for another. What is not that run's stays. Any number of processes
/// may do it at once under one lease, and one that is killed leaves an unfinished store of the earlier run.
/// </summary>
internal sealed class Replacement(StoreFiles files, RunRecord earlier, Lease lease)
{
    private readonly ZarrLayout layout = new(earlier);

    /// <summary>The folder within the store to which <see cref="SetAside"/> copies a run.</summary>
    public static string AsideOf(RunRecord run) => $"{ZarrLayout.Earlier}{run.Id:x16}";

    /// <summary>Copies the earlier run's tiles into a store of their own.</summary>
    public void SetAside(CancellationToken cancellationToken)
    {
        IEnumerable<string> keys = layout.Folders.SelectMany(folder => OwnFiles(folder).Select(name => $"{folder}/{name}"));
        foreach (string key in keys.Concat([ZarrLayout.Group, ZarrLayout.Consolidated, ZarrLayout.Attributes]))
        {
            cancellationToken.ThrowIfCancellationRequested();
            string copy = $"{AsideOf(earlier)}/{key}";
            if (files.Read(key) is { Length: > 0 } content && !files.Exists(copy))
            {
                lease.Write(copy, content, flushToDisk: false);
            }
        }

        // Not copied, since a quicker process may have put the next run's record in its place.
        if (earlier.Format > 1)
        {
            lease.Write($"{AsideOf(earlier)}/{ZarrLayout.Record}", MetadataJson.Format(RunAttributes.ToJson(earlier)), flushToDisk: true);
        }
    }

    public void MakeRoomFor(RunRecord next, CancellationToken cancellationToken)
    {
        new StoreMetadata(files, earlier).Withdraw(lease);
        foreach (string folder in layout.Folders)
        {
            foreach (string name in OwnFiles(folder))
            {
                cancellationToken.ThrowIfCancellationRequested();
                lease.Delete($"{folder}/{name}");
            }

            files.DeleteEmptyFolder(folder);
        }

        lease.Write(ZarrLayout.Record, MetadataJson.Format(RunAttributes.ToJson(next)), flushToDisk: true);
    }

    /// <summary>The metadata come last, since they show how the chunks are to be read.</summary>
    private IEnumerable<string> OwnFiles(string folder) => !files.IsFolder(folder) ? [] : files.List(folder).Reverse()
        .Where(name => StoreFiles.IsChunk(name) || OutputFile.IsPartial(name) || name is ZarrLayout.ArrayMetadata or ZarrLayout.Attributes)
        .Where(name => !files.IsFolder($"{folder}/{name}") || files.IsLink($"{folder}/{name}"));
}
