using System.Collections.Concurrent;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Devices;

/// <summary>Neither device, vector width, thread count nor tile size changes a bit of a result.</summary>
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

    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public void Every_device_classifies_alike_when_matrices_do_not_fit_in_registers(string device)
    {
        // Seven age classes that breed in two seasons. KernelBuilder.For unrolls six rounds at most.
        var model = Model.Parse(
            """
            state a = 0.1, b = 0.1, c = 0.1, d = 0.1, f = 0.1, g = 0.1, h = 0.1
            param r = 2, s = 0.5
            forcing 2
            let adults = a + b + c + d + f + g + h
            a' = r*(1 + n/9)*adults/(1 + adults^6)

            """ + string.Concat("abcdfg".Zip("bcdfgh", (young, old) => $"{old}' = s*{young}\n")));
        PlaneJob job = PlaneRun.ModeJob(model, new Plane(new Axis("r", 0, 6, 6), new Axis("s", 0, 0.4, 2)), new OrbitSettings { Steps = 500 });

        string[] csv = job.Csv(TestDevices.Get(device));

        Assert.Equal(job.Csv(TestDevices.Reference), csv);
        Assert.Superset(new HashSet<string> { "cycle", "chaotic" }, PlaneRun.Modes(csv));
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void Every_device_gives_the_same_elementary_functions(string device, Precision precision)
    {
        var layout = new CellLayout(precision.Format());
        Variable arguments = layout.Add(2), values = layout.Add(21);
        var k = new KernelBuilder("functions", layout.Format);
        (Lane x, Lane y) = (k[arguments, 0], k[arguments, 1]);
        k.Write(values, [
            LaneMath.Exp(x), LaneMath.ExpMinusOne(x), LaneMath.Log(x), LaneMath.Pow(x, y), LaneMath.Tanh(x), LaneMath.Sin(x),
            LaneMath.Cos(x), LaneMath.Tan(x), LaneMath.Atan2(x, y), LaneMath.Sign(x), LaneMath.Mod(x, y),
            LaneMath.LogOnePlus(x), LaneMath.Log2(x), LaneMath.Log10(x), LaneMath.Sinh(x), LaneMath.Cosh(x),
            LaneMath.Asinh(x), LaneMath.Acosh(x), LaneMath.Atanh(x), LaneMath.Asin(x), LaneMath.Acos(x)]);
        Kernel kernel = k.Build();
        double[] sizes = [0, 5e-324, 1e-310, 1e-42, 1e-9, 0.3, 1, 2, 3, Math.PI, 88.5, 100, 709.5, 740, 1e6, 1e17, 1e38, 1e308, double.PositiveInfinity, double.NaN];
        double[] numbers = [.. sizes, .. sizes.Select(size => -size)];
        double[][] inputs = [[.. from a in numbers from b in numbers select a], [.. from a in numbers from b in numbers select b]];

        IEnumerable<double> On(IDevice runner) => KernelRun.Once(runner, layout, kernel, inputs).SelectMany(column => column);

        Assert.Equal(On(TestDevices.Reference), On(TestDevices.Get(device, precision)), DeviceTrial.SameBits);
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public void Every_device_gives_the_same_bifurcation_diagram(string device)
    {
        const int Cells = 9;

        static IEnumerable<double> On(IDevice runner)
        {
            using var engine = new Engine(new EngineOptions(), new Disguise("tested", runner));
            BifurcationDiagram diagram = engine.Bifurcation(
                Model.FromCatalog("logistic"), new Axis("r", 2.8, 4.2, Cells), new BifurcationSettings { Steps = 300, Exponent = true });
            Assert.Equal("tested", diagram.Device);
            return [.. Enumerable.Range(0, Cells).SelectMany(cell => diagram.ValuesAt(cell, "x").Append(diagram.ExponentAt(cell)))];
        }

        Assert.Equal(On(TestDevices.Reference), On(TestDevices.Get(device)), DeviceTrial.SameBits);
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
