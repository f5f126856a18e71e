namespace GpuDynamics.Tests.Storage;

/// <summary>Stores through the public API alone.</summary>
public sealed class StoredPlaneTests : TemporaryFolder
{
    /// <summary>x = 0 attracts for |a| below 1, with the exponent ln |a|, and every orbit diverges beyond.</summary>
    private static readonly Model Linear = Model.Parse("state x = 1\nparam a = 0, c = 0\nx' = a*x + 0*c");

    /// <summary>Four tiles in a row, of which the first two have a below 1. The centre of cell i is a = (i + 1/2)/128.</summary>
    private static readonly Plane Plane = new(new Axis("a", 0, 2, 256), new Axis("c", 0, 1, 4));

    private static readonly OrbitSettings Budget = new() { Steps = 20_000 };

    private string Store => PathOf("a.zarr");

    [Fact]
    public void A_cancelled_run_is_resumed_by_the_same_call()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        var wide = new Plane(Plane.X, new Axis("c", 0, 1, 1024));
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => engine.StoreModes(Store, Linear, wide, Budget, progress: new Stopper(stop), cancellationToken: stop.Token));
        StoredPlane part = StoredPlane.Open(Store);
        Assert.False(part.IsComplete);
        Assert.InRange(part.MissingTiles, 1, 63);
        Assert.Equal(Mode.Missing, part.ToModeMap()[255, 1023].Mode);

        StoredPlane whole = engine.StoreModes(Store, Linear, wide, Budget);
        Assert.Equal((true, 64, part.MissingTiles, 0), (whole.IsComplete, whole.Tiles, whole.ComputedTiles, whole.MissingTiles));
        Assert.Equal([("1", 0.5), ("D", 0.5)], whole.ToModeMap().Modes.Select(share => ($"{share.Label}", share.Fraction)).Order());
    }

    [Fact]
    public void The_last_shard_returns_the_whole_result()
    {
        using var engine = Engine.Create();
        StoredPlane first = engine.StoreModes(Store, Linear, Plane, Budget, new StoreOptions { Shard = new Shard(1, 2) });
        Assert.Equal((false, 4, 2, 2), (first.IsComplete, first.Tiles, first.ComputedTiles, first.MissingTiles));

        StoredPlane last = engine.StoreModes(Store, Linear, Plane, Budget, new StoreOptions { Shard = new Shard(0, 2) });
        Assert.Equal((true, 4, 2, 0), (last.IsComplete, last.Tiles, last.ComputedTiles, last.MissingTiles));
        ModeMap map = last.ToModeMap();
        Assert.All(Enumerable.Range(0, 256), column => Assert.Equal(column < 128 ? Mode.Cycle : Mode.Divergent, map[column, 3].Mode));
    }

    [Fact]
    public void A_window_counts_its_cells_from_its_own_corner()
    {
        using var engine = Engine.Create();
        engine.StoreLyapunov(Store, Linear, Plane);
        StoredPlane window = StoredPlane.Open(Store, new StoreWindow { X = (0.25, 0.75), Y = (0.5, 9) });

        Assert.Equal(("lyapunov", 2, new Plane(new Axis("a", 0.25, 0.75, 64), new Axis("c", 0.5, 1, 2))), (window.Analysis, window.Tiles, window.Plane));
        LyapunovChart chart = window.ToLyapunovChart();
        Assert.All(Enumerable.Range(0, 64), column => Assert.Equal(Math.Log((32.5 + column) / 128), chart.ExponentAt(column, 1), 1e-5));
        Assert.Throws<ArgumentOutOfRangeException>(() => chart.ExponentAt(64, 0));
        Assert.Contains("not of 'modes'", Assert.Throws<InputException>(window.ToModeMap).Message, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => StoredPlane.Open(Store, new StoreWindow { X = (3, 4) }));
        Assert.Throws<InputException>(() => StoredPlane.Open(Store, new StoreWindow { X = (double.NaN, 1) }));
    }

    [Fact]
    public void A_store_holds_all_that_is_needed_to_resume_it()
    {
        using var engine = Engine.Create();
        Model forced = Model.Parse("state x = 1\nparam a = 0, c = 0, d = 0\nforcing 17\nx' = a*x + d*n").With("d", "c/2").With("n", 3);
        engine.StoreModes(Store, forced, Plane, options: new StoreOptions { Shard = new Shard(0, 4) });

        ModeMap part = StoredPlane.Open(Store).ToModeMap();
        Assert.Equal(3, engine.StoreModes(Store, part.Model, part.Plane, part.Settings).ComputedTiles);
    }

    [Fact]
    public void A_result_whose_store_is_replaced_fails_and_never_reads_the_other_run()
    {
        using var engine = Engine.Create();
        ModeMap map = engine.StoreModes(Store, Linear, Plane).ToModeMap();
        Assert.Throws<InputException>(() => engine.StoreModes(Store, Linear.With("x", 2), Plane));
        engine.StoreModes(Store, Linear.With("x", 2), Plane, options: new StoreOptions { Overwrite = true });

        Assert.Contains("replaced while in use", Assert.Throws<IOException>(() => map[0, 0]).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("a\0.zarr")]
    public void A_path_that_names_nothing_is_bad_input(string path)
    {
        using var engine = Engine.Create();
        Assert.Throws<InputException>(() => engine.StoreModes(path, Linear, Plane));
        Assert.Throws<InputException>(() => StoredPlane.Open(path));
    }

    private sealed class Stopper(CancellationTokenSource stop) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > 0)
            {
                stop.Cancel();
            }
        }
    }
}
