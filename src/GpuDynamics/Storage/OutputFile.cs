namespace GpuDynamics.Storage;

/// <summary>
/// A file that appears whole or not at all. It is written under a hidden name beside its place and then renamed, so an
/// older file of that name stays as it is until then, and a failure leaves nothing behind.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const string PartialPrefix = ".gpudyn-", PartialSuffix = ".partial";

    private readonly string target;
    private readonly string partial;
    private readonly FileStream stream;

    private OutputFile(string path)
    {
        target = Resolve(path);
        partial = Path.Join(Path.GetDirectoryName(target), PartialName());

        // Unbuffered, so that a full disk shows in a write and never in Dispose.
        stream = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
    }

    /// <summary>Refuses a path that cannot be written. Call it before any computing.</summary>
    /// <exception cref="InputException">The path is a folder, a read-only file, or in a folder that is missing or closed to us.</exception>
    public static void CheckWritable(string path)
    {
        try
        {
            string target = Resolve(path);
            if (Directory.Exists(target))
            {
                throw new InputException($"Cannot write '{path}': it is a folder.");
            }

            if (IsReadOnly(target))
            {
                throw new InputException($"Cannot write '{path}': the file is read-only.");
            }

            new OutputFile(path).Dispose();
        }
        catch (Exception error) when (IsFileError(error) || error is ArgumentException)
        {
            throw FileErrors.Refusal(Explain(path, error), error);
        }
    }

    /// <summary>Throws the system's own error unless a folder takes new files.</summary>
    public static void CheckFolder(string folder) => new OutputFile(Path.Join(folder, PartialName())).Dispose();

    /// <summary>Writes a file in one go.</summary>
    /// <exception cref="IOException">It could not be written; the message names it and the cause.</exception>
    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    /// <summary>Checks a path that a caller of the library gave, and writes the file.</summary>
    public static void Save(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        CheckWritable(path);
        Write(path, write);
    }

    /// <summary>Writes several files. None replaces an older one before all are written.</summary>
    /// <exception cref="IOException">One could not be written; the message names it and the cause.</exception>
    public static void WriteAll(IEnumerable<(string Path, Action<Stream> Write)> outputs)
    {
        List<(string Path, OutputFile File)> written = [];
        try
        {
            foreach (var (path, write) in outputs)
            {
                Explained(path, () =>
                {
                    var file = new OutputFile(path);
                    written.Add((path, file));
                    write(file.stream);
                    file.stream.Flush(flushToDisk: true);
                });
            }

            written.ForEach(output => Explained(output.Path, output.File.Commit));
        }
        finally
        {
            written.ForEach(output => output.File.Dispose());
        }
    }

    /// <summary>A new hidden name for something that is being written.</summary>
    public static string PartialName() => PartialPrefix + Path.GetRandomFileName() + PartialSuffix;

    /// <summary>Whether a file is one that is being written, or that a killed process left behind.</summary>
    public static bool IsPartial(string path) =>
        Path.GetFileName(path).StartsWith(PartialPrefix, StringComparison.Ordinal) && path.EndsWith(PartialSuffix, StringComparison.Ordinal);

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Names the user's path and the cause, where the system's own message would name the hidden file.</summary>
    public static string Explain(string path, Exception error)
    {
        string cause = error switch
        {
            DirectoryNotFoundException => $"the folder '{Path.GetDirectoryName(Path.GetFullPath(path))}' does not exist",
            FileNotFoundException => "its folder takes no new files",
            UnauthorizedAccessException => "permission denied",
            PathTooLongException => "the name is too long",
            ArgumentException => "that is not a file name",
            _ => error.Message.Split(" : '")[0].TrimEnd('.'),
        };
        return $"Cannot write '{path}': {cause}.";
    }

    public void Dispose()
    {
        stream.Dispose();
        if (File.Exists(partial))
        {
            File.Delete(partial);
        }
    }

    private static void Explained(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw new IOException(Explain(path, error), error);
        }
    }

    /// <summary>Unlike <see cref="File.Exists"/>, this throws for a name that the file system does not take.</summary>
    private static bool IsReadOnly(string file)
    {
        try
        {
            return File.GetAttributes(file).HasFlag(FileAttributes.ReadOnly);
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    /// <summary>Follows a symbolic link, so that the file behind it is replaced and the link is kept.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private void Commit()
    {
        stream.Dispose();
        if (!OperatingSystem.IsWindows() && new FileInfo(target) is { Exists: true } older
            && older.UnixFileMode != File.GetUnixFileMode(partial))
        {
            File.SetUnixFileMode(partial, older.UnixFileMode);
        }

        File.Move(partial, target, overwrite: true);
    }
}
