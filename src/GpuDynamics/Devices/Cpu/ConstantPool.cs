using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>The constants of one method, which gets them as its first argument. Each is then one short load from a base register.</summary>
internal sealed class ConstantPool
{
    private readonly Dictionary<long, int> places = [];
    private readonly ILGenerator il;
    private readonly NumberFormat format;
    private readonly LocalBuilder first;

    public ConstantPool(ILGenerator il, NumberFormat format)
    {
        (this.il, this.format, first) = (il, format, il.DeclareLocal(typeof(long).MakeByRefType()));
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Ldelema, typeof(long));
        il.Emit(OpCodes.Stloc, first);
    }

    /// <summary>The argument, once the method is complete. It is never empty.</summary>
    public long[] ToArray()
    {
        long[] values = new long[places.Count + 1];
        foreach ((long bits, int place) in places)
        {
            values[place] = bits;
        }

        return values;
    }

    public void Push(double value) => PushBits(format.IsSingle ? BitConverter.SingleToUInt32Bits((float)value) : BitConverter.DoubleToInt64Bits(value));

    public void PushBits(long bits)
    {
        places.TryAdd(bits, places.Count);
        il.Emit(OpCodes.Ldloc, first);
        il.Emit(OpCodes.Ldc_I4, places[bits] * sizeof(long));
        il.Emit(OpCodes.Add);
        il.Emit(format.IsSingle ? OpCodes.Ldind_R4 : OpCodes.Ldind_R8);
    }
}
