using System.Reflection;
using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;
using static GpuDynamics.Tests.Devices.KernelRun;

namespace GpuDynamics.Tests.Devices;

/// <summary>How the path through ILGPU uses a device's time and memory.</summary>
public class LaunchTests
{
    [Theory]
    [InlineData(5e8)]
    [InlineData(1e11)]
    public void Launches_grow_to_a_fiftieth_of_a_second_and_no_further(double stepsPerSecond)
    {
        var sizer = new LaunchSizer(quantum: 512);
        double[] seconds = Numbers(20, _ => Launch(sizer, steps: 1000, stepsPerSecond));

        Assert.InRange(seconds.Max(), 0.018, 0.0202);
        Assert.InRange(seconds[^1], 0.018, 0.0202);
        Assert.InRange(Launch(sizer, steps: 100, stepsPerSecond), 0.018, 0.0202);
    }

    [Fact]
    public void Launches_shrink_at_once_when_cells_get_dearer_and_not_after_a_small_launch()
    {
        var sizer = new LaunchSizer(quantum: 512);
        Numbers(20, _ => Launch(sizer, steps: 1000, stepsPerSecond: 1e10));

        sizer.Record(cells: 3, steps: 1000, TimeSpan.FromMilliseconds(1));

        Assert.InRange(Launch(sizer, steps: 1000, stepsPerSecond: 2e9), 0.098, 0.102);
        Assert.InRange(Launch(sizer, steps: 1000, stepsPerSecond: 2e9), 0.018, 0.0202);
    }

    [Fact]
    public void A_loop_holds_only_the_columns_that_it_uses_and_stores_only_those_that_it_writes()
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable read = layout.Add(), written = layout.Add(), outside = layout.Add(), indexed = layout.Add(9);
        var k = new KernelBuilder("traffic", layout.Format);
        k.Repeat(9, i => (k[indexed, i], k[written]) = (k[read], k[written] + 1));
        k[outside] = k[written];
        Kernel kernel = k.Build();

        var placement = new Placement(kernel);

        Assert.Equal([(read, false), (written, true)], placement.HeldIn(kernel.Body.OfType<Loop>().Single()).Select(held => (held.Element.Variable, held.IsWritten)));
        Assert.Equal((false, false, 0), (placement.IsInRegisters(outside, inLoop: false), placement.IsInRegisters(indexed, inLoop: true), placement.ScratchColumns));
    }

    [SkippableFact]
    public void A_drivers_refusal_comes_with_its_log()
    {
        var device = (IlgpuDevice)TestDevices.Get("opencl");
        MethodInfo method = typeof(LaunchTests).GetMethod(nameof(NotOpenCl), BindingFlags.NonPublic | BindingFlags.Static)!;

        var error = Assert.Throws<InvalidOperationException>(() => device.Launch(method, device.Accelerator.DefaultStream, 1));

        Assert.Contains("CL_BUILD_PROGRAM_FAILURE", error.Message);
        Assert.Contains(nameof(Math.FusedMultiplyAdd), error.Message);
    }

    /// <summary>ILGPU compiles this to a call of a function that it does not define.</summary>
    private static void NotOpenCl(ILGPU.Index1D i, ILGPU.ArrayView<double> x) => x[i] = Math.FusedMultiplyAdd(x[i], x[i], x[i]);

    private static double Launch(LaunchSizer sizer, int steps, double stepsPerSecond)
    {
        int cells = sizer.Cells(steps);
        double seconds = (double)cells * steps / stepsPerSecond;
        sizer.Record(cells, steps, TimeSpan.FromSeconds(seconds));
        return seconds;
    }
}
