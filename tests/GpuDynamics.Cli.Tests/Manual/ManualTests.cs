using System.Text.RegularExpressions;

namespace GpuDynamics.Cli.Tests.Manual;

public sealed class ManualTests : IDisposable
{
    private const string FromSource = "dotnet run -c Release --project src/GpuDynamics.Cli -- ", Installed = "gpudyn ";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_commands_of_the_readme_run_and_draw_the_map()
    {
        string[] others = Follow(new Page("README.md"));
        Assert.Equal(["fox-rodent-harvest-modes.png"], scratch.Names);

        // The tests cannot run themselves or rebuild the program under test. .ci/run does the first, and .ci/check-packages the rest.
        Assert.Equal(["dotnet test", "scripts/install.sh ~/.local/bin", "dotnet pack", "dotnet tool"], others.Select(line => string.Join(' ', line.Split(' ').Take(2))));
        Assert.Contains(others[0], File.ReadLines(Path.Join(Page.Root, ".ci/run")));
    }

    [Fact]
    public void The_tutorial_leads_to_its_figure_and_to_what_it_says_of_the_map()
    {
        Assert.Empty(Follow(new Page("docs/tutorial.md")));
        Assert.StartsWith("%PDF", File.ReadAllText(scratch["figure.pdf"]), StringComparison.Ordinal);

        // The multipliers at (1, 0) are a and 1 − r, and the 2-cycle of the Ricker map lasts until r = 2.526.
        string[] LabelsWhere(Func<double, double, bool> inside) =>
        [
            .. scratch.Csv("modes.csv").Skip(1).Where(cell => inside(Number(cell[0]), Number(cell[1]))).Select(cell => string.Join(' ', cell[2..5]).Trim()).Distinct(),
        ];
        Assert.Equal(["cycle 1 parasitoid"], LabelsWhere((r, a) => r < 1.95 && a < 0.95));
        Assert.Equal(["cycle 2 parasitoid"], LabelsWhere((r, a) => r is > 2.05 and < 2.5 && a < 0.95));
        Assert.Equal(["cycle 1"], LabelsWhere((r, a) => r < 1.95 && a is > 1.05 and < 2.9));
    }

    [Fact]
    public void The_code_on_the_library_page_is_that_of_the_sample_program()
    {
        string sample = File.ReadAllText(Path.Join(Page.Root, "examples/HarvestMap/Program.cs"));
        Block[] code = [.. new Page("docs/library.md").Blocks.Where(block => block.Language == "csharp")];
        Assert.NotEmpty(code);
        Assert.All(code, block => Assert.Contains(block.Text, sample, StringComparison.Ordinal));
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Saves a page's files and runs its gpudyn commands in turn, as a reader would. Returns the commands of other programs.</summary>
    private string[] Follow(Page page)
    {
        var others = new List<string>();
        foreach (Block block in page.Blocks)
        {
            if (block.File != "")
            {
                scratch.Write(block.File, block.Text);
            }

            foreach ((string line, string shown) in block.Commands)
            {
                if (Array.Find([FromSource, Installed], start => line.StartsWith(start, StringComparison.Ordinal)) is not { } program)
                {
                    others.Add(line);
                    continue;
                }

                string output = Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, line[program.Length..])).Succeeded().Output;
                Assert.StartsWith(shown, output.ReplaceLineEndings("\n"), StringComparison.Ordinal);
                Assert.All(Regex.Matches(line, @" -o (\S+)"), file => Assert.Contains(file.Groups[1].Value, scratch.Names));
            }
        }

        return [.. others];
    }
}
