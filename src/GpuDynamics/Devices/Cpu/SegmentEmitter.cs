using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// Emits one part of a segment as a loop over a block's vectors. The method holds nothing but vector intrinsics, so
/// its speed does not depend on what the JIT chooses to inline.
/// </summary>
/// <param name="name">The method's name, for profilers.</param>
/// <param name="plan">The segment.</param>
/// <param name="part">Which of its parts.</param>
/// <param name="groupBytes">The size of the groups of vectors that the method is given.</param>
/// <param name="maskFor">The scratch column that marks the only cells in which a variable may change, if there is one.</param>
/// <param name="vectors">The instructions.</param>
internal sealed class SegmentEmitter(string name, SegmentPlan plan, int part, int groupBytes, Func<Variable, int?> maskFor, VectorInstructions vectors)
{
    // Argument 0 is a dummy target: a delegate closed over it is called without a thunk.
    private const short BlockArgument = 1, OffsetsArgument = 2, GroupsArgument = 3;

    private readonly Lock gate = new();
    private SegmentCode? compiled;

    public SegmentCode Compile()
    {
        lock (gate)
        {
            if (compiled is null)
            {
                var method = new DynamicMethod(
                    name, typeof(void), [typeof(object), typeof(Block*), typeof(int*), typeof(int)], typeof(SegmentEmitter), skipVisibility: true)
                { InitLocals = false };
                new Writer(method.GetILGenerator(), plan, plan.Registers.PartStarts[part], plan.Registers.PartStarts[part + 1], maskFor, vectors).Write(groupBytes);
                compiled = method.CreateDelegate<SegmentCode>(this);
            }

            return compiled;
        }
    }

    private sealed class Writer(ILGenerator il, SegmentPlan plan, int first, int end, Func<Variable, int?> maskFor, VectorInstructions vectors)
    {
        private readonly LocalBuilder[]?[] registers = new LocalBuilder[plan.Code.Count][];
        private readonly LocalBuilder?[] shifts = new LocalBuilder?[plan.Code.Count];
        private readonly LocalBuilder columns = il.DeclareLocal(typeof(nint)), scratch = il.DeclareLocal(typeof(nint));
        private int now;

        private int Abreast => plan.Abreast;

        public void Write(int groupBytes)
        {
            WritePreamble();
            LocalBuilder offset = il.DeclareLocal(typeof(nint)), groupEnd = il.DeclareLocal(typeof(nint));
            Label nextGroup = il.DefineLabel(), nextVectors = il.DefineLabel();

            il.MarkLabel(nextGroup);
            il.Emit(OpCodes.Ldarg, OffsetsArgument);
            il.Emit(OpCodes.Ldind_I4);
            il.Emit(OpCodes.Conv_I);
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Stloc, offset);
            Add(groupBytes);
            il.Emit(OpCodes.Stloc, groupEnd);

            il.MarkLabel(nextVectors);
            Point(columns, nameof(Block.Columns), offset);
            Point(scratch, nameof(Block.Scratch), offset);
            for (now = first; now < end; now++)
            {
                Write(plan.Registers.Moves[now]);
            }

            if (Abreast * vectors.Bytes < groupBytes)
            {
                il.Emit(OpCodes.Ldloc, offset);
                Add(Abreast * vectors.Bytes);
                il.Emit(OpCodes.Dup);
                il.Emit(OpCodes.Stloc, offset);
                il.Emit(OpCodes.Ldloc, groupEnd);
                il.Emit(OpCodes.Blt, nextVectors);
            }

            il.Emit(OpCodes.Ldarg, OffsetsArgument);
            Add(sizeof(int));
            il.Emit(OpCodes.Starg, OffsetsArgument);
            il.Emit(OpCodes.Ldarg, GroupsArgument);
            Add(-1);
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Starg, GroupsArgument);
            il.Emit(OpCodes.Brtrue, nextGroup);
            il.Emit(OpCodes.Ret);
        }

        /// <summary>Computes, ahead of the loop, the uniform values and the varying indices that this part needs.</summary>
        private void WritePreamble()
        {
            bool[] needed = new bool[plan.Code.Count];
            for (int move = first; move < end; move++)
            {
                needed[plan.Registers.Moves[move].Value] |= plan.Registers.Moves[move].Kind == MoveKind.Compute;
            }

            bool[] computed = [.. needed], usedInLoop = new bool[needed.Length];
            for (int i = needed.Length - 1; i >= 0; i--)
            {
                if (computed[i] || (needed[i] && (plan.Order.IsUniform[i] || plan.Order.IsInlined[i])))
                {
                    Array.ForEach(plan.Code[i].Operands, operand => (needed[operand], usedInLoop[operand]) = (true, usedInLoop[operand] || !plan.Order.IsUniform[i]));
                }
            }

            plan.Registers.Moves[first..end].ForEach(move => needed[move.Value] = true);
            for (int i = 0; i < needed.Length; i++)
            {
                if (needed[i] && IsComputedAhead(i))
                {
                    Keep(i, 1, PushResult);
                }
                else if (needed[i] && plan.Code[i].Address is { Index.IsConstant: false } address)
                {
                    shifts[i] = Shift(address.Index);
                }
            }

            // They wait in memory, since the loop has better uses for registers.
            for (int i = 0; i < needed.Length; i++)
            {
                if (needed[i] && IsComputedAhead(i))
                {
                    if (usedInLoop[i])
                    {
                        PushUniformAddress(i);
                        Push(i, 0);
                        il.Emit(OpCodes.Stobj, vectors.Type);
                    }

                    registers[i] = null;
                }
            }
        }

        private bool IsComputedAhead(int i) => plan.Order.IsUniform[i] && plan.Code[i].Op is not (Op.Constant or Op.Truth);

        private void PushUniformAddress(int i)
        {
            PushField(nameof(Block.Scratch));
            Add(plan.Columns[i] * Block.Stride);
        }

        private LocalBuilder Shift(Count index)
        {
            il.Emit(OpCodes.Ldc_I4_0);
            il.Emit(OpCodes.Conv_I);
            foreach (CountTerm term in index.Terms)
            {
                PushUniform(term.Slot);
                il.Emit(OpCodes.Conv_I);
                il.Emit(OpCodes.Ldc_I4, term.Factor * Block.Stride);
                il.Emit(OpCodes.Mul);
                il.Emit(OpCodes.Add);
            }

            LocalBuilder shift = il.DeclareLocal(typeof(nint));
            il.Emit(OpCodes.Stloc, shift);
            return shift;
        }

        private void Write(Move move)
        {
            int i = move.Value;
            switch (move.Kind)
            {
                case MoveKind.Compute when plan.Code[i].Op == Op.Store:
                    for (int copy = 0; copy < Abreast; copy++)
                    {
                        WriteStore(i, copy);
                    }

                    break;
                case MoveKind.Compute:
                    // The vectors abreast share one load of each uniform value.
                    int[] constants = Array.FindAll(plan.Code[i].Operands, operand => Abreast > 1 && plan.Order.IsUniform[operand]);
                    Array.ForEach(constants, constant => Keep(constant, 1, Push));
                    Keep(i, Abreast, PushResult);
                    Array.ForEach(constants, constant => registers[constant] = null);
                    break;
                case MoveKind.Fetch:
                    Keep(i, Abreast, Push);
                    break;
                case MoveKind.Spill:
                    for (int copy = 0; copy < Abreast; copy++)
                    {
                        PushAddress(scratch, plan.Registers.SpillColumns[i], copy);
                        Push(i, copy);
                        il.Emit(OpCodes.Stobj, vectors.Type);
                    }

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
                    PushUniform((int)instruction.Constant);
                    vectors.Broadcast(il);
                    break;
                case Op.Load:
                    PushAddress(i, copy);
                    vectors.Load(il);
                    break;
                case Op.Lookup:
                    Push(instruction.Operands[0], copy);
                    il.Emit(OpCodes.Ldarg, BlockArgument);
                    vectors.Lookup(il);
                    break;
                default:
                    vectors.Apply(il, instruction.Op, operand => Push(instruction.Operands[operand], copy));
                    break;
            }
        }

        private void WriteStore(int i, int copy)
        {
            PushAddress(i, copy);
            if (maskFor(plan.Code[i].Address!.Variable) is { } mask)
            {
                vectors.Apply(il, Op.Select, operand =>
                {
                    if (operand == 1)
                    {
                        Push(plan.Code[i].Operands[0], copy);
                        return;
                    }

                    if (operand == 0)
                    {
                        PushAddress(scratch, mask, copy);
                    }
                    else
                    {
                        PushAddress(i, copy);
                    }

                    vectors.Load(il);
                });
            }
            else
            {
                Push(plan.Code[i].Operands[0], copy);
            }

            il.Emit(OpCodes.Stobj, vectors.Type);
        }

        private void Push(int i, int copy)
        {
            if (registers[i] is { } locals)
            {
                il.Emit(OpCodes.Ldloc, locals[plan.Order.IsUniform[i] ? 0 : copy]);
            }
            else if (IsComputedAhead(i))
            {
                PushUniformAddress(i);
                vectors.Load(il);
            }
            else if (plan.Registers.SpilledAt[i] < now)
            {
                PushAddress(scratch, plan.Registers.SpillColumns[i], copy);
                vectors.Load(il);
            }
            else
            {
                PushResult(i, copy);
            }
        }

        private void PushAddress(int i, int copy)
        {
            PushAddress(plan.Code[i].Address!.Variable.FirstColumn is null ? scratch : columns, plan.Columns[i], copy);
            if (shifts[i] is { } shift)
            {
                il.Emit(OpCodes.Ldloc, shift);
                il.Emit(OpCodes.Add);
            }
        }

        private void PushAddress(LocalBuilder memory, int column, int copy)
        {
            il.Emit(OpCodes.Ldloc, memory);
            Add((column * Block.Stride) + (copy * vectors.Bytes));
        }

        private void PushUniform(int slot)
        {
            PushField(nameof(Block.Uniforms));
            Add(slot * sizeof(double));
            il.Emit(OpCodes.Ldind_R8);
        }

        private void Point(LocalBuilder pointer, string field, LocalBuilder offset)
        {
            PushField(field);
            il.Emit(OpCodes.Ldloc, offset);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Stloc, pointer);
        }

        private void PushField(string field)
        {
            il.Emit(OpCodes.Ldarg, BlockArgument);
            il.Emit(OpCodes.Ldfld, typeof(Block).GetField(field)!);
        }

        private void Add(int constant)
        {
            il.Emit(OpCodes.Ldc_I4, constant);
            il.Emit(OpCodes.Add);
        }
    }
}
