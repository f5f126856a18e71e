using GpuDynamics.Kernels;
using GpuDynamics.Planes;
using GpuDynamics.Storage;
using GpuDynamics.Storage.Zarr;
using GpuDynamics.Tests.Planes;
using GpuDynamics.Threads;

namespace GpuDynamics.Tests.Storage;

/// <summary>The analysis here has notes, a provisional column and a finishing step, so it meets every part of a store.</summary>
public sealed class ZarrStoreTests : TemporaryFolder
{
    private static readonly Pattern Pattern = new(ranks: true);
    private static readonly PlaneHeader Header = Pattern.HeaderOf(Pattern.PlaneOf(150, 100));

    [Fact]
    public void Every_kind_of_store_gives_the_same_finished_result()
    {
        Tiling tiling = Tiling.Of(Header.Plane);

        // Most of the smallest tiles have one value in each column, and share their arrays.
        SpoolStore Spool(int side) => new(Header, tiling with { Side = side }, Header.AllColumns);
        foreach (PlaneStore store in (PlaneStore[])[new MemoryStore(Header, tiling), Spool(tiling.Side), Spool(2), Claim("a.zarr")])
        {
            using (store)
            {
                Pattern.Fill(store).Finish(Pattern.Finishing, default);
                store.Finish(Pattern.Finishing, default);
                Pattern.AssertHeldBy(new PlaneResult(store));
                Assert.Equal(11, (int)store.Findings!["periods"]!);
            }
        }
    }

    [Fact]
    public void A_result_that_is_too_large_for_memory_is_spooled()
    {
        using PlaneStore small = SpoolStore.Temporary(Header, needed: null);
        using PlaneStore large = SpoolStore.Temporary(Header with { Plane = Pattern.PlaneOf(16384, 16384), HasNotes = false }, needed: [0]);
        Assert.IsType<MemoryStore>(small);
        Assert.IsType<SpoolStore>(large);
    }

    [Fact]
    public void A_store_records_all_that_is_needed_to_repeat_its_run()
    {
        PlaneHeader header = Header with
        {
            Model = Pattern.Model.With("c", "a/β").IgnoringRequires(),
            Plane = new Plane(new Axis("a", 0.1, Math.PI, 150), new Axis("β", -1e-300, 1.0 / 3, 100)),
            Settings = new OrbitSettings { Steps = 77, MaxPeriod = 9, Escape = 1e300 },
            Format = NumberFormat.Binary32,
            Options = new() { ["samples"] = 5 },
        };
        Run("a.zarr", header);
        using ZarrStore store = Open("a.zarr");

        Assert.Equal((header.Model.Text, true, header.Plane, header.Settings, header.Format),
            (store.Header.Model.Text, store.Header.Model.IgnoresRequires, store.Header.Plane, store.Header.Settings, store.Header.Format));
        Assert.Equal(11, (int)store.Findings!["periods"]!);
        Assert.Equal(0, Run("a.zarr", store.Header));
        Pattern.AssertHeldBy(new PlaneResult(store));
    }

    [Fact]
    public void Provisional_values_read_as_missing_until_the_finishing_step_has_run()
    {
        Pattern.Fill(Claim("a.zarr")).Dispose();
        using ZarrStore store = Open("a.zarr");
        var result = new PlaneResult(store);

        Assert.Equal((false, 0), (result.IsComplete, result.MissingTiles.Count));
        Assert.Null(result.Findings);
        Assert.Equal([-1], result.Read(result.Window, [Pattern.Rank]).Column<int>(Pattern.Rank).Distinct());
    }

    [Fact]
    public void A_finishing_step_that_is_cut_short_starts_again_from_the_drafts()
    {
        using ZarrStore store = Pattern.Fill(Claim("a.zarr"));
        Conclusion whole = Pattern.Finishing!(store, default);
        Conclusion cut = whole with { Revise = tile => whole.Revise(tile.Tile.Index < 4 ? tile : throw new OperationCanceledException()) };
        Assert.Throws<OperationCanceledException>(() => store.TryFinish((_, _) => cut, default));

        Assert.True(File.Exists(PathOf("a.zarr/rank/0.0")));
        Assert.Equal(0, Run("a.zarr"));
        AssertUninterrupted("a.zarr");
    }

    [Theory]
    [InlineData("mode/0.1", 1)]
    [InlineData("lyapunov/1.2", 1)]
    [InlineData("rank/1.0", 1)]
    [InlineData(".notes/0.2", 1)]
    [InlineData("β/0", 0)]
    [InlineData("period/.zarray", 0)]
    [InlineData(".zmetadata", 0)]
    [InlineData(".zattrs", 0)]
    [InlineData(".gpudyn", 0)]
    public void A_file_that_is_cut_emptied_or_lost_is_made_again(string key, int tiles)
    {
        Run("a.zarr");
        string file = PathOf($"a.zarr/{key}");
        byte[] whole = File.ReadAllBytes(file);
        foreach (Action damage in (Action[])[() => File.WriteAllBytes(file, whole[..^3]), () => File.WriteAllBytes(file, []), () => File.Delete(file)])
        {
            damage();
            Assert.Equal(tiles, Run("a.zarr"));
            AssertUninterrupted("a.zarr");
        }
    }

    [Fact]
    public void A_shard_that_meets_damage_outside_its_share_marks_the_store_as_unfinished()
    {
        Run("a.zarr");
        Tile other = new Shard(1, 2).TilesOf(Tiling.Of(Header.Plane))[0];
        File.Delete(PathOf($"a.zarr/period/{other.Row / 64}.{other.Column / 64}"));

        Assert.Equal(0, Run("a.zarr", shard: new Shard(0, 2)));
        Assert.False(ZarrStore.Open(PathOf("a.zarr")).Run.IsComplete);
    }

    [Fact]
    public void The_last_shard_completes_the_store_in_any_order()
    {
        foreach (int index in (int[])[2, 0, 1])
        {
            Run("a.zarr", shard: new Shard(index, 3));
            Assert.Equal(index == 1, ZarrStore.Open(PathOf("a.zarr")).Run.IsComplete);
        }

        AssertUninterrupted("a.zarr");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Shards_may_start_at_the_same_moment(bool overOlderStore)
    {
        for (int trial = 0; trial < 10; trial++)
        {
            string name = $"{trial}.zarr";
            if (overOlderStore)
            {
                Run(name, Header with { Plane = new Plane(new Axis("c", 0, 1, 200), Header.Plane.Y) });
            }

            using var start = new Barrier(4);
            new Scheduler(4).Share(4, (index, _) =>
            {
                start.SignalAndWait(CancellationToken.None);
                Run(name, shard: new Shard(index, 4), overwrite: overOlderStore);
            }, default);
            AssertUninterrupted(name);
        }
    }

    [Fact]
    public void A_run_whose_store_was_taken_over_cannot_write_to_it()
    {
        using ZarrStore first = Claim("a.zarr");
        PlaneHeader other = Header with { Settings = new OrbitSettings { Steps = 9 } };
        Assert.Equal(6, Run("a.zarr", other, overwrite: true));
        string[] before = FolderContent.Of(PathOf("a.zarr"));

        Assert.Throws<LeaseEndedException>(() => Pattern.Fill(first));
        Assert.Equal(before, FolderContent.Of(PathOf("a.zarr")));
    }

    [Fact]
    public void Tiles_of_a_later_version_are_neither_resumed_nor_set_aside()
    {
        new StoreClaim(new StoreFiles(PathOf("a.zarr")), RunRecord.Begin(Header) with { Version = "99.0.0", Id = 7 }, overwrite: false, Assert.Fail).Take(default);
        string[] before = FolderContent.Of(PathOf("a.zarr"));

        Assert.Contains("a later version, gpudyn 99.0.0", Assert.Throws<InputException>(() => Run("a.zarr")).Message, StringComparison.Ordinal);
        Assert.Equal(before, FolderContent.Of(PathOf("a.zarr")));
        Assert.Equal(6, Run("a.zarr", overwrite: true));
    }

    [Fact]
    public void A_run_that_another_version_has_displaced_does_not_take_the_store_back()
    {
        var claim = new StoreClaim(new StoreFiles(PathOf("a.zarr")), RunRecord.Begin(Header), overwrite: true, Assert.Fail);
        claim.Take(default);
        new StoreClaim(new StoreFiles(PathOf("a.zarr")), RunRecord.Begin(Header) with { Version = "0.1.9", Id = 7 }, overwrite: true, Assert.Fail).Take(default);

        Assert.Contains("taken over by a run of another version", Assert.Throws<IOException>(() => claim.Take(default)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"gpudyn_format\": 2", "\"gpudyn_format\": 3", "Use a newer gpudyn")]
    [InlineData("\"tile_size\": 64", "\"tile_size\": 0", "damaged")]
    [InlineData("\"steps\": 5000", "\"steps\": \"many\"", "damaged")]
    [InlineData("\"name\": \"rank\"", "\"name\": \"../rank\"", "damaged")]
    public void A_record_that_cannot_be_used_is_refused(string part, string replacement, string cause)
    {
        Run("a.zarr");
        string file = PathOf("a.zarr/.gpudyn");
        File.WriteAllText(file, File.ReadAllText(file).Replace(part, replacement, StringComparison.Ordinal));

        Assert.Contains(cause, Assert.Throws<InputException>(() => Open("a.zarr")).Message, StringComparison.Ordinal);
        Assert.Contains(cause, Assert.Throws<InputException>(() => Run("a.zarr")).Message, StringComparison.Ordinal);
    }

    private ZarrStore Claim(string name) =>
        new StoreClaim(new StoreFiles(PathOf(name)), RunRecord.Begin(Header), overwrite: false, Assert.Fail).Take(default).Store;

    private ZarrStore Open(string name)
    {
        ZarrStore store = ZarrStore.Open(PathOf(name));
        store.CheckTiles(store.Tiling.Tiles, default);
        return store;
    }

    /// <summary>Does what one process would, and returns the number of tiles that it computed.</summary>
    private int Run(string name, PlaneHeader? header = null, Shard? shard = null, bool overwrite = false)
    {
        var options = new StoreOptions { Shard = shard, Overwrite = overwrite };
        var run = new StoreRun(new StoreFiles(PathOf(name)), header ?? Header, options, notify: _ => { }, warn: Assert.Fail);
        run.Execute((store, tiles, _) => Pattern.Fill(store, tiles), Pattern.Finishing, default);
        return run.Computed;
    }

    private void AssertUninterrupted(string name)
    {
        Run("uninterrupted.zarr");
        Assert.Equal(FolderContent.Of(PathOf("uninterrupted.zarr")), FolderContent.Of(PathOf(name)));
    }
}
