using System.Collections.Concurrent;
using System.Reflection;
using GpuDynamics.Kernels;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;
using ILGPU.IR.Values;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Teaches ILGPU's code generators the spellings of <see cref="DeviceOps"/>.</summary>
internal static class Intrinsics
{
    private static readonly string[] OperandNames = ["{a}", "{b}", "{c}"], SpareNames = ["{s}", "{t}"];
    private static readonly ConcurrentDictionary<MethodBase, SpellingAttribute> Spellings = new();

    /// <summary>A context that can compile our kernels. After a failure in ILGPU's own compiler it is of no further use.</summary>
    public static Context CreateContext() => Context.Create(builder =>
    {
        // Kernels arrive scheduled, and the driver optimises again: ILGPU's further passes would only cost time.
        builder.Optimize(OptimizationLevel.O0).Inlining(InliningMode.Aggressive);
        IntrinsicImplementationManager manager = builder.GetIntrinsicManager();
        foreach (MethodInfo operation in typeof(DeviceOps).GetMethods(BindingFlags.Public | BindingFlags.Static))
        {
            manager.RegisterMethod(operation, new PTXIntrinsic(typeof(Intrinsics), nameof(WritePtx), IntrinsicImplementationMode.GenerateCode));
            manager.RegisterMethod(operation, new CLIntrinsic(typeof(Intrinsics), nameof(WriteOpenCl), IntrinsicImplementationMode.GenerateCode));
        }
    });

    private static void WritePtx(PTXBackend backend, PTXCodeGenerator generator, Value value)
    {
        var call = (MethodCall)value;
        string code = SpellingOf(call).Ptx;
        for (int i = 0; i < call.Count; i++)
        {
            RegisterAllocator<PTXRegisterKind>.PrimitiveRegister operand = generator.LoadPrimitive(call[i]);
            code = code.Replace(OperandNames[i], call[i].Resolve() is PrimitiveValue { IsFloat: true } constant
                ? (constant.BasicValueType == BasicValueType.Float32 ? $"0f{Bits(constant)}" : $"0d{Bits(constant)}")
                : Name(generator.EnsureHardwareRegister(operand)));
        }

        foreach (string spare in SpareNames.Where(code.Contains))
        {
            code = code.Replace(spare, Name(IsSingle(call.Target.Source) ? generator.AllocateInt32Register() : generator.AllocatePlatformRegister(out _)));
        }

        foreach (string instruction in code.Replace("{d}", Name(generator.AllocateHardware(call))).Split("; "))
        {
            generator.Command(instruction);
        }

        static string Name(RegisterAllocator<PTXRegisterKind>.HardwareRegister register) =>
            "%" + PTXRegisterAllocator.GetStringRepresentation(register);
    }

    private static void WriteOpenCl(CLBackend backend, CLCodeGenerator generator, Value value)
    {
        var call = (MethodCall)value;
        string code = SpellingOf(call).OpenCl;
        for (int i = 0; i < call.Count; i++)
        {
            code = code.Replace(OperandNames[i], call[i].Resolve() switch
            {
                PrimitiveValue { BasicValueType: BasicValueType.Float32 } constant => $"as_float(0x{Bits(constant)}U)",
                PrimitiveValue { BasicValueType: BasicValueType.Float64 } constant => $"as_double(0x{Bits(constant)}UL)",
                PrimitiveValue { BasicValueType: BasicValueType.Int64 } constant => $"0x{constant.Int64Value:X}UL",
                PrimitiveValue constant => $"(int)0x{constant.Int32Value:X}U",
                var operand => generator.Load(operand).ToString(),
            });
        }

        using CLCodeGenerator.StatementEmitter statement = generator.BeginStatement(generator.Allocate(call));
        generator.Builder.Append(code);
    }

    private static string Bits(PrimitiveValue constant) => constant.BasicValueType == BasicValueType.Float32
        ? $"{BitConverter.SingleToUInt32Bits(constant.Float32Value):X8}"
        : $"{BitConverter.DoubleToUInt64Bits(constant.Float64Value):X16}";

    private static bool IsSingle(MethodBase operation) => operation.IsGenericMethod && operation.GetGenericArguments()[0] == typeof(float);

    private static SpellingAttribute SpellingOf(MethodCall call) => Spellings.GetOrAdd(call.Target.Source, operation =>
    {
        SpellingAttribute spelling = operation.GetCustomAttribute<SpellingAttribute>()!;
        NumberFormat format = IsSingle(operation) ? NumberFormat.Binary32 : NumberFormat.Binary64;
        return new SpellingAttribute(Fill(spelling.Ptx), Fill(spelling.OpenCl));

        string Fill(string text) => text
            .Replace("{bits}", $"{format.Bytes * 8}")
            .Replace("{low}", $"{(format.Bytes * 8) - 32}")
            .Replace("{fraction}", $"{format.FractionBits}")
            .Replace("{real}", format.IsSingle ? "float" : "double")
            .Replace("{word}", format.IsSingle ? "uint" : "ulong");
    });
}
