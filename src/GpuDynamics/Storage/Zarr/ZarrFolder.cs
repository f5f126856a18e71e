namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// The folder of a store. Processes share it without locks, which cluster file systems often lack: every file is renamed
/// into place whole, and whoever writes a file writes the same bytes.
/// </summary>
internal sealed class ZarrFolder(string path)
{
    /// <summary>A process that completes the store sweeps away half-written files, and another may be writing one just then.</summary>
    private const int Attempts = 20;

    public string Name => path;

    /// <summary>Makes the folder hold <paramref name="asked"/>, and returns the record that it then has.</summary>
    /// <exception cref="InputException">It holds something else, or cannot be written.</exception>
    public RunRecord Claim(RunRecord asked, bool overwrite)
    {
        try
        {
            RunRecord? stored = Inspect();
            if (stored?.DifferencesFrom(asked) is { Count: > 0 } differences)
            {
                if (!overwrite)
                {
                    throw new InputException(
                        $"The store '{path}' was made with other settings:\n  {string.Join("\n  ", differences)}\n" +
                        "Repeat its settings to resume it, choose another name, or add --overwrite to replace it.");
                }

                Clear(stored, asked);
                stored = null;
            }

            Record(stored ?? asked);
            return stored ?? asked;
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            throw new InputException(OutputFile.Explain(path, error.GetBaseException()), error);
        }
    }

    /// <summary>Writes those of a run's metadata and coordinates that are not as they should be.</summary>
    public void Record(RunRecord run)
    {
        var layout = new ZarrLayout(run);
        List<(string Key, byte[] Content)> files = layout.Skeleton();
        Ensure(files[0]);
        foreach (string folder in layout.Folders)
        {
            Directory.CreateDirectory(PathOf(folder));
        }

        files[1..].ForEach(Ensure);

        void Ensure((string Key, byte[] Content) file)
        {
            if (!file.Content.AsSpan().SequenceEqual(Read(file.Key)))
            {
                Persist(() => OutputFile.Write(PathOf(file.Key), stream => stream.Write(file.Content)));
            }
        }
    }

    public bool Contains(string key) => File.Exists(PathOf(key));

    /// <summary>The content of a file; empty if there is none.</summary>
    public byte[] Read(string key) => Contains(key) ? Unless(() => File.ReadAllBytes(PathOf(key)), []) : [];

    public void WriteChunk(string key, byte[] content) => Persist(() => OutputFile.WriteUnsynced(PathOf(key), content));

    /// <summary>Deletes the half-written files that killed processes left.</summary>
    public void Sweep(RunRecord run)
    {
        foreach (string folder in new ZarrLayout(run).Folders.Append(""))
        {
            DeleteFiles(folder, OutputFile.IsPartial);
        }
    }

    /// <summary>The outcome of reading something that another process may have just deleted.</summary>
    private static T Unless<T>(Func<T> read, T gone)
    {
        try
        {
            return read();
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return gone;
        }
    }

    private static void Persist(Action write)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                write();
                return;
            }
            catch (IOException error) when (error.InnerException is FileNotFoundException && attempt < Attempts)
            {
                // The half-written file was swept away: write it again.
            }
        }
    }

    private static bool IsChunk(string file) =>
        Path.GetFileName(file) is [>= '0' and <= '9', ..] name && !name.AsSpan().ContainsAnyExcept("0123456789.");

    private string PathOf(string key) => Path.Join(path, key);

    /// <summary>The run in the folder, or null if the folder is new or empty.</summary>
    private RunRecord? Inspect()
    {
        if (File.Exists(path))
        {
            throw new InputException($"Cannot write the store '{path}': it is a file, and a store is a folder.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new DirectoryNotFoundException();
        }

        // Listed before the record is read: a shard that starts beside us writes its record before anything else.
        bool isEmpty = Directory.CreateDirectory(path).EnumerateFileSystemInfos().All(entry => OutputFile.IsPartial(entry.Name));
        return RunAttributes.Read(path) ?? (isEmpty
            ? null
            : throw new InputException($"The folder '{path}' is not a gpudyn store, so it is left alone, even with --overwrite. Choose another name."));
    }

    /// <summary>Deletes what an earlier run wrote. Whatever else is there stays, and so do chunks that other shards of the new run wrote.</summary>
    private void Clear(RunRecord earlier, RunRecord next)
    {
        byte[] unfinished = new ZarrLayout(earlier with { IsComplete = false, Findings = null }).Skeleton()[0].Content;
        Persist(() => OutputFile.Write(PathOf(ZarrLayout.Attributes), stream => stream.Write(unfinished)));
        File.Delete(PathOf(ZarrLayout.Consolidated));
        var codec = new ChunkCodec(next.Id);
        foreach (string folder in new ZarrLayout(earlier).Folders)
        {
            DeleteFiles(folder, file => IsChunk(file) && Unless(() => !IsOfRun(file), false));
            if (!new ZarrLayout(next).Folders.Contains(folder))
            {
                DeleteFiles(folder, file => OutputFile.IsPartial(file) || Path.GetFileName(file) is ZarrLayout.ArrayMetadata or ZarrLayout.Attributes);
                Unless(() => DeleteIfEmpty(PathOf(folder)), false);
            }
        }

        bool IsOfRun(string file)
        {
            using FileStream stream = File.OpenRead(file);
            return codec.IsOfThisRun(stream);
        }

        static bool DeleteIfEmpty(string folder)
        {
            bool isEmpty = Directory.GetFileSystemEntries(folder).Length == 0;
            if (isEmpty)
            {
                Directory.Delete(folder);
            }

            return isEmpty;
        }
    }

    private void DeleteFiles(string folder, Func<string, bool> isDoomed)
    {
        foreach (string file in Unless(() => Directory.GetFiles(PathOf(folder)), []).Where(isDoomed))
        {
            File.Delete(file);
        }
    }
}
