using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// Runs a segment one instruction at a time, with its values in scratch columns. Each kind of instruction is a compiled segment of
/// its own that takes its columns as uniforms, so the bits are those of compiled code.
/// </summary>
internal sealed unsafe class SegmentInterpreter
{
    /// <summary>The uniforms of an instruction: where its result goes, and up to three operands. A constant's value is its operand.</summary>
    private const int Slots = 4;

    private static readonly ConcurrentDictionary<(bool IsSingle, int VectorBytes), SegmentCode?[]> Kinds = new();

    private readonly IReadOnlyList<Instruction> code;
    private readonly SegmentForm form;
    private readonly SegmentCode?[] kinds;
    private readonly int[] kindOf;
    private readonly double[] uniforms;

    public SegmentInterpreter(SegmentPlan plan, SegmentForm form)
    {
        (code, this.form, kindOf, uniforms) = (plan.Code, form, new int[plan.Code.Count], new double[plan.Code.Count * Slots]);
        kinds = Kinds.GetOrAdd((form.Format.IsSingle, form.Target.VectorBytes), _ => new SegmentCode?[((int)Op.Select + 1) * 4]);
        for (int i = 0; i < code.Count; i++)
        {
            Instruction instruction = code[i];
            Span<double> slots = uniforms.AsSpan(i * Slots, Slots);
            (slots[0], slots[1]) = (plan.Places[i], instruction.Op == Op.Load ? plan.Columns[i] : instruction.Constant);
            for (int operand = 0; operand < instruction.Operands.Length; operand++)
            {
                slots[operand + 1] = plan.Places[instruction.Operands[operand]];
            }

            int? mask = instruction.Op == Op.Store ? form.MaskFor(instruction.Address!.Variable) : null;
            (slots[0], slots[2]) = instruction.Op == Op.Store ? (plan.Columns[i], mask ?? 0) : (slots[0], slots[2]);
            bool isMarked = mask is not null || (instruction.Op == Op.Truth && instruction.Constant != 0);
            kindOf[i] = ((int)instruction.Op * 4) + (instruction.Address?.Variable.FirstColumn is null ? 0 : 2) + (isMarked ? 1 : 0);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Block* block, int* offsets, int groups)
    {
        int* smallest = stackalloc int[Block.Bytes / Block.SmallestGroup];
        groups = block->Cover(offsets, groups, form.GroupBytes, Block.SmallestGroup, smallest);
        double* varying = stackalloc double[Slots];
        var arguments = new ReadOnlySpan<double>(block->Uniforms, int.MaxValue);
        Block inner = *block;
        fixed (double* first = uniforms)
        {
            for (int i = 0; i < kindOf.Length; i++)
            {
                inner.Uniforms = first + (i * Slots);
                if ((Op)(kindOf[i] / 4) is Op.Uniform or Op.Load or Op.Store && code[i] is { Address: null or { Index.IsConstant: false } } instruction)
                {
                    new Span<double>(inner.Uniforms, Slots).CopyTo(new Span<double>(varying, Slots));
                    inner.Uniforms = varying;
                    int slot = instruction.Op == Op.Store ? 0 : 1;
                    varying[slot] = instruction.Address?.Index is { } index ? varying[slot] + index.Evaluate(arguments) - index.Constant : arguments[(int)varying[slot]];
                }

                (kinds[kindOf[i]] ??= Compile(kindOf[i], code[i].Operands.Length))(&inner, smallest, groups);
            }
        }
    }

    private SegmentCode Compile(int kind, int operands)
    {
        (Op op, bool inBlock, bool isMarked) = ((Op)(kind / 4), (kind & 2) != 0, (kind & 1) != 0);
        Variable scratch = new(0), memory = inBlock ? new(0) { FirstColumn = 0 } : scratch;
        Instruction Load(Variable variable, int slot) => new(Op.Load, [], Address: new Address(variable, Count.OfUniform(slot)));
        List<Instruction> body = op switch
        {
            Op.Constant or Op.Uniform => [new(Op.Uniform, [], 1)],
            Op.Truth => [new(Op.Truth, [], isMarked ? 1 : 0)],
            Op.Load => [Load(memory, 1)],
            Op.Store when isMarked => [Load(scratch, 2), Load(scratch, 1), Load(memory, 0), new(Op.Select, [0, 1, 2])],
            Op.Store => [Load(scratch, 1)],
            _ => [.. Enumerable.Range(1, operands).Select(slot => Load(scratch, slot)), new(op, [.. Enumerable.Range(0, operands)])],
        };
        body.Add(new Instruction(Op.Store, [body.Count - 1], Address: new Address(op == Op.Store ? memory : scratch, Count.OfUniform(0))));
        var plan = new SegmentPlan(new Segment(body), ScratchLayout.Over(scratch), 1);
        return SegmentEmitter.Compile(op.ToString(), plan, 0, new SegmentForm(form.Format, form.Target, 1, Block.SmallestGroup, _ => null));
    }
}
