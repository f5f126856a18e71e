using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>A statement of a kernel, ready to run on a block.</summary>
internal abstract unsafe class SimdStep
{
    /// <summary>Runs on the groups of vectors that start at <paramref name="offsets"/> within each column.</summary>
    public abstract void Run(Block* block, int* offsets, int groups, CancellationToken cancellationToken);
}

/// <summary>A loop that every cell goes through to its end.</summary>
internal sealed unsafe class SimdRepeat(Loop loop, SimdStep[] body) : SimdStep
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Block* block, int* offsets, int groups, CancellationToken cancellationToken)
    {
        var uniforms = new Span<double>(block->Uniforms, loop.Counter + 1);
        int round = loop.From.Evaluate(uniforms), end = loop.To.Evaluate(uniforms);
        if (body is [SimdSegment { Whole: { } code }])
        {
            // A step of a small map takes little longer than the calls around it.
            cancellationToken.ThrowIfCancellationRequested();
            for (; round < end; round++)
            {
                uniforms[^1] = round;
                code(block, offsets, groups);
            }
        }

        for (; round < end; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            uniforms[^1] = round;
            foreach (SimdStep step in body)
            {
                step.Run(block, offsets, groups, cancellationToken);
            }
        }
    }
}

/// <summary>The cells that are running in some part of a kernel.</summary>
/// <param name="Mask">The scratch column that marks them.</param>
/// <param name="GroupBytes">The size of the groups of vectors that are run or skipped together.</param>
internal sealed record Running(int Mask, int GroupBytes);

/// <summary>A loop that cells can leave.</summary>
/// <param name="loop">Its bounds.</param>
/// <param name="body">Its statements.</param>
/// <param name="flag">The scratch column of the flag that keeps a cell in it.</param>
/// <param name="outer">The cells that come to it.</param>
/// <param name="mask">The scratch column that marks the cells still in it. They run in the smallest groups.</param>
internal sealed unsafe class SimdWhile(Loop loop, SimdStep[] body, int flag, Running outer, int mask) : SimdStep
{
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Block* block, int* offsets, int groups, CancellationToken cancellationToken)
    {
        var uniforms = new Span<double>(block->Uniforms, loop.Counter + 1);
        int* remaining = stackalloc int[Block.Bytes / Block.SmallestGroup];
        int groupBytes = outer.GroupBytes;
        for (int round = loop.From.Evaluate(uniforms), end = loop.To.Evaluate(uniforms); round < end; round++)
        {
            groups = Narrow(block->Scratch, offsets, groups, groupBytes, remaining);
            if (groups == 0)
            {
                return;
            }

            offsets = remaining;
            groupBytes = Block.SmallestGroup;
            cancellationToken.ThrowIfCancellationRequested();
            uniforms[^1] = round;
            foreach (SimdStep step in body)
            {
                step.Run(block, offsets, groups, cancellationToken);
            }
        }
    }

    /// <summary>Marks the cells that enter the next round, and lists the groups that have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Narrow(byte* scratch, int* offsets, int groups, int groupBytes, int* remaining)
    {
        byte* flags = scratch + (flag * Block.Stride), arrived = scratch + (outer.Mask * Block.Stride), staying = scratch + (mask * Block.Stride);
        int count = 0;
        for (int group = 0; group < groups; group++)
        {
            for (nint at = offsets[group], end = at + groupBytes; at < end; at += Block.SmallestGroup)
            {
                Vector512<long> both = Vector512.Load((long*)(flags + at)) & Vector512.Load((long*)(arrived + at));
                both.Store((long*)(staying + at));
                remaining[count] = (int)at;
                count += both == Vector512<long>.Zero ? 0 : 1;
            }
        }

        return count;
    }
}
