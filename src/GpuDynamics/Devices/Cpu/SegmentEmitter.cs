using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>How the code of a segment runs.</summary>
/// <param name="Format">The precision.</param>
/// <param name="Target">The vectors.</param>
/// <param name="Abreast">How many vectors go side by side: as many as planned, or fewer.</param>
/// <param name="GroupBytes">The size of the groups of vectors that it is given.</param>
/// <param name="MaskFor">The scratch column that marks the only cells in which a variable may change, if there is one.</param>
internal sealed record SegmentForm(NumberFormat Format, SimdTarget Target, int Abreast, int GroupBytes, Func<Variable, int?> MaskFor);

/// <summary>
/// Emits one part of a segment as a loop over a block's vectors. The method holds nothing but vector intrinsics, so
/// its speed does not depend on what the JIT chooses to inline.
/// </summary>
internal sealed class SegmentEmitter
{
    private readonly SegmentPlan plan;
    private readonly SegmentForm form;
    private readonly VectorInstructions vectors;
    private readonly ILGenerator il;
    private readonly SegmentFrame frame;
    private readonly Dictionary<int, LocalBuilder[]> registers = [];
    private readonly Dictionary<int, LocalBuilder> shifts = [];
    private int now;

    private SegmentEmitter(ILGenerator il, SegmentPlan plan, SegmentForm form)
    {
        (this.il, this.plan, this.form) = (il, plan, form);
        (vectors, frame) = (new VectorInstructions(il, form.Target.VectorBytes * 8, form.Format), new SegmentFrame(il, form.Target.VectorBytes));
    }

    /// <param name="name">The method's name, for profilers.</param>
    /// <param name="plan">The segment.</param>
    /// <param name="part">Which of its parts.</param>
    /// <param name="form">How it runs.</param>
    public static SegmentCode Compile(string name, SegmentPlan plan, int part, SegmentForm form)
    {
        var method = new DynamicMethod(name, typeof(void), SegmentFrame.Parameters, typeof(SegmentEmitter), skipVisibility: true) { InitLocals = false };
        var emitter = new SegmentEmitter(method.GetILGenerator(), plan, form);
        int first = plan.Registers.PartStarts[part], end = plan.Registers.PartStarts[part + 1];
        emitter.frame.Begin();
        emitter.WritePreamble(plan.Registers.Moves[first..end]);
        emitter.frame.WriteLoop(form.GroupBytes, form.Abreast, () =>
        {
            for (emitter.now = first; emitter.now < end; emitter.now++)
            {
                emitter.Write(plan.Registers.Moves[emitter.now]);
            }
        });
        return method.CreateDelegate<SegmentCode>(emitter.vectors.Constants.ToArray());
    }

    private bool IsComputedAhead(int i) => plan.Order.IsUniform[i] && plan.Code[i].Op is not (Op.Constant or Op.Truth);

    /// <summary>Computes, ahead of the loop, the uniform values and the varying indices that some moves need.</summary>
    private void WritePreamble(List<Move> moves)
    {
        HashSet<int> computed = [.. moves.Where(move => move.Kind == MoveKind.Compute).Select(move => move.Value)], usedInLoop = [];
        int[] OperandsOf(int i) => computed.Contains(i) || plan.Order.IsUniform[i] || plan.Order.IsInlined[i] ? plan.Code[i].Operands : [];
        List<int> needed = Graphs.OperandsFirst(moves.Select(move => move.Value), OperandsOf);
        needed.ForEach(i => usedInLoop.UnionWith(plan.Order.IsUniform[i] ? [] : OperandsOf(i)));
        foreach (int i in needed)
        {
            if (plan.Code[i].Address is { Index.IsConstant: false } address)
            {
                shifts[i] = frame.Shift(address.Index);
            }
            else if (IsComputedAhead(i))
            {
                Keep(i, 1, PushResult);
            }

            // It waits in memory, since the loop has better uses for registers.
            if (usedInLoop.Contains(i) && IsComputedAhead(i))
            {
                frame.PushHeadOfScratch(plan.Columns[i]);
                Push(i, 0);
                il.Emit(OpCodes.Stobj, vectors.Type);
            }
        }

        registers.Clear();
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
                int[] shared = Array.FindAll(plan.Code[i].Operands, operand => form.Abreast > 1 && plan.Order.IsUniform[operand]);
                Array.ForEach(shared, operand => Keep(operand, 1, Push));
                Keep(i, form.Abreast, PushResult);
                Array.ForEach(shared, operand => registers.Remove(operand));
                break;
            case MoveKind.Fetch:
                Keep(i, form.Abreast, Push);
                break;
            case MoveKind.Spill:
                Store(copy => PushSpillAddress(i, copy), copy => Push(i, copy));
                break;
            default:
                registers.Remove(i);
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
        for (int copy = 0; copy < form.Abreast; copy++)
        {
            pushAddress(copy);
            pushValue(copy);
            il.Emit(OpCodes.Stobj, vectors.Type);
        }
    }

    /// <summary>Pushes a value from wherever it is: a register, a column, or nowhere yet if it is inlined.</summary>
    private void Push(int i, int copy)
    {
        if (registers.TryGetValue(i, out LocalBuilder[]? locals))
        {
            il.Emit(OpCodes.Ldloc, locals[plan.Order.IsUniform[i] ? 0 : copy]);
        }
        else if (IsComputedAhead(i))
        {
            frame.PushHeadOfScratch(plan.Columns[i]);
            vectors.Load();
        }
        else if (plan.Registers.SpilledAt[i] < now)
        {
            PushSpillAddress(i, copy);
            vectors.Load();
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
                vectors.PushConstant(instruction.Constant);
                break;
            case Op.Truth:
                vectors.PushTruth(instruction.Constant != 0);
                break;
            case Op.Uniform:
                frame.PushUniform((int)instruction.Constant);
                vectors.Broadcast();
                break;
            case Op.Load:
                PushAddress(i, copy);
                vectors.Load();
                break;
            case Op.Lookup:
                Push(instruction.Operands[0], copy);
                frame.PushBlock();
                vectors.Lookup();
                break;
            default:
                vectors.Apply(instruction.Op, operand => Push(instruction.Operands[operand], copy));
                break;
        }
    }

    /// <summary>What a store writes: its operand, but what is there already in the cells that are not running.</summary>
    private void PushStored(int i, int copy)
    {
        int value = plan.Code[i].Operands[0];
        if (form.MaskFor(plan.Code[i].Address!.Variable) is not { } mask)
        {
            Push(value, copy);
            return;
        }

        vectors.Apply(Op.Select, operand =>
        {
            switch (operand)
            {
                case 0:
                    frame.PushAddress(inScratch: true, mask, copy);
                    vectors.Load();
                    break;
                case 1:
                    Push(value, copy);
                    break;
                default:
                    PushAddress(i, copy);
                    vectors.Load();
                    break;
            }
        });
    }

    private void PushSpillAddress(int i, int copy)
    {
        if (plan.Registers.IsSpilledInHead[i])
        {
            frame.PushHeadOfScratch(plan.Registers.SpillColumns[i], copy);
        }
        else
        {
            frame.PushAddress(inScratch: true, plan.Registers.SpillColumns[i], copy);
        }
    }

    private void PushAddress(int i, int copy) => frame.PushAddress(plan.Code[i].Address!.Variable.FirstColumn is null, plan.Columns[i], copy, shifts.GetValueOrDefault(i));
}
