namespace GpuDynamics.Cli.Tests.Manual;

public class LinkTests
{
    private static IEnumerable<string> Docs => Directory.EnumerateFiles(Path.Join(Page.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path));

    [Fact]
    public void The_readme_lists_every_page() => Assert.Empty(Docs.Except(new Page("README.md").Links));

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading()
    {
        string[] broken = [.. Docs.Append("README.md").SelectMany(page => new Page(page).Links.Where(link => !Resolves(page, link)).Select(link => $"{page}: {link}"))];
        Assert.True(broken.Length == 0, string.Join('\n', broken));
    }

    private static bool Resolves(string page, string link)
    {
        string[] parts = link.Split('#');
        string target = parts[0] == "" ? Path.Join(Page.Root, page) : Path.Join(Page.Root, Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(target) && (parts.Length == 1 || new Page(target).Anchors.Contains(parts[1]));
    }
}
