using System.Diagnostics;
using System.Text.Json.Nodes;
using GpuDynamics.Devices;

namespace GpuDynamics.Cli.Tests;

public class DeviceCommandsTests
{
    private static readonly DeviceEntry Cpu = DeviceDiscovery.All()[0];

    private static readonly DeviceEntry[] Machine =
    [
        Cpu,
        DeviceEntry.Absent("cuda", "no NVIDIA driver is installed"),
        Cpu with { Name = "opencl:0", Description = "Integrated", Kind = DeviceKind.Gpu, HasFp64 = false },
        Cpu with { Name = "opencl:1", Description = "Broken", Kind = DeviceKind.Gpu, Open = () => throw new InvalidOperationException("out of resources") },
    ];

    [Fact]
    public void This_machines_list_begins_with_the_CPU_and_accounts_for_every_driver()
    {
        JsonNode[] devices = [.. Gpudyn.Run("devices --json").Json["devices"]!.AsArray()!];

        Assert.Equal(["cpu", "cuda", "opencl", "ilgpu-cpu"], devices.Select(device => ((string)device["name"]!).Split(':')[0]).Distinct());
        Assert.Equal((true, true, null, null), ((bool)devices[0]["fp64"]!, (bool)devices[0]["usable"]!, devices[0]["passedOver"], devices[0]["check"]));
        Assert.Matches(@"\nilgpu-cpu +yes .*\n(.*\n)*ilgpu-cpu is used only when named: it is an emulator", Gpudyn.Run("devices").Succeeded().Output);
    }

    [Fact]
    public void The_list_says_why_a_device_is_passed_over()
    {
        string output = OnMachine().Succeeded().Output;

        Assert.Matches(@"\nopencl:0 +no +Integrated\n", output);
        Assert.Contains("\ncuda cannot be used: no NVIDIA driver is installed.\n", output);
        Assert.Contains("\nopencl:0 cannot be used: it has no double precision; --precision single would run on it.\n", output);
    }

    [Fact]
    public void A_failed_check_is_explained_and_ends_with_exit_code_1()
    {
        Outcome outcome = OnMachine(("check", []));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"\ncpu +yes +passed .*\nopencl:0 +no +- .*\nopencl:1 +yes +failed ", outcome.Output);
        Assert.EndsWith("\nopencl:1 failed its check: out of resources.\n", outcome.Output);
    }

    [Fact]
    public void In_single_precision_a_device_without_fp64_is_checked_too()
    {
        JsonArray devices = JsonNode.Parse(OnMachine(("check", []), ("json", []), ("precision", ["single"])).Output)!["devices"]!.AsArray();

        Assert.Equal(["passed", null, "passed", "failed"], devices.Select(device => (string?)device!["check"]));
        Assert.Equal("out of resources", (string?)devices[^1]!["fault"]);
    }

    [Fact]
    public void The_benchmark_times_each_device_that_works()
    {
        Outcome outcome = OnMachine(("benchmark", []));

        Assert.Matches(@"\nopencl:1 failed its check: out of resources.\n(.*\n)+device +start +cells .*\ncpu +[\d.]+ s +(\d+) x \2 +[\d.]+ s +\d+ +1\n$", outcome.Output);
    }

    [SkippableTheory]
    [InlineData("exit 0", null)]
    [InlineData("exit 1", null)]
    [InlineData("kill -SEGV $$", "crashed (exit code 139)")]
    [InlineData("exec sleep 60", "did not answer within 0.1 s")]
    public void A_driver_that_crashes_or_hangs_in_its_tryout_is_named(string driver, string? complaint)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs a Unix shell.");
        using var tryout = new DriverTryout(["sh", "-c", driver], Precision.Double) { Patience = TimeSpan.FromSeconds(driver.Contains("sleep") ? 0.1 : 60) };

        Assert.Equal(complaint, tryout.Try("opencl"));
    }

    [Fact]
    public void The_program_understands_its_own_tryout()
    {
        ProcessStartInfo info = Gpudyn.StartInfo(".", "");
        using var tryout = new DriverTryout([info.FileName, .. info.ArgumentList], Precision.Single);

        Assert.Null(tryout.Try("cuda"));
        Assert.Equal("passed", (string?)Assert.Single(Gpudyn.Run("devices --quick --device cpu --json").Json["devices"]!.AsArray())!["check"]);
    }

    [Theory]
    [InlineData("--target ptx", "\tfma.rn.f64 ")]
    [InlineData("--target PTX --precision single -x a -y x=0:1", "\tfma.rn.f32 ")]
    [InlineData("--target opencl", "kernel void ")]
    [InlineData("--target opencl --set b=0.15625", "as_double(0x3FC4000000000000UL)")]
    public void Kernel_prints_the_models_code(string options, string expected) => Assert.Contains(expected, Gpudyn.Run($"kernel henon {options}").Succeeded().Output);

    [Theory]
    [InlineData("basins", "advance trap advanceWide RankOpenCells MoveCells", "LyapunovMeasure")]
    [InlineData("measure", "cycle LyapunovMeasure TallyLap TallyObserveEventsWide trial", "trap")]
    public void Kernel_prints_each_kernel_of_an_analysis_once(string analysis, string present, string absent)
    {
        string ptx = Gpudyn.Run($"kernel logistic -x r --target ptx --analysis {analysis}").Succeeded().Output;
        string[] names = [.. ptx.Split(".entry Kernel_").Skip(1).Select(entry => entry[..entry.IndexOf('(')])];

        Assert.Distinct(names);
        Assert.Subset(names.ToHashSet(), present.Split(' ').ToHashSet());
        Assert.DoesNotContain(absent, names);
    }

    [Theory]
    [InlineData("kernel henon --target ptx --analysis basin", "must be modes, basins")]
    [InlineData("kernel henon", "--target is missing")]
    [InlineData("kernel henon --target metal", "must be ptx or opencl")]
    [InlineData("kernel henon --target ptx -x q", "'q'")]
    [InlineData("kernel henon --target ptx -x a -y a", "twice")]
    [InlineData("kernel henno --target ptx", "Did you mean 'henon'?")]
    [InlineData("devices --device cuda:99", "There is no device cuda:99")]
    [InlineData("devices --precision half", "must be double or single")]
    [InlineData("modes henon -x a -y b --device cuda:99", "Present are: cpu (")]
    public void A_mistake_is_named(string line, string message) => Gpudyn.Run(line).Refused(message);

    /// <summary>A copy of the program without ILGPU cannot have loaded it.</summary>
    [Fact]
    public void A_small_job_on_auto_does_not_load_ILGPU()
    {
        using var scratch = new Scratch();
        foreach (string path in Directory.EnumerateFiles(AppContext.BaseDirectory).Where(path => Path.GetFileName(path) != "ILGPU.dll"))
        {
            File.Copy(path, scratch[Path.GetFileName(path)]);
        }

        Outcome Run(string device)
        {
            ProcessStartInfo info = Gpudyn.StartInfo(scratch.Folder, $"modes henon -x a -y b --size 80 -o map.csv --json --device {device}");
            info.ArgumentList[0] = scratch[Path.GetFileName(Gpudyn.Assembly)];
            return Gpudyn.Spawn(info);
        }

        Assert.Equal("cpu", (string?)Run("auto").Json["device"]);
        Assert.Contains("ILGPU,", Run("ilgpu-cpu").Error);
    }

    private static Outcome OnMachine(params (string Name, string[] Values)[] settings)
    {
        var request = new Request([]);
        foreach ((string name, string[] values) in settings)
        {
            request.Put(new DevicesCommand().Settings.Single(setting => setting.Name == name), values);
        }

        using var output = new StringWriter { NewLine = "\n" };
        using var session = new Session(output, options: null, CancellationToken.None);
        return new Outcome(DevicesCommand.Run(request, session, Machine) ? ExitCode.Done : ExitCode.Failed, output.ToString(), "");
    }
}
