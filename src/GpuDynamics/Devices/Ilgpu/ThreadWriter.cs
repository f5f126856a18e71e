using System.Reflection;
using System.Reflection.Emit;
using GpuDynamics.Kernels;
using ILGPU;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>The vocabulary in which a <see cref="ThreadProgram"/> is written: each method adds to the IL stack or works on its top.</summary>
internal sealed class ThreadWriter(ILGenerator il, NumberFormat format)
{
    private readonly Dictionary<string, MethodInfo> operations = [];

    public ILGenerator Il { get; } = il;

    public NumberFormat Format { get; } = format;

    public Type Real { get; } = format.IsSingle ? typeof(float) : typeof(double);

    public LocalBuilder Declare(bool isMask) => Il.DeclareLocal(isMask ? typeof(bool) : Real);

    public void Push(LocalBuilder local) => Il.Emit(OpCodes.Ldloc, local);

    public void Push(ThreadParameter parameter) => Il.Emit(OpCodes.Ldarg_S, (byte)parameter);

    public void PushWhole(int value) => Il.Emit(OpCodes.Ldc_I4, value);

    public void PushNumber(double value)
    {
        if (Format.IsSingle)
        {
            Il.Emit(OpCodes.Ldc_R4, (float)value);
        }
        else
        {
            Il.Emit(OpCodes.Ldc_R8, value);
        }
    }

    /// <summary>Pushes the address of an element of the view in a parameter.</summary>
    public void PushAddress(ThreadParameter view, Action pushIndex)
    {
        Il.Emit(OpCodes.Ldarga_S, (byte)view);
        pushIndex();
        Type element = view == ThreadParameter.WholeArguments ? typeof(int) : Real;
        Il.Emit(OpCodes.Call, typeof(ArrayView<>).MakeGenericType(element).GetMethod("get_Item", [typeof(int)])!);
    }

    public void PopInto(LocalBuilder local) => Il.Emit(OpCodes.Stloc, local);

    public void LoadNumber() => Il.Emit(Format.IsSingle ? OpCodes.Ldind_R4 : OpCodes.Ldind_R8);

    public void StoreNumber() => Il.Emit(Format.IsSingle ? OpCodes.Stind_R4 : OpCodes.Stind_R8);

    /// <summary>Calls one of <see cref="DeviceOps"/>.</summary>
    public void Call(string operation)
    {
        if (!operations.TryGetValue(operation, out MethodInfo? method))
        {
            method = typeof(DeviceOps).GetMethod(operation) ?? throw new NotSupportedException($"No device operation is named {operation}.");
            operations[operation] = method = method.IsGenericMethod ? method.MakeGenericMethod(Real) : method;
        }

        Il.Emit(OpCodes.Call, method);
    }
}
