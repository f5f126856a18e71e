using System.Reflection;
using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Compilation;

/// <summary>Runs a kernel on one cell, whose columns begin at <paramref name="columns"/>.</summary>
internal delegate void ScalarCode(ref double columns);

/// <summary>Translates a double-precision kernel of one segment, over the columns of a layout, into a method.</summary>
internal sealed class ScalarCompiler
{
    private readonly ILGenerator il;
    private readonly IReadOnlyList<Instruction> code;
    private readonly LocalBuilder?[] results;
    private readonly int[] usesLeft;

    // A method may have 65,535 locals, and is optimised only with far fewer, so dead ones are used again.
    private readonly Stack<LocalBuilder> freeNumbers = [], freeMasks = [];

    private ScalarCompiler(ILGenerator il, IReadOnlyList<Instruction> code)
    {
        (this.il, this.code, results, usesLeft) = (il, code, new LocalBuilder?[code.Count], new int[code.Count]);
        foreach (Instruction instruction in code)
        {
            foreach (int operand in instruction.Operands)
            {
                usesLeft[operand]++;
            }
        }
    }

    public static ScalarCode Compile(Kernel kernel)
    {
        // A delegate that is closed over a first argument is called without a shuffle of the others.
        var method = new DynamicMethod(kernel.Name, null, [typeof(Kernel), typeof(double).MakeByRefType()], typeof(ScalarCompiler));
        ILGenerator il = method.GetILGenerator();
        var compiler = new ScalarCompiler(il, kernel.Body.Count == 0 ? [] : ((Segment)kernel.Body.Single()).Code);
        for (int i = 0; i < compiler.code.Count; i++)
        {
            compiler.Emit(i);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<ScalarCode>(null);
    }

    private static MethodInfo MethodFor(Op op) => op switch
    {
        Op.Fma => new Func<double, double, double, double>(Math.FusedMultiplyAdd).Method,
        Op.Sqrt => Unary(Math.Sqrt),
        Op.Abs => Unary(Math.Abs),
        Op.Floor => Unary(Math.Floor),
        Op.Exponent => Unary(Exponent),
        Op.PowerOfTwo => Unary(PowerOfTwo),
        Op.CopySign => Binary(Math.CopySign),
        Op.Min => Binary(Min),
        Op.Max => Binary(Max),
        Op.Scale => Binary(Scale),
        Op.Select => new Func<bool, double, double, double>(Select).Method,
        _ => throw new NotSupportedException($"A map's arithmetic has no {op}."),
    };

    private static MethodInfo Unary(Func<double, double> function) => function.Method;

    private static MethodInfo Binary(Func<double, double, double> function) => function.Method;

    private static double Exponent(double a) => ((BitConverter.DoubleToInt64Bits(a) >> 52) & 0x7FF) - 1023;

    private static double PowerOfTwo(double a) => BitConverter.Int64BitsToDouble((double.ConvertToIntegerNative<long>(a) + 1023) << 52);

    private static double Min(double a, double b) => a < b ? a : b;

    private static double Max(double a, double b) => a > b ? a : b;

    private static double Scale(double a, double b) => Math.Abs(b) < 1022 ? a * PowerOfTwo(b) : Math.ScaleB(a, (int)b);

    private static double Select(bool mask, double a, double b) => mask ? a : b;

    private void Emit(int position)
    {
        Instruction instruction = code[position];
        if (instruction.Op == Op.Constant)
        {
            return;
        }

        if (instruction.Address is { } address)
        {
            il.Emit(OpCodes.Ldarg_1);
            il.Emit(OpCodes.Ldc_I4, (address.Variable.FirstColumn!.Value + address.Index.Constant) * sizeof(double));
            il.Emit(OpCodes.Add);
        }

        foreach (int operand in instruction.Operands)
        {
            EmitOperand(operand);
        }

        EmitOperation(instruction.Op);
        if (instruction.Op != Op.Store)
        {
            results[position] = FreeLocals(instruction).TryPop(out LocalBuilder? free)
                ? free
                : il.DeclareLocal(instruction.IsMask ? typeof(bool) : typeof(double));
            il.Emit(OpCodes.Stloc, results[position]!);
        }
    }

    private void EmitOperand(int operand)
    {
        if (results[operand] is not { } local)
        {
            il.Emit(OpCodes.Ldc_R8, code[operand].Constant);
            return;
        }

        il.Emit(OpCodes.Ldloc, local);
        if (--usesLeft[operand] == 0)
        {
            FreeLocals(code[operand]).Push(local);
        }
    }

    private void EmitOperation(Op op)
    {
        OpCode? simple = op switch
        {
            Op.Load => OpCodes.Ldind_R8,
            Op.Store => OpCodes.Stind_R8,
            Op.Add => OpCodes.Add,
            Op.Subtract => OpCodes.Sub,
            Op.Multiply => OpCodes.Mul,
            Op.Divide => OpCodes.Div,
            Op.Negate => OpCodes.Neg,
            Op.Less => OpCodes.Clt,
            Op.LessOrEqual => OpCodes.Cgt_Un,
            Op.Equal => OpCodes.Ceq,
            Op.And => OpCodes.And,
            Op.Or => OpCodes.Or,
            Op.Not => OpCodes.Nop,
            _ => null,
        };
        if (simple is null)
        {
            il.Emit(OpCodes.Call, MethodFor(op));
            return;
        }

        il.Emit(simple.Value);
        if (op is Op.LessOrEqual or Op.Not)
        {
            il.Emit(OpCodes.Ldc_I4_0);
            il.Emit(OpCodes.Ceq);
        }
    }

    private Stack<LocalBuilder> FreeLocals(Instruction instruction) => instruction.IsMask ? freeMasks : freeNumbers;
}
