using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>What is decided about a segment before its code is emitted: its parts, and where its values live.</summary>
internal sealed class SegmentPlan
{
    private readonly int partLength;

    /// <param name="segment">The code.</param>
    /// <param name="longestPart">The most instructions in one part.</param>
    /// <param name="scratch">Where variables and values that cross from part to part are put.</param>
    /// <param name="mask">The scratch column that marks the cells which are running.</param>
    /// <param name="needsMask">Whether a store to a variable must spare the other cells.</param>
    public SegmentPlan(Segment segment, int longestPart, ScratchLayout scratch, int mask, Func<Variable, bool> needsMask)
    {
        (Code, Mask) = (segment.Code, mask);
        Parts = (Code.Count + longestPart - 1) / longestPart;
        partLength = (Code.Count + Parts - 1) / Parts;
        (IsUniform, IsMasked, Columns) = (new bool[Code.Count], new bool[Code.Count], new int[Code.Count]);
        Spills = new int[Code.Count];
        for (int i = 0; i < Code.Count; i++)
        {
            Instruction instruction = Code[i];
            IsUniform[i] = instruction.Address is null;
            foreach (int operand in instruction.Operands)
            {
                IsUniform[i] &= IsUniform[operand];
                if (!IsUniform[operand] && operand / partLength != i / partLength && Spills[operand] == 0)
                {
                    Spills[operand] = scratch.Reserve();
                }
            }

            if (instruction.Address is { } address)
            {
                Columns[i] = scratch.FirstColumn(address.Variable) + address.Index.Constant;
                IsMasked[i] = instruction.Op == Op.Store && needsMask(address.Variable);
            }
        }
    }

    public IReadOnlyList<Instruction> Code { get; }

    public int Mask { get; }

    public int Parts { get; }

    /// <summary>The instructions whose result is the same in every cell.</summary>
    public bool[] IsUniform { get; }

    /// <summary>The stores that must spare the cells outside <see cref="Mask"/>.</summary>
    public bool[] IsMasked { get; }

    /// <summary>The column of each load and store, before the varying terms of its index.</summary>
    public int[] Columns { get; }

    /// <summary>The scratch column of each value that a later part needs, and 0 for the rest.</summary>
    public int[] Spills { get; }

    public (int First, int End) Range(int part) => (part * partLength, Math.Min(Code.Count, (part + 1) * partLength));
}
