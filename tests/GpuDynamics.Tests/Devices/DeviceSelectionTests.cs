using GpuDynamics.Analyses.DeviceChecks;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Devices;

/// <summary>What <c>auto</c>, <c>all</c> and a device's name select, on imagined machines whose GPUs are the CPU in disguise.</summary>
public sealed class DeviceSelectionTests : IDisposable
{
    private readonly CpuDevice cpu = new(threads: 1);
    private readonly List<string> notices = [], warnings = [];
    private readonly List<Disguise> opened = [];

    [Fact]
    public void GPUs_are_started_once_when_first_asked_for_and_the_user_is_told_once()
    {
        using DeviceSelector selector = Selector([Gpu("cuda:0"), Gpu("cuda:1"), Gpu("opencl:0")]);
        Assert.Empty(opened);

        Assert.Equal(selector.Gpus(default), selector.Gpus(default));
        Assert.Matches("^Using cuda:0 .*cuda:1 .*opencl:0 .*cpu ", Assert.Single(notices));
        Assert.Equal(3, opened.Count);
    }

    [Fact]
    public void A_job_need_not_wait_for_a_driver_that_is_slow_to_start()
    {
        using ManualResetEventSlim released = new();
        using var over = new CancellationTokenSource();
        using var selector = new DeviceSelector(cpu, NumberFormat.Binary64, () =>
        {
            over.Cancel();
            released.Wait();
            return [Gpu("cuda:0")];
        }, notices.Add, warnings.Add);

        Assert.Throws<OperationCanceledException>(() => selector.Gpus(over.Token));
        released.Set();
        Assert.Equal("cuda:0", Assert.Single(selector.Gpus(default)).Name);
    }

    [Fact]
    public void No_driver_is_loaded_that_has_crashed_in_its_tryout()
    {
        List<string> asked = [];

        Assert.Empty(DeviceDiscovery.Gpus(family =>
        {
            asked.Add(family);
            return false;
        }));
        Assert.Equal(["cuda", "opencl"], asked);
    }

    [Fact]
    public void A_GPU_that_rounds_differently_or_does_not_start_is_passed_over_with_a_warning()
    {
        DeviceEntry dead = Gpu("cuda:1") with { Open = () => throw new InvalidOperationException("out of memory") };
        using DeviceSelector selector = Selector([Gpu("cuda:0", fuses: true), dead]);

        Assert.Empty(selector.Gpus(default));
        Assert.Collection(warnings, first => Assert.Matches("cuda:0.*differ from the CPU's", first), second => Assert.Matches("cuda:1.*out of memory", second));
        Assert.True(Assert.Single(opened).Disposed);
    }

    [Fact]
    public void The_full_check_passes_a_sound_GPU_and_fails_one_that_rounds_differently()
    {
        var check = new DeviceCheck(NumberFormat.Binary64, cpu);

        Assert.Null(check.FindFault(Gpu("cuda:0"), CancellationToken.None));
        Assert.Contains("differ from the CPU's", check.FindFault(Gpu("cuda:1", fuses: true), CancellationToken.None));
        Assert.Equal([true, true], opened.Select(device => device.Disposed));
    }

    [Fact]
    public void All_means_each_usable_GPU_once_and_the_CPU()
    {
        DeviceEntry[] machine =
        [
            Gpu("cuda:0"), Gpu("opencl:0") with { IsCudaTwin = true }, Gpu("opencl:1"), Gpu("opencl:2") with { HasFp64 = false },
            Gpu("opencl:3") with { Kind = DeviceKind.CpuDriver },
        ];
        using (DeviceSelector selector = Selector(machine))
        {
            Assert.Equal(["cuda:0", "opencl:1", "cpu"], selector.All().Select(device => device.Name));
        }

        Assert.Contains(notices, notice => notice.Contains("opencl:2: it has no double precision"));
        Assert.Equal([true, true], opened.Select(device => device.Disposed));
    }

    [Fact]
    public void An_OpenCL_driver_for_the_CPU_is_never_preferred_however_fast()
    {
        using DeviceSelector selector = Selector([Gpu("opencl:0") with { Kind = DeviceKind.CpuDriver }]);

        Assert.Empty(selector.Gpus(default));
        Assert.Empty(opened);
    }

    [Theory]
    [InlineData("opencl", Precision.Double, "opencl:2")]
    [InlineData("opencl", Precision.Single, "opencl:1")]
    [InlineData(" OpenCL:0 ", Precision.Double, "opencl:0")]
    public void A_family_without_a_number_means_its_first_usable_GPU(string request, Precision precision, string expected) =>
        Assert.Equal(expected, DeviceRequest.Parse(request).Find(Mixed(), precision.Format()).Name);

    [Theory]
    [InlineData("cuda", "no driver")]
    [InlineData("cuda:1", "no driver")]
    [InlineData("opencl:1", "no double precision; --precision single")]
    [InlineData("opencl:3", "no such device")]
    public void A_device_that_cannot_be_used_is_an_error_that_lists_those_present(string request, string cause)
    {
        var error = Assert.Throws<InputException>(() => DeviceRequest.Parse(request).Find(Mixed(), NumberFormat.Binary64));

        Assert.Matches($"{request} cannot be used: .*{cause}.*opencl:0 .*opencl:1 .*opencl:2 ", error.Message);
    }

    public void Dispose() => cpu.Dispose();

    private DeviceEntry[] Mixed() =>
        [DeviceEntry.Absent("cuda", "no driver"), Gpu("opencl:0") with { Kind = DeviceKind.CpuDriver }, Gpu("opencl:1") with { HasFp64 = false }, Gpu("opencl:2")];

    private DeviceSelector Selector(DeviceEntry[] machine) => new(cpu, NumberFormat.Binary64, () => machine, notices.Add, warnings.Add);

    private DeviceEntry Gpu(string name, bool fuses = false) => new(name, "imagined", DeviceKind.Gpu, () =>
    {
        opened.Add(new Disguise(name, cpu, fuses));
        return opened[^1];
    });
}
