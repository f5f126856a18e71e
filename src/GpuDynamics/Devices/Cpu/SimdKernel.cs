using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>A kernel for blocks of vectors: its segments are emitted as methods, and its loops run around them.</summary>
internal sealed unsafe class SimdKernel
{
    /// <summary>
    /// The most vectors abreast. Eight fill the pipes with any map. Fewer waste less work in a loop that cells leave one
    /// by one, and take less time to compile where code is not repeated.
    /// </summary>
    private const int AbreastInRepeat = 8, AbreastInWhile = 4, AbreastElsewhere = 2;

    private readonly string name;
    private readonly ScratchLayout scratch = new();
    private readonly VectorInstructions vectors;
    private readonly Dictionary<Variable, int> uses;
    private readonly Dictionary<Segment, SegmentPlan> plans = new(ReferenceEqualityComparer.Instance);
    private readonly Running occupied;
    private readonly SimdStep[] body;
    private int methods;

    public SimdKernel(Kernel kernel, int vectorBits)
    {
        (name, vectors, uses) = (kernel.Name, new VectorInstructions(vectorBits, kernel.Format), CountUses(kernel.Body, []));
        occupied = new Running(scratch.Reserve(), Plan(kernel.Body, AbreastElsewhere, AbreastInRepeat));
        body = Translate(kernel.Body, occupied, null);
    }

    public long ScratchBytes => (long)scratch.Columns * Block.Stride;

    /// <summary>Runs the kernel on the cells that fill the first <paramref name="bytes"/> of each column.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Block* block, int bytes, CancellationToken cancellationToken)
    {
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

            foreach (Instruction instruction in ((Segment)statement).Code)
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

    private static bool Repeats(Loop loop) => !(loop.To.IsConstant && loop.To.Constant == 1);

    private static bool IsInnermost(Loop loop) => Repeats(loop) && !loop.Body.Any(statement => statement is Loop inner && Repeats(inner));

    /// <summary>Plans the segments that have no plan yet, and gives the size of the groups that the statements need.</summary>
    /// <param name="statements">Some statements.</param>
    /// <param name="abreast">The most vectors abreast in their own segments.</param>
    /// <param name="abreastInLoops">The same for the innermost loops among them.</param>
    private int Plan(IReadOnlyList<Statement> statements, int abreast, int abreastInLoops)
    {
        int groupBytes = Block.SmallestGroup;
        foreach (Statement statement in statements)
        {
            if (statement is Loop loop)
            {
                int inside = loop.While is null ? abreastInLoops : AbreastInWhile;
                groupBytes = Math.Max(groupBytes, Plan(loop.Body, IsInnermost(loop) ? inside : AbreastElsewhere, inside));
                continue;
            }

            var segment = (Segment)statement;
            if (!plans.TryGetValue(segment, out SegmentPlan? plan))
            {
                plans[segment] = plan = new SegmentPlan(segment, scratch, vectors.Registers, abreast);
            }

            groupBytes = Math.Max(groupBytes, plan.Abreast * vectors.Bytes);
        }

        return groupBytes;
    }

    /// <param name="statements">What to translate.</param>
    /// <param name="running">The cells in the innermost loop that they can leave.</param>
    /// <param name="usesInside">How often that loop uses each variable; null outside any such loop.</param>
    private SimdStep[] Translate(IReadOnlyList<Statement> statements, Running running, Dictionary<Variable, int>? usesInside)
    {
        // Cells that have left a loop must keep their values, unless nothing outside it can see them.
        int? MaskFor(Variable variable) =>
            usesInside is not null && (variable.FirstColumn is not null || usesInside[variable] < uses[variable]) ? running.Mask : null;

        var steps = new List<SimdStep>();
        foreach (Statement statement in statements)
        {
            switch (statement)
            {
                case Loop { While: { } flag } loop:
                    var inner = new Running(scratch.Reserve(), Plan(loop.Body, AbreastElsewhere, AbreastInWhile));
                    steps.Add(new SimdWhile(loop, Translate(loop.Body, inner, CountUses(loop.Body, [])), scratch.FirstColumn(flag), running, inner));
                    break;
                case Loop loop:
                    steps.Add(new SimdRepeat(loop, Translate(loop.Body, running, usesInside)));
                    break;
                case Segment segment:
                    foreach (int part in Enumerable.Range(0, plans[segment].Registers.PartStarts.Count - 1))
                    {
                        string method = $"{name}{methods++}";
                        steps.Add(new SimdSegment(() => SegmentEmitter.Compile(method, plans[segment], part, running.GroupBytes, MaskFor, vectors)));
                    }

                    break;
            }
        }

        return [.. steps];
    }
}
