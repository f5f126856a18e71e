using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

public sealed class StoreTests : IDisposable
{
    /// <summary>A quick plane of 3 by 2 tiles, some of them cut by its edges.</summary>
    internal const string Modes = "modes henon -x a=0:1.5 -y b=-0.4:0.4 --size 150x70 --steps 200 --json";

    private readonly Scratch scratch = new();

    private string Store => scratch["a.zarr"];

    [Fact]
    public void The_same_command_computes_only_what_is_missing_or_cut_short()
    {
        JsonObject first = Gpudyn.Run(Modes, "-o", Store).Json;
        string[] whole = FolderContent.Of(Store);
        JsonObject again = Gpudyn.Run(Modes, "-o", Store + "/", "--threads", "1").Json;
        Assert.Equal((6, "cpu", 0, null), (Computed(first), (string?)first["device"], Computed(again), (string?)again["device"]));
        Assert.True(JsonNode.DeepEquals(first["modes"], again["modes"]));

        File.Delete(scratch["a.zarr/mode/0.0"]);
        File.WriteAllBytes(scratch["a.zarr/lyapunov/0.1"], File.ReadAllBytes(scratch["a.zarr/lyapunov/0.1"])[..100]);
        Outcome mended = Gpudyn.Run(Modes, "-o", Store);
        Assert.Equal(2, Computed(mended.Json));
        Assert.Contains("2 of 6 tiles remain", mended.Error, StringComparison.Ordinal);
        Assert.Equal(whole, FolderContent.Of(Store));
    }

    [Fact]
    public void A_store_with_other_settings_is_refused_with_every_difference()
    {
        Gpudyn.Run(Modes, "-o", Store).Succeeded();
        string[] before = FolderContent.Of(Store);
        string model = scratch.Write("mine.model", Model.FromCatalog("henon").Text + "require x < 9\n");

        Gpudyn.Run("modes -x a=0:1.4 -y b=-0.4:0.4 --size 150x71 --set x=0.2 --max-period 8 --escape 50 --precision single --ignore-requires", model, "-o", Store).Refused(
            "-x: a=0:1.5 in the store, a=0:1.4 now",
            "--size: 150x70 in the store, 150x71 now",
            "--steps: 200 in the store, 5000 now",
            "--set x: not given in the store, 0.2 now",
            "--max-period: 64",
            "--escape: 1000000000000",
            "--precision: double",
            "--ignore-requires: not given",
            "of the model: nothing in the store, \"require x < 9\" now",
            "--overwrite");
        Assert.Equal(before, FolderContent.Of(Store));
    }

    [Theory]
    [InlineData("modes henon -x a -y b --set x=1", "modes henon -x a=0.0:1.60 -y b --set x=1.0")]
    [InlineData("modes henon -x a -y b --set x=a/10 --set y=0.5", "modes henon -x a -y b --set y=5e-1 --set x=a/1e1")]
    [InlineData("coexistence henon -x a -y b --samples 2 --starts x=0:1", "coexistence henon -x a -y b --samples 2 --starts x=0.0:1.0")]
    public void Another_spelling_of_a_number_is_the_same_run(string first, string second)
    {
        Gpudyn.Run($"{first} --size 128x1 --shard 0/2 -o", Store).Succeeded();
        Assert.Equal(1, Computed(Gpudyn.Run($"{second} --size 128x1 --json -o", Store).Json));
    }

    [Fact]
    public void A_typed_escape_bound_is_not_the_default_one()
    {
        Gpudyn.Run(Modes, "-o", Store).Succeeded();
        Gpudyn.Run(Modes, "--escape", "1e12", "-o", Store).Refused("--escape: 1000000000000 (not given) in the store");
    }

    [Fact]
    public void No_folder_gets_a_name_that_Windows_reserves()
    {
        string model = scratch.Write("ports.model", "state x = 0\nparam com1 = 0, LPT9 = 0\nx' = com1*x + LPT9\n");
        Gpudyn.Run("modes -x com1=0:1 -y LPT9=0:1 --size 2", model, "-o", Store).Succeeded();
        Assert.Equal(["LPT9_axis", "com1_axis"], Directory.GetFiles(Store, "0", SearchOption.AllDirectories).Select(file => Directory.GetParent(file)!.Name).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Overwrite_replaces_our_files_and_leaves_those_of_the_user()
    {
        Gpudyn.Run("modes henon -x x=0:1 -y b --size 200 --steps 50", "-o", Store).Succeeded();
        Gpudyn.Run(Modes, "-o", scratch["fresh.zarr"]).Succeeded();
        Array.ForEach(["a.zarr/notes.txt", "fresh.zarr/notes.txt", "a.zarr/mode/notes.txt", "fresh.zarr/mode/notes.txt"], name => scratch.Write(name, "mine"));

        Assert.Equal(6, Computed(Gpudyn.Run(Modes, "-o", Store, "--overwrite").Json));
        Assert.Equal(FolderContent.Of(scratch["fresh.zarr"]), FolderContent.Of(Store));
        Assert.False(Directory.Exists(scratch["a.zarr/x"]));
    }

    [Fact]
    public void Bad_input_leaves_a_store_alone_even_with_overwrite()
    {
        Gpudyn.Run(Modes, "-o", Store).Succeeded();
        string[] before = FolderContent.Of(Store);
        Gpudyn.Run(Modes, "--set", "x=0.2", "--overwrite", "-o", Store, "-o", scratch["absent/a.csv"]).Refused("does not exist");
        Assert.Equal(before, FolderContent.Of(Store));
    }

    [Theory]
    [InlineData("thesis.tex", "years of work")]
    [InlineData(".zgroup", """{"zarr_format": 2}""")]
    [InlineData(".zattrs", """{"title": "made by another program"}""")]
    public void Overwrite_never_touches_a_folder_that_is_not_our_store(string name, string content)
    {
        Directory.CreateDirectory(Store);
        scratch.Write($"a.zarr/{name}", content);

        Gpudyn.Run(Modes, "-o", Store, "--overwrite").Refused("not a gpudyn store");
        Assert.Equal(content, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(Store))));
    }

    [Fact]
    public void A_store_that_cannot_be_made_is_refused_before_anything_is_written()
    {
        scratch.Write("file.zarr", "");
        Gpudyn.Run(Modes, "-o", scratch["file.zarr"]).Refused("it is a file");
        Gpudyn.Run(Modes, "-o", scratch["absent/a.zarr"]).Refused("does not exist");
        Gpudyn.Run(Modes, "-o", Store, "-o", scratch["b.zarr"]).Refused("one store");
        Gpudyn.Run(Modes, "-o", scratch["a.csv"], "--shard", "0/2").Refused("--shard needs a store");
        Gpudyn.Run(Modes, "-o", Store, "--shard", "2/2").Refused("--shard", "counts from 0");
        Assert.Equal(["file.zarr"], scratch.Names);
    }

    [Fact]
    public void Shards_on_different_devices_make_the_store_of_one_run()
    {
        const string small = "modes henon -x a=0:0.3 -y b=0:0.3 --size 130x2 --steps 100 --json";
        Gpudyn.Run(small, "-o", scratch["whole.zarr"]).Succeeded();

        Assert.Equal("ilgpu-cpu", (string?)Gpudyn.Run(small, "-o", Store, "--shard", "1/2", "--device", "ilgpu-cpu").Json["device"]);
        Assert.Equal("cpu", (string?)Gpudyn.Run(small, "-o", Store, "--shard", "0/2").Json["device"]);
        Assert.Equal(FolderContent.Of(scratch["whole.zarr"]), FolderContent.Of(Store));
    }

    /// <remarks>A launcher listens on every interface whatever it is told, so it gets a network of its own with loopback alone.</remarks>
    [SkippableTheory]
    [InlineData("openmpi-bin", "mpirun.openmpi --allow-run-as-root --oversubscribe -H localhost")]
    [InlineData("mpich", "mpiexec.hydra -launcher fork -hosts localhost")]
    public void Shards_under_mpirun_make_the_store_of_one_run(string package, string launcher)
    {
        string[] mpirun = ["unshare", "-rn", "sh", "-ec", $"PATH=$PATH:/sbin; ip link set lo up; exec {launcher} \"$@\"", "sh"];
        Tools.Require($"{package}, iproute2 and a network namespace", [.. mpirun, "--version"]);
        Gpudyn.Run(Modes, "-o", scratch["whole.zarr"], "-o", scratch["whole.csv"]).Succeeded();

        Outcome outcome = Tools.Run(scratch.Folder, [.. mpirun, "-n", "3", .. Tools.Program, .. Modes.Split(' '), "--shard", "auto", "-o", "a.zarr", "-o", "a.csv"]).Succeeded();
        Assert.All(["0/3", "1/3", "2/3"], shard => Assert.Contains($"\"shard\": \"{shard}\"", outcome.Output, StringComparison.Ordinal));
        Assert.Equal(FolderContent.Of(scratch["whole.zarr"]), FolderContent.Of(Store));
        Assert.Equal(File.ReadAllBytes(scratch["whole.csv"]), File.ReadAllBytes(scratch["a.csv"]));
    }

    public void Dispose() => scratch.Dispose();

    internal static int Computed(JsonObject summary) => (int)summary["store"]!["computed"]!;
}
