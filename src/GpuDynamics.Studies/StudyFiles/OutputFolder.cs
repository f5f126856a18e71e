using GpuDynamics.Storage;
using GpuDynamics.Text;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>The folder that all studies of a run write to. No study can write outside it, and no file is claimed twice.</summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string folder;
    private readonly List<string> created = [];

    // Names that differ only in case are one file on Windows and macOS.
    private readonly HashSet<string> claimed = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="folder">The folder, which is made if it is missing; empty for the current one.</param>
    public OutputFolder(string folder)
    {
        this.folder = folder;
        if (File.Exists(folder) || (!Directory.Exists(folder) && Outputs.FormatOf(folder) != OutputFormat.None))
        {
            throw new InputException($"The output of 'run' is a folder, and {Printable.Quoted(folder)} names a file. Choose formats with --format.");
        }

        try
        {
            for (string? missing = Path.GetFullPath(folder.Length > 0 ? folder : "."); missing is not null && !Path.Exists(missing); missing = Path.GetDirectoryName(missing))
            {
                created.Add(missing);
            }

            if (created.Count > 0)
            {
                Directory.CreateDirectory(folder);
            }
        }
        catch (Exception error) when (OutputFile.IsFileError(error) || error is ArgumentException)
        {
            throw FileErrors.Refusal(OutputFile.Explain(folder, error), error);
        }
    }

    /// <summary>The path of a file that is to be written, once it is known that it can be.</summary>
    public string Claim(string name, OutputFormat formats)
    {
        if (name.AsSpan().ContainsAny('/', '\\', ':') || name.Any(char.IsControl))
        {
            throw new InputException($"The output {Printable.Quoted(name)} must be a plain file name. The folder is chosen with -o.");
        }

        string path = Path.Join(folder, name);
        Outputs.CheckPath(path, formats);
        return claimed.Add(name)
            ? path
            : throw new InputException($"{Printable.Quoted(name)} would be written twice. In a repeated panel, write a repeated name in braces: \"map-{{r}}.csv\".");
    }

    /// <summary>Takes back the folders that were made, if nothing has come into them.</summary>
    public void Dispose()
    {
        try
        {
            foreach (string made in created.Where(Directory.Exists).TakeWhile(made => !Directory.EnumerateFileSystemEntries(made).Any()))
            {
                Directory.Delete(made);
            }
        }
        catch (Exception error) when (OutputFile.IsFileError(error))
        {
            // Another run has begun to use it.
        }
    }
}
