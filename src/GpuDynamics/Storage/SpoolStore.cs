using GpuDynamics.Planes;
using Microsoft.Win32.SafeHandles;

namespace GpuDynamics.Storage;

/// <summary>Keeps the tiles of a plane that is too large for memory in one temporary file, which not even a kill leaves behind.</summary>
internal sealed class SpoolStore : PlaneStore
{
    /// <summary>The largest result that is kept in memory. The collector lets about as much garbage gather as there is live data.</summary>
    private const long MostBytesInMemory = 96L << 20;

    /// <summary>How many different arrays of one value are kept in memory. Each has at most 512 KiB.</summary>
    private const int MostUniform = 64;

    /// <summary>Most tiles of a large plane lie within one region. They share these arrays, and never go to the file.</summary>
    private readonly Dictionary<(int Column, int Cells, long Value), Array> uniform = [];

    private readonly ChunkCodec codec = new(run: 0);
    private readonly SafeFileHandle file;
    private readonly int[] kept;

    /// <summary>For each tile, where each of its columns lies, and after them its note.</summary>
    private readonly Place[]?[] places;

    private long end;

    /// <param name="header">What is stored.</param>
    /// <param name="tiling">How the plane is cut.</param>
    /// <param name="kept">The columns that will be read.</param>
    public SpoolStore(PlaneHeader header, Tiling tiling, int[] kept)
        : base(header, tiling)
    {
        this.kept = kept;
        places = new Place[]?[tiling.Count];
        try
        {
            string path = Path.Join(Path.GetTempPath(), "gpudyn-" + Path.GetRandomFileName());
            file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose);
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            throw FileErrors.Refusal(Explain(error), error);
        }
    }

    /// <summary>A store for a result that need not outlive the process: in memory if it fits, and else a spool.</summary>
    /// <param name="header">What is stored.</param>
    /// <param name="needed">The columns that will be read, or null for all.</param>
    public static PlaneStore Temporary(PlaneHeader header, int[]? needed)
    {
        // A finishing step may read any column.
        int[] kept = needed is null || header.HasNotes ? header.AllColumns : needed;
        Tiling tiling = Tiling.Of(header);
        return header.Plane.Cells * header.BytesPerCell(kept) <= MostBytesInMemory
            ? new MemoryStore(header, tiling, kept)
            : new SpoolStore(header, tiling, kept);
    }

    public override bool Has(Tile tile) => places[tile.Index] is not null;

    public override void Write(TileResult result)
    {
        var place = new Place[result.Columns.Count + 1];
        Array.ForEach(kept, column => place[column] = Keep(column, result.Columns[column]));
        place[^1] = Append(result.Note);
        places[result.Tile.Index] = place;
    }

    public override byte[] ReadNote(Tile tile) => Fetch(places[tile.Index]![^1]);

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }

    protected override Array ReadColumn(Tile tile, int column)
    {
        if (places[tile.Index]![column].Shared is { } shared)
        {
            return shared;
        }

        Array values = Header.Columns[column].Allocate(tile.Cells);
        return codec.TryDecode(Fetch(places[tile.Index]![column]), values)
            ? values
            : throw new IOException($"The temporary file in '{Path.GetTempPath()}' did not give back what was written to it.");
    }

    protected override Array ReadDraftColumn(Tile tile, int column) => (Array?)places[tile.Index]![column].Shared?.Clone() ?? ReadColumn(tile, column);

    protected override void WriteRevised(Tile tile, int column, Array values) => places[tile.Index]![column] = Keep(column, values);

    private static string Explain(Exception error) =>
        $"{OutputFile.Explain(Path.GetTempPath(), error)} A plane of this size needs a temporary file there. " +
        "Set TMPDIR (TMP on Windows) to another folder, or add an output NAME.zarr.";

    private Place Keep(int column, Array values)
    {
        ReadOnlySpan<byte> bytes = ResultColumn.BytesOf(values);
        int size = Header.Columns[column].ElementBytes;
        if (bytes[size..].SequenceEqual(bytes[..^size]))
        {
            Span<byte> first = stackalloc byte[sizeof(long)];
            bytes[..size].CopyTo(first);
            (int, int, long) key = (column, values.Length, BitConverter.ToInt64(first));
            lock (uniform)
            {
                if (uniform.ContainsKey(key) || (uniform.Count < MostUniform && uniform.TryAdd(key, values)))
                {
                    return new Place(0, 0, uniform[key]);
                }
            }
        }

        return Append(codec.Encode(values));
    }

    private Place Append(byte[] bytes)
    {
        long offset = Interlocked.Add(ref end, bytes.Length) - bytes.Length;
        try
        {
            RandomAccess.Write(file, bytes, offset);
        }
        catch (IOException error)
        {
            throw new IOException(Explain(error), error);
        }

        return new Place(offset, bytes.Length);
    }

    private byte[] Fetch(Place place)
    {
        byte[] bytes = new byte[place.Length];
        for (int done = 0, read = 1; done < bytes.Length && read > 0; done += read)
        {
            read = RandomAccess.Read(file, bytes.AsSpan(done), place.Offset + done);
        }

        return bytes;
    }

    /// <summary>Where something lies in the file, unless it is a shared array.</summary>
    private readonly record struct Place(long Offset, int Length, Array? Shared = null);
}
