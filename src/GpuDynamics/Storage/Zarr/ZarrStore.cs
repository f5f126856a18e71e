using System.Buffers.Binary;
using GpuDynamics.Planes;
using GpuDynamics.Threads;

namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// A result on disk, one chunk for each tile and column. No list of finished tiles is kept, since a crash could make it
/// lie: a tile counts as computed when a survey has found all its chunks sound.
/// </summary>
internal sealed class ZarrStore : PlaneStore
{
    private readonly StoreFiles files;
    private readonly Lease? lease;
    private readonly ZarrLayout layout;
    private readonly ChunkCodec codec;
    private readonly CellChecksums checksums;
    private readonly RecentTiles recent = new();
    private readonly bool[] sound;

    /// <summary>The columns that a worker gives in their final form, in the order of writing: the mode appears last.</summary>
    private readonly int[] direct;

    private bool hasUnmarkedChunks;

    /// <summary>Whether notes were found on disk. Their checksums show damage, but only their analysis knows what they may hold.</summary>
    private bool hasOthersNotes;

    /// <param name="files">The store's folder.</param>
    /// <param name="run">Its record.</param>
    /// <param name="lease">The right to write it; null to read it. All that is known of the tiles is learnt under this lease.</param>
    public ZarrStore(StoreFiles files, RunRecord run, Lease? lease = null)
        : base(run.Header, run.Tiling)
    {
        (this.files, Run, this.lease) = (files, run, lease);
        (IsFinished, Findings) = (run.IsComplete, run.Findings);
        (layout, codec, checksums) = (new ZarrLayout(run), new ChunkCodec(run.Id), new CellChecksums(Header, Tiling.Count));
        sound = new bool[Tiling.Count];
        direct = [.. Header.AllColumns.Except(Header.ProvisionalColumns).Reverse()];
    }

    /// <summary>The record as it was when the store was opened.</summary>
    public RunRecord Run { get; }

    public string Name => files.Name;

    /// <summary>Whether another program wrote the chunks, and their cells were found to be the run's.</summary>
    public bool IsCopy { get; private set; }

    /// <summary>Whether every tile has been found sound.</summary>
    public bool IsWhole => !sound.Contains(false);

    /// <summary>Opens a store to read it.</summary>
    /// <exception cref="InputException">The path is not a store that this version can read.</exception>
    public static ZarrStore Open(string path)
    {
        try
        {
            var files = new StoreFiles(path);
            return new ZarrStore(files, (files.IsFolder("") ? RunAttributes.Read(files) : null) ?? throw new InputException(
                !files.Exists("") ? $"The store '{path}' does not exist."
                : $"'{path}' {Diagnosis.OfMissingRecord(files) ?? "is not a gpudyn store. Make one with -o NAME.zarr."}"));
        }
        catch (Exception error) when (OutputFile.IsFileError(error) || error is ArgumentException)
        {
            throw FileErrors.Refusal($"Cannot read the store '{path}': {error.Message}", error);
        }
    }

    public override bool Has(Tile tile) => sound[tile.Index];

    /// <summary>Reads and checks the chunks of some tiles. If another program wrote any of them, all cells are checked.</summary>
    /// <exception cref="RewrittenStoreException">It did, and the cells are not known to be the run's.</exception>
    public void CheckTiles(IEnumerable<Tile> tiles, CancellationToken cancellationToken)
    {
        Tile[] wanted = [.. tiles];
        Check(wanted, cancellationToken);
        if (!Array.TrueForAll(wanted, Has))
        {
            RefuseOtherArrays();
            if (hasUnmarkedChunks)
            {
                AcceptAsCopy(cancellationToken);
            }
        }
        else if (lease is null && IsWhole && Run.Checksums is not null && FindChangedValues() is { } change)
        {
            throw new RewrittenStoreException($"The chunks of the store '{Name}' are sound, but {change}. Some may have been renamed.");
        }
    }

    /// <summary>Refuses an unfinished store that another program has written anew, judging by one chunk of each column.</summary>
    /// <exception cref="RewrittenStoreException">It has.</exception>
    public void Sample()
    {
        RefuseOtherArrays();
        if (Header.Columns.Any(column => ChunkCodec.IsUnmarked(files.ReadAnyChunk(column.Name))))
        {
            throw Unverifiable();
        }
    }

    /// <exception cref="RewrittenStoreException">Another program has changed the shape or the encoding of a column.</exception>
    public void RefuseOtherArrays()
    {
        if (Diagnosis.OfArrays(files, Run) is { } change)
        {
            throw Diagnosis.Rewritten(files, change);
        }
    }

    /// <summary>Whether every tile still has its notes. A finished result is read without them, but cannot be mended.</summary>
    public bool HasEveryNote(CancellationToken cancellationToken)
    {
        bool[] noted = new bool[Header.HasNotes ? Tiling.Count : 0];
        Scheduler.For(noted.Length, index => noted[index] = HasNotes(Tiling[index]), cancellationToken);
        return !noted.Contains(false);
    }

    /// <summary>The tiles of a share that remain to be computed. If there are any, the store is marked as unfinished.</summary>
    public IReadOnlyList<Tile> Resume(IReadOnlyList<Tile> share, CancellationToken cancellationToken)
    {
        Check(share, cancellationToken);
        Tile[] missing = [.. share.Where(tile => !Has(tile))];
        if (missing.Length > 0)
        {
            MarkUnfinished();
        }

        return missing;
    }

    /// <summary>Completes the store if every tile is there and sound, whoever computed it, and says whether it is complete.</summary>
    public bool TryFinish(FinishingStep? step, CancellationToken cancellationToken)
    {
        if (IsFinished && !HasEveryTile(cancellationToken))
        {
            MarkUnfinished();
        }

        // Asked again after marking, since another shard may have mended the store in between.
        if (HasEveryTile(cancellationToken))
        {
            try
            {
                Finish(step, cancellationToken);
            }
            catch (Exception error) when (hasOthersNotes && FileErrors.IsOfContent(error))
            {
                throw new InputException(
                    $"Cannot complete the store '{Name}': the notes of its tiles cannot be used. {error.Message.TrimEnd('.')}. " +
                    $"If files in its folder {ZarrLayout.Notes} were edited, delete them, and their tiles will be computed again.", error);
            }
        }

        return IsFinished;
    }

    public override void Write(TileResult result)
    {
        if (Header.HasNotes)
        {
            lease!.Write(layout.KeyOf(ZarrLayout.Notes, result.Tile), codec.Encode(PackNotes(result)), flushToDisk: false);
        }

        Array.ForEach(direct, column => WriteRevised(result.Tile, column, result.Columns[column]));
        sound[result.Tile.Index] = true;
    }

    public override TileResult ReadOften(Tile tile, int[] columns) =>
        Assemble(tile, columns, column => recent.Get(tile, column, () => Read(tile, [column]).Columns[column]));

    public override byte[] ReadNote(Tile tile)
    {
        byte[] notes = ReadNotes(tile);
        return notes[^BinaryPrimitives.ReadInt32LittleEndian(notes)..];
    }

    protected override Array ReadColumn(Tile tile, int column)
    {
        string key = KeyOf(tile, column);
        return Decode(files.Read(key), tile, column, IsCopy) is { } values && (!IsCopy || checksums.Matches(tile, column, values))
            ? values
            : throw Changed(key);
    }

    protected override Array ReadDraftColumn(Tile tile, int column)
    {
        Array values = Header.Columns[column].Allocate(tile.Cells);
        int start = sizeof(int) + (tile.Cells * Header.BytesPerCell(Array.FindAll(Header.ProvisionalColumns, earlier => earlier < column)));
        Buffer.BlockCopy(ReadNotes(tile), start, values, 0, Buffer.ByteLength(values));
        return values;
    }

    protected override void WriteRevised(Tile tile, int column, Array values)
    {
        Window chunk = layout.ChunkOf(tile);
        Array padded = values;
        if (chunk != tile.Area)
        {
            padded = Header.Columns[column].AllocateMissing((int)chunk.Cells);
            tile.Area.Copy(values, chunk, padded);
        }

        lease!.Write(KeyOf(tile, column), codec.Encode(padded), flushToDisk: false);
        checksums.Note(tile, column, values);
    }

    protected override void OnFinished() => Record();

    /// <summary>The cells of a tile in a chunk, or null. A copy's chunks bear no mark, and those of fill values alone may be left out.</summary>
    private Array? Decode(byte[] chunk, Tile tile, int column, bool asCopy)
    {
        ResultColumn stored = Header.Columns[column];
        if (chunk.Length == 0)
        {
            return asCopy ? stored.AllocateMissing(tile.Cells) : null;
        }

        Window area = layout.ChunkOf(tile);
        Array padded = stored.Allocate((int)area.Cells);
        if (!(asCopy ? ChunkCodec.TryDecodeAny(chunk, padded) : codec.TryDecode(chunk, padded)))
        {
            return null;
        }

        if (area == tile.Area)
        {
            return padded;
        }

        Array values = stored.Allocate(tile.Cells);
        area.Copy(padded, tile.Area, values);
        return values;
    }

    private void Check(IEnumerable<Tile> tiles, CancellationToken cancellationToken)
    {
        Tile[] unknown = [.. tiles.Where(tile => !Has(tile))];
        Scheduler.For(unknown.Length, index => sound[unknown[index].Index] = IsSound(unknown[index]), cancellationToken);
        hasOthersNotes |= Header.HasNotes && Array.Exists(unknown, Has);
    }

    private bool IsSound(Tile tile)
    {
        bool all = true;
        foreach (int column in IsFinished ? Header.AllColumns : direct)
        {
            byte[] chunk = files.Read(KeyOf(tile, column));
            if (Decode(chunk, tile, column, asCopy: false) is { } values && Header.Columns[column].Admits(values))
            {
                checksums.Note(tile, column, values);
                continue;
            }

            // A writer has seen to other programs' chunks before it took its lease.
            if (lease is not null)
            {
                return false;
            }

            all = false;
            if (ChunkCodec.IsUnmarked(chunk))
            {
                hasUnmarkedChunks = true;
            }
        }

        return all && (lease is null || !Header.HasNotes || HasNotes(tile));
    }

    private void AcceptAsCopy(CancellationToken cancellationToken)
    {
        _ = Run.Checksums ?? throw Unverifiable();
        if (Header.Columns.FirstOrDefault(column => !files.IsFolder(column.Name)) is { } dropped)
        {
            throw Diagnosis.Rewritten(files, $"it lacks the array '{dropped.Name}'");
        }

        Scheduler.For(Tiling.Count, index => Array.ForEach(Header.AllColumns, column =>
        {
            (Tile tile, string key) = (Tiling[index], KeyOf(Tiling[index], column));
            Array? values = Decode(files.Read(key), tile, column, asCopy: true);
            checksums.Note(tile, column, values ?? throw Diagnosis.Rewritten(files, $"its chunk '{key}' is damaged"));
        }), cancellationToken);
        if (FindChangedValues() is { } change)
        {
            throw Diagnosis.Rewritten(files, change);
        }

        IsCopy = true;
        Array.Fill(sound, true);
    }

    /// <summary>Compares the checksums of all cells with those in the record; null if they agree.</summary>
    private string? FindChangedValues() =>
        checksums.Totals().Where(sum => Run.Checksums!.GetValueOrDefault(sum.Key) != sum.Value).Select(sum => $"'{sum.Key}'").ToArray() is [_, ..] changed
            ? $"the values of {string.Join(", ", changed)} are no longer those that were computed"
            : null;

    private RewrittenStoreException Unverifiable() => Diagnosis.Rewritten(
        files, $"{(Run.IsComplete ? $"a store of format {Run.Format}" : "an unfinished store")} has no checksums to show that its cells are unchanged");

    /// <summary>Nothing is read while a tile is plainly absent, so only the last shards pay for the check.</summary>
    private bool HasEveryTile(CancellationToken cancellationToken)
    {
        string writtenLast = direct.Length > 0 ? Header.Columns[direct[^1]].Name : ZarrLayout.Notes;
        if (!Tiling.Tiles.All(tile => Has(tile) || files.Exists(layout.KeyOf(writtenLast, tile))))
        {
            return false;
        }

        Check(Tiling.Tiles, cancellationToken);
        return IsWhole;
    }

    private void MarkUnfinished()
    {
        if (IsFinished)
        {
            (IsFinished, Findings) = (false, null);
            Record();
        }
    }

    private void Record() =>
        new StoreMetadata(files, Run with { IsComplete = IsFinished, Findings = Findings, Checksums = IsFinished ? checksums.Totals() : null })
            .Write(lease!);

    /// <summary>The length of the note, the drafts, and the note. They share a file, so that they always belong together.</summary>
    private byte[] PackNotes(TileResult result)
    {
        using var notes = new MemoryStream();
        notes.Write(BitConverter.GetBytes(result.Note.Length));
        Array.ForEach(Header.ProvisionalColumns, column => notes.Write(ResultColumn.BytesOf(result.Columns[column])));
        notes.Write(result.Note);
        return notes.ToArray();
    }

    private bool HasNotes(Tile tile) => TryReadNotes(tile) is not null;

    private byte[]? TryReadNotes(Tile tile) =>
        codec.Decode(files.Read(layout.KeyOf(ZarrLayout.Notes, tile))) is { Length: >= sizeof(int) } notes
        && notes.Length - sizeof(int) - (tile.Cells * Header.BytesPerCell(Header.ProvisionalColumns)) is >= 0 and int length
        && BinaryPrimitives.ReadInt32LittleEndian(notes) == length ? notes : null;

    private byte[] ReadNotes(Tile tile) => TryReadNotes(tile) ?? throw Changed(layout.KeyOf(ZarrLayout.Notes, tile));

    private string KeyOf(Tile tile, int column) => layout.KeyOf(Header.Columns[column].Name, tile);

    private IOException Changed(string key) =>
        new($"The chunk '{Path.Join(Name, key)}' was damaged, deleted or replaced while in use. Run the store's command again to mend it.");
}
