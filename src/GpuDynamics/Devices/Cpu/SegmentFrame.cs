using System.Reflection.Emit;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>The integer side of a <see cref="SegmentCode"/> method: its loop over groups of vectors, and addresses within a block.</summary>
internal sealed class SegmentFrame(ILGenerator il, int vectorBytes)
{
    // Argument 0 holds the constants. A delegate closed over it is called without a thunk.
    private const short BlockArgument = 1, OffsetsArgument = 2, GroupsArgument = 3;

    private readonly LocalBuilder columns = il.DeclareLocal(typeof(nint)), scratch = il.DeclareLocal(typeof(nint)), head = il.DeclareLocal(typeof(nint));

    public static Type[] Parameters => [typeof(long[]), typeof(Block*), typeof(int*), typeof(int)];

    public void Begin()
    {
        PushField(nameof(Block.Scratch));
        il.Emit(OpCodes.Stloc, head);
    }

    /// <summary>Ends the method with a loop that runs <paramref name="body"/> for every <paramref name="abreast"/> vectors of each group.</summary>
    public void WriteLoop(int groupBytes, int abreast, Action body)
    {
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
        body();
        if (abreast * vectorBytes < groupBytes)
        {
            il.Emit(OpCodes.Ldloc, offset);
            Add(abreast * vectorBytes);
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

    /// <summary>The bytes by which the varying terms of an index move an address.</summary>
    public LocalBuilder Shift(Count index)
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

    public void PushBlock() => il.Emit(OpCodes.Ldarg, BlockArgument);

    public void PushUniform(int slot)
    {
        PushField(nameof(Block.Uniforms));
        Add(slot * sizeof(double));
        il.Emit(OpCodes.Ldind_R8);
    }

    /// <summary>The address in a column of one of the vectors that the loop is at.</summary>
    public void PushAddress(bool inScratch, int column, int copy, LocalBuilder? shift = null)
    {
        il.Emit(OpCodes.Ldloc, inScratch ? scratch : columns);
        Add((column * Block.Stride) + (copy * vectorBytes));
        if (shift is not null)
        {
            il.Emit(OpCodes.Ldloc, shift);
            il.Emit(OpCodes.Add);
        }
    }

    /// <summary>The address of one of the first vectors of a scratch column, wherever the loop is.</summary>
    public void PushHeadOfScratch(int column, int copy = 0)
    {
        il.Emit(OpCodes.Ldloc, head);
        Add((column * Block.Stride) + (copy * vectorBytes));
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
        PushBlock();
        il.Emit(OpCodes.Ldfld, typeof(Block).GetField(field)!);
    }

    private void Add(int constant)
    {
        il.Emit(OpCodes.Ldc_I4, constant);
        il.Emit(OpCodes.Add);
    }
}
