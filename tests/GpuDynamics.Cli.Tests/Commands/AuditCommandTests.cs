using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests;

public sealed class AuditCommandTests : IDisposable
{
    private const string Henon = "henon -x a=1:1.5 -y b=0.1:0.3 --size 70x9 --steps 400";

    private readonly Scratch scratch = new();

    private string Store => scratch["a.zarr"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("modes")]
    [InlineData("basins")]
    [InlineData("coexistence --samples 2")]
    [InlineData("lyapunov")]
    public void It_is_the_same_on_a_fresh_a_resumed_a_complete_and_a_rendered_store_and_changes_none(string command)
    {
        string line = $"{command} {Henon} --json";
        JsonNode fresh = Gpudyn.Run($"{line} --audit 200 --threads 1 -o", scratch["a.csv"]).Json["audit"]!;
        Assert.Equal((200, 8000), ((int)fresh["cells"]!, (int)fresh["steps"]!));
        Assert.InRange((double)fresh["changed"]!, (double)fresh["low"]!, (double)fresh["high"]!);

        Assert.Null(Gpudyn.Run($"{line} --audit 200 --shard 0/2 -o", Store).Json["audit"]);
        Gpudyn.Run("render --audit 200", Store, "-o", scratch["b.csv"]).Refused("unfinished result cannot be audited");
        AssertSameAudit(Gpudyn.Run($"{line} --audit 200 -o", Store));

        string[] before = FolderContent.Of(Store);
        AssertSameAudit(Gpudyn.Run($"{line} --audit 200 -o", Store));
        AssertSameAudit(Gpudyn.Run("render --json --audit 200", Store, "-o", scratch["b.csv"]));
        Assert.Equal(0, (int)Gpudyn.Run($"{line} -o", Store).Json["store"]!["computed"]!);
        Assert.Equal(before, FolderContent.Of(Store));
        Assert.Equal(File.ReadAllBytes(scratch["a.csv"]), File.ReadAllBytes(scratch["b.csv"]));

        void AssertSameAudit(Outcome outcome) => Assert.Equal(fresh.ToJsonString(), outcome.Json["audit"]!.ToJsonString());
    }

    [Theory]
    [InlineData("modes")]
    [InlineData("coexistence --starts x=0:2 --samples 1")]
    public void Render_audits_the_window_that_it_shows(string command)
    {
        // The start is exactly 1, so where a > 1 the least nudge sends it away from the fixed point and out of bounds.
        string model = scratch.Write("edge.model", "state x = 1; param a = 0, b = 0; x' = if(a > 1 and x < 1, 2*x - 3, 1)");
        Gpudyn.Run($"{command} -x a=0:2 -y b=0:1 --size 200x70", model, "-o", Store).Succeeded();
        string Summary(string window) => Gpudyn.Run($"render --audit 100 -y 0.5:1 -x {window}", Store, "-o", scratch["a.csv"]).Succeeded().Output;

        Assert.Contains("Audit: 0.00% of 100 cells changed with 100000 steps", Summary("0.3:1"), StringComparison.Ordinal);
        Assert.Contains("(95% interval 96.30% to 100.00%).\nChanges: 1 to D in 100.", Summary("1:1.7"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-5")]
    [InlineData("2.5")]
    [InlineData("100001")]
    [InlineData("all")]
    public void A_bad_number_is_refused_before_anything_is_computed(string cells)
    {
        Gpudyn.Run($"modes {Henon} --audit {cells} -o", Store).Refused("--audit must be a whole number from 1 to 100000");
        Assert.Empty(scratch.Names);
    }
}
