using System.IO.Compression;
using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Stores that other programs have added to, rewritten or copied.</summary>
public sealed class CopyTests : IDisposable
{
    private const string Basins = "basins henon --set a=0.5 -x x=-3:3 -y y=-3:3 --size 150x70 --steps 300 --json";

    private readonly Scratch scratch = new();

    private string Store => scratch["a.zarr"];

    [SkippableFact]
    public void What_xarray_adds_is_kept_and_the_run_is_still_known()
    {
        Gpudyn.Run(StoreTests.Modes, "-o", Store, "--shard", "0/2").Succeeded();
        Xarray("""
            mine = xarray.Dataset({"weight": (("b", "a"), numpy.full((70, 150), 2.0))}, attrs={"note": "по-русски", "limit": float("inf")})
            mine.to_zarr("a.zarr", mode="a")
            zarr.open_group("a.zarr")["period"].attrs["units"] = "years"
            """);
        Assert.DoesNotContain("gpudyn_format", File.ReadAllText(scratch["a.zarr/.zattrs"]), StringComparison.Ordinal);

        Assert.Equal(3, StoreTests.Computed(Gpudyn.Run(StoreTests.Modes, "-o", Store).Json));
        Assert.Equal(0, StoreTests.Computed(Gpudyn.Run(StoreTests.Modes, "-o", Store).Json));
        Assert.Equal("True 200 по-русски inf years 21000.0", Xarray("""
            data = xarray.open_zarr("a.zarr", consolidated=True)
            print(data.complete, data.steps, data.note, data.limit, data.period.units, float(data.weight.sum()))
            """));

        Assert.Contains("'weight'", Gpudyn.Run("modes henon -x a -y b --size 8 --overwrite -o", Store).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal("8 по-русски 21000.0", Xarray("""
            data = xarray.open_zarr("a.zarr", consolidated=True)
            print(data.sizes["a"], data.note, zarr.open_array("a.zarr/weight")[:].sum())
            """));
    }

    [SkippableTheory]
    [InlineData(StoreTests.Modes)]
    [InlineData(Basins)]
    public void A_faithful_copy_gives_the_same_result_and_is_not_computed_again(string line)
    {
        Gpudyn.Run(line, "-o", Store, "-o", scratch["run.csv"]).Succeeded();
        Xarray("""
            data = xarray.open_zarr("a.zarr").load()
            data.to_zarr("copy.zarr")
            data.assign(twice=2 * data.period).to_zarr("a.zarr", mode="a")
            """);

        foreach (string path in (string[])[scratch["copy.zarr"], Store])
        {
            Assert.True((bool)Gpudyn.Run("render --json", path, "-o", scratch["a.csv"]).Json["store"]!["complete"]!);
            Assert.Equal(File.ReadAllBytes(scratch["run.csv"]), File.ReadAllBytes(scratch["a.csv"]));
            Assert.Equal(0, StoreTests.Computed(Gpudyn.Run(line, "-o", path).Json));
        }
    }

    [SkippableFact]
    public void Any_other_copy_is_refused_with_what_happened_to_it()
    {
        Gpudyn.Run(StoreTests.Modes, "-o", Store).Succeeded();
        Gpudyn.Run(StoreTests.Modes, "-o", scratch["half.zarr"], "--shard", "0/2").Succeeded();
        FolderContent.Copy(FormatTests.Fixture, scratch["old.zarr"]);
        Xarray("""
            data = xarray.open_zarr("a.zarr").load()
            data.isel(a=slice(64)).to_zarr("cut.zarr")
            data.drop_vars("period").to_zarr("fewer.zarr")
            data.to_zarr("blosc.zarr", encoding={"period": {**{key: data.period.encoding[key] for key in ("chunks", "dtype", "_FillValue")}, "compressor": zarr.Blosc()}})
            data.lyapunov[3, 3] = 7
            data.to_zarr("edited.zarr")
            xarray.open_zarr("half.zarr").to_zarr("unfinished.zarr")
            xarray.open_zarr("old.zarr").to_zarr("old-copy.zarr")
            xarray.Dataset(attrs={"note": 1}).to_zarr("old.zarr", mode="a")
            """);

        AssertRefused("cut.zarr", "has the shape '[70,64]' in place of '[70,150]'");
        AssertRefused("fewer.zarr", "lacks the array 'period'");
        AssertRefused("blosc.zarr", "has the compressor 'blosc' in place of 'gzip'");
        AssertRefused("edited.zarr", "the values of 'lyapunov' are no longer those that were computed");
        AssertRefused("unfinished.zarr", "an unfinished store has no checksums");
        AssertRefused("old.zarr", "the record of their run is gone from its root attributes");
        Gpudyn.Run("render", scratch["old-copy.zarr"], "-o", scratch["a.csv"]).Refused("a store of format 1 has no checksums");
    }

    [Fact]
    public void A_zip_archive_a_copy_without_hidden_files_and_one_in_version_3_are_named()
    {
        Gpudyn.Run(StoreTests.Modes, "-o", Store).Succeeded();
        ZipFile.CreateFromDirectory(Store, scratch["a.zarr.zip"]);
        Gpudyn.Run("render", scratch["a.zarr.zip"]).Refused("is a zip archive");

        // The root of a group, after the Zarr specification, version 3.
        var group = new JsonObject { ["zarr_format"] = 3, ["node_type"] = "group", ["attributes"] = JsonNode.Parse(File.ReadAllText(scratch["a.zarr/.zattrs"])) };
        Directory.CreateDirectory(scratch["three.zarr"]);
        scratch.Write("three.zarr/zarr.json", group.ToJsonString());
        AssertRefused("three.zarr", "is a copy in Zarr version 3");

        Array.ForEach(Directory.GetFiles(Store, ".*", SearchOption.AllDirectories), File.Delete);
        AssertRefused("a.zarr", "not its hidden files");
    }

    public void Dispose() => scratch.Dispose();

    private void AssertRefused(string name, string cause)
    {
        string[] before = FolderContent.Of(scratch[name]);
        Gpudyn.Run("render", scratch[name], "-o", scratch["a.csv"]).Refused(cause);
        Gpudyn.Run(StoreTests.Modes, "-o", scratch[name]).Refused(cause, "left alone");
        Assert.Equal(before, FolderContent.Of(scratch[name]));
    }

    private string Xarray(string script) => Tools.Xarray(scratch.Folder, $"import numpy, xarray, zarr\n{script}").Trim();
}
