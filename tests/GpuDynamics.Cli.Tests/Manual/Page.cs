using System.Text.RegularExpressions;

namespace GpuDynamics.Cli.Tests.Manual;

/// <summary>A fenced block of a page. <paramref name="File"/> is the NAME of a fence that ends in <c>file=NAME</c>, or empty.</summary>
internal sealed record Block(string Language, string File, string Text)
{
    /// <summary>The commands of an <c>sh</c> or <c>console</c> block, each with the start of its output if that is shown.</summary>
    public IEnumerable<(string Line, string Shown)> Commands => Language switch
    {
        "sh" => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => (line, "")),
        "console" => ("\n" + Text).Split("\n$ ", StringSplitOptions.RemoveEmptyEntries).Select(part => (part + "\n").Split('\n', 2)).Select(part => (part[0], part[1].TrimEnd())),
        _ => [],
    };
}

/// <summary>A Markdown file of the checkout in which the tests were built.</summary>
internal sealed class Page(string path)
{
    private static readonly Regex Fence = new(@"^```(\w*)(?: file=(\S+))?\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline);

    private readonly string text = File.ReadAllText(Path.Combine(Root, path));

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public IEnumerable<Block> Blocks => Fence.Matches(text).Select(match => new Block(match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value));

    /// <summary>The targets of links and images that are no web addresses.</summary>
    public IEnumerable<string> Links =>
        Regex.Matches(Regex.Replace(Prose, "`[^`\n]*`", ""), @"\]\((?<to>[^)\s]+)\)|(?:src|href)=""(?<to>[^""]+)""")
            .Select(match => match.Groups["to"].Value).Where(target => !target.Contains("://", StringComparison.Ordinal));

    /// <summary>The headings as GitHub turns them into anchors.</summary>
    public IEnumerable<string> Anchors =>
        Regex.Matches(Prose, "^#+ (.*)$", RegexOptions.Multiline)
            .Select(match => Regex.Replace(match.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    private string Prose => Fence.Replace(text, "");

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Join(folder.FullName, "GpuDynamics.sln")) ? folder.FullName
        : FindRoot(folder.Parent ?? throw new DirectoryNotFoundException("These tests must run inside the checkout."));
}
