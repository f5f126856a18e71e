using System.Globalization;

namespace GpuDynamics.Storage.Zarr;

/// <summary>A process tried to change a store after its <see cref="Lease"/> had ended. Nothing was changed.</summary>
internal sealed class LeaseEndedException() : IOException("The right to write the store has ended.");

/// <summary>
/// The right of one run's processes to change a store. It needs no lock, no clock and no living holder.
/// </summary>
/// <remarks>
/// <list type="number">
/// <item>A lease is the one folder in <c>.gpudyn-lease</c>. Its name is never used twice.</item>
/// <item>It is taken by renaming a prepared folder to <c>.gpudyn-lease</c>, which fails while that holds anything.</item>
/// <item>A file is written inside the lease and renamed out of it, and is deleted by renaming it into the lease.</item>
/// <item>Anyone may end a lease, by deleting its folder.</item>
/// </list>
/// So a lease begins only when the folder of the last one is gone, and from then on the file system itself refuses every
/// change by the last one's holders, however long they were stalled.
/// </remarks>
internal sealed class Lease
{
    public const string Folder = ".gpudyn-lease";

    private const string Clearing = "clear", Computing = "compute";
    private const int Tries = 20;

    private readonly StoreFiles files;
    private readonly string key;
    private readonly bool isAlone;

    private Lease(StoreFiles files, string name, ulong run, bool isForClearing, bool isAlone) =>
        (this.files, key, Run, IsForClearing, this.isAlone) = (files, $"{Folder}/{name}", run, isForClearing, isAlone);

    /// <summary>The <see cref="RunRecord.Id"/> of its holders.</summary>
    public ulong Run { get; }

    /// <summary>Clearing away an earlier result has a lease of its own, so that a slow shard cannot delete a quick one's new tiles.</summary>
    public bool IsForClearing { get; }

    public bool IsHeld => files.Exists(key);

    /// <summary>The present lease of a store, if it has one.</summary>
    public static Lease? Find(StoreFiles files)
    {
        // Two can only come from copying one store over another.
        string[] names = files.IsFolder(Folder) && !files.IsLink(Folder) ? Array.FindAll(files.List(Folder), name => IsLease(files, name)) : [];
        return names is [string first, ..] && first.Split('-') is [string run, string purpose, _]
            ? new Lease(files, first, ulong.Parse(run, NumberStyles.HexNumber, CultureInfo.InvariantCulture), purpose == Clearing, names.Length == 1)
            : null;
    }

    /// <summary>Joins the lease that was found if it is the one wanted, and else replaces it. Null if another process was quicker.</summary>
    public static Lease? TryTake(StoreFiles files, Lease? found, ulong run, bool isForClearing)
    {
        if (found is { isAlone: true } && (found.Run, found.IsForClearing) == (run, isForClearing))
        {
            return found;
        }

        found?.End();
        Tidy(files);
        string name = $"{run:x16}-{(isForClearing ? Clearing : Computing)}-{Guid.NewGuid():N}", prepared = OutputFile.PartialName();
        files.MakeFolder($"{prepared}/{name}");
        if (files.MoveFolder(prepared, Folder))
        {
            return new Lease(files, name, run, isForClearing, isAlone: true);
        }

        files.DeleteAll(prepared);
        return null;
    }

    /// <summary>Ends the lease for all who hold it.</summary>
    public void End()
    {
        // The new name keeps busy holders from filling the folder as fast as it is emptied.
        if (!files.MoveFolder(key, $"{key}-ended"))
        {
            files.DeleteAll(key);
        }

        Tidy(files);
    }

    /// <summary>Puts a file in place, whole.</summary>
    /// <exception cref="LeaseEndedException">The lease has ended.</exception>
    public void Write(string target, byte[] content, bool flushToDisk) => Change(target, () =>
    {
        string? staged = null;
        for (int tries = 0; tries < Tries; tries++)
        {
            staged = staged is not null && files.Exists(staged) ? staged : files.Stage(key, content, flushToDisk);
            if (staged is not null && files.Move(staged, target))
            {
                return;
            }

            Confirm();
            files.MakeFolder(Path.GetDirectoryName(target)!);
        }

        throw new IOException("its folder takes no new files");
    });

    /// <exception cref="LeaseEndedException">The lease has ended.</exception>
    public void Delete(string target) => Change(target, () =>
    {
        string doomed = $"{key}/{OutputFile.PartialName()}";
        if (files.Move(target, doomed))
        {
            files.Delete(doomed);
        }
        else
        {
            Confirm();
        }
    });

    /// <exception cref="LeaseEndedException">The lease has ended.</exception>
    public void Confirm()
    {
        if (!IsHeld)
        {
            throw new LeaseEndedException();
        }
    }

    private static bool IsLease(StoreFiles files, string name) =>
        name.Split('-') is [{ Length: 16 } run, Clearing or Computing, _] && run.All(char.IsAsciiHexDigit)
        && files.IsFolder($"{Folder}/{name}") && !files.IsLink($"{Folder}/{name}");

    /// <summary>Removes what is left of ended leases. A live one stays.</summary>
    private static void Tidy(StoreFiles files)
    {
        for (int tries = 0; tries < Tries && !files.DeleteEmptyFolder(Folder); tries++)
        {
            string[] remains = Array.FindAll(files.List(Folder), name => !IsLease(files, name));
            if (remains.Length == 0)
            {
                return;
            }

            Array.ForEach(remains, name => files.DeleteAll($"{Folder}/{name}"));
        }
    }

    private void Change(string target, Action change)
    {
        try
        {
            // Links were refused at the start, but a run is long.
            for (string? folder = Path.GetDirectoryName(target); !string.IsNullOrEmpty(folder); folder = Path.GetDirectoryName(folder))
            {
                if (files.IsLink(folder))
                {
                    throw new IOException("its folder is a link");
                }
            }

            change();
        }
        catch (Exception error) when (OutputFile.IsFileError(error) && error is not LeaseEndedException)
        {
            Confirm();
            throw new IOException(OutputFile.Explain(Path.Join(files.Name, target), error), error);
        }
    }
}
