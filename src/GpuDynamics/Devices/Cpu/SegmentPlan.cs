using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>What is decided about a segment before its code is emitted: how wide it runs, and where its values live.</summary>
internal sealed class SegmentPlan
{
    /// <summary>A longer method is cut into parts, since the JIT stops optimising one that is too large.</summary>
    private const int LongestMethod = 900;

    /// <summary>Registers left to the JIT for constants and for what is inlined.</summary>
    private const int SpareRegisters = 4;

    /// <param name="segment">The code.</param>
    /// <param name="scratch">Where variables and spilled values are put.</param>
    /// <param name="registers">The processor's vector registers.</param>
    /// <param name="isHot">Whether the segment is repeated, so that its speed is worth more than the time to compile it.</param>
    /// <param name="mask">The scratch column that marks the cells which are running.</param>
    /// <param name="needsMask">Whether a store to a variable must spare the other cells.</param>
    public SegmentPlan(Segment segment, ScratchLayout scratch, int registers, bool isHot, int mask, Func<Variable, bool> needsMask)
    {
        (Code, Mask, Order) = (segment.Code, mask, new SegmentOrder(segment.Code));
        (IsMasked, Columns) = (new bool[Code.Count], new int[Code.Count]);
        for (int i = 0; i < Code.Count; i++)
        {
            if (Code[i].Address is { } address)
            {
                Columns[i] = scratch.FirstColumn(address.Variable) + address.Index.Constant;
                IsMasked[i] = Code[i].Op == Op.Store && needsMask(address.Variable);
            }
        }

        int widest = Math.Min(isHot ? Block.VectorsInGroup : 2, registers / 4), wanted = ChainsToFillPipes();
        Abreast = 1;
        while (Abreast * 2 <= Math.Min(widest, wanted) && Abreast * 2 * Order.Sequence.Count <= LongestMethod * 2)
        {
            Abreast *= 2;
        }

        Registers = new RegisterPlan(Code, Order, (registers - SpareRegisters) / Abreast, LongestMethod / Abreast, scratch);
    }

    public IReadOnlyList<Instruction> Code { get; }

    public SegmentOrder Order { get; }

    public RegisterPlan Registers { get; }

    /// <summary>
    /// How many vectors go through each instruction side by side. The processor's window is shorter than several
    /// steps of a map, so it finds independent work only if that work is adjacent.
    /// </summary>
    public int Abreast { get; }

    public int Mask { get; }

    /// <summary>The stores that must spare the cells outside <see cref="Mask"/>.</summary>
    public bool[] IsMasked { get; }

    /// <summary>The column of each load and store, before the varying terms of its index.</summary>
    public int[] Columns { get; }

    /// <summary>The cycles of the longest chain of dependent instructions, over the cycles that issuing them all takes.</summary>
    private int ChainsToFillPipes()
    {
        int[] ready = new int[Code.Count];
        int longest = 0;
        foreach (int i in Order.Sequence)
        {
            Order.Inputs[i].ForEach(input => ready[i] = Math.Max(ready[i], ready[input]));
            ready[i] += Code[i].Op is Op.Divide or Op.Sqrt ? 15 : 4;
            longest = Math.Max(longest, ready[i]);
        }

        return longest * 4 / Order.Sequence.Count;
    }
}
