using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>Each <see cref="Op"/> as IL in one method, for one vector width and precision. A mask is a vector of all-ones or zero elements.</summary>
internal sealed class VectorInstructions
{
    private static readonly ConcurrentDictionary<string, MethodInfo> Methods = new();

    private readonly ILGenerator il;
    private readonly NumberFormat format;
    private readonly Type functions, element, bits, bitsVector;
    private readonly Type? x86;

    public VectorInstructions(ILGenerator il, int vectorBits, NumberFormat format)
    {
        (this.il, this.format, Constants) = (il, format, new ConstantPool(il, format));
        (element, bits) = format.IsSingle ? (typeof(float), typeof(uint)) : (typeof(double), typeof(ulong));
        (functions, Type vector, x86) = vectorBits switch
        {
            512 => (typeof(Vector512), typeof(Vector512<>), Avx512F.IsSupported ? typeof(Avx512F) : null),
            256 => (typeof(Vector256), typeof(Vector256<>), Avx.IsSupported ? typeof(Avx) : null),
            128 => (typeof(Vector128), typeof(Vector128<>), (Type?)null),
            _ => throw new ArgumentOutOfRangeException(nameof(vectorBits), vectorBits, "Vectors have 128, 256 or 512 bits."),
        };
        (Type, bitsVector) = (vector.MakeGenericType(element), vector.MakeGenericType(bits));
    }

    /// <summary>AVX-512 and Arm have 32 vector registers, and older x86 has 16.</summary>
    public static int Registers { get; } = Sse2.IsSupported && !Avx512F.IsSupported ? 16 : 32;

    public Type Type { get; }

    public ConstantPool Constants { get; }

    /// <summary>Reads a constant from memory. The JIT would hoist literals out of the loop, into registers that the values need.</summary>
    public void PushConstant(double value)
    {
        Constants.Push(value);
        Call(functions, "Create", element);
    }

    /// <summary>
    /// Replaces the address on the stack by the vector there. On x86 a volatile read costs nothing, and keeps the JIT
    /// from holding the value in a register until it is next read.
    /// </summary>
    public void Load()
    {
        if (Sse2.IsSupported)
        {
            il.Emit(OpCodes.Volatile);
        }

        il.Emit(OpCodes.Ldobj, Type);
    }

    public void PushTruth(bool value) => Call(Type, value ? "get_AllBitsSet" : "get_Zero");

    /// <summary>Turns the double on the stack into a vector.</summary>
    public void Broadcast()
    {
        if (format.IsSingle)
        {
            il.Emit(OpCodes.Conv_R4);
        }

        Call(functions, "Create", element);
    }

    /// <summary>Replaces the indices and the block on the stack by the entries of the block's table.</summary>
    public void Lookup() =>
        il.Emit(OpCodes.Call, typeof(VectorInstructions).GetMethod(nameof(Gather), BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(Type, element));

    /// <summary>Leaves the result of an operation on the stack; <paramref name="push"/> puts an operand there by its number.</summary>
    public void Apply(Op op, Action<int> push)
    {
        switch (op)
        {
            // The JIT takes less time over the processor's own methods than over the portable ones.
            case Op.Min or Op.Max or Op.Add or Op.Subtract or Op.Multiply or Op.Divide when x86 is not null:
                PushAndCall(x86, op.ToString(), 2);
                break;
            case Op.Fma when x86 is not null && Fma.IsSupported:
                PushAndCall(x86 == typeof(Avx) ? typeof(Fma) : x86, x86 == typeof(Avx) ? "MultiplyAdd" : "FusedMultiplyAdd", 3);
                break;
            case Op.Min or Op.Max:
                Apply(Op.Less, operand => push(op == Op.Min ? operand : 1 - operand));
                push(0);
                push(1);
                Call(functions, "ConditionalSelect", Type, Type, Type);
                break;
            case Op.Scale when x86 == typeof(Avx512F):
                PushAndCall(x86, "Scale", 2);
                break;
            case Op.Scale:
                ScaleInTwoSteps(push);
                break;
            case Op.Peak:
                Peak(push);
                break;
            case Op.PowerOfTwo:
                push(0);
                PowerOfTwo();
                break;
            case Op.Exponent:
                PushAndCall(functions, "Abs", 1);
                Exponent();
                break;
            default:
                (Type owner, string name, int operands) = Portable(op);
                PushAndCall(owner, name, operands);
                break;
        }

        void PushAndCall(Type owner, string name, int operands)
        {
            var types = new Type[operands];
            for (int operand = 0; operand < operands; operand++)
            {
                push(operand);
                types[operand] = Type;
            }

            Call(owner, name, types);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe TVector Gather<TVector, T>(TVector indices, Block* block)
        where TVector : unmanaged
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (T* entry = (T*)&indices; entry < (T*)(&indices + 1); entry++)
        {
            double index = double.CreateTruncating(*entry);
            *entry = T.CreateTruncating(block->Table[index >= 0 && index < block->TableLength ? double.ConvertToIntegerNative<int>(index) : 0]);
        }

        return indices;
    }

    private (Type Owner, string Name, int Operands) Portable(Op op) => op switch
    {
        Op.Add => (Type, "op_Addition", 2),
        Op.Subtract => (Type, "op_Subtraction", 2),
        Op.Multiply => (Type, "op_Multiply", 2),
        Op.Divide => (Type, "op_Division", 2),
        Op.Negate => (Type, "op_UnaryNegation", 1),
        Op.And => (Type, "op_BitwiseAnd", 2),
        Op.Or => (Type, "op_BitwiseOr", 2),
        Op.Not => (Type, "op_OnesComplement", 1),
        Op.Fma => (functions, "FusedMultiplyAdd", 3),
        Op.Sqrt => (functions, "Sqrt", 1),
        Op.Abs => (functions, "Abs", 1),
        Op.CopySign => (functions, "CopySign", 2),
        Op.Floor => (functions, "Floor", 1),
        Op.Less => (functions, "LessThan", 2),
        Op.LessOrEqual => (functions, "LessThanOrEqual", 2),
        Op.Equal => (functions, "Equals", 2),
        Op.Select => (functions, "ConditionalSelect", 3),
        _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not an operation on vectors."),
    };

    /// <summary>The lowest bits hold b + 2·bias. Half of that, and the rest, are the exponent fields of the two factors.</summary>
    private void ScaleInTwoSteps(Action<int> push)
    {
        LocalBuilder whole = il.DeclareLocal(bitsVector), half = il.DeclareLocal(bitsVector);
        push(1);
        PushConstant(format.ExponentShifter + format.Bias);
        Call(Type, "op_Addition", Type, Type);
        AsBits();
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Stloc, whole);
        Shift("op_UnsignedRightShift", 1);
        il.Emit(OpCodes.Stloc, half);

        push(0);
        il.Emit(OpCodes.Ldloc, half);
        IntoExponentField();
        Call(Type, "op_Multiply", Type, Type);
        il.Emit(OpCodes.Ldloc, whole);
        il.Emit(OpCodes.Ldloc, half);
        Call(bitsVector, "op_Subtraction", bitsVector, bitsVector);
        IntoExponentField();
        Call(Type, "op_Multiply", Type, Type);
    }

    /// <summary>AVX2 has no maximum of 64-bit integers, but with their low halves cleared that of 32-bit ones serves.</summary>
    private void Peak(Action<int> push)
    {
        Type words = Type.GetGenericTypeDefinition().MakeGenericType(typeof(int));
        push(0);
        Call(functions, "AsInt32", Type);
        push(1);
        Constants.PushBits(format.IsSingle ? int.MaxValue : (long)int.MaxValue << 32);
        Call(functions, "Create", element);
        Call(Type, "op_BitwiseAnd", Type, Type);
        Call(functions, "AsInt32", Type);
        Call(functions, "Max", words, words);
        Call(functions, format.IsSingle ? "AsSingle" : "AsDouble", words);
    }

    private void PowerOfTwo()
    {
        PushConstant(format.ExponentShifter);
        Call(Type, "op_Addition", Type, Type);
        AsBits();
        IntoExponentField();
    }

    /// <summary>The exponent field becomes the lowest bits of 2^(fraction bits), where they count in units.</summary>
    private void Exponent()
    {
        double units = Math.ScaleB(1, format.FractionBits);
        AsBits();
        Shift("op_UnsignedRightShift", format.FractionBits);
        AsNumbers();
        PushConstant(units);
        Call(Type, "op_BitwiseOr", Type, Type);
        PushConstant(units + format.Bias);
        Call(Type, "op_Subtraction", Type, Type);
    }

    private void IntoExponentField()
    {
        Shift("op_LeftShift", format.FractionBits);
        AsNumbers();
    }

    private void Shift(string direction, int places)
    {
        il.Emit(OpCodes.Ldc_I4, places);
        Call(bitsVector, direction, bitsVector, typeof(int));
    }

    private void AsBits() => Call(functions, format.IsSingle ? "AsUInt32" : "AsUInt64", Type);

    private void AsNumbers() => Call(functions, format.IsSingle ? "AsSingle" : "AsDouble", bitsVector);

    private void Call(Type owner, string name, params Type[] parameters) =>
        il.Emit(OpCodes.Call, Methods.GetOrAdd($"{functions.Name} {element.Name} {owner.Name} {owner == bitsVector} {name} {ElementOf(parameters)?.Name}", _ => Find(owner, name, parameters)));

    /// <summary>The overload for these parameters, or else the generic method made for their element type.</summary>
    private MethodInfo Find(Type owner, string name, Type[] parameters)
    {
        if (owner.GetMethod(name, 0, BindingFlags.Public | BindingFlags.Static | BindingFlags.ExactBinding, parameters) is { } method)
        {
            return method;
        }

        Type generic = Type.MakeGenericSignatureType(Type.GetGenericTypeDefinition(), Type.MakeGenericMethodParameter(0));
        return owner.GetMethod(name, 1, Array.ConvertAll(parameters, _ => generic))!.MakeGenericMethod(ElementOf(parameters)!);
    }

    private static Type? ElementOf(Type[] parameters) => parameters is [{ GenericTypeArguments: [Type only] }, ..] ? only : null;
}
