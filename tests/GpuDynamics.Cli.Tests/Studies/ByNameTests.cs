using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Nodes;
using GpuDynamics.Figures;

namespace GpuDynamics.Cli.Tests.Studies;

/// <summary>Analyses and studies through the public API of GpuDynamics.Studies, as a program other than gpudyn runs them.</summary>
public sealed class ByNameTests : IDisposable
{
    private const string Parameters = "x=a=0.1:1 y=b=0:0.3", Logistic = "x=r=1.5:2.5 y=x=0.1:0.9 size=4";

    private static readonly Dictionary<string, string> Samples = new()
    {
        ["modes"] = $"{Parameters} size=6 boundaries=true audit=5",
        ["basins"] = "set=a=0.5 x=x=-1:1 y=y=-1:1 size=12 phases=true",
        ["coexistence"] = $"{Parameters} size=4 starts=x=-1:1 starts=y=-0.1:0.1 samples=4",
        ["resilience"] = "set=a=0.5 samples=50 after=b=0.1 reach=0.5",
        ["lyapunov"] = $"{Parameters} size=6 spectrum=true limits=-2.5:1",
        ["measure"] = $"{Parameters} size=6 of=mean(x) of=low=min(y) limits=-0.5:1",
        ["bifurcation"] = "x=a=0.1:1 size=6 branches=true",
        ["orbit"] = "set=a=0.5 set=b=0.2 perturb=x=x+0.1 title=Kicked",
        ["boundaries"] = Parameters,
        ["manifolds"] = "x=y=-1:1 length=1.5",
        ["equilibria"] = "period=2",
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. Analysis.All.Select(analysis => analysis.Name)];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_logistic_map_has_its_known_fixed_points()
    {
        using Report report = Compute("equilibria", "logistic", "set=r=2.5");
        JsonArray cycles = JsonNode.Parse(report.ToJson())!["cycles"]!.AsArray();

        // The fixed points are 0 and 1 − 1/r, and the second is stable for r from 1 to 3.
        Assert.Equal([(0, false), (0.6, true)], cycles.Select(cycle => (Math.Round((double)cycle!["points"]![0]![0]!, 9), (bool)cycle["stable"]!)).Order());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_form_of_a_report_is_that_of_the_command_even_where_decimals_have_a_comma(string name)
    {
        string[] line = [name, "henon", .. Settings(Samples[name]).SelectMany(Arguments), "-o", scratch["a.csv"], "-o", scratch["a.svg"]];
        string text = Gpudyn.Run("", line).Succeeded().Output;
        JsonObject json = Gpudyn.Run("", [.. line, "--json"]).Json;

        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (",", ".", "−");
        (culture, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, culture);
        try
        {
            using Report report = Compute(name, "henon", Samples[name]);
            report.ToFigure().Save(scratch["b.svg"]);
            Assert.Empty(report.Files);
            Assert.Equal(text, $"{report.ToText()}Wrote {scratch["a.csv"]}, {scratch["a.svg"]}\n");
            Assert.Equal(Findings(json), Findings(JsonNode.Parse(report.ToJson())!.AsObject()));
            Assert.Equal(File.ReadAllText(scratch["a.csv"]), CsvOf(report));
            Assert.Equal(File.ReadAllText(scratch["a.svg"]), File.ReadAllText(scratch["b.svg"]));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }

        static string[] Arguments(KeyValuePair<string, string> setting) =>
            [(setting.Key.Length == 1 ? "-" : "--") + setting.Key, .. setting.Value == "true" ? [] : (string[])[setting.Value]];

        static string Findings(JsonObject json) => string.Join('\n', json.Where(key => key.Key is not ("seconds" or "outputs")));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_declared_setting_is_a_flag_and_a_key_of_a_study(string name)
    {
        foreach (Setting setting in Analysis.Named(name).Settings)
        {
            // The parser has taken the option and its value, if only the word after them is left over.
            Gpudyn.Run($"{name} henon {setting.Option} {(setting.ValueName is null ? "" : "1")} surplus").Refused("'surplus' belongs to no option");

            // Only what reads a key can object to the kind of its value. A share of a plane makes no panel, and JSON is for 'run' to ask.
            string study = scratch.Write("a.toml", $"command = '{name}'\nmodel = 'henon'\n{setting.Name} = {(setting.ValueName is null ? "1" : "true")}");
            string complaint = setting.Name switch
            {
                "shard" or "json" => $"Unknown key '{setting.Name}'",
                "output" => "A study's output is",
                _ => $"'{setting.Name}' must be",
            };
            Gpudyn.Run("run -o", scratch.Folder, study).Refused("a.toml:3:", complaint);
        }
    }

    [Fact]
    public void A_kept_engine_serves_every_analysis_and_outlives_its_reports()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu" });
        var options = new RunOptions { Engine = engine };
        Assert.All(Samples, sample => Compute(sample.Key, "henon", sample.Value, options).Dispose());

        // Only the calls that use this very engine can notice that it is gone.
        engine.Dispose();
        Assert.All(Samples, sample => Assert.Throws<ObjectDisposedException>(() => Compute(sample.Key, "henon", sample.Value, options)));
        Assert.Throws<ObjectDisposedException>(() => Compute("modes", "logistic", $"{Logistic} device=cpu", options));
        Compute("modes", "logistic", $"{Logistic} threads=1", options).Dispose();
    }

    [Fact]
    public void Every_figure_is_painted_on_the_threads_of_its_engine()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        Assert.All(Samples, sample =>
        {
            using Report report = Compute(sample.Key, "henon", sample.Value, new RunOptions { Engine = engine });
            Assert.All(report.ToFigure().Panels, panel => Assert.Same(engine.Scheduler, panel.Scheduler));
        });
    }

    [Fact]
    public void A_kept_engine_gives_the_defaults_of_its_settings()
    {
        using var engine = Engine.Create(new EngineOptions { Precision = Precision.Single });
        var notices = new List<string>();
        var options = new RunOptions { Engine = engine, OnNotice = notices.Add };
        Compute("orbit", "logistic", "precision=double", options).Dispose();
        Assert.Empty(notices);
        Compute("orbit", "logistic", "threads=1", options).Dispose();
        Assert.Equal(["orbit always computes in double precision."], notices);
    }

    [Fact]
    public void Outputs_are_written_and_an_unfinished_shard_has_no_figure()
    {
        KeyValuePair<string, string>[] settings = [.. Settings("x=r=1.5:2.5 y=x=0.1:0.9 size=130x2"), new("output", scratch["a.zarr"])];
        using Report first = Analysis.Named("modes").Compute(Model.FromCatalog("logistic"), [.. settings, new("shard", "0/2")]);
        Assert.Equal((false, false), (first.HasFigure, first.HasCsv));
        Assert.Throws<InvalidOperationException>(first.ToFigure);

        using Report last = Analysis.Named("modes").Compute(Model.FromCatalog("logistic"), [.. settings, new("output", scratch["a.csv"])]);
        Assert.Equal([scratch["a.zarr"], scratch["a.csv"]], last.Files);
        Assert.Equal(Enumerable.Repeat("cycle 1", 260), scratch.Csv("a.csv").Skip(1).Select(cell => $"{cell[2]} {cell[3]}"));
    }

    [Fact]
    public void Progress_is_told_to_its_end_and_a_disposed_report_refuses()
    {
        var listener = new Listener();
        Report report = Compute("modes", "logistic", Logistic, new RunOptions { ProgressFor = label => label == "modes" ? listener : null });
        Assert.Equal((1, true), (listener.Done, listener.IsDisposed));
        report.Dispose();
        Assert.Throws<ObjectDisposedException>(report.ToJson);
    }

    [Fact]
    public void A_flag_may_be_switched_off_and_the_last_value_of_a_setting_counts()
    {
        using Report report = Compute("lyapunov", "henon", $"{Parameters} size=9 size=2 spectrum=true spectrum=False");
        Assert.Single(JsonNode.Parse(report.ToJson())!["exponents"]!.AsArray());
        Assert.Equal(1 + (2 * 2), CsvOf(report).Count('\n'));
    }

    [Theory]
    [InlineData("mode", "", "There is no analysis 'mode'. Did you mean 'modes'?")]
    [InlineData("render", "", "There is no analysis 'render'.")]
    [InlineData("orbit", "max_period=8", "'orbit' has no setting 'max_period'. Did you mean 'max-period'?")]
    [InlineData("orbit", "cobweb=yes", "'cobweb' must be true or false, not 'yes'.")]
    [InlineData("orbit", "steps=0", "'steps' must be a whole number")]
    [InlineData("boundaries", "x=a", "'y' is missing.")]
    public void A_mistake_is_named_as_it_was_spelt(string name, string settings, string message) =>
        Assert.StartsWith(message, Assert.ThrowsAny<InputException>(() => Compute(name, "henon", settings)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_cancelled_call_writes_nothing()
    {
        Assert.ThrowsAny<OperationCanceledException>(() => Analysis.Named("modes").Compute(
            Model.FromCatalog("logistic"), [.. Settings(Logistic), new("output", scratch["a.csv"])], null, new CancellationToken(canceled: true)));
        Assert.Empty(scratch.Names);
    }

    [Fact]
    public void A_study_file_gives_its_files_its_figure_and_its_panels()
    {
        string study = scratch.Write("cascade.toml", "title = 'Cascade'\nmodel = 'logistic'\ncommand = 'orbit'\nplot = 'x'\nrepeat = { r = [2.5, 3.2, 3.5] }");
        using Report report = StudyFile.Run(study, [new("output", scratch.Folder), new("format", "svg")]);
        Figure figure = report.ToFigure();
        Assert.Equal([scratch["cascade.svg"]], report.Files);
        Assert.Equal(("Cascade", false), (figure.Title, report.HasCsv));
        Assert.Contains("Cascade", scratch.SvgTexts("cascade.svg"));

        // The period doubles at r = 3 and at 1 + √6.
        Assert.Equal([1, 2, 4], JsonNode.Parse(report.ToJson())!["panels"]!.AsArray().Select(panel => (int)panel!["period"]!));
    }

    [Fact]
    public void Studies_know_no_console_and_the_command_sees_no_internals()
    {
        Assert.DoesNotContain(typeof(Analysis).Assembly.GetReferencedAssemblies(), used => used.Name is "System.Console" or "System.CommandLine");
        Assert.All([typeof(Analysis), typeof(Figure), typeof(Engine), typeof(Kernels.NumberFormat)], type => Assert.DoesNotContain(
            type.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == typeof(App).Assembly.GetName().Name));
    }

    private static Report Compute(string analysis, string model, string settings, RunOptions? options = null) =>
        Analysis.Named(analysis).Compute(Model.FromCatalog(model), Settings(settings), options);

    /// <summary>Reads NAME=VALUE, parted by spaces.</summary>
    private static IEnumerable<KeyValuePair<string, string>> Settings(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[1]));

    private static string CsvOf(Report report)
    {
        using var stream = new MemoryStream();
        report.WriteCsv(stream);
        Assert.True(stream.CanWrite);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private sealed class Listener : IProgress<double>, IDisposable
    {
        public double Done { get; private set; }

        public bool IsDisposed { get; private set; }

        public void Report(double value) => Done = value;

        public void Dispose() => IsDisposed = true;
    }
}
