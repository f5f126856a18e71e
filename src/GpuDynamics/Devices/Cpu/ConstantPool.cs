using System.Runtime.InteropServices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>The constants of a kernel, at addresses that stay valid for as long as the pool is reachable.</summary>
internal sealed class ConstantPool(NumberFormat format)
{
    private const int PageLength = 256;

    private readonly Dictionary<long, long> addresses = [];
    private readonly List<long[]> pages = [];

    public long AddressOf(double value)
    {
        long bits = format.IsSingle ? BitConverter.SingleToUInt32Bits((float)value) : BitConverter.DoubleToInt64Bits(value);
        lock (pages)
        {
            if (!addresses.TryGetValue(bits, out long address))
            {
                int index = addresses.Count % PageLength;
                if (index == 0)
                {
                    pages.Add(GC.AllocateArray<long>(PageLength, pinned: true));
                }

                pages[^1][index] = bits;
                addresses[bits] = address = Marshal.UnsafeAddrOfPinnedArrayElement(pages[^1], index);
            }

            return address;
        }
    }
}
