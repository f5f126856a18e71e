using System.Collections.Concurrent;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Devices;

/// <summary>Neither device, vector width, thread count nor tile size changes a bit of a mode map.</summary>
public class SameBitsTests
{
    private static readonly Model Harvest = Model.FromCatalog("fox-rodent-harvest");
    private static readonly ConcurrentDictionary<(Precision, bool), Lazy<(PlaneJob, string[])>> Maps = new();

    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void Every_device_gives_the_same_map_in_any_tiles(string device, Precision precision)
    {
        IDevice tested = TestDevices.Get(device, precision);
        (PlaneJob job, string[] expected) = Map(precision, small: device == "simulated-cuda");

        Assert.Equal(expected, job.Csv(tested, tileSide: 5));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 17)]
    [InlineData(2, 7)]
    [InlineData(3, 2)]
    [InlineData(8, 3)]
    [InlineData(8, 256)]
    public void Any_threads_and_tiles_give_the_same_map(int threads, int tileSide)
    {
        (PlaneJob job, string[] expected) = Map(Precision.Double, small: false);
        using var cpu = new CpuDevice(threads: threads);

        Assert.Equal(expected, job.Csv(new Disguise("cpu", cpu) { MostCells = tileSide * tileSide }, tileSide));
    }

    [Fact]
    public void The_map_that_is_compared_has_many_modes() =>
        Assert.Superset(new HashSet<string> { "cycle", "quasiperiodic", "chaotic", "infeasible" }, PlaneRun.Modes(Map(Precision.Double, small: false).Csv));

    /// <summary>The reference is computed by one thread in one tile. Interpreted code gets a small map.</summary>
    private static (PlaneJob Job, string[] Csv) Map(Precision precision, bool small) => Maps.GetOrAdd((precision, small), _ => new(() =>
    {
        var plane = new Plane(new Axis("w", 0, 4, small ? 7 : 37), new Axis("r1", 0, 30, small ? 6 : 29));
        PlaneJob job = PlaneRun.ModeJob(Harvest, plane, new OrbitSettings { Steps = small ? 1000 : 5000 }, precision);
        using var cpu = new CpuDevice(threads: 1);
        return (job, job.Csv(cpu));
    })).Value;
}
