using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Writes the body of a <see cref="ThreadProgram"/>: its variables, loops and segments.</summary>
internal sealed class ThreadEmitter(ThreadWriter code, Kernel kernel, Placement placement)
{
    private readonly ILGenerator il = code.Il;
    private readonly OperationEmitter operations = new(code);
    private readonly Dictionary<Element, LocalBuilder> registers = [];
    private readonly Stack<LocalBuilder> freeNumbers = [];
    private readonly Stack<LocalBuilder> freeMasks = [];
    private readonly LocalBuilder thread = code.Il.DeclareLocal(typeof(int));
    private readonly LocalBuilder cell = code.Il.DeclareLocal(typeof(int));
    private readonly LocalBuilder[] arguments = [.. Enumerable.Range(0, kernel.Arguments).Select(_ => code.Declare(isMask: false))];
    private readonly LocalBuilder[] counts = [.. Enumerable.Range(0, kernel.Uniforms).Select(_ => code.Il.DeclareLocal(typeof(int)))];
    private bool inLoop;

    public void Emit()
    {
        FindCell();
        LoadArguments();
        Emit(kernel.Body);
        il.Emit(OpCodes.Ret);
    }

    private void FindCell()
    {
        il.Emit(OpCodes.Ldarga_S, (byte)ThreadParameter.Thread);
        il.Emit(OpCodes.Call, typeof(ILGPU.Index1D).GetProperty(nameof(ILGPU.Index1D.X))!.GetMethod!);
        code.PopInto(thread);
        code.Push(thread);
        code.Push(ThreadParameter.FirstCell);
        il.Emit(OpCodes.Add);
        code.PopInto(cell);
    }

    private void LoadArguments()
    {
        for (int slot = 0; slot < kernel.Arguments; slot++)
        {
            code.PushAddress(ThreadParameter.Arguments, () => code.PushWhole(slot));
            code.LoadNumber();
            code.PopInto(arguments[slot]);
            code.PushAddress(ThreadParameter.WholeArguments, () => code.PushWhole(slot));
            il.Emit(OpCodes.Ldind_I4);
            code.PopInto(counts[slot]);
        }
    }

    private void Emit(IReadOnlyList<Statement> body)
    {
        foreach (Statement statement in body)
        {
            if (statement is Loop { Repeats: true } outermost && !inLoop)
            {
                EmitWithColumns(outermost);
            }
            else if (statement is Loop loop)
            {
                Emit(loop);
            }
            else
            {
                Emit((statement is Call call ? call.Segment : (Segment)statement).Code);
            }
        }
    }

    private void EmitWithColumns(Loop loop)
    {
        List<(Element Element, bool IsWritten)> held = placement.HeldIn(loop);
        foreach ((Element element, _) in held)
        {
            PushAddress(element.Variable, element.Index);
            code.LoadNumber();
            code.PopInto(Register(element));
        }

        inLoop = true;
        Emit(loop);
        inLoop = false;
        foreach ((Element element, _) in held.Where(column => column.IsWritten))
        {
            PushAddress(element.Variable, element.Index);
            code.Push(Register(element));
            code.StoreNumber();
        }
    }

    /// <summary>
    /// Loops are tested at the top and closed by a plain jump. ILGPU's OpenCL C assigns the next round's values before a
    /// branch is decided, so a test at the bottom would leave the loop with them.
    /// </summary>
    private void Emit(Loop loop)
    {
        Label start = il.DefineLabel(), end = il.DefineLabel();
        LocalBuilder counter = counts[loop.Counter];
        Push(loop.From);
        code.PopInto(counter);
        if (loop.Repeats)
        {
            il.MarkLabel(start);
            code.Push(counter);
            Push(loop.To);
            il.Emit(OpCodes.Bge, end);
        }

        if (loop.While is { } flag)
        {
            code.Push(Register(new Element(flag, 0)));
            il.Emit(OpCodes.Brfalse, end);
        }

        Emit(loop.Body);
        if (loop.Repeats)
        {
            Push(Count.OfUniform(loop.Counter) + 1);
            code.PopInto(counter);
            il.Emit(OpCodes.Br, start);
        }

        il.MarkLabel(end);
    }

    /// <summary>Results share locals, since the JIT stops optimising a method that has very many.</summary>
    private void Emit(IReadOnlyList<Instruction> segment)
    {
        var results = new LocalBuilder?[segment.Count];
        int[] uses = new int[segment.Count];
        foreach (int operand in segment.SelectMany(instruction => instruction.Operands))
        {
            uses[operand]++;
        }

        for (int i = 0; i < segment.Count; i++)
        {
            Instruction instruction = segment[i];
            if (instruction.Op is Op.Constant or Op.Truth)
            {
                continue;
            }

            Emit(instruction, Array.ConvertAll(instruction.Operands, operand =>
                new Operand(() => Push(segment[operand], results[operand]), segment[operand].Op == Op.Constant ? segment[operand].Constant : null)));
            foreach (int operand in instruction.Operands)
            {
                if (--uses[operand] == 0 && results[operand] is { } spent)
                {
                    Free(segment[operand]).Push(spent);
                }
            }

            if (instruction.Op != Op.Store)
            {
                code.PopInto(results[i] = Free(instruction).TryPop(out LocalBuilder? local) ? local : code.Declare(instruction.IsMask));
            }
        }
    }

    private void Emit(Instruction instruction, Operand[] operands)
    {
        switch (instruction.Op)
        {
            case Op.Uniform when instruction.Constant < kernel.Arguments:
                code.Push(arguments[(int)instruction.Constant]);
                break;
            case Op.Uniform:
                code.Push(counts[(int)instruction.Constant]);
                code.Call(nameof(DeviceOps.FromWhole));
                break;
            case Op.Load:
                Load(instruction.Address!);
                break;
            case Op.Store:
                Store(instruction.Address!, operands[0].Push);
                break;
            default:
                operations.Emit(instruction.Op, operands);
                break;
        }
    }

    private void Load(Address address)
    {
        if (placement.IsInRegisters(address.Variable, inLoop))
        {
            code.Push(Register(new Element(address.Variable, address.Index.Constant)));
            return;
        }

        PushAddress(address.Variable, address.Index);
        code.LoadNumber();
    }

    private void Store(Address address, Action pushValue)
    {
        if (placement.IsInRegisters(address.Variable, inLoop))
        {
            pushValue();
            code.Call(address.Variable.HoldsMasks ? nameof(DeviceOps.CopyMask) : nameof(DeviceOps.Copy));
            code.PopInto(Register(new Element(address.Variable, address.Index.Constant)));
            return;
        }

        PushAddress(address.Variable, address.Index);
        pushValue();
        code.Call(nameof(DeviceOps.Copy));
        code.StoreNumber();
    }

    private void PushAddress(Variable variable, Count index)
    {
        bool inBatch = variable.FirstColumn is not null;
        code.PushAddress(inBatch ? ThreadParameter.Cells : ThreadParameter.Scratch, () =>
        {
            Push(index + placement.FirstColumn(variable));
            code.Push(inBatch ? ThreadParameter.CellStride : ThreadParameter.ScratchStride);
            il.Emit(OpCodes.Mul);
            code.Push(inBatch ? cell : thread);
            il.Emit(OpCodes.Add);
        });
    }

    private void Push(Instruction instruction, LocalBuilder? result)
    {
        if (result is not null)
        {
            code.Push(result);
        }
        else if (instruction.IsMask)
        {
            code.PushWhole(instruction.Constant != 0 ? 1 : 0);
        }
        else
        {
            code.PushNumber(instruction.Constant);
        }
    }

    private void Push(Count count)
    {
        code.PushWhole(count.Constant);
        foreach (CountTerm term in count.Terms)
        {
            code.Push(counts[term.Slot]);
            code.PushWhole(term.Factor);
            il.Emit(OpCodes.Mul);
            il.Emit(OpCodes.Add);
        }
    }

    private Stack<LocalBuilder> Free(Instruction instruction) => instruction.IsMask ? freeMasks : freeNumbers;

    private LocalBuilder Register(Element element) =>
        registers.TryGetValue(element, out LocalBuilder? local) ? local : registers[element] = code.Declare(element.Variable.HoldsMasks);
}
