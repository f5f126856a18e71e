using System.Runtime.InteropServices;

namespace GpuDynamics.Devices;

/// <summary>A device as its driver knows it.</summary>
internal sealed record DriverDevice(nint Platform, nint Handle, bool IsGpu);

/// <summary>An installed driver, or the lack of one.</summary>
/// <param name="Library">The loaded library, or 0.</param>
/// <param name="Devices">What it offers.</param>
/// <param name="Problem">Why it offers nothing.</param>
internal sealed record Driver(nint Library, IReadOnlyList<DriverDevice> Devices, string? Problem = null);

/// <summary>Asks the drivers directly what there is, so that a machine without a GPU never pays for loading ILGPU.</summary>
internal static unsafe class Drivers
{
    private const int CudaNoDevice = 100;
    private const int MostListed = 64;
    private const uint ClDeviceType = 0x1000;
    private const ulong ClTypeCpu = 1 << 1, ClTypeAll = 0xFFFFFFFF;

    private static readonly Lazy<Driver> CudaDriver = new(() =>
        Probe(ProbeCuda, "no NVIDIA driver is installed", OperatingSystem.IsWindows() ? ["nvcuda.dll"] : ["libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1"]));

    private static readonly Lazy<Driver> OpenClDriver = new(() =>
        Probe(ProbeOpenCl, "no OpenCL library is installed", [OpenClLibrary]));

    public static Driver Cuda => CudaDriver.Value;

    public static Driver OpenCl => OpenClDriver.Value;

    private static string OpenClLibrary =>
        OperatingSystem.IsWindows() ? "OpenCL.dll"
        : OperatingSystem.IsMacOS() ? "/System/Library/Frameworks/OpenCL.framework/OpenCL"
        : "libOpenCL.so.1";

    /// <summary>
    /// Whether the system shows any sign of a GPU. Asking OpenCL starts every installed driver, and one for the CPU brings
    /// a whole compiler along. On Linux a GPU is reached through one of these files; NVIDIA's driver makes its own on demand.
    /// </summary>
    public static bool MayReachAGpu() =>
        !OperatingSystem.IsLinux() || Array.Exists(["/proc/driver/nvidia", "/dev/nvidiactl", "/dev/nvhost-gpu", "/dev/dri", "/dev/kfd", "/dev/dxg", "/dev/mali0", "/dev/kgsl-3d0"], Path.Exists);

    private static Driver Probe(Func<nint, Driver> probe, string missing, string[] names)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                try
                {
                    return probe(library);
                }
                catch (EntryPointNotFoundException error)
                {
                    return new Driver(0, [], $"{name} is damaged: {error.Message}");
                }
            }
        }

        return new Driver(0, [], $"{missing} ({names[0]} cannot be loaded)");
    }

    private static Driver ProbeCuda(nint library)
    {
        int count = 0;
        int error = ((delegate* unmanaged<uint, int>)NativeLibrary.GetExport(library, "cuInit"))(0);
        if (error == 0)
        {
            error = ((delegate* unmanaged<int*, int>)NativeLibrary.GetExport(library, "cuDeviceGetCount"))(&count);
        }

        return error is not (0 or CudaNoDevice) ? new Driver(library, [], $"the NVIDIA driver does not start (CUDA error {error})")
            : count == 0 ? new Driver(library, [], "the NVIDIA driver finds no GPU")
            : new Driver(library, [.. Enumerable.Range(0, count).Select(index => new DriverDevice(0, index, IsGpu: true))]);
    }

    private static Driver ProbeOpenCl(nint library)
    {
        var getPlatforms = (delegate* unmanaged<uint, nint*, uint*, int>)NativeLibrary.GetExport(library, "clGetPlatformIDs");
        var getDevices = (delegate* unmanaged<nint, ulong, uint, nint*, uint*, int>)NativeLibrary.GetExport(library, "clGetDeviceIDs");
        var getInfo = (delegate* unmanaged<nint, uint, nuint, void*, nuint*, int>)NativeLibrary.GetExport(library, "clGetDeviceInfo");
        nint* platforms = stackalloc nint[MostListed];
        nint* handles = stackalloc nint[MostListed];
        uint platformCount;
        int error = getPlatforms(MostListed, platforms, &platformCount);
        if (error != 0)
        {
            return new Driver(library, [], $"the OpenCL library finds no driver (OpenCL error {error})");
        }

        var devices = new List<DriverDevice>();
        for (int p = 0; p < Math.Min(platformCount, MostListed); p++)
        {
            uint count;
            error = getDevices(platforms[p], ClTypeAll, MostListed, handles, &count);
            for (int d = 0; error == 0 && d < Math.Min(count, MostListed); d++)
            {
                ulong type;
                bool isGpu = getInfo(handles[d], ClDeviceType, sizeof(ulong), &type, null) == 0 && (type & ClTypeCpu) == 0;
                devices.Add(new DriverDevice(platforms[p], handles[d], isGpu));
            }
        }

        return new Driver(library, devices, devices.Count == 0 ? $"the OpenCL drivers find no device (OpenCL error {error})" : null);
    }
}
