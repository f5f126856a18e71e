using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace GpuDynamics.Tests.Engines;

/// <summary>The layers of docs/architecture.md. Public types share one namespace, so a type's layer is the folder of its source.</summary>
public partial class LayerTests
{
    private static readonly string[] Layers =
        ["", "Text", "Threads", "Models", "Compilation", "Devices", "Orbits", "Attractors", "Planes", "Storage", "Analyses", "Stores", "Engines"];

    private static readonly Lazy<(string From, string To, string Example)[]> Arrows = new(FindArrows);

    [Fact]
    public void Each_layer_uses_only_those_before_it()
    {
        Assert.All(Arrows.Value, arrow => Assert.Contains(arrow.From.Split('/')[0], Layers));
        Assert.Contains(Arrows.Value, arrow => (arrow.From, arrow.To) == ("Orbits", "Devices"));
        Assert.Empty(Arrows.Value.Where(arrow => Rank(arrow.From) < Rank(arrow.To)).Select(arrow => arrow.Example).ToArray());
    }

    [Fact]
    public void No_analysis_depends_on_itself_through_others()
    {
        List<(string From, string To, string Example)> left = [.. Arrows.Value.Where(arrow => Rank(arrow.From) == Rank(arrow.To))];
        Assert.NotEmpty(left);
        while (left.RemoveAll(arrow => !left.Exists(next => next.From == arrow.To) || !left.Exists(last => last.To == arrow.From)) > 0)
        {
        }

        Assert.True(left.Count == 0, string.Join("; ", left.Select(arrow => arrow.Example)));
    }

    private static int Rank(string folder) => Array.IndexOf(Layers, folder.Split('/')[0]);

    private static (string From, string To, string Example)[] FindArrows()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "GpuDynamics.sln")))
        {
            root = root.Parent!;
        }

        string library = Path.Combine(root.FullName, "src", "GpuDynamics");
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(library, "*.cs", SearchOption.AllDirectories))
        {
            string[] path = Path.GetRelativePath(library, file).Split(Path.DirectorySeparatorChar)[..^1];
            string text = File.ReadAllText(file), folder = string.Join('/', path.Take(path is ["Analyses", ..] ? 2 : 1));
            foreach (Match type in TopLevelType().Matches(text))
            {
                folders[$"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}"] = folder;
            }
        }

        // A nested or generic type lies where its outermost name does.
        string? FolderOf(IType type) => folders.GetValueOrDefault(type.FullName.Split('+', '`', '/', '[', '&')[0]);
        IEnumerable<IType> types = new ArchLoader().LoadAssemblies(typeof(Engine).Assembly).Build().Types;
        return [.. (
            from type in types
            from dependency in type.Dependencies
            let source = FolderOf(type)
            let target = FolderOf(dependency.Target)
            where source is not null && target is not null && source != target
            select (source, target, $"{type.Name} ({source}) uses {dependency.Target.Name} ({target})")).DistinctBy(arrow => (arrow.source, arrow.target))];
    }

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|record struct|record|struct|enum|interface|delegate \w+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
