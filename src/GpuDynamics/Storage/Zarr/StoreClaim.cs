using GpuDynamics.Text;

namespace GpuDynamics.Storage.Zarr;

/// <summary>Gets a store ready for one process of a run, whatever other processes are doing there.</summary>
/// <param name="files">The store's folder.</param>
/// <param name="asked">The run.</param>
/// <param name="overwrite">Whether it replaces what it finds at its first look. A run that comes later is never replaced in turn.</param>
/// <param name="warn">Tells the user of what was moved or left behind.</param>
internal sealed class StoreClaim(StoreFiles files, RunRecord asked, bool overwrite, Action<string> warn)
{
    /// <summary>Each try that fails means that another process has got on, and a claim has only a few steps.</summary>
    private const int Tries = 500;

    /// <summary>The pauses for which a rival's lease is waited out. By then it has given up, or its record names its settings.</summary>
    private const int Patience = 10;

    private ulong[]? replaceable;
    private bool hasHeld;

    /// <summary>Refuses what would be refused at a glance, and changes nothing.</summary>
    public void Check() => Refusing(() =>
    {
        for (int tries = 0; ; tries++)
        {
            var look = new StoreInspection(files, asked);
            try
            {
                look.Check(_ => overwrite);
                if (look.Stored is null)
                {
                    OutputFile.CheckFolder(files.Exists("") ? files.PathOf("") : Path.GetFullPath(files.PathOf("..")));
                }

                return look;
            }
            catch (InputException) when (MayPass(look, tries))
            {
                files.Pause();
            }
        }
    });

    /// <summary>The store with a lease to compute in it, or without one if it holds the whole result.</summary>
    /// <exception cref="InputException">It holds something else, or cannot be written.</exception>
    /// <exception cref="IOException">It was taken from this run since an earlier call.</exception>
    public (ZarrStore Store, Lease? Lease) Take(CancellationToken cancellationToken)
    {
        (ZarrStore, Lease?)? taken = null;
        for (int tries = 0; taken is null; tries++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                taken = tries < Tries ? Refusing(() => Step(tries, cancellationToken))
                    : throw new IOException($"Cannot write the store '{files.Name}': its folder {Lease.Folder} cannot be made or removed.");
            }
            catch (LeaseEndedException)
            {
                files.Pause();
            }
            catch (InputException error) when (hasHeld)
            {
                throw Displaced("was changed by another program", error, [error.Message]);
            }
        }

        return taken.Value;
    }

    /// <summary>Ends the lease of a complete store, and sweeps away what killed processes left.</summary>
    public void Close(Lease lease, RunRecord run)
    {
        lease.End();
        foreach (string folder in new ZarrLayout(run).Folders.Prepend("").Where(folder => folder == "" || !files.IsLink(folder)))
        {
            Array.ForEach(Array.FindAll(files.List(folder), OutputFile.IsPartial), name => files.DeleteAll(Path.Join(folder, name)));
        }
    }

    private static IEnumerable<ulong> RunsIn(StoreInspection look) => new[] { look.Stored?.Id, look.Holder?.Run }.OfType<ulong>();

    /// <summary>Null if the store must be looked at again.</summary>
    private (ZarrStore, Lease?)? Step(int tries, CancellationToken cancellationToken)
    {
        var look = new StoreInspection(files, asked);
        replaceable ??= overwrite ? [.. RunsIn(look)] : [];
        StoreNeed need;
        try
        {
            need = hasHeld && look.Stored?.IsOfVersionOf(asked) != true ? throw new InputException("It no longer has this run's record.")
                : look.Judge(MayReplace, cancellationToken);
        }
        catch (InputException) when (MayPass(look, tries))
        {
            files.Pause();
            return null;
        }
        catch (InputException error) when ((overwrite || hasHeld) && RunsIn(look).Any(run => run != asked.Id && !MayReplace(run)))
        {
            throw hasHeld ? Displaced($"was taken over by a run {(look.Stored?.IsOfVersionOf(asked) == false ? "of another version" : "with other settings")}", error,
                    look.Stored?.DifferencesFrom(asked) ?? [])
                : new InputException(
                    $"A run with other settings took the store '{files.Name}' while this one was starting. " +
                    "Choose another name, or repeat the command to replace it.", error);
        }
        catch (InputException error) when (hasHeld && look.Stored is null)
        {
            throw Displaced("was deleted or moved", error, []);
        }

        if (need == StoreNeed.Show)
        {
            Restore(look);
            return (look.Result!, null);
        }

        if (Lease.TryTake(files, look.Holder, asked.Id, isForClearing: need != StoreNeed.Compute) is not { } lease)
        {
            files.Pause();
            return null;
        }

        // Only now can the store not change under us, so what was seen before is looked at again.
        RunRecord? stored = RunAttributes.Read(files);
        if (need == StoreNeed.Compute && (stored is null ? look.Stored is null : stored.Id == (look.Stored ?? asked).Id))
        {
            return (Begin(stored ?? asked, lease), lease);
        }

        if (need != StoreNeed.Compute && stored?.Id == look.Stored!.Id)
        {
            Replace(lease, cancellationToken);
        }

        lease.End();
        return null;
    }

    private ZarrStore Begin(RunRecord run, Lease lease)
    {
        replaceable = [];
        new StoreMetadata(files, run).Write(lease);
        hasHeld = true;
        return new ZarrStore(files, run, lease);
    }

    private void Replace(Lease lease, CancellationToken cancellationToken)
    {
        var look = new StoreInspection(files, asked);
        StoreNeed need;
        try
        {
            need = look.Judge(MayReplace, cancellationToken);
        }
        catch (InputException)
        {
            // The next look says why, once this lease is out of the way.
            return;
        }

        if (need is not (StoreNeed.Replace or StoreNeed.SetAside))
        {
            return;
        }

        RunRecord earlier = look.Stored!;
        string[] additions = [.. new StoreMetadata(files, earlier).Additions.Select(Printable.Quoted)];
        var replacement = new Replacement(files, earlier, lease);
        if (need == StoreNeed.SetAside)
        {
            replacement.SetAside(cancellationToken);
            warn($"The store '{files.Name}' was left unfinished or damaged by gpudyn {Printable.Line(earlier.Version)}, whose tiles cannot be " +
                $"mixed with those of {asked.Version}. All are computed anew. The earlier ones are kept as the store " +
                $"'{Path.Join(files.Name, Replacement.AsideOf(earlier))}', which you may delete.");
        }

        replacement.MakeRoomFor(asked, cancellationToken);
        if (additions.Length > 0)
        {
            warn($"What was added to the store '{files.Name}' stays, but belongs to the result that is replaced: {string.Join(", ", additions)}.");
        }
    }

    /// <summary>Puts back the metadata that a whole store of this version has lost. Other stores are shown as they stand.</summary>
    private void Restore(StoreInspection look)
    {
        RunRecord run = look.Stored!;
        if (!run.IsOfVersionOf(asked) || (look.Result!.IsCopy && !files.Exists(ZarrLayout.Record)) || look.FindLink() is not null
            || (!files.Exists(Lease.Folder) && !new StoreMetadata(files, run).Outdated().Any()))
        {
            return;
        }

        Lease? lease;
        try
        {
            lease = Lease.TryTake(files, look.Holder, asked.Id, isForClearing: false);
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            // The result is whole, so a store that cannot be written loses nothing.
            return;
        }

        if (lease is not null)
        {
            if (RunAttributes.Read(files) is { IsComplete: true } present && present.Id == run.Id)
            {
                new StoreMetadata(files, present).Write(lease);
            }

            Close(lease, run);
        }
    }

    private bool MayReplace(ulong run) => replaceable!.Contains(run);

    /// <summary>Whether a refusal may be due to another process that was at work during the look.</summary>
    private bool MayPass(StoreInspection look, int tries) =>
        tries < Patience && (look.IsContested || new StoreInspection(files, asked) is var now
            && (now.Stored?.Id, now.Stored?.IsComplete, now.Holder?.IsForClearing) != (look.Stored?.Id, look.Stored?.IsComplete, look.Holder?.IsForClearing));

    private IOException Displaced(string cause, InputException refusal, IEnumerable<string> details) => new(
        string.Join("\n  ", [$"The store '{files.Name}' {cause} while this run was writing to it, so this run has stopped.", .. details]), refusal);

    private T Refusing<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (OutputFile.IsFileError(error) && error is not LeaseEndedException && !hasHeld)
        {
            throw FileErrors.Refusal(OutputFile.Explain(files.Name, error.GetBaseException()), error);
        }
    }
}
