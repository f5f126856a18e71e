using GpuDynamics.Devices.Cpu;
using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

/// <summary>Finds this machine's devices.</summary>
internal static class DeviceDiscovery
{
    /// <summary>Every device, and an absent entry for each kind of driver that offers none.</summary>
    /// <param name="threads">The threads of the devices that run on the CPU; by default one for each core.</param>
    public static IReadOnlyList<DeviceEntry> All(int? threads = null) => [Cpu(threads), .. Cuda(), .. OpenCl(), Emulator(threads)];

    /// <summary>The devices of a family, or the one with a number. No other family's driver is loaded.</summary>
    /// <exception cref="InputException">None has that number.</exception>
    public static IReadOnlyList<DeviceEntry> Matching(DeviceRequest request)
    {
        IReadOnlyList<DeviceEntry> family = request.Family switch
        {
            "cpu" => [Cpu(null)],
            "cuda" => Cuda(),
            "opencl" => OpenCl(),
            "ilgpu-cpu" => [Emulator(null)],
            _ => All(),
        };
        return request.Index is null ? family
            : [family.FirstOrDefault(entry => entry.Name == request.ToString()) ?? throw new InputException($"There is no device {request}.")];
    }

    /// <summary>The devices that can be opened and can compute in a precision, be they fast or not.</summary>
    public static IReadOnlyList<DeviceEntry> Usable(NumberFormat format, int? threads = null) => [.. All(threads).Where(entry => entry.WhyUnusable(format) is null)];

    /// <summary>The GPUs. Without any, ILGPU is not loaded.</summary>
    /// <param name="mayLoad">Asked about <c>cuda</c> and <c>opencl</c>, before this process touches their drivers.</param>
    public static IReadOnlyList<DeviceEntry> Gpus(Func<string, bool> mayLoad)
    {
        DeviceEntry[] cuda = mayLoad("cuda") ? Cuda() : [];
        DeviceEntry[] openCl = mayLoad("opencl") && Drivers.OpenCl.Devices.Any(device => device.IsGpu) ? OpenCl() : [];
        return [.. cuda.Concat(openCl).Where(entry => entry.Kind == DeviceKind.Gpu)];
    }

    public static DeviceEntry[] Cuda() => Drivers.Cuda.Problem is { } problem ? [DeviceEntry.Absent("cuda", problem)] : Later(() => IlgpuDiscovery.Cuda);

    public static DeviceEntry[] OpenCl() => Drivers.OpenCl.Problem is { } problem ? [DeviceEntry.Absent("opencl", problem)] : Later(() => IlgpuDiscovery.OpenCl);

    public static DeviceEntry Emulator(int? threads)
    {
        const string Name = "ilgpu-cpu", Description = "ILGPU's CPU accelerator, one cell at a time";
        return new DeviceEntry(Name, Description, DeviceKind.Emulator, () => IlgpuDiscovery.OpenEmulator(Name, Description, threads ?? Environment.ProcessorCount));
    }

    private static DeviceEntry Cpu(int? threads)
    {
        using var cpu = new CpuDevice(threads: threads);
        return new DeviceEntry(cpu.Name, cpu.Description, DeviceKind.Cpu, () => new CpuDevice(threads: threads));
    }

    /// <summary>Keeps the JIT from looking into a call, and so from loading ILGPU for a branch that is not taken.</summary>
    private static DeviceEntry[] Later(Func<DeviceEntry[]> list) => list();
}
