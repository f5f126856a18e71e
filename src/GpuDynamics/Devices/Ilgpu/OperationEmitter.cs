using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>An operand of an instruction.</summary>
/// <param name="Push">Pushes it, as often as it is called.</param>
/// <param name="Constant">Its value, if it is a constant.</param>
internal sealed record Operand(Action Push, double? Constant = null);

/// <summary>
/// Writes the instructions that compute, from <see cref="DeviceOps"/>. A consumer GPU runs 32 to 64 integer instructions in the time
/// of one on doubles, so integers do what they can do exactly.
/// </summary>
internal sealed class OperationEmitter(ThreadWriter code)
{
    private readonly LocalBuilder word = code.Il.DeclareLocal(typeof(int)), whole = code.Il.DeclareLocal(typeof(int));

    /// <summary>The bits of the fraction that are in a number's high word.</summary>
    private int HighFraction => code.Format.FractionBits % 32;

    private int FullExponent => (2 * code.Format.Bias) + 1;

    /// <summary>Leaves the result of an operation on the stack.</summary>
    /// <param name="op">Anything but a constant, a uniform, a load or a store.</param>
    /// <param name="operands">Its operands.</param>
    public void Emit(Op op, Operand[] operands)
    {
        Action[] pushes = Array.ConvertAll(operands, operand => operand.Push);
        switch (op)
        {
            case Op.Less or Op.LessOrEqual or Op.Equal:
                Compare(op, operands[0], operands[1]);
                break;
            case Op.Min or Op.Max:
                Compare(Op.Less, operands[op == Op.Min ? 0 : 1], operands[op == Op.Min ? 1 : 0]);
                Call(nameof(DeviceOps.Select), pushes);
                break;
            case Op.Peak:
                Call(nameof(DeviceOps.HighWord), pushes[0]);
                Call(nameof(DeviceOps.HighWord), pushes[1]);
                Apply(OpCodes.And, int.MaxValue);
                Call(nameof(DeviceOps.MaxWhole));
                Call(nameof(DeviceOps.FromHighWord));
                break;
            case Op.Exponent:
                ExponentField(pushes[0]);
                Apply(OpCodes.Sub, code.Format.Bias);
                Call(nameof(DeviceOps.FromWhole));
                break;
            case Op.PowerOfTwo:
                PowerOfTwo(pushes[0]);
                break;
            case Op.Scale when code.Format.IsSingle:
                ScaleSingle(pushes[0], pushes[1]);
                break;
            case Op.Scale:
                ScaleDouble(pushes[0], pushes[1]);
                break;
            case Op.Lookup:
                code.PushAddress(ThreadParameter.Table, () => TableIndex(pushes[0]));
                code.LoadNumber();
                break;
            default:
                Call(op.ToString(), pushes);
                break;
        }
    }

    private void Compare(Op op, Operand left, Operand right)
    {
        if (code.Format.IsSingle || (left.Constant ?? right.Constant) is not { } bound || !double.IsFinite(bound))
        {
            Call(op.ToString(), left.Push, right.Push);
        }
        else if (left.Constant is null)
        {
            Within(left.Push, op == Op.Equal ? bound : double.NegativeInfinity, op == Op.Less ? Math.BitDecrement(bound) : bound);
        }
        else
        {
            Within(right.Push, op == Op.Less ? Math.BitIncrement(bound) : bound, op == Op.Equal ? bound : double.PositiveInfinity);
        }
    }

    /// <summary>The numbers of either sign in a closed interval have consecutive bits, and no NaN lies among them.</summary>
    private void Within(Action a, double low, double high)
    {
        void OfOneSign(double nearest, double furthest, int sign)
        {
            long first = BitConverter.DoubleToInt64Bits(Math.CopySign(nearest, sign)), last = BitConverter.DoubleToInt64Bits(Math.CopySign(furthest, sign));
            a();
            code.Il.Emit(OpCodes.Ldc_I8, first);
            code.Il.Emit(OpCodes.Ldc_I8, last - first);
            Call(nameof(DeviceOps.BitsWithin));
        }

        if (high >= 0)
        {
            OfOneSign(Math.Max(low, 0), high, 1);
        }

        if (low <= 0)
        {
            OfOneSign(Math.Min(high, 0), low, -1);
        }

        if (high >= 0 && low <= 0)
        {
            Call(nameof(DeviceOps.Or));
        }
    }

    private void ExponentField(Action a)
    {
        Call(nameof(DeviceOps.HighWord), a);
        Apply(OpCodes.Shr, HighFraction);
        Apply(OpCodes.And, FullExponent);
    }

    private void PowerOfTwo(Action a)
    {
        Call(nameof(DeviceOps.Add), a, Number(code.Format.ExponentShifter));
        Call(nameof(DeviceOps.FromLowBits));
    }

    private void ScaleSingle(Action a, Action b)
    {
        LocalBuilder half = code.Declare(isMask: false);
        Call(nameof(DeviceOps.Multiply), b, Number(0.5));
        Call(nameof(DeviceOps.Floor));
        code.PopInto(half);
        Call(nameof(DeviceOps.Multiply), a, () => PowerOfTwo(() => code.Push(half)));
        PowerOfTwo(() => Call(nameof(DeviceOps.Subtract), b, () => code.Push(half)));
        Call(nameof(DeviceOps.Multiply));
    }

    /// <summary>The first half of b leaves a normal, so it can be added to the exponent field, unless that is a NaN's.</summary>
    private void ScaleDouble(Action a, Action b)
    {
        void Half()
        {
            code.Push(whole);
            Apply(OpCodes.Shr, 1);
        }

        ToSmallWhole(b);
        code.PopInto(whole);

        a();
        ExponentField(a);
        Apply(OpCodes.Sub, FullExponent);
        Apply(OpCodes.Shr, 31);
        Apply(OpCodes.And, Half);
        Call(nameof(DeviceOps.AddOctaves));

        code.Push(whole);
        Apply(OpCodes.Sub, Half);
        Apply(OpCodes.Add, code.Format.Bias);
        Apply(OpCodes.And, FullExponent);
        Apply(OpCodes.Shl, HighFraction);
        Call(nameof(DeviceOps.FromHighWord));
        Call(nameof(DeviceOps.Multiply));
    }

    /// <summary>A whole number below 2²¹ lies in its high word: the fraction with its leading 1, shifted by the exponent, and the sign.</summary>
    private void ToSmallWhole(Action a)
    {
        void Sign()
        {
            code.Push(word);
            Apply(OpCodes.Shr, 31);
        }

        Call(nameof(DeviceOps.HighWord), a);
        code.PopInto(word);
        code.Push(word);
        Apply(OpCodes.And, (1 << HighFraction) - 1);
        Apply(OpCodes.Add, 1 << HighFraction);
        Apply(OpCodes.Shr, () =>
        {
            // Devices differ on a shift by more than 31, which 0 and NaN would ask for.
            code.PushWhole(code.Format.Bias + HighFraction);
            ExponentField(a);
            Call(nameof(DeviceOps.MaxWhole), () => code.PushWhole(code.Format.Bias + HighFraction - 31));
            code.Il.Emit(OpCodes.Sub);
            Apply(OpCodes.And, 31);
        });
        Apply(OpCodes.Xor, Sign);
        Apply(OpCodes.Sub, Sign);
    }

    private void TableIndex(Action index)
    {
        Compare(Op.LessOrEqual, new Operand(Number(0), 0), new Operand(index));
        Call(nameof(DeviceOps.Less), index, () => Call(nameof(DeviceOps.FromWhole), () => code.Push(ThreadParameter.TableLength)));
        Call(nameof(DeviceOps.And));
        Call(nameof(DeviceOps.Select), index, Number(0));
        Call(nameof(DeviceOps.ToWhole));
    }

    private Action Number(double value) => () => code.PushNumber(value);

    private void Apply(OpCode operation, int second) => Apply(operation, () => code.PushWhole(second));

    /// <summary>An operation on integers, the first of which is on the stack.</summary>
    private void Apply(OpCode operation, Action pushSecond)
    {
        pushSecond();
        code.Il.Emit(operation);
    }

    /// <summary>Calls an operation whose first operands, if any, are on the stack already.</summary>
    private void Call(string operation, params Action[] lastOperands)
    {
        Array.ForEach(lastOperands, push => push());
        code.Call(operation);
    }
}
