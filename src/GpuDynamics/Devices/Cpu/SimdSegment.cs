using System.Runtime.CompilerServices;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// A segment that is interpreted until it has run long enough to be worth compiling. One thread then compiles it, while the others
/// go on interpreting.
/// </summary>
internal sealed unsafe class SimdSegment(string name, SegmentPlan plan, SegmentForm form) : SimdStep
{
    /// <summary>The interpreter takes about as long to reach an instruction as to run it on this many vectors.</summary>
    private const int VectorsInDispatch = 4;

    private SegmentInterpreter? interpreter;
    private volatile SegmentCode[]? parts;
    private long vectors;
    private int isClaimed;

    /// <summary>Its machine code, if it has any yet and that is one method.</summary>
    public SegmentCode? Whole => parts is [SegmentCode only] ? only : null;

    public bool IsCompiled => parts is not null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Block* block, int* offsets, int groups, CancellationToken cancellationToken)
    {
        if (parts is null && !CompileIfDue(groups, 1, cancellationToken))
        {
            (interpreter ??= new SegmentInterpreter(plan, form)).Run(block, offsets, groups);
            return;
        }

        foreach (SegmentCode part in parts!)
        {
            part(block, offsets, groups);
        }
    }

    /// <summary>Counts groups that compiled code could have run, and compiles once there have been enough, or <paramref name="patience"/> times as many.</summary>
    /// <returns>Whether it did.</returns>
    public bool CompileIfDue(int groups, int patience, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        long done = Interlocked.Add(ref vectors, VectorsInDispatch + (groups * form.GroupBytes / form.Target.VectorBytes));
        if (done / (form.Abreast * patience) < form.Target.VectorsWorthCompiling || Interlocked.Exchange(ref isClaimed, 1) == 1)
        {
            return false;
        }

        try
        {
            parts = [.. Enumerable.Range(0, plan.Registers.PartStarts.Count - 1).Select(part =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                return SegmentEmitter.Compile($"{name}_{part}", plan, part, form);
            })];
            interpreter = null;
            return true;
        }
        finally
        {
            isClaimed = IsCompiled ? 1 : 0;
        }
    }
}
