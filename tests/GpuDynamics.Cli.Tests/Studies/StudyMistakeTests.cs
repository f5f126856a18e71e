using GpuDynamics.Models.Syntax;
using GpuDynamics.Studies.StudyFiles;

namespace GpuDynamics.Cli.Tests;

public sealed class StudyMistakeTests : IDisposable
{
    /// <summary>Five lines, of a size at which a run that began to compute would not end.</summary>
    private const string Head = "model = \"henon\"\ncommand = \"modes\"\nx = \"a=0:1\"\ny = \"b=0:1\"\nsize = 30000\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("stepz = 5", 6, "Did you mean 'steps'?")]
    [InlineData("[[panel]]\nmax_period = 5", 7, "Did you mean 'max-period'?")]
    [InlineData("[[panels]]", 6, "Did you mean 'panel'?")]
    [InlineData("[[panel]]\n[[panel.overlay]]\ncolor = \"red\"", 8, "Did you mean 'colour'?")]
    [InlineData("[[panel]]\ncolumns = 2", 7, "above the first [[panel]]")]
    [InlineData("[panel]\n[panel]", 7, "double brackets")]
    [InlineData("size = 4", 6, "given twice")]
    [InlineData("[[panel]]\ncommand = \"mode\"", 7, "Did you mean 'modes'?")]
    [InlineData("[[panel]]\nmodel = \"henno\"", 7, "Did you mean 'henon'?")]
    [InlineData("[[panel]]\nmodel = \"gone.model\"", 7, "does not exist")]
    [InlineData("[[panel]]\nmodel = \"maps\\new.model\"", 7, "with /")]
    [InlineData("[[panel]]\nmodel = \"C:\\maps\\x.model\"", 7, "with /")]
    [InlineData("[[panel]]\nmodel = \"\"\"\nstate x = 1\nx' = 2*z\n\"\"\"", 9, "'z'")]
    [InlineData("[[panel]]\n[[panel]]\nsteps = 0", 8, "'steps' must be a whole number")]
    [InlineData("steps = 10.000", 6, "Write 10000 if that is meant")]
    [InlineData("[[panel]]\nsize = 1.000", 7, "Write 1000 if that is meant")]
    [InlineData("repeat = { steps = [500, 2.000] }", 6, "Write 2000 if that is meant")]
    [InlineData("```", 6, "Remove the lines of ```")]
    [InlineData("steps = 10,000", 6, "no separator of thousands")]
    [InlineData("set = \"x=1,y=2\"", 6, "'y' needs a setting of its own")]
    [InlineData("[models.a]\n[models]\n[models]", 8, "given twice")]
    [InlineData("set.x = 1\n[set]", 7, "given twice")]
    [InlineData("steps = [1, 2]", 6, "'repeat'")]
    [InlineData("ignore-requires = \"no\"", 6, "true or false")]
    [InlineData("[set]\nx = 1\nyy = 2", 8, "Did you mean 'y'?")]
    [InlineData("[set]\nx = \"1 +\"\ny = 2", 7, "the value of 'x'")]
    [InlineData("set = { a = 1 }", 6, "both set")]
    [InlineData("set = { x = 0,33 }", 6, "decimal point")]
    [InlineData("title = “Map”", 6, "straight quotes")]
    [InlineData("title = \"\U0010FFF0\"", 6, "No installed font")]
    [InlineData("repeat = { xx = [1, 2] }", 6, "Did you mean 'x'?")]
    [InlineData("repeat = { x = [] }", 6, "from 1 to 100")]
    [InlineData("repeat = { x = [1,2,3,4,5,6,7,8,9,10,11], y = [1,2,3,4,5,6,7,8,9,10] }", 6, "more than 100")]
    [InlineData("output = \"../map.png\"", 6, "plain file name")]
    [InlineData("output = \"map.csv\"", 6, "panel's own output")]
    [InlineData("[[panel]]\nrepeat = { x = [0, 1] }\noutput = \"map.csv\"", 8, "written twice")]
    [InlineData("width = \"5mm\"", 6, "from 40")]
    [InlineData("width = \"85mm\"\ncolumns = 6", 7, "no room")]
    [InlineData("x-limits = \"2:1\"", 6, "LOW below HIGH")]
    [InlineData("[[overlay]]\ncommand = \"modes\"", 6, "would hide")]
    [InlineData("[[overlay]]\ncurve = \"x = a\"", 7, "not an axis")]
    [InlineData("[[overlay]]\ncurve = \"b = q\"", 7, "'q'")]
    [InlineData("[[overlay]]\ncurve = \"1\"\ncolour = []", 8, "one colour, or two")]
    [InlineData("[[overlay]]\ntext = \"A\"", 7, "needs its place")]
    [InlineData("[[overlay]]\npoints = [1, 2]\nsteps = 5", 8, "has no effect here")]
    public void A_mistake_is_named_with_its_line_before_any_computing(string lines, int line, string message)
    {
        Gpudyn.Run("run -o", scratch.Folder, scratch.Write("study.toml", Head + lines)).Refused($"study.toml:{line}:", message);
        Assert.Equal(["study.toml"], scratch.Names);
    }

    [Theory]
    [InlineData("", "'command' is missing")]
    [InlineData("command = \"modes\"", "'model' is missing")]
    [InlineData("command = \"modes\"\nmodel = \"henon\"", "'x' is missing")]
    public void What_is_missing_is_named(string study, string message) => Gpudyn.Run("run -o", scratch.Folder, scratch.Write("study.toml", study)).Refused(message);

    [Theory]
    [InlineData("a = ", "[", "nested 16 deep at most")]
    [InlineData("a = ", "{b=", "nested 16 deep at most")]
    [InlineData("", "a.", "16 parts at most")]
    public void Endless_nesting_is_refused(string start, string step, string cause) =>
        Gpudyn.Run("run -o", scratch.Folder, scratch.Write("deep.toml", start + string.Concat(Enumerable.Repeat(step, 50_000)) + "a = 1")).Refused("deep.toml:1:", cause);

    [Fact]
    public void A_table_may_be_headed_after_one_within_it()
    {
        Entry a = TomlReader.Parse(new SourceText("any.toml", "[a.b.c]\nd = 1\n[a]\ne = 2\n[a.b]\nf = 3", IsFile: true)).Members!["a"];
        OrderedDictionary<string, Entry> b = a.Members!["b"].Members!;
        Assert.Equal(("1", "2", "3"), (b["c"].Members!["d"].Text, a.Members["e"].Text, b["f"].Text));
    }

    [Fact]
    public void Arbitrary_text_is_read_or_refused_and_never_crashes_the_reader()
    {
        string[] pieces = ["[", "]", "[[", "]]", "{", "}", "=", " = 1\n", ",", ".", "\n", "\"", "\"\"\"", "'", "a", "a = ", "1", "-", "true", "#", "\\", "β", " ", "1979-05-27"];
        var random = new Random(7);
        for (int trial = 0; trial < 1500; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(12)));
            Exception? error = Record.Exception(() => TomlReader.Parse(new SourceText("any.toml", text, IsFile: true)));
            Assert.True(error is null or InputException, $"{text}\n{error}");
        }
    }

    [Fact]
    public void No_option_of_a_command_has_the_name_of_a_key_of_a_study() =>
        Assert.Empty(Analysis.All.SelectMany(Keys.SettingsOf).Select(setting => setting.Name).Intersect(Keys.OfStudy));
}
