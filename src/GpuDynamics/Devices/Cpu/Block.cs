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
}

/// <summary>Runs a segment on the groups of vectors that start at <paramref name="offsets"/> within each column.</summary>
internal unsafe delegate void SegmentCode(Block* block, int* offsets, int groups);
