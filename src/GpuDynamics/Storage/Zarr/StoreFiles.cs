namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// The file operations on the folder of a store, each on a key such as <c>mode/0.1</c>. None locks, and none writes or
/// deletes through a link that is the key's last part. What another process may just have removed is no error.
/// </summary>
internal class StoreFiles(string path)
{
    /// <summary>A chunk of the largest tile has 8 MiB, and notes and metadata are of that order.</summary>
    private const int LargestFile = 256 << 20;

    private const int Tries = 8;

    /// <summary>The store as the user named it.</summary>
    public string Name { get; } = Path.TrimEndingDirectorySeparator(path);

    /// <summary>How often a computing run looks whether the store is still its own.</summary>
    public virtual TimeSpan WatchPeriod => TimeSpan.FromSeconds(0.25);

    /// <summary>Fixed now, since a result may be read after its program has changed the working folder.</summary>
    private string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public static bool IsChunk(string name) => name is [>= '0' and <= '9', ..] && name.All(c => c == '.' || char.IsAsciiDigit(c));

    public string PathOf(string key) => Path.Join(Root, key);

    /// <summary>Gives other processes a moment, of random length so that two do not stay in step.</summary>
    public virtual void Pause() => Thread.Sleep(Random.Shared.Next(5, 30));

    public bool Exists(string key) => AttributesOf(key) is not null;

    public bool IsFolder(string key) => AttributesOf(key)?.HasFlag(FileAttributes.Directory) ?? false;

    public bool IsFile(string key) => AttributesOf(key)?.HasFlag(FileAttributes.Directory) == false;

    public bool IsLink(string key) => Try(() => new FileInfo(PathOf(key)).LinkTarget is not null, false);

    public bool IsBrokenLink(string key) => Try(() => new FileInfo(PathOf(key)).ResolveLinkTarget(returnFinalTarget: true) is { } end && !Path.Exists(end.FullName), false);

    /// <summary>The names in a folder, in ordinal order; none if it is absent.</summary>
    public string[] List(string key) =>
        Try<string[]>(() => [.. Names(key).Order(StringComparer.Ordinal)], []);

    /// <summary>The content of any one chunk of a folder; empty if it has none.</summary>
    public byte[] ReadAnyChunk(string key) => Try(() => Names(key).FirstOrDefault(IsChunk), null) is { } name ? Read($"{key}/{name}") : [];

    /// <summary>The content of a file; empty if there is none. A pipe or a device, which could be read for ever, has no length.</summary>
    public byte[] Read(string key) => Try(() =>
    {
        var file = new FileInfo(PathOf(key));
        file = file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName);

        // An absent file has every attribute.
        if (file.Attributes.HasFlag(FileAttributes.Directory) || file.Length is 0 or > LargestFile)
        {
            return [];
        }

        // On Windows, a reader must allow the file to be replaced meanwhile.
        using var stream = new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        byte[] content = new byte[Math.Min(stream.Length, LargestFile)];
        return stream.ReadAtLeast(content, content.Length, throwOnEndOfStream: false) == content.Length ? content : [];
    }, []);

    /// <summary>Writes a file under a new name in a folder, and returns its key; null if the folder is gone.</summary>
    public string? Stage(string folder, byte[] content, bool flushToDisk) => Try<string?>(() =>
    {
        string key = $"{folder}/{OutputFile.PartialName()}";
        using var stream = new FileStream(PathOf(key), FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        stream.Write(content);
        stream.Flush(flushToDisk);
        return key;
    }, null);

    /// <summary>Renames a file over another. False if it, or the folder that it is to go to, is gone.</summary>
    public bool Move(string from, string to) => Try(() => File.Move(PathOf(from), PathOf(to), overwrite: true));

    public void Delete(string key) => Try(() => File.Delete(PathOf(key)));

    public void MakeFolder(string key) => Try(() => Directory.CreateDirectory(PathOf(key)));

    /// <summary>Renames a folder, unless it is gone or the new name is taken. Of several processes, one succeeds.</summary>
    public bool MoveFolder(string from, string to) => Contest(() => Directory.Move(PathOf(from), PathOf(to)));

    public bool DeleteEmptyFolder(string key) => Contest(() => Directory.Delete(PathOf(key)));

    /// <summary>Deletes a file, a link, or a folder with all in it. It may fail while another process is at work there.</summary>
    public void DeleteAll(string key)
    {
        if (IsFolder(key))
        {
            Contest(() => Directory.Delete(PathOf(key), recursive: true));
        }
        else
        {
            Contest(() => File.Delete(PathOf(key)));
        }
    }

    /// <summary>Every operation passes through here, so that tests can interleave processes and make operations fail.</summary>
    protected virtual T Perform<T>(Func<T> operation) => operation();

    private IEnumerable<string> Names(string key) => Directory.EnumerateFileSystemEntries(PathOf(key)).Select(entry => Path.GetFileName(entry));

    private FileAttributes? AttributesOf(string key) =>
        Try(() => new FileInfo(PathOf(key)).Attributes is var attributes && (int)attributes != -1 ? attributes : (FileAttributes?)null, null);

    private bool Contest(Action operation)
    {
        try
        {
            return Try(operation);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private bool Try(Action operation) => Try(() =>
    {
        operation();
        return true;
    }, false);

    private T Try<T>(Func<T> operation, T absent)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return Perform(operation);
            }
            catch (IOException error) when (FileErrors.IsAbsence(error))
            {
                return absent;
            }
            catch (Exception error) when (FileErrors.IsPassing(error) && tries < Tries)
            {
                Pause();
            }
        }
    }
}
