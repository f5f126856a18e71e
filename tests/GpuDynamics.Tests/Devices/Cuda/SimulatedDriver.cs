using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using GpuDynamics.Tests.Devices.Ptx;
using ILGPU.Runtime.Cuda;
using static ILGPU.Runtime.Cuda.DeviceAttributeKind;

namespace GpuDynamics.Tests.Devices.Cuda;

/// <summary>An imagined GPU. Its compute capability is <paramref name="Major"/>.0.</summary>
internal sealed record SimulatedGpu(string Name, int Major, int Bytes);

/// <summary>
/// The calls of CUDA's driver API that we need, each named without its prefix cu, and without those last parameters
/// that it ignores. As in the real driver, a call works in the context that is current on its thread, and copies and
/// launches are only queued.
/// </summary>
internal static class SimulatedDriver
{
    public const int Ordinary = 0, Cramped = 1, NewerThanIlgpu = 2;

    private const int Version = 12080;

    [ThreadStatic]
    private static nint current;
    private static int contextsMade;

    public static SimulatedGpu[] Gpus { get; } = [new("Ordinary", 8, 1 << 28), new("Cramped", 6, 1 << 19), new("Newer", 12, 1 << 28)];

    public static ConcurrentDictionary<nint, SimulatedContext> Contexts { get; } = new();

    private static SimulatedContext Context => Contexts.GetValueOrDefault(current)?.Alive() ?? throw new DriverRefusal(CudaError.CUDA_ERROR_INVALID_CONTEXT);

    public static void DriverGetVersion(out int version) => version = Version;

    public static void GetErrorString(CudaError error, out nint text) => text = Marshal.StringToHGlobalAnsi(error.ToString());

    public static void DeviceGetCount(out int count) => count = Gpus.Length;

    public static void DeviceGet(out int device, int ordinal) => device = ordinal;

    public static void DeviceGetName(byte[] name, int length, int device) => Encoding.ASCII.GetBytes(Gpus[device].Name, name.AsSpan(0, length));

    public static void DeviceTotalMem(out nint bytes, int device) => bytes = Gpus[device].Bytes;

    public static void DeviceGetAttribute(out int value, DeviceAttributeKind attribute, int device) => value = attribute switch
    {
        CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR => Gpus[device].Major,
        CU_DEVICE_ATTRIBUTE_WARP_SIZE => 32,
        CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT => 2,
        CU_DEVICE_ATTRIBUTE_MAX_GRID_DIM_X or CU_DEVICE_ATTRIBUTE_MAX_GRID_DIM_Y or CU_DEVICE_ATTRIBUTE_MAX_GRID_DIM_Z => ushort.MaxValue,
        CU_DEVICE_ATTRIBUTE_MAX_BLOCK_DIM_X or CU_DEVICE_ATTRIBUTE_MAX_BLOCK_DIM_Y or CU_DEVICE_ATTRIBUTE_MAX_BLOCK_DIM_Z => 1024,
        CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK or CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_MULTIPROCESSOR => 1024,
        _ => 0,
    };

    public static void CtxCreate(out nint context, CudaAcceleratorFlags flags, int device)
    {
        Assert.Equal(CudaAcceleratorFlags.ScheduleBlockingSync, flags);
        current = context = Interlocked.Increment(ref contextsMade);
        Contexts[context] = new SimulatedContext(Gpus[device]);
    }

    public static void CtxDestroy(nint context) => Assert.True(Contexts.TryRemove(context, out _));

    public static void CtxSetCurrent(nint context) => current = context;

    public static void CtxGetCacheConfig(out CudaCacheConfiguration configuration) => configuration = default;

    public static void CtxGetSharedMemConfig(out CudaSharedMemoryConfiguration configuration) => configuration = default;

    public static void MemGetInfo(out nint free, out nint total) => (free, total) = (Context.Gpu.Bytes - Context.BytesInUse, Context.Gpu.Bytes);

    public static void MemAlloc(out nint address, nint bytes) => address = Context.Allocate((int)bytes);

    public static void MemFree(nint address) => Context.Free(address);

    public static void MemcpyAsync(nint target, nint source, nint bytes, nint stream)
    {
        Assert.Contains(Context.Allocations, allocation => allocation.Holds(target, bytes) || allocation.Holds(source, bytes));
        Context.Find<Queue<Action>>(stream).Enqueue(() =>
        {
            byte[] data = new byte[bytes];
            Marshal.Copy(source, data, 0, data.Length);
            Marshal.Copy(data, 0, target, data.Length);
        });
    }

    public static void StreamCreate(out nint stream) => stream = Context.Add(new Queue<Action>());

    public static void StreamDestroy(nint stream) => Context.Remove(stream);

    public static void StreamSynchronize(nint stream)
    {
        while (Context.Find<Queue<Action>>(stream).TryDequeue(out Action? work))
        {
            work();
        }
    }

    public static void ModuleLoadDataEx(out nint loaded, string ptx)
    {
        var program = new PtxProgram(ptx);
        loaded = program.Architecture < 10 * (Context.Gpu.Major + 1) ? Context.Add(program) : throw new DriverRefusal(CudaError.CUDA_ERROR_INVALID_PTX);
    }

    public static void ModuleUnload(nint loaded) => Context.Remove(loaded);

    public static void ModuleGetFunction(out nint function, nint loaded, string name) =>
        function = Context.Find<PtxProgram>(loaded).Name == name ? loaded : throw new DriverRefusal(CudaError.CUDA_ERROR_NOT_FOUND);

    public static void LaunchKernel(nint function, int gridX, int gridY, int gridZ, int blockX, int blockY, int blockZ, int shared, nint stream, nint list, nint extra)
    {
        // The arguments come as one buffer: extra is { 1, the buffer, 2, the address of its size, 0 }.
        nint[] words = new nint[5];
        Marshal.Copy(extra, words, 0, words.Length);
        Assert.Equal([1, 1, 1, 1, 0, 0, 1, 2, 0], (nint[])[gridY, gridZ, blockY, blockZ, shared, list, words[0], words[2], words[4]]);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(gridX);
        byte[] arguments = new byte[Marshal.ReadIntPtr(words[3])];
        Marshal.Copy(words[1], arguments, 0, arguments.Length);
        var launch = new PtxLaunch(Context.Find<PtxProgram>(function), arguments, Context.Allocations);
        Context.Find<Queue<Action>>(stream).Enqueue(() =>
        {
            Context.CountLaunch();
            launch.Run(gridX, blockX);
        });
    }
}
