using System.Numerics;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>What is decided about a segment before its code is emitted: how wide it runs, and where its values live.</summary>
internal sealed class SegmentPlan
{
    /// <summary>A longer method is cut into parts, since the JIT stops optimising one that is too large.</summary>
    private const int LongestMethod = 700;

    /// <summary>Registers left to the JIT for constants and for what is inlined.</summary>
    private const int SpareRegisters = 4;

    /// <param name="segment">The code.</param>
    /// <param name="scratch">Where variables and spilled values are put.</param>
    /// <param name="mostAbreast">The most vectors that may go side by side.</param>
    /// <param name="isShared">Whether many kernels call it, which is worth wide code however long it is.</param>
    public SegmentPlan(Segment segment, ScratchLayout scratch, int mostAbreast, bool isShared = false)
    {
        int registers = VectorInstructions.Registers;
        (Code, Order, Columns) = (segment.Code, new SegmentOrder(segment.Code), new int[segment.Code.Count]);
        for (int i = 0, uniforms = 0; i < Code.Count; i++)
        {
            if (Code[i].Address is { } address)
            {
                Columns[i] = scratch.FirstColumn(address.Variable) + address.Index.Constant;
            }
            else if (Order.IsUniform[i] && Code[i].Op is not (Op.Constant or Op.Truth))
            {
                Columns[i] = scratch.UniformColumn(uniforms++);
            }
        }

        int steps = Order.Sequence.Count, most = Math.Min(Math.Min(mostAbreast, registers / 4), Math.Min(ChainsToFillPipes(), isShared ? mostAbreast : 4 * LongestMethod / steps));
        Abreast = 1 << BitOperations.Log2((uint)Math.Max(1, most));
        (Places, Registers) = (PlaceValues(scratch), Allocate());

        // Each vector then has so few registers that its stores take longer than its waiting would have.
        if (Abreast > 4 && Registers.Moves.Count(move => move.Kind == MoveKind.Spill) * 8 > steps)
        {
            Abreast /= 2;
            Registers = Allocate();
        }

        RegisterPlan Allocate() => new(Code, Order, (registers - SpareRegisters) / Abreast, LongestMethod / Abreast, scratch);
    }

    public IReadOnlyList<Instruction> Code { get; }

    public SegmentOrder Order { get; }

    public RegisterPlan Registers { get; }

    /// <summary>
    /// How many vectors go through each instruction side by side. The processor's window is shorter than several
    /// steps of a map, so it finds independent work only if that work is adjacent.
    /// </summary>
    public int Abreast { get; }

    /// <summary>The column of each load and store, before the varying terms of its index; and where each uniform value waits.</summary>
    public int[] Columns { get; }

    /// <summary>The scratch column of each value while the segment is interpreted.</summary>
    public int[] Places { get; }

    private int[] PlaceValues(ScratchLayout scratch)
    {
        int[] places = new int[Code.Count], lastUses = new int[Code.Count];
        for (int i = 0; i < Code.Count; i++)
        {
            Array.ForEach(Code[i].Operands, operand => lastUses[operand] = i);
        }

        Stack<int> free = [];
        for (int i = 0, taken = 0; i < Code.Count; i++)
        {
            foreach (int operand in Code[i].Operands)
            {
                if (lastUses[operand] == i)
                {
                    lastUses[operand] = 0;
                    free.Push(places[operand]);
                }
            }

            places[i] = Code[i].Op == Op.Store ? 0 : free.TryPop(out int place) ? place : scratch.SpillColumn(taken++);
        }

        return places;
    }

    /// <summary>
    /// The cycles that the instructions wait for one another, over the cycles that issuing them takes. Only near
    /// neighbours can overlap, so each stretch of the sequence is taken by itself.
    /// </summary>
    private int ChainsToFillPipes()
    {
        const int Neighbours = 32, IssuedPerCycle = 4;
        int[] ready = new int[Code.Count];
        int begun = 0, ended = 0;
        for (int position = 0; position < Order.Sequence.Count; position++)
        {
            int i = Order.Sequence[position];
            ready[i] = begun = position % Neighbours == 0 ? ended : begun;
            Order.Inputs[i].ForEach(input => ready[i] = Math.Max(ready[i], ready[input]));
            ready[i] += Order.Latency(i);
            ended = Math.Max(ended, ready[i]);
        }

        return ended * IssuedPerCycle / Order.Sequence.Count;
    }
}
