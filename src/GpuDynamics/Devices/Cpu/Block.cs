using System.Runtime.CompilerServices;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// The cells that a thread takes through a whole kernel at a time. A step of a map is one long chain of dependent
/// operations, so each segment runs over all of a block's vectors before the next begins: the processor then has
/// many independent chains in flight, and the block's columns stay in the first-level cache.
/// </summary>
internal unsafe struct Block
{
    /// <summary>The size of one column of a block: 128 doubles or 256 singles.</summary>
    public const int Bytes = 1024;

    /// <summary>From one column to the next. The extra cache line keeps columns from sharing cache sets.</summary>
    public const int Stride = Bytes + 64;

    /// <summary>A loop skips a group of vectors once none of its cells is left in it. No group is smaller than this.</summary>
    public const int SmallestGroup = 64;

    /// <summary>The columns of the layout.</summary>
    public byte* Columns;

    /// <summary>The columns of the kernel's own variables.</summary>
    public byte* Scratch;

    public double* Uniforms;

    public double* Table;

    public int TableLength;

    /// <summary>The bytes of each column that hold cells.</summary>
    public int Occupied;

    /// <summary>Lists the groups of one size that cover the cells in some of another, and gives their number. Both are in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Cover(int* offsets, int groups, int groupBytes, int coveringBytes, int* covering)
    {
        int count = 0;
        for (int group = 0, covered = 0; group < groups; group++)
        {
            for (int at = Math.Max(covered, offsets[group] & -coveringBytes); at < Math.Min(Occupied, offsets[group] + groupBytes); covered = at += coveringBytes)
            {
                covering[count++] = at;
            }
        }

        return count;
    }
}

/// <summary>Runs a segment on the groups of vectors that start at <paramref name="offsets"/> within each column.</summary>
internal unsafe delegate void SegmentCode(Block* block, int* offsets, int groups);
