using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>A kernel for blocks of vectors: its segments are emitted as methods, and its loops run around them.</summary>
internal sealed unsafe class SimdKernel
{
    /// <summary>The most vectors abreast in an innermost loop that all cells go through.</summary>
    private const int MostAbreast = 8;

    private readonly Kernel kernel;
    private readonly SimdTarget target;
    private readonly ScratchLayout scratch = new();
    private readonly Dictionary<Subroutine, (SimdSubroutine Code, int FirstColumn)> routines = [];
    private readonly Dictionary<Variable, int> uses;
    private readonly Dictionary<Segment, SegmentPlan> plans = new(ReferenceEqualityComparer.Instance);
    private readonly Running occupied;
    private readonly SimdStep[] body;
    private int methods;

    public SimdKernel(Kernel kernel, SimdTarget target, Func<Subroutine, SimdSubroutine> codeOf)
    {
        (this.kernel, this.target, uses) = (kernel, target, CountUses(kernel.Body, []));
        foreach (Subroutine routine in kernel.Subroutines)
        {
            routines[routine] = (codeOf(routine), scratch.Include(codeOf(routine).Scratch));
        }

        occupied = new Running(scratch.Reserve(), Math.Max(Block.SmallestGroup, Plan(kernel.Body, 1, allCellsRun: true) * target.VectorBytes));
        body = Translate(kernel.Body, occupied, null);
    }

    public long ScratchBytes => (long)scratch.Columns * Block.Stride;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Block* block, CancellationToken cancellationToken)
    {
        int bytes = block->Occupied;
        var mask = new Span<byte>(block->Scratch + (occupied.Mask * Block.Stride), Block.Bytes);
        mask[..bytes].Fill(0xFF);
        mask[bytes..].Clear();

        int groups = 0;
        int* offsets = stackalloc int[Block.Bytes / Block.SmallestGroup];
        for (int offset = 0; offset < bytes; offset += occupied.GroupBytes)
        {
            offsets[groups++] = offset;
        }

        cancellationToken.ThrowIfCancellationRequested();
        foreach (SimdStep step in body)
        {
            step.Run(block, offsets, groups, cancellationToken);
        }
    }

    private static Dictionary<Variable, int> CountUses(IReadOnlyList<Statement> statements, Dictionary<Variable, int> counts)
    {
        foreach (Statement statement in statements)
        {
            if (statement is Loop loop)
            {
                Count(loop.While);
                CountUses(loop.Body, counts);
                continue;
            }

            foreach (Instruction instruction in (statement as Segment)?.Code ?? [])
            {
                Count(instruction.Address?.Variable);
            }
        }

        return counts;

        void Count(Variable? variable)
        {
            if (variable is not null)
            {
                counts[variable] = counts.GetValueOrDefault(variable) + 1;
            }
        }
    }

    private static bool IsInnermost(Loop loop) => !loop.Body.Any(statement => statement is Loop);

    /// <summary>
    /// Where cells leave one by one, no more go abreast than the smallest group holds, which wastes least on those that have
    /// left. Code that runs once takes one vector at a time, and compiles sooner.
    /// </summary>
    private int MostAbreastIn(Loop loop, bool allCellsRun) =>
        allCellsRun ? (IsInnermost(loop) ? MostAbreast : 2)
        : IsInnermost(loop) && loop.To is not { IsConstant: true, Constant: 1 } ? Block.SmallestGroup / target.VectorBytes
        : 1;

    /// <summary>Plans the segments, and gives the most vectors that go abreast in any of them.</summary>
    private int Plan(IReadOnlyList<Statement> statements, int mostAbreast, bool allCellsRun)
    {
        int widest = 1;
        foreach (Statement statement in statements)
        {
            if (statement is Loop loop)
            {
                bool together = allCellsRun && loop.While is null;
                widest = Math.Max(widest, Plan(loop.Body, MostAbreastIn(loop, together), together));
            }
            else if (statement is Segment segment)
            {
                widest = Math.Max(widest, (plans[segment] = new SegmentPlan(segment, scratch, mostAbreast)).Abreast);
            }
        }

        return widest;
    }

    /// <param name="statements">What to translate.</param>
    /// <param name="running">The cells in the innermost loop that they can leave.</param>
    /// <param name="usesInside">How often that loop uses each variable; null outside any such loop.</param>
    private SimdStep[] Translate(IReadOnlyList<Statement> statements, Running running, Dictionary<Variable, int>? usesInside)
    {
        // Cells that have left a loop must keep their values, unless nothing outside it can see them.
        int? MaskFor(Variable variable) =>
            usesInside is not null && !variable.IsPassed && (variable.FirstColumn is not null || usesInside[variable] < uses[variable]) ? running.Mask : null;

        var steps = new List<SimdStep>();
        foreach (Statement statement in statements)
        {
            switch (statement)
            {
                case Loop { While: { } flag } loop:
                    var inner = new Running(scratch.Reserve(), Block.SmallestGroup);
                    steps.Add(new SimdWhile(loop, Translate(loop.Body, inner, CountUses(loop.Body, [])), scratch.FirstColumn(flag), running, inner.Mask));
                    break;
                case Loop loop:
                    steps.Add(new SimdRepeat(loop, Translate(loop.Body, running, usesInside)));
                    break;
                case Segment segment:
                    var form = new SegmentForm(kernel.Format, target, plans[segment].Abreast, running.GroupBytes, MaskFor);
                    steps.Add(new SimdSegment($"{kernel.Name}{methods++}", plans[segment], form));
                    break;
                case Call call:
                    steps.Add(routines[call.Subroutine].Code.Call(call.Entry, routines[call.Subroutine].FirstColumn, running.GroupBytes));
                    break;
            }
        }

        return [.. steps];
    }
}
