using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Benchmarks;

/// <summary>The installed tool's other commands, and its largest and smallest jobs.</summary>
internal static class Commands
{
    public static void StartUp(Bench bench)
    {
        Alone(bench, "modes fox-rodent-harvest -x w=0:4 -y r1=0:30 --size 256", "under 1 s");
        Alone(bench, "orbit fox-rodent-harvest", "under 0.5 s");
        Alone(bench, "orbit henon", "under 0.5 s");
    }

    public static void Analyses(Bench bench)
    {
        Alone(bench, "equilibria fox-rodent", "under 3 s");
        Alone(bench, "boundaries fox-rodent -x w -y r1", "under 3 s");
        Alone(bench, "bifurcation fox-rodent -x r1", "under 3 s");
        Timing[] times = bench.Race(bench.Tool.With($"lyapunov {Job.Harvest.Arguments(bench, 1024)} --device cpu"), bench.Compile(Baseline.Vector).With("1024"));
        Bench.Report("lyapunov on the reference plane at 1024², against vector", ModeMaps.Ratio(times[0], times[1]), "1×");
    }

    public static void Basins(Bench bench)
    {
        foreach ((double w, string target) in (ReadOnlySpan<(double, string)>)[(0.9, "1.25"), (2.7, "0.5")])
        {
            string plane = $"fox-rodent-harvest -x x1=0:3 -y x2=0:3 --set w={w} --set r1=24 --size 4096 --device cpu";
            Timing[] times = bench.Race(bench.Tool.With($"basins {plane}"), bench.Tool.With($"modes {plane}"));
            string cost = $"{times[0].Seconds / times[1].Seconds:F2} ({times[0].Seconds:F2} and {times[1].Seconds:F2} s)";
            Bench.Report($"cost of basins over modes at 4096², w = {w} ({times[0].Megabytes:F0} MB)", cost, $"at most {target}, under 500 MB");
        }
    }

    public static void LargePlane(Bench bench)
    {
        Timing Stored(int size) => bench.Once(bench.Tool.With($"{Job.Harvest.Modes(bench, size)} -o {size}.zarr -o {size}.png"));
        Timing small = Stored(2048), large = Stored(16384);
        double ratio = ModeMaps.PerCell(large, 16384) / ModeMaps.PerCell(small, 2048);
        Bench.Report("16384² to a store and a PNG file, one run", $"{large.Seconds:F0} s, {large.Megabytes:F0} MB", "under 500 MB");
        Bench.Report($"  time per cell over that at 2048² ({small.Seconds:F2} s, {small.Megabytes:F0} MB)", $"{ratio:F2}", "at most 1.2");
    }

    /// <summary>Every device that is found. Those that only imitate a GPU get a plane that they can finish.</summary>
    public static void Devices(Bench bench)
    {
        foreach ((string precision, NumberFormat format) in (ReadOnlySpan<(string, NumberFormat)>)[("double", NumberFormat.Binary64), ("single", NumberFormat.Binary32)])
        {
            foreach (DeviceEntry device in DeviceDiscovery.Usable(format))
            {
                int size = device.Kind switch { DeviceKind.Emulator => 256, DeviceKind.CpuDriver => 512, _ => 4096 };
                Invocation modes = bench.Tool.With($"modes {Job.Harvest.Arguments(bench, size)} --precision {precision}");
                Timing[] times = bench.Race(modes.With($"--device {device.Name}"), bench.Compile(Baseline.Expert).With($"{size}"));
                Bench.Report($"{device.Name}, {precision}, {size}², against expert", ModeMaps.Ratio(times[0], times[1]));
                Console.WriteLine($"    {device.Description}");
            }
        }
    }

    private static void Alone(Bench bench, string command, string target) => Bench.Report(command, $"{bench.Race(bench.Tool.With(command))[0].Seconds:F2} s", target);
}
