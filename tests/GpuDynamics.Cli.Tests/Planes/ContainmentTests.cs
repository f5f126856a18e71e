using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Nothing in a store leads to a write or a deletion outside it.</summary>
public sealed class ContainmentTests : IDisposable
{
    private const string Basins = "basins henon --set a=0.5 -x x=-1:1 -y y=-1:1 --size 70x2 --steps 300 -o", Other = "modes henon -x a -y b --size 4 --overwrite -o";

    private readonly Scratch scratch = new();
    private readonly string[] outside;

    public ContainmentTests()
    {
        Directory.CreateDirectory(scratch["outside/data"]);
        Array.ForEach(["thesis.txt", "data/0.0", "data/0", "data/.zarray", "data/.gpudyn-x.partial"], name => scratch.Write($"outside/{name}", "years of work"));
        outside = FolderContent.Of(scratch["outside"]);
    }

    private string Store => scratch["a.zarr"];

    [SkippableTheory]
    [InlineData("thesis.txt")]
    [InlineData("data")]
    [InlineData("absent")]
    public void A_link_in_any_place_leaves_its_target_alone(string target)
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege there.");
        Gpudyn.Run(Basins, scratch["half.zarr"], "--shard", "0/2").Succeeded();
        string[] entries = Directory.GetFileSystemEntries(scratch["half.zarr"], "*", SearchOption.AllDirectories);
        string[] keys =
        [
            .. entries.Select(entry => Path.GetRelativePath(scratch["half.zarr"], entry)).Where(key => Path.GetDirectoryName(key) is "" or "period" or "x" or ".notes" or ".gpudyn-lease"),
            "lyapunov", "attractor/0.0", ".gpudyn-x.partial", "mode/.gpudyn-x.partial",
        ];
        foreach (string key in keys)
        {
            foreach (string line in (string[])[Basins, Other])
            {
                FolderContent.Copy(scratch["half.zarr"], Store);
                Link(key, target);
                Outcome outcome = Gpudyn.Run(line, Store);

                Assert.True(outcome.ExitCode == 0 || (outcome.ExitCode == 2 && outcome.Error.Contains("is a link", StringComparison.Ordinal)), $"{key}: {outcome.Error}");
                Assert.Equal(outside, FolderContent.Of(scratch["outside"]));
                Directory.Delete(Store, recursive: true);
            }
        }
    }

    [SkippableFact]
    public void A_store_that_is_itself_a_link_is_written_and_one_with_linked_arrays_is_read()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege there.");
        Directory.CreateSymbolicLink(Store, Directory.CreateDirectory(scratch["elsewhere"]).FullName);
        Gpudyn.Run(Basins, Store, "-o", scratch["run.csv"]).Succeeded();
        Directory.Move(scratch["elsewhere/period"], scratch["outside/period"]);
        Link("period", "period");

        Assert.Empty(Gpudyn.Run("render", Store, "-o", scratch["a.csv"]).Succeeded().Error);
        Assert.Equal(File.ReadAllText(scratch["run.csv"]), File.ReadAllText(scratch["a.csv"]));
        Gpudyn.Run(Other, Store).Refused("'period' in it is a link");

        Directory.Delete(scratch["elsewhere"], recursive: true);
        Assert.All([Other, "render"], line => Gpudyn.Run(line, Store).Refused("is a link to something that does not exist"));
    }

    [Fact]
    public void The_default_name_of_a_figure_takes_no_path_and_no_control_character_from_a_store()
    {
        FolderContent.Copy(FormatTests.Fixture, Store);
        string record = File.ReadAllText(scratch["a.zarr/.zattrs"]);
        scratch.Write("a.zarr/.zattrs", record.Replace("\"fox-rodent-harvest\"", @"""../x\u001b[2J\n\u202ey""", StringComparison.Ordinal));

        Gpudyn.Spawn(Gpudyn.StartInfo(scratch["outside/data"], "render", Store)).Succeeded();
        Assert.Equal([scratch["outside/data/.._x_[2J__y-modes.png"]], Directory.GetFiles(scratch["outside"], "*.png", SearchOption.AllDirectories));
    }

    public void Dispose() => scratch.Dispose();

    private void Link(string key, string target)
    {
        string path = Path.Join(Store, key);
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }

        File.Delete(path);
        File.CreateSymbolicLink(path, scratch[$"outside/{target}"]);
    }
}
