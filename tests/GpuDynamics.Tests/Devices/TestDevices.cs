using System.Collections.Concurrent;
using GpuDynamics.Analyses;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Tests.Devices.Cuda;

namespace GpuDynamics.Tests.Devices;

/// <summary>
/// The devices of the common suite. Each is opened once and shared. One that this machine lacks skips its tests, with
/// the reason, except that CI must have OpenCL.
/// </summary>
public static class TestDevices
{
    private static readonly string[] Names = ["cpu-512", "cpu-256", "cpu-128", "cpu-interpreted", "ilgpu-cpu", "opencl", "simulated-cuda", "cuda"];
    private static readonly ConcurrentDictionary<string, Lazy<IDevice>> Opened = new();

    public static TheoryData<string> All => [.. Names];

    public static TheoryData<string, Precision> InBothPrecisions
    {
        get
        {
            var data = new TheoryData<string, Precision>();
            foreach (Precision precision in Enum.GetValues<Precision>())
            {
                Array.ForEach(Names, name => data.Add(name, precision));
            }

            return data;
        }
    }

    /// <summary>The device that the others are compared with.</summary>
    internal static IDevice Reference { get; } = new CpuDevice();

    internal static NumberFormat Format(this Precision precision) => Engine.FormatOf(precision);

    internal static Workbench Bench(this Precision precision) => new(precision.Format(), Reference, _ => [Reference], _ => { });

    internal static IDevice Get(string name, Precision precision = Precision.Double)
    {
        if (name is "cuda" or "opencl")
        {
            DeviceEntry entry = Find(name, precision);
            return Opened.GetOrAdd(entry.Name, _ => new(entry.Open)).Value;
        }

        return Opened.GetOrAdd(name, _ => new(() => name switch
        {
            "ilgpu-cpu" => DeviceDiscovery.Emulator(threads: 2).Open(),
            "cpu-interpreted" => new CpuDevice(vectorsWorthCompiling: long.MaxValue),
            "simulated-cuda" => SimulatedCuda.Entry().Open(),
            _ => OpenCpu(int.Parse(name["cpu-".Length..], provider: null)),
        })).Value;
    }

    internal static DeviceEntry Find(string family, Precision precision = Precision.Double)
    {
        try
        {
            return DeviceRequest.Parse(family).Find(DeviceDiscovery.All(), precision.Format());
        }
        catch (InputException missing) when (family == "cuda" || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")))
        {
            throw new SkipException(missing.Message);
        }
    }

    private static CpuDevice OpenCpu(int bits)
    {
        Skip.IfNot(CpuDevice.SupportedVectorBits.Contains(bits), $"This processor has no {bits}-bit vectors.");
        return new CpuDevice(bits, vectorsWorthCompiling: 0);
    }
}
