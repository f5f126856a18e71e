using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Devices;

/// <summary>The last orbits of many batches, finished together, end as they would have alone.</summary>
public class PoolingTests
{
    [Theory]
    [InlineData("fox-rodent-harvest", "w=0:4", "r1=0:30", Precision.Double)]
    [InlineData("henon", "a=0:1.6", "b=-0.5:0.5", Precision.Single)]
    [InlineData("ricker", "r=0:7.7", "x=0.1:2", Precision.Double)]
    [InlineData("ricker", "x=0.1:2", "r=0:9", Precision.Double)]
    public void Pooling_changes_no_bit(string name, string x, string y, Precision precision)
    {
        Model model = Model.FromCatalog(name);
        PlaneJob job = PlaneRun.ModeJob(model, new Plane(model.ParseAxis(x, 110), model.ParseAxis(y, 90)), new OrbitSettings { Steps = 1000 }, precision);
        using var cpu = new CpuDevice(threads: 1);

        Assert.Equal(job.Csv(cpu), job.Csv(new Disguise("pooling", cpu) { MostCells = 2000, PoolingTime = TimeSpan.FromDays(1) }, tileSide: 37));
    }

    [Fact]
    public void One_slow_orbit_in_each_batch_is_left_to_the_drain()
    {
        var classifier = new OrbitClassifier(Model.FromCatalog("logistic").Bind(["r"]), new OrbitSettings(), NumberFormat.Binary64);
        using var batch = new OrbitBatch(classifier, TestDevices.Reference, 128, keepsEnds: false);
        var pool = new OrbitPool(classifier, batch);
        List<(int, Mode)> drained = [];

        foreach (int chaotic in (int[])[5, 127, 0])
        {
            Array.Fill(batch.Inputs[0], 2.5);
            batch.Inputs[0][chaotic] = 3.9;
            pool.Settle(128, default);
        }

        pool.Drain(orbits => drained.AddRange(orbits.Select((orbit, place) => (orbit, batch.LabelOf(place).Mode))), default);

        Assert.Equal([(5, Mode.Chaotic), (255, Mode.Chaotic), (256, Mode.Chaotic)], drained);
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public void Open_cells_can_be_read_with_their_origins(string device)
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        (int closed, int value) = (layout.Add().Columns[0], layout.Add().Columns[0]);
        using ICellBatch batch = TestDevices.Get(device).CreateBatch(layout, 300);
        batch.Begin(300, [closed]);
        batch.Write(closed, KernelRun.Numbers(300, cell => cell % 7));
        batch.Write(value, KernelRun.Numbers(300, cell => cell + 0.5));
        batch.Retire(closed, [value]);

        double[] values = new double[batch.Open];
        batch.ReadOpen(value, values);

        Assert.Equal(Enumerable.Range(0, 43).Select(i => 7 * i), batch.Origins().Order());
        Assert.Equal(batch.Origins().Select(cell => cell + 0.5), values);
    }
}
