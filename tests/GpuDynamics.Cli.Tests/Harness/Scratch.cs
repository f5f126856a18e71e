using System.Xml.Linq;

namespace GpuDynamics.Cli.Tests;

/// <summary>A temporary folder for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("gpudyn-test-").FullName;

    /// <summary>The names of everything in the folder, sorted.</summary>
    public string[] Names => [.. Directory.EnumerateFileSystemEntries(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    /// <summary>The full path of a name in the folder.</summary>
    public string this[string name] => Path.Join(Folder, name);

    /// <summary>Writes a file and returns its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>The lines of a CSV file without quoted fields, the header first.</summary>
    public string[][] Csv(string name) => [.. File.ReadLines(this[name]).Select(line => line.Split(','))];

    /// <summary>Every line of text in an SVG file, which must be well-formed.</summary>
    public string[] SvgTexts(string name) =>
        [.. XDocument.Load(this[name]).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
