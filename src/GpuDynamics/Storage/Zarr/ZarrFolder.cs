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

    private string Parent => Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>Refuses what <see cref="Claim"/> would refuse, and changes nothing.</summary>
    public void Check(RunRecord asked, bool overwrite) => Refusing(() =>
    {
        RunRecord? stored = Inspect(asked, overwrite);
        if (stored is null)
        {
            OutputFile.CheckFolder(Directory.Exists(path) ? path : Parent);
        }

        return stored;
    });

    /// <summary>Makes the folder hold <paramref name="asked"/>, and returns the record that it then has.</summary>
    /// <exception cref="InputException">It holds something else, or cannot be written.</exception>
    public RunRecord Claim(RunRecord asked, bool overwrite) => Refusing(() =>
    {
        RunRecord? stored = Inspect(asked, overwrite);
        if (stored?.DifferencesFrom(asked) is { Count: > 0 })
        {
            Clear(stored, asked);
            stored = null;
        }

        Directory.CreateDirectory(path);
        Record(stored ?? asked);
        return stored ?? asked;
    });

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

    /// <summary>Refuses a store that cannot take the chunks of a run.</summary>
    public void CheckWritable(RunRecord run) => Refusing(() =>
    {
        foreach (string folder in new ZarrLayout(run).Folders.Append(""))
        {
            OutputFile.CheckFolder(PathOf(folder));
        }

        return true;
    });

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
        Path.GetFileName(file) is [>= '0' and <= '9', ..] name && name.All(letter => letter == '.' || char.IsAsciiDigit(letter));

    private string PathOf(string key) => Path.Join(path, key);

    private T Refusing<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            throw new InputException(OutputFile.Explain(path, error.GetBaseException()), error);
        }
    }

    /// <summary>The run in the folder, which is <paramref name="asked"/> or may be replaced; null if the folder is absent or empty.</summary>
    private RunRecord? Inspect(RunRecord asked, bool overwrite)
    {
        if (File.Exists(path))
        {
            throw new InputException($"Cannot write the store '{path}': it is a file, and a store is a folder.");
        }

        if (!Directory.Exists(Parent))
        {
            throw new DirectoryNotFoundException();
        }

        // Listed before the record is read: a shard that starts beside us writes its record before anything else.
        bool isEmpty = !Directory.Exists(path) || Directory.EnumerateFileSystemEntries(path).All(OutputFile.IsPartial);
        RunRecord? stored = RunAttributes.Read(path);
        if (stored is null && !isEmpty)
        {
            throw new InputException($"The folder '{path}' is not a gpudyn store, so it is left alone, even with --overwrite. Choose another name.");
        }

        return !overwrite && stored?.DifferencesFrom(asked) is { Count: > 0 } differences
            ? throw new InputException(
                $"The store '{path}' was made with other settings:\n  {string.Join("\n  ", differences)}\n" +
                "Repeat its settings to resume it, choose another name, or add --overwrite to replace it.")
            : stored;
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
        try
        {
            foreach (string file in Directory.GetFiles(PathOf(folder)).Where(isDoomed))
            {
                File.Delete(file);
            }
        }
        catch (DirectoryNotFoundException)
        {
            // Another process has cleared it already.
        }
    }
}
