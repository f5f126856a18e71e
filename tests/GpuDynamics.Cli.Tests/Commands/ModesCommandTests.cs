using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using GpuDynamics.Figures;
using GpuDynamics.Figures.Text;

namespace GpuDynamics.Cli.Tests;

public sealed class ModesCommandTests : IDisposable
{
    /// <summary>The logistic map has a fixed point up to r = 3 and a 2-cycle up to 1 + √6, whatever the start.</summary>
    private const string Logistic = "modes logistic -x r=2.4:3.4 -y x=0.1:0.9 --size 10x4";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_summary_the_json_and_the_csv_agree_with_the_known_periods()
    {
        Outcome outcome = Gpudyn.Run($"{Logistic} --json -o", scratch["map.csv"]);
        Assert.Empty(outcome.Error);
        JsonObject json = outcome.Json;
        Assert.Equal([("cycle", 1, 0.6), ("cycle", 2, 0.4)], json["modes"]!.AsArray().Select(mode => ((string)mode!["mode"]!, (int)mode["period"]!, (double)mode["fraction"]!)));
        Assert.StartsWith("cpu", (string)json["device"]!, StringComparison.Ordinal);
        Assert.True((double)json["seconds"]! > 0);

        string[][] csv = scratch.Csv("map.csv");
        Assert.Equal(["r", "x", "mode", "period", "extinct", "lyapunov"], csv[0]);
        Assert.Equal(41, csv.Length);
        Assert.All(csv.Skip(1), line => Assert.Equal(double.Parse(line[0], CultureInfo.InvariantCulture) < 3 ? "1" : "2", line[3]));
        Assert.Matches(@"1 +60\.00% +fixed point\n *2 +40\.00% +2-cycle\n", Gpudyn.Run($"{Logistic} -o", scratch["map.csv"]).Succeeded().Output);
    }

    [Fact]
    public void A_forcing_longer_than_the_maximum_period_is_pointed_out()
    {
        File.WriteAllText(scratch["daily.model"], "state x = 1\nparam r = 1\nforcing 365\nx' = x*exp(r*(1 + sin(2*pi*n/365)/2 - x))");
        Outcome Run(string more) => Gpudyn.Run($"modes -x r=0.5:1 -y x=1:2 --size 2 --json {more} -o", scratch["map.csv"], scratch["daily.model"]);
        Outcome plain = Run("--max-period 64"), raised = Run("--max-period 730");
        Assert.Equal("unresolved", (string)Assert.Single(plain.Json["modes"]!.AsArray())!["mode"]!);
        Assert.Contains("forcing period of 365", plain.Error, StringComparison.Ordinal);
        Assert.Equal((365, ""), ((int)Assert.Single(raised.Json["modes"]!.AsArray())!["period"]!, raised.Error));
        Assert.Equal(365, (int)Assert.Single(Run("").Json["modes"]!.AsArray())!["period"]!);
    }

    [Fact]
    public void The_figure_has_symbols_a_legend_numbers_and_the_settings()
    {
        const string Line = "modes fox-rodent-harvest -x w=0:4 -y r1=0:30 --size 32 --set h1=0.01 -o";
        Gpudyn.Run(Line, scratch["map.svg"]).Succeeded();
        Gpudyn.Run(Line, scratch["bare.svg"], "--no-numbers", "--caption", "").Succeeded();
        string[] texts = scratch.SvgTexts("map.svg"), bare = scratch.SvgTexts("bare.svg");

        Assert.All(["w", "r₁", "1/0", "Q quasiperiodic"], text => Assert.Contains(text, bare));
        Assert.True(texts.Count(text => text == "1/0") > bare.Count(text => text == "1/0"));
        Assert.All(["fox-rodent-harvest: ", "ρ = 1.56", "h₁ = 0.01", "x₁(0) = 0.015", "32 × 32 cells", "/0: predator extinct"], phrase =>
            Assert.Contains(phrase, string.Join(' ', texts), StringComparison.Ordinal));
        Assert.DoesNotContain(bare, text => text.Contains("cells", StringComparison.Ordinal));
    }

    [Fact]
    public void The_library_draws_the_very_figure_of_the_command()
    {
        Gpudyn.Run($"{Logistic} -o", scratch["command.png"]).Succeeded();
        using var engine = Engine.Create();
        engine.Modes(Model.FromCatalog("logistic"), new Plane(new Axis("r", 2.4, 3.4, 10), new Axis("x", 0.1, 0.9, 4))).ToFigure().Save(scratch["library.png"]);
        Assert.Equal(File.ReadAllBytes(scratch["command.png"]), File.ReadAllBytes(scratch["library.png"]));
    }

    // At this size a run that began to compute would not end.
    [Theory]
    [InlineData("-x a=0:1 --boundaries", "-y is missing")]
    [InlineData("-x aa=0:1 -y b=0:1", "Did you mean 'a'?")]
    [InlineData("-x a=1:1 -y b=0:1", "empty")]
    [InlineData("-x a=0:1/0 -y b=0:1", "not a finite")]
    [InlineData("-x a=0:1 -y a=0:2", "'a'")]
    [InlineData("-x a=0:1 -y b=0:1 --set a=1", "both set")]
    [InlineData("-x a=0:1 -y b=0:1 --set q", "NAME=EXPR")]
    [InlineData("-x a=0:1 -y b=0:1 --steps 0", "--steps must be")]
    [InlineData("-x a=0:1 -y b=0:1 --max-period 1.5", "--max-period must be")]
    [InlineData("-x a=0:1 -y b=0:1 --escape -1", "--escape")]
    [InlineData("-x a=0:1 -y b=0:1 --precision half", "double or single")]
    [InlineData("-x a=0:1 -y b=0:1 --device abacus", "abacus")]
    [InlineData("-x a=0:1 -y b=0:1 --width 85", "with its unit")]
    [InlineData("-x a=0:1 -y b=0:1 --width 1000mm --dpi 2400", "lower resolution")]
    [InlineData("-x a=0:1 -y b=0:1 -o map.jpg", "no known format")]
    [InlineData("-x a=0:1 -y b=0:1 -o no/such/folder/map.png", "does not exist")]
    public void Bad_input_is_refused_before_any_computing(string options, string message)
    {
        Gpudyn.Run($"modes henon --size 30000 {options} -o", scratch.Write("old.png", "older")).Refused(message);
        Assert.Equal("older", File.ReadAllText(scratch["old.png"]));
        Assert.Equal(["old.png"], scratch.Names);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-4")]
    [InlineData("8x")]
    [InlineData("99999999999")]
    public void A_size_out_of_range_is_refused(string size) =>
        Gpudyn.Run($"modes henon -x a=0:1 -y b=0:1 --size {size} -o", scratch["map.png"]).Refused("--size must be", size);

    [Fact]
    public void A_broken_model_is_shown_at_its_line() =>
        Gpudyn.Run("modes -x r=0:1 -y x=0:1 -o", scratch["map.png"], scratch.Write("broken.model", "state x = 1\nparam r = 1\nx' = rr*x\n")).Refused("broken.model:3:6", "^");

    [Fact]
    public void Without_an_output_a_real_process_writes_the_usual_png_and_no_message()
    {
        Assert.Empty(Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, Logistic)).Succeeded().Error);
        Assert.Equal(["logistic-modes.png"], scratch.Names);
    }

    [Fact]
    public void Without_fonts_it_names_a_package_and_writes_no_figure()
    {
        ProcessStartInfo start = Gpudyn.StartInfo(scratch.Folder, Logistic);
        start.Environment[FontSet.Variable] = scratch.Folder;
        Gpudyn.Spawn(start).Refused("fonts-dejavu-core");
        Assert.Empty(scratch.Names);
    }

    [SkippableFact]
    public void A_signal_ends_a_run_with_code_130_and_leaves_an_older_file_as_it_was()
    {
        Skip.If(OperatingSystem.IsWindows(), "The signal is sent with kill.");
        scratch.Write("map.png", "older");

        // SIGTERM takes the path of SIGINT, which a process ignores if its test run was started in the background.
        Outcome outcome = Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, "modes henon -x a=1:1.4 -y b=0:0.3 --size 512 --steps 1e7 -o map.png -o map.zarr"), process =>
        {
            Assert.True(SpinWait.SpinUntil(() => process.HasExited || Directory.Exists(scratch["map.zarr"]), TimeSpan.FromMinutes(1)));
            using Process kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
            kill.WaitForExit();
        });
        Assert.Equal((130, ""), (outcome.ExitCode, outcome.Output));
        Assert.Equal("older", File.ReadAllText(scratch["map.png"]));
        Assert.Equal(["map.png", "map.zarr"], scratch.Names);
    }
}
