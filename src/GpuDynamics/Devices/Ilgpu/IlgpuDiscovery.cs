using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Lists what the CUDA and OpenCL drivers offer. ILGPU's own lists hide both errors and the devices that it rejects.</summary>
internal static class IlgpuDiscovery
{
    // Bits of CL_DEVICE_SINGLE_FP_CONFIG.
    private const long Subnormals = 1 << 0, CorrectlyRoundedDivideSqrt = 1 << 7;

    /// <summary>ILGPU asks for 2.0, but our kernels use nothing that is newer than the option for exact single precision.</summary>
    private static readonly CLDeviceVersion OldestOpenCl = new(1, 2);

    private static readonly Lazy<DeviceEntry[]> CudaEntries = new(() => List("cuda", FindCuda));
    private static readonly Lazy<DeviceEntry[]> OpenClEntries = new(() => List("opencl", FindOpenCl));

    /// <summary>On Linux ILGPU asks for the unversioned library names, which only development packages install.</summary>
    static IlgpuDiscovery() => AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (_, name) =>
        name == "cuda" ? Drivers.Cuda.Library : name == "OpenCL" ? Drivers.OpenCl.Library : 0;

    public static DeviceEntry[] Cuda => CudaEntries.Value;

    public static DeviceEntry[] OpenCl => OpenClEntries.Value;

    public static IDevice OpenEmulator(string name, string description, int threads) => new IlgpuDevice(name, description, IlgpuDevice.Emulator(threads));

    private static DeviceEntry[] List(string family, Func<List<DeviceEntry>> find)
    {
        try
        {
            return find() is { Count: > 0 } entries ? [.. entries] : [DeviceEntry.Absent(family, "the driver reports devices, but ILGPU cannot query them")];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return [DeviceEntry.Absent(family, $"listing its devices failed: {error.Message}")];
        }
    }

    private static List<DeviceEntry> FindCuda()
    {
        var entries = new List<DeviceEntry>();
        Context.Create().Cuda(device =>
        {
            string name = $"cuda:{device.DeviceId}", description = Describe(device);
            bool supported = device.InstructionSet is { } instructions && PTXCodeGenerator.SupportedInstructionSets.Contains(instructions);
            entries.Add(new DeviceEntry(name, description, DeviceKind.Gpu, () => new IlgpuDevice(name, description, device))
            {
                Obstacle = supported ? null : $"ILGPU has no PTX version for architecture {device.Architecture} under driver {device.DriverVersion}",
            });
            return false;
        });
        return entries;
    }

    private static List<DeviceEntry> FindOpenCl() =>
        [.. Drivers.OpenCl.Devices.Select((found, index) => DescribeOpenCl($"opencl:{index}", found))];

    private static DeviceEntry DescribeOpenCl(string name, DriverDevice found)
    {
        CLDevice device;
        try
        {
            device = new CLDevice(found.Platform, found.Handle);
        }
        catch (CLException error)
        {
            return DeviceEntry.Absent(name, $"the driver cannot describe it ({error.Error})");
        }

        // ILGPU insists on the generic address space, which our kernels do not use.
        SetGenericAddressSpace(device.Capabilities, true);

        // Nor do they use sub-groups, for which ILGPU would try a call that crashes some of AMD's drivers.
        ExtensionsOf(device).ExceptWith(["cl_khr_subgroups", "cl_intel_subgroups"]);
        long single = device.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_SINGLE_FP_CONFIG);
        string description = $"{Describe(device)}, {device.PlatformName.Trim()}";
        return new DeviceEntry(name, description, found.IsGpu ? DeviceKind.Gpu : DeviceKind.CpuDriver, () => new IlgpuDevice(name, description, device))
        {
            HasFp64 = device.Capabilities.Float64,
            HasExactSingle = (~single & (Subnormals | CorrectlyRoundedDivideSqrt)) == 0,
            IsCudaTwin = device.Vendor == CLDeviceVendor.Nvidia,
            Obstacle = device.GetDeviceInfo<int>(CLDeviceInfoType.CL_DEVICE_AVAILABLE) == 0 ? "the driver says that it is not available"
                : device.DeviceVersion < OldestOpenCl ? $"it has OpenCL {device.DeviceVersion}, and {OldestOpenCl} or later is needed"
                : null,
        };
    }

    private static string Describe(ILGPU.Runtime.Device device) => $"{device.Name.Trim()}, {device.MemorySize >> 20} MB";

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_GenericAddressSpace")]
    private static extern void SetGenericAddressSpace(CLCapabilityContext capabilities, bool value);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "extensionSet")]
    private static extern ref HashSet<string> ExtensionsOf(CLDevice device);
}
