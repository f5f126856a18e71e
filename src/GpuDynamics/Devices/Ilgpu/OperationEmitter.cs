using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Writes the instructions that compute, from <see cref="DeviceOps"/>.</summary>
internal sealed class OperationEmitter(ThreadWriter code)
{
    /// <summary>Leaves the result of an operation on the stack.</summary>
    /// <param name="op">Anything but a constant, a uniform, a load or a store.</param>
    /// <param name="operands">Each pushes one operand, as often as it is called.</param>
    public void Emit(Op op, Action[] operands)
    {
        switch (op)
        {
            case Op.Min:
                FirstIfLess(operands[0], operands[1], operands);
                break;
            case Op.Max:
                FirstIfLess(operands[1], operands[0], operands);
                break;
            case Op.Exponent:
                Exponent(operands[0]);
                break;
            case Op.PowerOfTwo:
                PowerOfTwo(operands[0]);
                break;
            case Op.Scale:
                Scale(operands[0], operands[1]);
                break;
            case Op.Lookup:
                code.PushAddress(ThreadParameter.Table, () => TableIndex(operands[0]));
                code.LoadNumber();
                break;
            default:
                Call(op.ToString(), operands);
                break;
        }
    }

    private void FirstIfLess(Action left, Action right, Action[] choices)
    {
        Call(nameof(DeviceOps.Less), left, right);
        Call(nameof(DeviceOps.Select), choices);
    }

    private void Exponent(Action a)
    {
        Call(nameof(DeviceOps.HighBits), a);
        code.PushWhole((2 * code.Format.Bias) + 1);
        code.Il.Emit(OpCodes.And);
        code.PushWhole(code.Format.Bias);
        code.Il.Emit(OpCodes.Sub);
        Call(nameof(DeviceOps.FromWhole));
    }

    private void PowerOfTwo(Action a)
    {
        Call(nameof(DeviceOps.Add), a, Number(code.Format.ExponentShifter));
        Call(nameof(DeviceOps.FromLowBits));
    }

    private void Scale(Action a, Action b)
    {
        LocalBuilder half = code.Declare(isMask: false);
        Call(nameof(DeviceOps.Multiply), b, Number(0.5));
        Call(nameof(DeviceOps.Floor));
        code.PopInto(half);
        Call(nameof(DeviceOps.Multiply), a, () => PowerOfTwo(() => code.Push(half)));
        PowerOfTwo(() => Call(nameof(DeviceOps.Subtract), b, () => code.Push(half)));
        Call(nameof(DeviceOps.Multiply));
    }

    private void TableIndex(Action index)
    {
        Call(nameof(DeviceOps.LessOrEqual), Number(0), index);
        Call(nameof(DeviceOps.Less), index, () => Call(nameof(DeviceOps.FromWhole), () => code.Push(ThreadParameter.TableLength)));
        Call(nameof(DeviceOps.And));
        Call(nameof(DeviceOps.Select), index, Number(0));
        Call(nameof(DeviceOps.ToWhole));
    }

    private Action Number(double value) => () => code.PushNumber(value);

    /// <summary>Calls an operation whose first operands, if any, are on the stack already.</summary>
    private void Call(string operation, params Action[] lastOperands)
    {
        Array.ForEach(lastOperands, push => push());
        code.Call(operation);
    }
}
