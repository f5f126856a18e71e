using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// Emits one part of a segment as a loop over a block's vectors. The method holds nothing but vector intrinsics, so
/// its speed does not depend on what the JIT chooses to inline.
/// </summary>
internal sealed class SegmentEmitter
{
    private readonly SegmentPlan plan;
    private readonly Func<Variable, int?> maskFor;
    private readonly VectorInstructions vectors;
    private readonly ILGenerator il;
    private readonly SegmentFrame frame;
    private readonly LocalBuilder[]?[] registers;
    private readonly LocalBuilder?[] shifts;
    private int now;

    private SegmentEmitter(ILGenerator il, SegmentPlan plan, Func<Variable, int?> maskFor, VectorInstructions vectors)
    {
        (this.il, this.plan, this.maskFor, this.vectors, frame) = (il, plan, maskFor, vectors, new SegmentFrame(il, vectors.Bytes));
        (registers, shifts) = (new LocalBuilder[plan.Code.Count][], new LocalBuilder?[plan.Code.Count]);
    }

    /// <param name="name">The method's name, for profilers.</param>
    /// <param name="plan">The segment.</param>
    /// <param name="part">Which of its parts.</param>
    /// <param name="groupBytes">The size of the groups of vectors that the method is given.</param>
    /// <param name="maskFor">The scratch column that marks the only cells in which a variable may change, if there is one.</param>
    /// <param name="vectors">The instructions. The method keeps them, and so their constants, alive.</param>
    public static SegmentCode Compile(string name, SegmentPlan plan, int part, int groupBytes, Func<Variable, int?> maskFor, VectorInstructions vectors)
    {
        var method = new DynamicMethod(name, typeof(void), SegmentFrame.Parameters, typeof(SegmentEmitter), skipVisibility: true) { InitLocals = false };
        var emitter = new SegmentEmitter(method.GetILGenerator(), plan, maskFor, vectors);
        int first = plan.Registers.PartStarts[part], end = plan.Registers.PartStarts[part + 1];
        emitter.WritePreamble(plan.Registers.Moves[first..end]);
        emitter.frame.WriteLoop(groupBytes, plan.Abreast, () =>
        {
            for (emitter.now = first; emitter.now < end; emitter.now++)
            {
                emitter.Write(plan.Registers.Moves[emitter.now]);
            }
        });
        return method.CreateDelegate<SegmentCode>(vectors);
    }

    private bool IsComputedAhead(int i) => plan.Order.IsUniform[i] && plan.Code[i].Op is not (Op.Constant or Op.Truth);

    /// <summary>Computes, ahead of the loop, the uniform values and the varying indices that some moves need.</summary>
    private void WritePreamble(List<Move> moves)
    {
        bool[] needed = new bool[plan.Code.Count], computed = new bool[plan.Code.Count], usedInLoop = new bool[plan.Code.Count];
        moves.ForEach(move => (needed[move.Value], computed[move.Value]) = (true, computed[move.Value] || move.Kind == MoveKind.Compute));
        for (int i = needed.Length - 1; i >= 0; i--)
        {
            if (computed[i] || (needed[i] && (plan.Order.IsUniform[i] || plan.Order.IsInlined[i])))
            {
                Array.ForEach(plan.Code[i].Operands, operand => (needed[operand], usedInLoop[operand]) = (true, usedInLoop[operand] || !plan.Order.IsUniform[i]));
            }
        }

        for (int i = 0; i < needed.Length; i++)
        {
            if (needed[i] && plan.Code[i].Address is { Index.IsConstant: false } address)
            {
                shifts[i] = frame.Shift(address.Index);
            }
            else if (needed[i] && IsComputedAhead(i))
            {
                Keep(i, 1, PushResult);
            }

            // It waits in memory, since the loop has better uses for registers.
            if (usedInLoop[i] && IsComputedAhead(i))
            {
                frame.PushHeadOfScratch(plan.Columns[i]);
                Push(i, 0);
                il.Emit(OpCodes.Stobj, vectors.Type);
            }
        }

        Array.Clear(registers);
    }

    private void Write(Move move)
    {
        int i = move.Value;
        switch (move.Kind)
        {
            case MoveKind.Compute when plan.Code[i].Op == Op.Store:
                Store(copy => PushAddress(i, copy), copy => PushStored(i, copy));
                break;
            case MoveKind.Compute:
                // The vectors abreast share one load of each uniform value.
                int[] shared = Array.FindAll(plan.Code[i].Operands, operand => plan.Abreast > 1 && plan.Order.IsUniform[operand]);
                Array.ForEach(shared, operand => Keep(operand, 1, Push));
                Keep(i, plan.Abreast, PushResult);
                Array.ForEach(shared, operand => registers[operand] = null);
                break;
            case MoveKind.Fetch:
                Keep(i, plan.Abreast, Push);
                break;
            case MoveKind.Spill:
                Store(copy => frame.PushAddress(inScratch: true, plan.Registers.SpillColumns[i], copy), copy => Push(i, copy));
                break;
            default:
                registers[i] = null;
                break;
        }
    }

    private void Keep(int i, int copies, Action<int, int> push)
    {
        var locals = new LocalBuilder[copies];
        for (int copy = 0; copy < copies; copy++)
        {
            push(i, copy);
            il.Emit(OpCodes.Stloc, locals[copy] = il.DeclareLocal(vectors.Type));
        }

        registers[i] = locals;
    }

    private void Store(Action<int> pushAddress, Action<int> pushValue)
    {
        for (int copy = 0; copy < plan.Abreast; copy++)
        {
            pushAddress(copy);
            pushValue(copy);
            il.Emit(OpCodes.Stobj, vectors.Type);
        }
    }

    /// <summary>Pushes a value from wherever it is: a register, a column, or nowhere yet if it is inlined.</summary>
    private void Push(int i, int copy)
    {
        if (registers[i] is { } locals)
        {
            il.Emit(OpCodes.Ldloc, locals[plan.Order.IsUniform[i] ? 0 : copy]);
        }
        else if (IsComputedAhead(i))
        {
            frame.PushHeadOfScratch(plan.Columns[i]);
            vectors.Load(il);
        }
        else if (plan.Registers.SpilledAt[i] < now)
        {
            frame.PushAddress(inScratch: true, plan.Registers.SpillColumns[i], copy);
            vectors.Load(il);
        }
        else
        {
            PushResult(i, copy);
        }
    }

    private void PushResult(int i, int copy)
    {
        Instruction instruction = plan.Code[i];
        switch (instruction.Op)
        {
            case Op.Constant:
                vectors.PushConstant(il, instruction.Constant);
                break;
            case Op.Truth:
                vectors.PushTruth(il, instruction.Constant != 0);
                break;
            case Op.Uniform:
                frame.PushUniform((int)instruction.Constant);
                vectors.Broadcast(il);
                break;
            case Op.Load:
                PushAddress(i, copy);
                vectors.Load(il);
                break;
            case Op.Lookup:
                Push(instruction.Operands[0], copy);
                frame.PushBlock();
                vectors.Lookup(il);
                break;
            default:
                vectors.Apply(il, instruction.Op, operand => Push(instruction.Operands[operand], copy));
                break;
        }
    }

    /// <summary>What a store writes: its operand, but what is there already in the cells that are not running.</summary>
    private void PushStored(int i, int copy)
    {
        int value = plan.Code[i].Operands[0];
        if (maskFor(plan.Code[i].Address!.Variable) is not { } mask)
        {
            Push(value, copy);
            return;
        }

        vectors.Apply(il, Op.Select, operand =>
        {
            switch (operand)
            {
                case 0:
                    frame.PushAddress(inScratch: true, mask, copy);
                    vectors.Load(il);
                    break;
                case 1:
                    Push(value, copy);
                    break;
                default:
                    PushAddress(i, copy);
                    vectors.Load(il);
                    break;
            }
        });
    }

    private void PushAddress(int i, int copy) => frame.PushAddress(plan.Code[i].Address!.Variable.FirstColumn is null, plan.Columns[i], copy, shifts[i]);
}
