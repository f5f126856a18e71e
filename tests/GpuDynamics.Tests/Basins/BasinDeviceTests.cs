using GpuDynamics.Analyses.Basins;
using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage;
using GpuDynamics.Tests.Devices;
using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Basins;

public class BasinDeviceTests
{
    /// <summary>A 2-cycle and chaos, under forcing, so that both kinds of trap are set.</summary>
    private static readonly Model Model = RickerInPlane(13.5, 2);

    private static readonly Plane Plane = PlaneOf(Model, "x=0:6", "y=1:2", 80);

    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public void Every_device_gives_the_same_tile_and_note(string name)
    {
        IDevice device = TestDevices.Get(name);
        var analysis = new BasinAnalysis(Model, Plane, new OrbitSettings { Steps = 1000 }, Precision.Double.Bench());

        (TileResult expected, TileResult actual) = (Compute(TestDevices.Reference), Compute(device));

        Assert.Equal([-1, 0, 1], analysis.PreviewOnce(default).Traps!.Catches.Select(caught => caught.Phase).Order());
        Assert.Equal([1, 2], actual.Column<ushort>(BasinColumns.Attractor).Distinct());
        Assert.Equal(expected.Note, actual.Note);
        Assert.All(expected.Columns.Zip(actual.Columns), pair => Assert.Equal(ResultColumn.BytesOf(pair.First).ToArray(), ResultColumn.BytesOf(pair.Second).ToArray()));

        TileResult Compute(IDevice on)
        {
            using ITileWorker worker = analysis.CreateWorker(on, 24);
            return worker.Compute([new Tile(0, 30, 5, 24, 1)], default)[0];
        }
    }

    [Theory]
    [InlineData("y=1:2")]
    [InlineData("rho=0:3")]
    public void Numbers_do_not_depend_on_the_tiling_or_the_order_of_tiles(string y)
    {
        Model model = Model.Without(["rho"]).With(y.StartsWith('y') ? "rho" : "y", 2);
        Plane plane = PlaneOf(model, "x=0:6", y, 70);
        PlaneJob job = Maps.Engine.BasinsJob(model, plane, new OrbitSettings());
        var store = new MemoryStore(job.Header, new Tiling(plane, 11));

        Maps.Engine.Compute(job, store, [.. store.Tiling.Tiles.Reverse()], null, default);
        store.Finish(job.Analysis.Finishing, default);

        Assert.Equal(Maps.Engine.Basins(model, plane).Cells(), new BasinMap(new PlaneResult(store), default).Cells());
    }

    [Fact]
    public void Single_precision_finds_the_same_attractors()
    {
        using var single = GpuDynamics.Engine.Create(new EngineOptions { Device = "cpu", Precision = Precision.Single });
        Model model = Model.FromCatalog("fox-rodent-harvest").With("r1", 24).With("w", 2.7);

        BasinMap map = single.Basins(model, PlaneOf(model, "x1=0:3", "x2=0:3", 128));

        Assert.Equal(["Q", "3"], map.Names());
        Assert.Equal(0.755, map.Attractors[0].Fraction, 0.001);
    }

    [Fact]
    public void A_cancelled_run_stops() =>
        Assert.ThrowsAny<OperationCanceledException>(() => Maps.Engine.Basins(Model, Plane, cancellationToken: new CancellationToken(canceled: true)));
}
