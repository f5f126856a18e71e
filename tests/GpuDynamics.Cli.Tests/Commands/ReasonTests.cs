using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;
using SkiaSharp;

namespace GpuDynamics.Cli.Tests;

public sealed class ReasonTests : IDisposable
{
    /// <summary>Below a = 1 a cycle of period 10; up to a = 3 a drift that never ends; above that a fixed point.</summary>
    private const string ThreeBands = """
        state x = 1 in 0:1
        param a = 0, b = 1
        forcing 10
        x' = if(a < 1, x/2 + b*cos(2*pi*n/10), if(a < 3, x + b, b))
        """;

    private const string Options = "-x a=0:4 -y b=1:2 --size 8x2 --max-period 4 --steps 1000";

    private static readonly Reason[] All = [Reason.LongCycle, Reason.Slow, Reason.Saddle, Reason.Rounding];

    private readonly Scratch scratch = new();

    private string Bands => scratch.Write("bands.model", ThreeBands);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("modes", "a,b,mode,period,extinct,lyapunov")]
    [InlineData("basins", "a,b,mode,period,extinct,attractor,phase")]
    [InlineData("coexistence --samples 3", "a,b,count,modes")]
    public void Every_output_gives_the_reasons_and_csv_only_on_request(string command, string released)
    {
        Outcome run = Gpudyn.Run($"{command} {Options} --json", Bands, "-o", scratch["a.zarr"], "-o", scratch["a.csv"], "-o", scratch["a.svg"]);
        Assert.Equal(
            """[{"reason":"slow","fraction":0.5,"cells":8},{"reason":"long-cycle","fraction":0.25,"cells":4}]""",
            run.Json["reasons"]!.ToJsonString());
        Assert.Matches(@"\nwarning: 50.00% .*\(slow\).*--steps.*\nwarning: 25.00% .*\(long-cycle\).*--max-period.*\n$", run.Error);
        Assert.Equal(released, File.ReadLines(scratch["a.csv"]).First());
        Assert.Equal(["? long cycle", "? slow to settle"], scratch.SvgTexts("a.svg").Where(text => text.StartsWith("? ", StringComparison.Ordinal)));

        Outcome render = Gpudyn.Run("render --reasons --raw", scratch["a.zarr"], "-o", scratch["b.csv"], "-o", scratch["b.png"]).Succeeded();
        Assert.Contains("? is slow in 50.00% of the cells", render.Output, StringComparison.Ordinal);
        Assert.Equal(scratch.Csv("a.csv"), scratch.Csv("b.csv").Select(fields => fields[..^1]));
        Assert.Equal(
            ["reason", "long-cycle", "long-cycle", "slow", "slow", "slow", "slow", "", ""],
            scratch.Csv("b.csv").Take(9).Select(fields => fields[^1]));

        using SKBitmap cells = SKBitmap.Decode(scratch["b.png"]);
        Assert.Equal((ColourOf(Reason.LongCycle), ColourOf(Reason.Slow)), (cells.GetPixel(0, 0), cells.GetPixel(2, 0)));

        static SKColor ColourOf(Reason reason) => SKColor.Parse($"{Palette.Of(new ModeLabel(Mode.Unresolved, 0, 0), reason).Colour}");
    }

    [Fact]
    public void The_modes_list_unresolved_once_whatever_its_reasons()
    {
        JsonArray modes = Gpudyn.Run($"modes {Options} --json", Bands, "-o", scratch["a.svg"]).Json["modes"]!.AsArray();
        Assert.Equal([("unresolved", 12), ("cycle", 4)], modes.Select(mode => ((string)mode!["mode"]!, (int)mode["cells"]!)));
    }

    [Theory]
    [InlineData("0:1", Reason.LongCycle)]
    [InlineData("0.5:1.5", Reason.Slow)]
    [InlineData("2:3", Reason.None)]
    public void A_cell_of_coexistence_has_the_commonest_reason_of_its_starts(string range, Reason reason)
    {
        // The start a, which never moves, picks the band: 3 of 4 starts are below 0.75 in the first range, and 1 in the second.
        var model = Model.Parse("""
            state x = 1, a = 0; param b = 1, c = 1; forcing 10
            x' = if(a < 0.75, x/2 + b*cos(2*pi*n/10), if(a < 2, x + c, b)); a' = a
            """);
        using var engine = Engine.Create(new EngineOptions { Device = "cpu" });
        CoexistenceMap map = engine.Coexistence(model, new Plane(new Axis("b", 1, 2, 2), new Axis("c", 1, 2, 1)), new CoexistenceSettings
        {
            Starts = [$"a={range}"],
            Samples = 4,
            OrbitSettings = new OrbitSettings { MaxPeriod = 4, Steps = 1000 },
        });
        Assert.Equal((reason, reason), (map.ReasonAt(0, 0), map.ReasonAt(1, 0)));
    }

    [Fact]
    public void The_library_gives_the_reasons_warns_of_them_and_saves_the_released_columns()
    {
        List<string> warnings = [];
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", OnWarning = warnings.Add });
        (var model, var plane) = (Model.Parse(ThreeBands), new Plane(new Axis("a", 0, 4, 4), new Axis("b", 1, 2, 1)));
        var settings = new OrbitSettings { MaxPeriod = 4, Steps = 1000 };
        (ModeMap modes, BasinMap basins) = (engine.Modes(model, plane, settings), engine.Basins(model, plane, settings));

        Reason[] expected = [Reason.LongCycle, Reason.Slow, Reason.Slow, Reason.None];
        Assert.Equal(expected, Enumerable.Range(0, 4).Select(column => modes.ReasonAt(column, 0)));
        Assert.Equal(expected, Enumerable.Range(0, 4).Select(column => basins.ReasonAt(column, 0)));
        Assert.All([modes.Reasons, basins.Reasons], shares =>
            Assert.Equal([(Reason.Slow, 2, 0.5), (Reason.LongCycle, 1, 0.25)], shares.Select(share => (share.Reason, (int)share.Cells, share.Fraction))));
        Assert.Equal(["50.00%", "25.00%", "50.00%", "25.00%"], warnings.Where(text => text.Contains('%')).Select(text => text.Split(' ')[0]));

        modes.SaveCsv(scratch["modes.csv"]);
        basins.SaveCsv(scratch["basins.csv"]);
        Assert.Equal(("lyapunov", "phase"), (scratch.Csv("modes.csv")[0][^1], scratch.Csv("basins.csv")[0][^1]));
    }

    [Theory]
    [InlineData(Reason.LongCycle, 64, 5000, Precision.Double, "--max-period")]
    [InlineData(Reason.LongCycle, 4096, 5000, Precision.Double, "")]
    [InlineData(Reason.Slow, 64, 5000, Precision.Single, "--steps")]
    [InlineData(Reason.Slow, 64, 100_000_000, Precision.Double, "")]
    [InlineData(Reason.Saddle, 64, 5000, Precision.Single, "")]
    [InlineData(Reason.Rounding, 64, 5000, Precision.Single, "--precision")]
    [InlineData(Reason.Rounding, 64, 5000, Precision.Double, "")]
    public void Over_one_per_cent_a_warning_names_the_one_option_that_helps(Reason reason, int period, int steps, Precision precision, string option)
    {
        var settings = new OrbitSettings { MaxPeriod = period, Steps = steps };
        Assert.Empty(WarningsOf(Made([reason], settings, precision)));
        string warning = Assert.Single(WarningsOf(Made([reason, reason], settings, precision)));
        Assert.StartsWith("2.00% of the cells are unresolved", warning, StringComparison.Ordinal);
        Assert.Equal(option, string.Concat(warning.Split(' ', '(', ')').Where(word => word.StartsWith("--", StringComparison.Ordinal))));

        static IEnumerable<string> WarningsOf(ModeMap map) => Remedies.Warnings(map.Reasons, map.Result.Header);
    }

    [Fact]
    public void A_short_legend_keeps_every_reason_however_rare()
    {
        Made(All, new OrbitSettings(), Precision.Double).ToFigure().Save(scratch["a.svg"], new FigureStyle { LegendEntries = 4 });
        Assert.Equal(
            ["? long cycle", "? slow to settle", "? near saddles", "? lost to rounding"],
            scratch.SvgTexts("a.svg").Where(text => text.StartsWith("? ", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_store_without_reasons_has_none_and_says_so_when_they_are_asked_for()
    {
        string store = Path.Join(AppContext.BaseDirectory, "Planes", "Fixtures", "format-1.zarr");
        Outcome outcome = Gpudyn.Run("render --reasons --json", store, "-o", scratch["a.csv"], "-o", scratch["a.svg"]);
        Assert.Empty(outcome.Json["reasons"]!.AsArray());
        Assert.Contains("before reasons were kept", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["reason", ""], scratch.Csv("a.csv").Select(fields => fields[^1]).Distinct());
        Assert.Equal(scratch.Csv("a.csv").Any(fields => fields[2] == "unresolved"), scratch.SvgTexts("a.svg").Contains("? unresolved"));
    }

    [Fact]
    public void A_study_takes_the_reasons_and_the_audit()
    {
        string study = scratch.Write("study.toml", $"""
            model = "{Path.GetFileName(Bands)}"
            output = "study.svg"

            [[panel]]
            command = "modes"
            x = "a=0:4"
            y = "b=1:2"
            size = 8
            max-period = 4
            steps = 1000
            reasons = true
            audit = 5
            output = "panel.csv"
            """);
        Outcome outcome = Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, "run --json", study));
        JsonNode panel = outcome.Json["studies"]![0]!["panels"]![0]!;
        Assert.Equal(("slow", 5), ((string?)panel["reasons"]![0]!["reason"], (int)panel["audit"]!["cells"]!));
        Assert.Contains("(slow)", outcome.Error, StringComparison.Ordinal);
        Assert.Equal("reason", scratch.Csv("panel.csv")[0][^1]);
        Assert.Contains("? long cycle", scratch.SvgTexts("study.svg"));
    }

    /// <summary>A mode map of 100 cells: one for each of these reasons, and then fixed points.</summary>
    private static ModeMap Made(Reason[] reasons, OrbitSettings settings, Precision precision)
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Precision = precision });
        var plane = new Plane(new Axis("a", 0, 1, 10), new Axis("b", 0, 1, 10));
        PlaneHeader header = engine.ModesJob(Model.FromCatalog("henon"), plane, settings).Header;
        var store = new MemoryStore(header, Tiling.Of(plane));
        var tile = new TileResult(store.Tiling[0], [.. header.Columns.Select(column => column.Allocate(100))]);
        for (int cell = 0; cell < 100; cell++)
        {
            bool unresolved = cell < reasons.Length;
            tile.Column<byte>(ModeColumns.Mode)[cell] = (byte)(unresolved ? Mode.Unresolved : Mode.Cycle);
            tile.Column<ushort>(ModeColumns.Period)[cell] = (ushort)(unresolved ? 0 : 1);
            tile.Column<byte>(ReasonColumn.In(header)[0])[cell] = (byte)reasons.ElementAtOrDefault(cell);
        }

        store.Write(tile);
        return new ModeMap(new PlaneResult(store));
    }
}
