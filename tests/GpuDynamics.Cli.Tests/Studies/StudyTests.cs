using System.Text;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

public sealed class StudyTests : IDisposable
{
    /// <summary>With the growth rate k·r, the logistic map has a fixed point where k·r is below 3, and a 2-cycle from there to 3.449.</summary>
    private const string Scaled = "state x = 0.3\nparam r = 1, k = 1\nx' = k*r*x*(1 - x)\n";

    private const string Plane = "command = \"modes\"\nx = \"r=1:1.1\"\ny = \"x=0.2:0.8\"\nsize = 4\n";

    private readonly Scratch scratch = new();

    public StudyTests() => scratch.Write("scaled.model", Scaled);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("model = \"scaled.model\"", "scaled")]
    [InlineData("model = '.\\scaled.model'", "scaled")]
    [InlineData($"model = \"\"\"\n{Scaled}\"\"\"", "study")]
    [InlineData($"model = \"mine\"\nmodels.mine = '''\n{Scaled}'''", "mine")]
    public void A_panel_gives_the_bytes_of_the_command_line(string model, string name)
    {
        JsonNode panel = Panels($"{model}\n{Plane}set = {{ k = \"2.9\" }}\ncaption = \"\"\n[[panel]]\noutput = \"panel.csv\"").Single();
        Gpudyn.Run("modes -x r=1:1.1 -y x=0.2:0.8 --size 4 --set k=2.9 -o", scratch["line.png"], "-o", scratch["line.csv"], "--caption", "", scratch["scaled.model"]).Succeeded();
        Assert.Equal(name, (string?)panel["model"]);
        Assert.Equal(File.ReadAllBytes(scratch["line.csv"]), File.ReadAllBytes(scratch["panel.csv"]));
        Assert.Equal(File.ReadAllBytes(scratch["line.png"]), File.ReadAllBytes(scratch["study.png"]));
    }

    [Fact]
    public void A_repeated_panel_is_lettered_and_titled_and_shares_one_legend()
    {
        JsonNode[] panels = Panels($"model = \"scaled.model\"\n{Plane}[[panel]]\nrepeat = {{ k = [2, 3.05, 2.5] }}\noutput = \"k-{{k}}.csv\"", "--format", "svg");
        Assert.Equal([("a", 1), ("b", 2), ("c", 1)], panels.Select(panel => ((string)panel["letter"]!, Period(panel))));
        Assert.Equal(["k-2.5.csv", "k-2.csv", "k-3.05.csv", "scaled.model", "study.svg", "study.toml"], scratch.Names);

        string[] texts = scratch.SvgTexts("study.svg");
        Assert.Equal(["(a) k = 2", "(b) k = 3.05", "(c) k = 2.5"], texts.Where(text => text is ['(', _, ')', ' ', 'k', ..]));
        Assert.Equal(3, texts.Count(text => text == "1"));
        Assert.Contains("(b) As (a), with k = 3.05.", string.Join(' ', texts), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ k = [2, 3.05], steps = [500, 900] }", "k = 2, steps = 500|k = 2, steps = 900|k = 3.05, steps = 500|k = 3.05, steps = 900")]
    [InlineData("[{ k = 2, title = \"low {k}\" }, { steps = 700 }]", "low 2|steps = 700")]
    public void A_table_of_lists_repeats_over_combinations_and_a_list_of_tables_over_cases(string repeat, string titles) =>
        Assert.Equal(titles.Split('|'), Panels($"model = \"scaled.model\"\n{Plane}set.k = 2\n[[panel]]\nrepeat = {repeat}").Select(panel => (string?)panel["title"]));

    [Fact]
    public void A_panel_inherits_what_it_does_not_set_or_scan()
    {
        JsonNode[] panels = Panels($$"""
            model = "scaled.model"
            {{Plane}}
            set = ["k=3.05"]
            [[panel]]
            [[panel]]
            set = { k = "2/r" }
            [[panel]]
            x = "k=1.5:2.5"
            [[panel]]
            model = "logistic"
            x = "r=3.1:3.4"
            """);
        Assert.Equal([2, 1, 1, 2], panels.Select(Period));
        Assert.Equal(["3.05", "2/r", null, null], panels.Select(panel => (string?)panel["set"]!["k"]));
    }

    [Fact]
    public void Every_analysis_makes_a_panel_and_a_csv_file()
    {
        string[] commands = [.. Analysis.All.Select(command => command.Name)];
        JsonNode[] panels = Panels(
            "of = \"mean(x)\"\n" +
            "model = \"henon\"\nset = { a = 0.5, x = 0.2 }\nx = \"a=0.1:0.6\"\ny = \"b=0.1:0.3\"\nsize = 4\nsteps = 500\nstarts = [\"x=0:0.1\"]\nsamples = 2\n"
            + string.Concat(commands.Select(command => $"[[panel]]\ncommand = \"{command}\"\n{(command is "basins" or "equilibria" or "manifolds" ? "x = \"x=0:0.1\"\ny = \"y=0:0.1\"\n" : "")}"
                .Replace("0:0.1", command == "manifolds" ? "-3:3" : "0:0.1", StringComparison.Ordinal))),
            ["--format", "svg", "--format", "csv"]);
        Assert.Equal(commands, panels.Select(panel => (string?)panel["command"]));
        Assert.All(panels, panel => Assert.Contains(scratch.SvgTexts("study.svg"), text => text.StartsWith($"({panel["letter"]})", StringComparison.Ordinal)));
        Assert.All(Enumerable.Range(1, commands.Length), number => Assert.True(scratch.Csv($"study-{number}.csv").Length > 1));
    }

    [Fact]
    public void Several_studies_run_in_one_call_at_the_size_asked_for_into_a_new_folder()
    {
        scratch.Write("one.toml", $"model = \"scaled.model\"\n{Plane}set.k = 2\noutput = [\"first.pdf\", \"first.svg\"]");
        scratch.Write("two.toml", $"model = \"scaled.model\"\n{Plane}set.k = 3.05");
        JsonArray studies = Gpudyn.Run("run --json --size 3x2 -o", scratch["new/figures"], scratch.Folder).Json["studies"]!.AsArray();
        Assert.Equal([(1, 6), (2, 6)], studies.Select(study => study!["panels"]![0]!).Select(panel => (Period(panel), (int)panel["modes"]![0]!["cells"]!)));
        Assert.Equal(["first.pdf", "first.svg", "two.png"], Directory.GetFiles(scratch["new/figures"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_mistake_in_the_last_study_stops_the_first_and_leaves_no_folder()
    {
        string good = scratch.Write("good.toml", $"model = \"scaled.model\"\n{Plane}"), bad = scratch.Write("bad.toml", "sise = 3");
        Gpudyn.Run("run -o", scratch["new/figures"], good, bad).Refused("bad.toml:1:1");
        Assert.Equal(["bad.toml", "good.toml", "scaled.model"], scratch.Names);
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    public void A_file_as_windows_saves_it_gives_the_same_figure(string encoding, string lineEnd)
    {
        const string Title = "Песец & <β₁>", Text = $"title = \"{Title}\"\nmodel = \"\"\"\n{Scaled}\"\"\"\n{Plane}set.k = 2\n";
        Gpudyn.Run("run --format svg -o", scratch["clean"], scratch.Write("study.toml", Text)).Succeeded();
        File.WriteAllText(scratch["study.toml"], Text.Replace("\n", lineEnd, StringComparison.Ordinal), Encoding.GetEncoding(encoding));
        Gpudyn.Run("run --format svg -o", scratch.Folder, scratch["study.toml"]).Succeeded();
        Assert.Equal(File.ReadAllText(scratch["clean/study.svg"]), File.ReadAllText(scratch["study.svg"]));
        Assert.Contains(Title, scratch.SvgTexts("study.svg"));
    }

    [Fact]
    public void A_legacy_code_page_does_no_harm_in_a_comment_and_is_refused_in_a_title()
    {
        File.WriteAllText(scratch["study.toml"], $"# Größe\nmodel = \"\"\"\n# Größe\n{Scaled}\"\"\"\n{Plane}", Encoding.Latin1);
        Gpudyn.Run("run -o", scratch.Folder, scratch["study.toml"]).Succeeded();
        File.AppendAllText(scratch["study.toml"], "title = \"Größe\"", Encoding.Latin1);
        Gpudyn.Run("run -o", scratch.Folder, scratch["study.toml"]).Refused("study.toml:12:1", "UTF-8");
    }

    private static int Period(JsonNode panel) => (int)panel["modes"]!.AsArray().Single()!["period"]!;

    private JsonNode[] Panels(string study, params string[] options) =>
        [.. Gpudyn.Run("run --json -o", [scratch.Folder, scratch.Write("study.toml", study), .. options]).Json["studies"]![0]!["panels"]!.AsArray()!];
}
