using System.Numerics;
using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// A kernel for blocks of vectors. Its segments become machine code when they are first reached; its loops run here,
/// around them. A loop that cells can leave keeps a mask of those still in it.
/// </summary>
internal sealed unsafe class SimdKernel
{
    private readonly ScratchLayout scratch = new();
    private readonly VectorInstructions vectors;
    private readonly Dictionary<Variable, int> uses = [];
    private readonly int groupBytes, uniforms, occupied;
    private readonly Step[] body;

    public SimdKernel(Kernel kernel, int vectorBits)
    {
        vectors = new VectorInstructions(vectorBits, kernel.Format);
        (groupBytes, uniforms) = (Block.VectorsInGroup * vectors.Bytes, kernel.Uniforms);
        CountUses(kernel.Body, uses);
        occupied = scratch.Reserve();
        body = Translate(kernel.Body, occupied, null, false);
    }

    public long ScratchBytes => (long)scratch.Columns * Block.Stride;

    /// <summary>Runs the kernel on the cells that fill the first <paramref name="bytes"/> of each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Block* block, int bytes, CancellationToken cancellationToken)
    {
        var mask = new Span<byte>(block->Scratch + (occupied * Block.Stride), Block.Bytes);
        mask[..bytes].Fill(0xFF);
        mask[bytes..].Clear();

        int groups = (bytes + groupBytes - 1) / groupBytes;
        int* offsets = stackalloc int[groups];
        for (int group = 0; group < groups; group++)
        {
            offsets[group] = group * groupBytes;
        }

        cancellationToken.ThrowIfCancellationRequested();
        Run(body, block, offsets, groups, cancellationToken);
    }

    private static void CountUses(IReadOnlyList<Statement> statements, Dictionary<Variable, int> counts)
    {
        foreach (Statement statement in statements)
        {
            if (statement is Loop loop)
            {
                Count(loop.While);
                CountUses(loop.Body, counts);
                continue;
            }

            foreach (Instruction instruction in ((Segment)statement).Code)
            {
                Count(instruction.Address?.Variable);
            }
        }

        void Count(Variable? variable)
        {
            if (variable is not null)
            {
                counts[variable] = counts.GetValueOrDefault(variable) + 1;
            }
        }
    }

    private static bool Repeats(Loop loop) => !(loop.To.IsConstant && loop.To.Constant == 1);

    private static bool IsInnermost(Loop loop) => Repeats(loop) && !loop.Body.Any(statement => statement is Loop inner && Repeats(inner));

    /// <param name="statements">What to translate.</param>
    /// <param name="mask">The scratch column that marks the cells in the innermost loop that they can leave.</param>
    /// <param name="usesInside">How often that loop uses each variable; null outside any such loop.</param>
    /// <param name="repeated">Whether the statements are in a loop that has no loop of more than one round inside it.</param>
    private Step[] Translate(IReadOnlyList<Statement> statements, int mask, Dictionary<Variable, int>? usesInside, bool repeated)
    {
        var steps = new List<Step>();
        foreach (Statement statement in statements)
        {
            switch (statement)
            {
                case Loop { While: { } flag } loop:
                    var inside = new Dictionary<Variable, int>();
                    CountUses(loop.Body, inside);
                    int inner = scratch.Reserve();
                    steps.Add(new Step { Loop = loop, Body = Translate(loop.Body, inner, inside, IsInnermost(loop)), Flag = scratch.FirstColumn(flag), Outer = mask, Inner = inner });
                    break;
                case Loop loop:
                    steps.Add(new Step { Loop = loop, Body = Translate(loop.Body, mask, usesInside, IsInnermost(loop)) });
                    break;
                case Segment segment:
                    // Cells that have left a loop must keep their values, unless nothing outside it can see them.
                    var plan = new SegmentPlan(segment, scratch, vectors.Registers, repeated, mask, variable =>
                        usesInside is not null && (variable.FirstColumn is not null || usesInside[variable] < uses[variable]));
                    for (int part = 0; part < plan.Registers.PartStarts.Count - 1; part++)
                    {
                        steps.Add(new Step { Emitter = new SegmentEmitter(plan, part, vectors) });
                    }

                    break;
            }
        }

        return [.. steps];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Step[] steps, Block* block, int* offsets, int groups, CancellationToken cancellationToken)
    {
        foreach (Step step in steps)
        {
            if (step.Loop is null)
            {
                step.Code(block, offsets, groups);
            }
            else
            {
                RunLoop(step, block, offsets, groups, cancellationToken);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunLoop(Step step, Block* block, int* outerOffsets, int groups, CancellationToken cancellationToken)
    {
        Loop loop = step.Loop!;
        var values = new ReadOnlySpan<double>(block->Uniforms, uniforms);
        int* remaining = stackalloc int[Block.Bytes / 64];
        int* offsets = outerOffsets;
        for (int round = loop.From.Evaluate(values), end = loop.To.Evaluate(values); round < end; round++)
        {
            if (loop.While is not null)
            {
                groups = Narrow(step, block->Scratch, offsets, groups, remaining);
                offsets = remaining;
                if (groups == 0)
                {
                    return;
                }
            }

            cancellationToken.ThrowIfCancellationRequested();
            block->Uniforms[loop.Counter] = round;
            Run(step.Body, block, offsets, groups, cancellationToken);
        }
    }

    /// <summary>Marks the cells that enter the next round of a loop, and lists the groups that have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Narrow(Step loop, byte* memory, int* offsets, int groups, int* remaining)
    {
        byte* flag = memory + (loop.Flag * Block.Stride), outer = memory + (loop.Outer * Block.Stride), inner = memory + (loop.Inner * Block.Stride);
        int count = 0;
        for (int group = 0; group < groups; group++)
        {
            int offset = offsets[group];
            Vector<byte> any = Vector<byte>.Zero;
            for (int at = offset; at < offset + groupBytes; at += Vector<byte>.Count)
            {
                Vector<byte> staying = Vector.Load(flag + at) & Vector.Load(outer + at);
                staying.Store(inner + at);
                any |= staying;
            }

            remaining[count] = offset;
            count += any == Vector<byte>.Zero ? 0 : 1;
        }

        return count;
    }

    /// <summary>Part of a segment, or a loop with the scratch columns of its flag and masks.</summary>
    private sealed class Step
    {
        public SegmentEmitter? Emitter { get; init; }

        public SegmentCode Code => field ??= Emitter!.Compile();

        public Loop? Loop { get; init; }

        public Step[] Body { get; init; } = [];

        public int Flag { get; init; }

        public int Outer { get; init; }

        public int Inner { get; init; }
    }
}
