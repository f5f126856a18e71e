using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Stores that version 0.1.0 wrote, each with its CSV and its command. They are never made again: a new format adds new ones.</summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string, string> Stores => new()
    {
        { "format-1", "modes fox-rodent-harvest -x w=0:4 -y r1=0:30 --size 70x12 --set h1=0.1" },
        { "format-1-basins", "basins ricker-periodic -x x=0:9 -y rho=0:4 --size 70x6 --set alpha=12" },
        { "format-1-coexistence", "coexistence ricker-periodic -x alpha=0:17 -y rho=0:6.2 --size 70x4 --starts x=0:4 --samples 8" },
        { "format-1-lyapunov", "lyapunov henon -x a -y b --size 70x4 --steps 1000 --spectrum" },
        { "format-1-forced", $"modes {Fixture("format-1-forced.model")} -x r -y s --size 70x2" },
    };

    private string Store => scratch["a.zarr"];

    [Theory]
    [MemberData(nameof(Stores))]
    public void A_complete_store_is_shown_as_it_stands_by_render_and_by_its_command(string name, string line)
    {
        FolderContent.Copy(Fixture($"{name}.zarr"), Store);
        Gpudyn.Run("render", Store, "-o", scratch["render.csv"], "-o", scratch["a.svg"]).Succeeded();
        Outcome again = Gpudyn.Run(line, "--json", "-o", Store, "-o", scratch["again.csv"]);

        Assert.Equal(0, StoreTests.Computed(again.Json));
        Assert.Contains("computed by an earlier version, gpudyn 0.1.0", again.Error, StringComparison.Ordinal);
        Assert.All(["render.csv", "again.csv"], csv => Assert.Equal(File.ReadAllLines(Fixture($"{name}.csv")), File.ReadAllLines(scratch[csv])));
        Assert.Equal(FolderContent.Of(Fixture($"{name}.zarr")), FolderContent.Of(Store));
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public void Overwrite_gives_the_store_of_this_version(string name, string line)
    {
        FolderContent.Copy(Fixture($"{name}.zarr"), Store);
        Gpudyn.Run(line, "-o", Store, "--overwrite").Succeeded();
        AssertFresh(line);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public void A_store_that_lacks_a_tile_is_computed_anew_and_its_earlier_tiles_are_kept_apart(string name, string line)
    {
        FolderContent.Copy(Fixture($"{name}.zarr"), Store);
        Array.ForEach(Directory.GetFiles(Store, "0.1", SearchOption.AllDirectories), File.Delete);
        string[] before = FolderContent.Of(Store);
        Outcome outcome = Gpudyn.Run(line, "--json", "-o", Store);

        Assert.Equal(2, StoreTests.Computed(outcome.Json));
        Assert.Contains("cannot be mixed", outcome.Error, StringComparison.Ordinal);
        Directory.Move(Assert.Single(Directory.GetDirectories(Store, ".earlier-*")), scratch["earlier.zarr"]);
        Assert.Equal(before, FolderContent.Of(scratch["earlier.zarr"]));
        AssertFresh(line);
    }

    [Theory]
    [InlineData("--max-period 64 --escape 1e12", null)]
    [InlineData("--max-period 136", "--max-period: 64 in the store, 136 now")]
    [InlineData("--escape 1e9", "--escape: 1000000000000 (not given) in the store, 1000000000 now")]
    public void Settings_that_are_typed_count(string options, string? difference)
    {
        FolderContent.Copy(Fixture("format-1-forced.zarr"), Store);
        Outcome outcome = Gpudyn.Run($"modes -x r -y s --size 70x2 --json {options}", Fixture("format-1-forced.model"), "-o", Store);
        if (difference is null)
        {
            Assert.Equal(0, StoreTests.Computed(outcome.Json));
        }
        else
        {
            outcome.Refused(difference);
        }
    }

    [Fact]
    public void Every_root_attribute_of_format_1_is_still_written()
    {
        Gpudyn.Run("basins henon -x x -y y --size 4 -o", Store).Succeeded();
        Assert.Empty(Names(Fixture("format-1-basins.zarr")).Except(Names(Store)));

        static IEnumerable<string> Names(string store) => JsonNode.Parse(File.ReadAllText(Path.Join(store, ".zattrs")))!.AsObject().Select(attribute => attribute.Key);
    }

    public void Dispose() => scratch.Dispose();

    private static string Fixture(string name) => Path.GetRelativePath(".", Path.Join(Path.GetDirectoryName(FormatTests.Fixture), name));

    private void AssertFresh(string line)
    {
        Gpudyn.Run(line, "-o", scratch["fresh.zarr"]).Succeeded();
        Assert.Equal(FolderContent.Of(scratch["fresh.zarr"]), FolderContent.Of(Store));
    }
}
