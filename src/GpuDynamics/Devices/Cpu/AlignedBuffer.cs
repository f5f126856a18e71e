using System.Runtime.InteropServices;

namespace GpuDynamics.Devices.Cpu;

/// <summary>Zeroed native memory that begins on a cache line.</summary>
internal sealed unsafe class AlignedBuffer : SafeHandle
{
    private const int CacheLine = 64;

    public AlignedBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        Bytes = bytes;
        SetHandle((nint)NativeMemory.AllocZeroed((nuint)bytes + CacheLine));
    }

    public long Bytes { get; }

    public byte* Start => (byte*)((handle + CacheLine - 1) & -CacheLine);

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeMemory.Free((void*)handle);
        return true;
    }
}
