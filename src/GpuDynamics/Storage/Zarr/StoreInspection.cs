using GpuDynamics.Text;

namespace GpuDynamics.Storage.Zarr;

/// <summary>What a run must do about what it finds in its store.</summary>
internal enum StoreNeed
{
    /// <summary>The store is new, or holds some of this run's tiles.</summary>
    Compute,

    /// <summary>It holds the whole result.</summary>
    Show,

    /// <summary>It holds something that the user has asked to replace.</summary>
    Replace,

    /// <summary>It holds some tiles that an earlier version computed with these settings.</summary>
    SetAside,
}

/// <summary>One look at a store by a run that means to write it. It changes nothing.</summary>
internal sealed class StoreInspection
{
    private const string Advice = "choose another name, or add --overwrite to replace it.";

    private readonly StoreFiles files;
    private readonly RunRecord asked;
    private readonly bool isEmpty;

    /// <exception cref="InputException">The path is no folder, or its record cannot be used.</exception>
    public StoreInspection(StoreFiles files, RunRecord asked)
    {
        (this.files, this.asked) = (files, asked);
        if (files.IsFile(""))
        {
            throw new InputException($"Cannot write the store '{files.Name}': it {(files.IsBrokenLink("") ? Diagnosis.BrokenLink : "is a file, and a store is a folder.")}");
        }

        if (!files.IsFolder(".."))
        {
            throw new DirectoryNotFoundException();
        }

        // In this order, since a run takes its lease, then writes its record, and then all else.
        Holder = Lease.Find(files);
        isEmpty = Array.TrueForAll(files.List(""), name => OutputFile.IsPartial(name) || name == Lease.Folder);
        Stored = RunAttributes.Read(files);
    }

    public Lease? Holder { get; }

    public RunRecord? Stored { get; }

    /// <summary>Whether a third run has the lease: neither the one that looks nor the one in the record.</summary>
    public bool IsContested => Holder is not null && Holder.Run != asked.Id && Holder.Run != Stored?.Id;

    /// <summary>The stored result, once <see cref="Judge"/> has found it whole.</summary>
    public ZarrStore? Result { get; private set; }

    /// <summary>Refuses what can be refused without reading a chunk, and says whether the stored run is to be replaced.</summary>
    /// <param name="mayReplace">Whether the run with a given <see cref="RunRecord.Id"/> may be replaced.</param>
    public bool Check(Predicate<ulong> mayReplace)
    {
        if (Stored is null && !isEmpty)
        {
            string cause = Diagnosis.OfMissingRecord(files) is { } known ? $"{known} It" : "is not a gpudyn store, so it";
            throw new InputException($"The folder '{files.Name}' {cause} is left alone, even with --overwrite. Choose another name.");
        }

        List<string> differences = Stored?.DifferencesFrom(asked) ?? [];
        if (differences.Count > 0 && !mayReplace(Stored!.Id))
        {
            throw new InputException(
                $"The store '{files.Name}' was made with other settings:\n  {string.Join("\n  ", differences)}\n" +
                $"Repeat its settings to resume it, {Advice}");
        }

        if (IsContested && !mayReplace(Holder!.Run))
        {
            throw new InputException($"A run with other settings has begun to write the store '{files.Name}'. Wait for it, {Advice}");
        }

        bool isReplaced = Stored is not null && mayReplace(Stored.Id) && (differences.Count > 0 || !Stored.IsOfVersionOf(asked));
        if (isReplaced || Stored is not { IsComplete: true })
        {
            CheckFolders();
        }

        return isReplaced;
    }

    /// <inheritdoc cref="Check"/>
    /// <summary>Decides what must be done. A store that says it is complete is read in full.</summary>
    public StoreNeed Judge(Predicate<ulong> mayReplace, CancellationToken cancellationToken)
    {
        if (Check(mayReplace))
        {
            return StoreNeed.Replace;
        }

        if (Stored is null)
        {
            return StoreNeed.Compute;
        }

        bool isOfThisVersion = Stored.IsOfVersionOf(asked);
        try
        {
            if (IsWhole(new ZarrStore(files, Stored), isOfThisVersion, cancellationToken))
            {
                return StoreNeed.Show;
            }
        }
        catch (RewrittenStoreException error)
        {
            CheckFolders();
            return mayReplace(Stored.Id) ? StoreNeed.Replace : throw new InputException($"{error.Message} It is left alone: {Advice}", error);
        }

        CheckFolders();
        return isOfThisVersion ? StoreNeed.Compute
            : !Stored.IsLaterThan(asked) ? StoreNeed.SetAside
            : throw new InputException(
                $"The store '{files.Name}' was left unfinished or damaged by a later version, gpudyn {Printable.Line(Stored.Version)}. Resume it with that, {Advice}");
    }

    /// <summary>The first folder that a run would write to and that is a link, if there is one.</summary>
    public string? FindLink() => new ZarrLayout(asked).Folders.Append(Lease.Folder)
        .Concat(Stored is null ? [] : new ZarrLayout(Stored).Folders.Append(Replacement.AsideOf(Stored))).FirstOrDefault(files.IsLink);

    private bool IsWhole(ZarrStore store, bool needsNotes, CancellationToken cancellationToken)
    {
        if (!store.IsFinished)
        {
            store.Sample();
            return false;
        }

        store.RefuseOtherArrays();
        store.CheckTiles(store.Tiling.Tiles, cancellationToken);
        Result = store.IsWhole && (store.IsCopy || !needsNotes || store.HasEveryNote(cancellationToken)) ? store : null;
        return Result is not null;
    }

    /// <summary>Refuses to write through a link, and over something of the user's that bears the name of one of the run's arrays.</summary>
    private void CheckFolders()
    {
        if (FindLink() is { } link)
        {
            throw new InputException(
                $"Cannot write the store '{files.Name}': {Printable.Quoted(link)} in it is a link, and nothing is written or deleted " +
                "through one. Put a real folder in its place, or make the whole store a link.");
        }

        string[] ours = [.. new ZarrLayout(asked).Folders], earlier = Stored is null ? ours : [.. new ZarrLayout(Stored).Folders];
        string? taken = Array.Find(files.List(""), name => ours.Contains(name, StringComparer.OrdinalIgnoreCase)
            && (files.IsFile(name) || (!earlier.Contains(name) && Array.Exists(files.List(name), IsOfAnArray))));
        if (taken is not null)
        {
            throw new InputException(
                $"Cannot write the store '{files.Name}': this run needs the name {Printable.Quoted(taken)} for an array, and something " +
                "that is not gpudyn's has it. Rename that, or choose another name for the store.");
        }

        static bool IsOfAnArray(string name) => StoreFiles.IsChunk(name) || name is ZarrLayout.ArrayMetadata or ZarrLayout.Group;
    }
}
