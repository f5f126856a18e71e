using System.Buffers.Binary;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// A result on disk, one chunk for each tile and column. No list of finished tiles is kept, since a crash could make it
/// lie: a tile counts as computed when <see cref="Survey"/> has found all its chunks sound.
/// </summary>
internal sealed class ZarrStore : PlaneStore
{
    private readonly ZarrFolder folder;
    private readonly RunRecord run;
    private readonly ZarrLayout layout;
    private readonly ChunkCodec codec;
    private readonly bool[] sound;

    /// <summary>The columns that a worker gives in their final form, in the order of writing: the mode appears last.</summary>
    private readonly int[] direct;

    private ZarrStore(ZarrFolder folder, RunRecord run)
        : base(run.Header, run.Tiling)
    {
        (this.folder, this.run) = (folder, run);
        (IsFinished, Findings) = (run.IsComplete, run.Findings);
        layout = new ZarrLayout(run);
        codec = new ChunkCodec(run.Id);
        sound = new bool[Tiling.Count];
        direct = [.. Header.AllColumns.Except(Header.ProvisionalColumns).Reverse()];
    }

    /// <summary>Opens a store to read it.</summary>
    /// <exception cref="InputException">The path is not a store that this version can read.</exception>
    public static ZarrStore Open(string path)
    {
        try
        {
            return new ZarrStore(new ZarrFolder(path), RunAttributes.Read(path) ?? throw new InputException(
                Path.Exists(path) ? $"'{path}' is not a gpudyn store. Make one with -o NAME.zarr." : $"The store '{path}' does not exist."));
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            throw new InputException($"Cannot read the store '{path}': {error.Message}", error);
        }
    }

    /// <summary>Creates a store, or opens the one that an earlier run or another shard with the same settings began.</summary>
    /// <param name="path">The store's folder.</param>
    /// <param name="header">What is to be stored.</param>
    /// <param name="tiling">How the plane is cut.</param>
    /// <param name="overwrite">Whether a store with other settings is replaced. One with the same settings is resumed all the same.</param>
    /// <exception cref="InputException">The path holds something else, or cannot be written.</exception>
    public static ZarrStore Claim(string path, PlaneHeader header, Tiling tiling, bool overwrite)
    {
        var folder = new ZarrFolder(Path.TrimEndingDirectorySeparator(path));
        return new ZarrStore(folder, folder.Claim(RunRecord.Begin(header, tiling), overwrite));
    }

    /// <summary>Refuses what <see cref="Claim"/> would refuse, and changes nothing.</summary>
    public static void Check(string path, PlaneHeader header, Tiling tiling, bool overwrite) =>
        new ZarrFolder(Path.TrimEndingDirectorySeparator(path)).Check(RunRecord.Begin(header, tiling), overwrite);

    public override bool Has(Tile tile) => sound[tile.Index];

    /// <summary>Reads and checks the chunks of those tiles that are not yet known to be sound.</summary>
    public void Survey(IEnumerable<Tile> tiles, CancellationToken cancellationToken)
    {
        Tile[] unknown = [.. tiles.Where(tile => !Has(tile))];
        Cores.For(unknown.Length, index => sound[unknown[index].Index] = IsSound(unknown[index]), cancellationToken);
    }

    /// <summary>The tiles of a share that remain to be computed. If there are any, the store is marked as unfinished.</summary>
    public IReadOnlyList<Tile> Resume(IReadOnlyList<Tile> share, CancellationToken cancellationToken)
    {
        Survey(share, cancellationToken);
        Tile[] missing = [.. share.Where(tile => !Has(tile))];
        if (missing.Length > 0)
        {
            folder.CheckWritable(run);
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
            Finish(step, cancellationToken);
        }

        return IsFinished;
    }

    public override void Write(TileResult result)
    {
        if (Header.HasNotes)
        {
            folder.WriteChunk(layout.KeyOf(ZarrLayout.Notes, result.Tile), codec.Encode(PackNotes(result)));
        }

        Array.ForEach(direct, column => WriteRevised(result.Tile, column, result.Columns[column]));
        sound[result.Tile.Index] = true;
    }

    public override byte[] ReadNote(Tile tile)
    {
        byte[] notes = ReadNotes(tile);
        return notes[^BinaryPrimitives.ReadInt32LittleEndian(notes)..];
    }

    protected override Array ReadColumn(Tile tile, int column)
    {
        Window chunk = layout.ChunkOf(tile);
        string key = KeyOf(tile, column);
        Array padded = Header.Columns[column].Allocate((int)chunk.Cells);
        if (!codec.TryDecode(folder.Read(key), padded))
        {
            throw Changed(key);
        }

        if (chunk == tile.Area)
        {
            return padded;
        }

        Array values = Header.Columns[column].Allocate(tile.Cells);
        chunk.Copy(padded, tile.Area, values);
        return values;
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

        folder.WriteChunk(KeyOf(tile, column), codec.Encode(padded));
    }

    /// <summary>Sweeps first, so that a store which says it is complete holds nothing but the result.</summary>
    protected override void OnFinished()
    {
        folder.Sweep(run);
        Record();
    }

    /// <summary>Nothing is read while a tile is plainly absent, so only the last shards pay for the check.</summary>
    private bool HasEveryTile(CancellationToken cancellationToken)
    {
        string writtenLast = direct.Length > 0 ? Header.Columns[direct[^1]].Name : ZarrLayout.Notes;
        if (!Tiling.Tiles.All(tile => Has(tile) || folder.Contains(layout.KeyOf(writtenLast, tile))))
        {
            return false;
        }

        Survey(Tiling.Tiles, cancellationToken);
        return !sound.Contains(false);
    }

    private void MarkUnfinished()
    {
        if (IsFinished)
        {
            (IsFinished, Findings) = (false, null);
            Record();
        }
    }

    private void Record()
    {
        if (RunAttributes.Read(folder.Name)?.Id != run.Id)
        {
            throw new IOException($"The store '{folder.Name}' was deleted, or taken over by a run with other settings, while this one was writing to it.");
        }

        folder.Record(run with { IsComplete = IsFinished, Findings = Findings });
    }

    private bool IsSound(Tile tile)
    {
        int cells = (int)layout.ChunkOf(tile).Cells;
        return Array.TrueForAll(IsFinished ? Header.AllColumns : direct, column =>
                codec.IsSound(folder.Read(KeyOf(tile, column)), cells * Header.Columns[column].ElementBytes))
            && (!Header.HasNotes || codec.Decode(folder.Read(layout.KeyOf(ZarrLayout.Notes, tile))) is not null);
    }

    /// <summary>The length of the note, the drafts, and the note. They share a file, so that they always belong together.</summary>
    private byte[] PackNotes(TileResult result)
    {
        using var notes = new MemoryStream();
        notes.Write(BitConverter.GetBytes(result.Note.Length));
        Array.ForEach(Header.ProvisionalColumns, column => notes.Write(ResultColumn.BytesOf(result.Columns[column])));
        notes.Write(result.Note);
        return notes.ToArray();
    }

    private byte[] ReadNotes(Tile tile)
    {
        string key = layout.KeyOf(ZarrLayout.Notes, tile);
        return codec.Decode(folder.Read(key)) ?? throw Changed(key);
    }

    private string KeyOf(Tile tile, int column) => layout.KeyOf(Header.Columns[column].Name, tile);

    private IOException Changed(string key) =>
        new($"The chunk '{Path.Join(folder.Name, key)}' was damaged or deleted while in use. Run the store's command again to mend it.");
}
