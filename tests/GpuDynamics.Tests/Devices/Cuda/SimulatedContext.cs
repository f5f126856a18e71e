using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GpuDynamics.Tests.Devices.Ptx;
using ILGPU.Runtime.Cuda;

namespace GpuDynamics.Tests.Devices.Cuda;

/// <summary>Ends a call of the simulated driver with an error code.</summary>
internal sealed class DriverRefusal(CudaError error) : Exception(error.ToString())
{
    public CudaError Error { get; } = error;
}

/// <summary>The memory, streams and modules of one CUDA context. No other context accepts them.</summary>
internal sealed class SimulatedContext(SimulatedGpu gpu)
{
    private const byte Unwritten = 0xC5;

    private static int handlesMade;

    private readonly ConcurrentDictionary<nint, byte[]> memory = new();
    private readonly ConcurrentDictionary<nint, object> objects = new();
    private int launches;

    public SimulatedGpu Gpu => gpu;

    /// <summary>How many launches succeed. After the next one fails, so does every call, as on a GPU that has been lost.</summary>
    public int LaunchesToLive { get; set; } = int.MaxValue;

    public int Launches => launches;

    public int BytesInUse => memory.Values.Sum(bytes => bytes.Length);

    public Allocation[] Allocations => [.. memory.Select(entry => new Allocation(entry.Key, entry.Value.Length))];

    public SimulatedContext Alive() => launches <= LaunchesToLive ? this : throw new DriverRefusal(CudaError.CUDA_ERROR_LAUNCH_FAILED);

    public void CountLaunch()
    {
        Interlocked.Increment(ref launches);
        Alive();
    }

    public nint Allocate(int length)
    {
        if (length > gpu.Bytes - BytesInUse)
        {
            throw new DriverRefusal(CudaError.CUDA_ERROR_OUT_OF_MEMORY);
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>(length, pinned: true);
        Array.Fill(bytes, Unwritten);
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0);
        memory[address] = bytes;
        return address;
    }

    public void Free(nint address) => Assert.True(memory.TryRemove(address, out _));

    public nint Add(object item)
    {
        nint handle = Interlocked.Increment(ref handlesMade);
        objects[handle] = item;
        return handle;
    }

    public T Find<T>(nint handle) => objects.GetValueOrDefault(handle) is T item ? item : throw new DriverRefusal(CudaError.CUDA_ERROR_INVALID_HANDLE);

    public void Remove(nint handle) => Assert.True(objects.TryRemove(handle, out _));
}
