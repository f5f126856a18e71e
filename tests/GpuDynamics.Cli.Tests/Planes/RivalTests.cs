using System.Diagnostics;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Real processes with different settings and one store.</summary>
public sealed class RivalTests : IDisposable
{
    /// <summary>Every cell is chaotic and takes its whole budget, so that the first tile alone would outlast the test.</summary>
    private const string Endless = "modes henon -x a=1.39:1.4 -y b=0.299:0.3 --size 128 --steps 100000000 --threads 1 -o";

    private readonly Scratch scratch = new();

    private string Store => scratch["a.zarr"];

    [Fact]
    public void A_displaced_run_stops_in_mid_tile_and_says_why()
    {
        Outcome displaced = WhileEndlessRuns(() =>
        {
            Gpudyn.Run(StoreTests.Modes, "-o", Store).Refused("other settings");
            Gpudyn.Run(StoreTests.Modes, "-o", Store, "--overwrite").Succeeded();
        });

        Assert.Equal((1, ""), (displaced.ExitCode, displaced.Output));
        Assert.All(["was taken over by a run with other settings", "--steps: 200 in the store, 100000000 now"],
            phrase => Assert.Contains(phrase, displaced.Error, StringComparison.Ordinal));
        AssertAsIfAlone(StoreTests.Modes);
    }

    [Fact]
    public void A_run_whose_store_is_moved_away_stops_and_does_not_make_it_again()
    {
        Outcome outcome = WhileEndlessRuns(() => Directory.Move(Store, scratch["b.zarr"]));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("was deleted or moved while this run was writing", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["b.zarr"], scratch.Names);
    }

    [Fact]
    public void Of_runs_that_start_together_all_but_one_are_refused()
    {
        string[] lines = [.. ((int[])[200, 201, 202]).Select(steps => $"modes henon -x a -y b --size 150x70 --steps {steps}")];
        Outcome[] outcomes = Together(lines);

        Outcome winner = Assert.Single(outcomes, outcome => outcome.ExitCode == 0);
        Assert.All(outcomes.Except([winner]), outcome => outcome.Refused("other settings"));
        AssertAsIfAlone(lines[Array.IndexOf(outcomes, winner)]);

        Outcome[] Together(string[] rest)
        {
            Outcome[] others = [];
            return rest is [] ? [] : [Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, rest[0], "-o", Store), _ => others = Together(rest[1..])), .. others];
        }
    }

    public void Dispose() => scratch.Dispose();

    private Outcome WhileEndlessRuns(Action act) => Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, Endless, Store), (Process process) =>
    {
        while (!File.Exists(scratch["a.zarr/.zmetadata"]) && !process.WaitForExit(5))
        {
        }

        act();
    });

    private void AssertAsIfAlone(string line)
    {
        Gpudyn.Run(line, "-o", scratch["alone.zarr"]).Succeeded();
        Assert.Equal(FolderContent.Of(scratch["alone.zarr"]), FolderContent.Of(Store));
    }
}
