using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// The code of a <see cref="Subroutine"/>, which all its callers share. Each entry has code for one vector at a time, and code for
/// several abreast, which is faster on a full block but takes longer to compile.
/// </summary>
internal sealed unsafe class SimdSubroutine
{
    private const int MostAbreast = 4;

    /// <summary>Wide code saves far less over narrow code than that does over the interpreter, so it needs so many times the work to repay compiling.</summary>
    private const int Patience = 40;

    private readonly int wideGroupBytes;
    private readonly Entry[] entries;

    public SimdSubroutine(Subroutine routine, SimdTarget target)
    {
        wideGroupBytes = MostAbreast * target.VectorBytes;
        entries = [.. routine.Entries.Select(Translate)];

        Entry Translate(Segment segment, int entry)
        {
            var plan = new SegmentPlan(segment, Scratch, MostAbreast, isShared: true);
            SimdSegment Code(int abreast, int groupBytes) => new($"{routine.Name}{entry}", plan, new SegmentForm(routine.Format, target, abreast, groupBytes, _ => null));
            return new Entry(Code(1, Block.SmallestGroup), plan.Abreast > 1 ? Code(plan.Abreast, wideGroupBytes) : null);
        }
    }

    /// <summary>Its variables, counted from the column where its caller makes room for them.</summary>
    public ScratchLayout Scratch { get; } = new();

    /// <summary>A call from code that runs in groups of <paramref name="groupBytes"/>, with the subroutine's variables from a scratch column on.</summary>
    public SimdStep Call(int entry, int firstColumn, int groupBytes) => new SimdCall(entries[entry], firstColumn, groupBytes, wideGroupBytes);

    private sealed record Entry(SimdSegment Narrow, SimdSegment? Wide);

    private sealed class SimdCall(Entry entry, int firstColumn, int groupBytes, int wideGroupBytes) : SimdStep
    {
        /// <summary>No store of a subroutine is masked, and its callers ignore the cells that are not running, so it may run on more than those.</summary>
        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Run(Block* block, int* offsets, int groups, CancellationToken cancellationToken)
        {
            Block inner = *block;
            inner.Scratch += (long)firstColumn * Block.Stride;
            int* narrow = stackalloc int[Block.Bytes / Block.SmallestGroup];
            int* wide = stackalloc int[Block.Bytes / Block.SmallestGroup];
            int narrowGroups = block->Cover(offsets, groups, groupBytes, Block.SmallestGroup, narrow), wideGroups = block->Cover(offsets, groups, groupBytes, wideGroupBytes, wide);
            bool isFull = narrowGroups * Block.SmallestGroup * 3 > wideGroups * wideGroupBytes * 2;
            if (isFull && entry.Wide is { } code && (code.IsCompiled || code.CompileIfDue(wideGroups, Patience, cancellationToken)))
            {
                code.Run(&inner, wide, wideGroups, cancellationToken);
            }
            else
            {
                entry.Narrow.Run(&inner, narrow, narrowGroups, cancellationToken);
            }
        }
    }
}
