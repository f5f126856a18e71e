using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

internal enum MoveKind
{
    /// <summary>Runs an instruction; its result, if it has one, is then in a register.</summary>
    Compute,

    /// <summary>Brings a value from memory into a register.</summary>
    Fetch,

    /// <summary>Copies a value from its register to its spill column.</summary>
    Spill,

    /// <summary>Gives up a value's register. It is read from memory from then on.</summary>
    Release,
}

internal sealed record Move(MoveKind Kind, int Value);

/// <summary>
/// Decides which of a segment's values are in registers when, by evicting the one whose next use is furthest off
/// (Belady 1966). The JIT would spill the wrong ones, to stack slots that straddle cache lines.
/// </summary>
internal sealed class RegisterPlan
{
    private readonly IReadOnlyList<Instruction> code;
    private readonly ScratchLayout scratch;
    private readonly int slots;
    private readonly Queue<int>[] uses;
    private readonly bool[] inMemory;
    private readonly List<int> held = [];
    private readonly Stack<int> freeColumns = [], freeHeads = [];
    private readonly int[] lastUses;
    private readonly int partLength;
    private int spillColumns, spillHeads;

    /// <param name="code">The segment.</param>
    /// <param name="order">The order of its instructions.</param>
    /// <param name="slots">The registers that one vector's values may take.</param>
    /// <param name="longestPart">The most instructions in one method.</param>
    /// <param name="scratch">Where spilled values go.</param>
    public RegisterPlan(IReadOnlyList<Instruction> code, SegmentOrder order, int slots, int longestPart, ScratchLayout scratch)
    {
        (this.code, this.scratch, this.slots) = (code, scratch, slots);
        (uses, inMemory, SpillColumns, SpilledAt) = (new Queue<int>[code.Count], new bool[code.Count], new int[code.Count], new int[code.Count]);
        for (int i = 0; i < code.Count; i++)
        {
            (uses[i], inMemory[i], SpilledAt[i]) = ([], code[i].Op == Op.Load, int.MaxValue);
        }

        (lastUses, IsSpilledInHead) = (new int[code.Count], new bool[code.Count]);
        List<int> sequence = order.Sequence;
        for (int time = 0; time < sequence.Count; time++)
        {
            order.Inputs[sequence[time]].ForEach(input => uses[input].Enqueue(lastUses[input] = time));
        }

        int parts = (sequence.Count + longestPart - 1) / longestPart;
        partLength = (sequence.Count + parts - 1) / parts;
        for (int time = 0; time < sequence.Count; time++)
        {
            if (time % partLength == 0)
            {
                MakeRoom(slots);
                PartStarts.Add(Moves.Count);
            }

            Run(sequence[time], order);
        }

        PartStarts.Add(Moves.Count);
    }

    public List<Move> Moves { get; } = [];

    /// <summary>The first move of each method, and then the number of moves. No register is held from one to the next.</summary>
    public List<int> PartStarts { get; } = [];

    public int[] SpillColumns { get; }

    /// <summary>Whether a value waits in the head of its column, as one does that no later method reads. All vectors then use the same few cache lines.</summary>
    public bool[] IsSpilledInHead { get; }

    /// <summary>The move after which each value is in its spill column.</summary>
    public int[] SpilledAt { get; }

    private void Run(int i, SegmentOrder order)
    {
        List<int> inputs = order.Inputs[i];
        foreach (int input in inputs)
        {
            uses[input].Dequeue();
        }

        if (code[i].Op == Op.Store)
        {
            order.LoadsUnder(i).ForEach(Rescue);
        }
        else
        {
            // The result can take the register of an operand that dies here.
            MakeRoom(1 - inputs.FindAll(input => uses[input].Count == 0 && held.Contains(input)).Count);
        }

        foreach (int input in inputs)
        {
            if (uses[input].Count > 1 && held.Count + 1 < slots && !held.Contains(input))
            {
                Fetch(input);
            }
        }

        Moves.Add(new Move(MoveKind.Compute, i));
        foreach (int dead in inputs.FindAll(input => uses[input].Count == 0))
        {
            held.Remove(dead);
            if (SpilledAt[dead] < Moves.Count)
            {
                (IsSpilledInHead[dead] ? freeHeads : freeColumns).Push(SpillColumns[dead]);
            }
        }

        if (code[i].Op != Op.Store)
        {
            held.Add(i);
        }
    }

    /// <summary>Takes a loaded value that is still needed out of the way of a store.</summary>
    private void Rescue(int load)
    {
        if (uses[load].Count > 0 && SpilledAt[load] == int.MaxValue)
        {
            if (!held.Contains(load))
            {
                MakeRoom(1);
                Fetch(load);
            }

            inMemory[load] = false;
        }
    }

    private void Fetch(int value)
    {
        Moves.Add(new Move(MoveKind.Fetch, value));
        held.Add(value);
    }

    private void MakeRoom(int wanted)
    {
        while (held.Count + wanted > slots)
        {
            int victim = held[0];
            held.ForEach(value => victim = Dispensability(value) > Dispensability(victim) ? value : victim);
            if (!inMemory[victim])
            {
                IsSpilledInHead[victim] = lastUses[victim] / partLength < PartStarts.Count;
                SpillColumns[victim] = IsSpilledInHead[victim]
                    ? freeHeads.TryPop(out int head) ? head : scratch.HeadColumn(spillHeads++)
                    : freeColumns.TryPop(out int column) ? column : scratch.SpillColumn(spillColumns++);
                (SpilledAt[victim], inMemory[victim]) = (Moves.Count, true);
                Moves.Add(new Move(MoveKind.Spill, victim));
            }

            Moves.Add(new Move(MoveKind.Release, victim));
            held.Remove(victim);
        }
    }

    /// <summary>A value that is in memory already goes first, since giving it up costs no store.</summary>
    private int Dispensability(int value) => uses[value].TryPeek(out int next) ? next + (inMemory[value] ? code.Count : 0) : -1;
}
