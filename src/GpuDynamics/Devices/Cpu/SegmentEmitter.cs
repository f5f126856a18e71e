using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// Emits one part of a segment as a loop over a block's vectors. The method holds nothing but vector intrinsics, so
/// its speed does not depend on what the JIT chooses to inline.
/// </summary>
internal sealed class SegmentEmitter(SegmentPlan plan, int part, VectorInstructions vectors)
{
    // Argument 0 is a dummy target: a delegate closed over it is called without a thunk.
    private const short BlockArgument = 1, OffsetsArgument = 2, GroupsArgument = 3;

    private readonly (int First, int End) range = plan.Range(part);
    private readonly Lock gate = new();
    private SegmentCode? compiled;

    public SegmentCode Compile()
    {
        lock (gate)
        {
            if (compiled is null)
            {
                var method = new DynamicMethod(
                    "Segment", typeof(void), [typeof(object), typeof(Block*), typeof(int*), typeof(int)], typeof(SegmentEmitter), skipVisibility: true)
                { InitLocals = false };
                new Writer(method.GetILGenerator(), plan, range.First, range.End, vectors).Write();
                compiled = method.CreateDelegate<SegmentCode>(this);
            }

            return compiled;
        }
    }

    private sealed class Writer(ILGenerator il, SegmentPlan plan, int first, int end, VectorInstructions vectors)
    {
        private readonly LocalBuilder?[][] values = new LocalBuilder?[plan.Code.Count][];
        private readonly LocalBuilder?[] shifts = new LocalBuilder?[plan.Code.Count];
        private readonly LocalBuilder columns = il.DeclareLocal(typeof(nint)), scratch = il.DeclareLocal(typeof(nint));

        /// <summary>
        /// How many vectors go through each instruction side by side. The processor's window is shorter than several
        /// steps of a map, so it finds independent work only if that work is adjacent; registers set the limit.
        /// </summary>
        private int Abreast { get; } = Math.Min(vectors.Registers / 8, end - first <= 120 ? 4 : end - first <= 250 ? 2 : 1);

        public void Write()
        {
            WriteUniforms();
            LocalBuilder offset = il.DeclareLocal(typeof(nint)), groupEnd = il.DeclareLocal(typeof(nint));
            Label nextGroup = il.DefineLabel(), nextVectors = il.DefineLabel();

            il.MarkLabel(nextGroup);
            il.Emit(OpCodes.Ldarg, OffsetsArgument);
            il.Emit(OpCodes.Ldind_I4);
            il.Emit(OpCodes.Conv_I);
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Stloc, offset);
            Add(Block.VectorsInGroup * vectors.Bytes);
            il.Emit(OpCodes.Stloc, groupEnd);

            il.MarkLabel(nextVectors);
            Point(columns, nameof(Block.Columns), offset);
            Point(scratch, nameof(Block.Scratch), offset);
            for (int i = first; i < end; i++)
            {
                if (!plan.IsUniform[i])
                {
                    Write(i, Abreast);
                }
            }

            if (Abreast < Block.VectorsInGroup)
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
        private void WriteUniforms()
        {
            bool[] needed = new bool[end];
            for (int i = end - 1; i >= 0; i--)
            {
                if (plan.IsUniform[i] ? needed[i] : i >= first)
                {
                    Array.ForEach(plan.Code[i].Operands, operand => needed[operand] = true);
                }
            }

            for (int i = 0; i < end; i++)
            {
                if (plan.IsUniform[i] && needed[i] && plan.Code[i].Op != Op.Constant)
                {
                    Write(i, 1);
                }
                else if (i >= first && plan.Code[i].Address is { Index.IsConstant: false } address)
                {
                    shifts[i] = Shift(address.Index);
                }
            }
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

        private void Write(int i, int copies)
        {
            Instruction instruction = plan.Code[i];
            values[i] = new LocalBuilder?[copies];
            for (int copy = 0; copy < copies; copy++)
            {
                if (instruction.Op == Op.Store)
                {
                    WriteStore(i, copy);
                    continue;
                }

                PushResult(i, copy);
                il.Emit(OpCodes.Stloc, values[i][copy] = il.DeclareLocal(vectors.Type));
                if (plan.Spills[i] != 0)
                {
                    PushAddress(scratch, plan.Spills[i], copy);
                    Push(i, copy);
                    il.Emit(OpCodes.Stobj, vectors.Type);
                }
            }
        }

        private void PushResult(int i, int copy)
        {
            Instruction instruction = plan.Code[i];
            switch (instruction.Op)
            {
                case Op.Truth:
                    vectors.PushTruth(il, instruction.Constant != 0);
                    break;
                case Op.Uniform:
                    PushUniform((int)instruction.Constant);
                    vectors.Broadcast(il);
                    break;
                case Op.Load:
                    PushAddress(i, copy);
                    il.Emit(OpCodes.Ldobj, vectors.Type);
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
            if (plan.IsMasked[i])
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
                        PushAddress(scratch, plan.Mask, copy);
                    }
                    else
                    {
                        PushAddress(i, copy);
                    }

                    il.Emit(OpCodes.Ldobj, vectors.Type);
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
            if (plan.Code[i].Op == Op.Constant)
            {
                vectors.PushConstant(il, plan.Code[i].Constant);
            }
            else if (plan.IsUniform[i] || i >= first)
            {
                il.Emit(OpCodes.Ldloc, values[i][plan.IsUniform[i] ? 0 : copy]!);
            }
            else
            {
                PushAddress(scratch, plan.Spills[i], copy);
                il.Emit(OpCodes.Ldobj, vectors.Type);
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
