using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>
/// The order in which a segment's instructions are emitted, chosen to keep few values alive. Loads are not in it: a
/// loaded value stays in memory until it is used. Nor are uniform values, or masks with a single use, which are
/// computed inside that use and so never hold one of the few mask registers for long.
/// </summary>
internal sealed class SegmentOrder
{
    private readonly IReadOnlyList<Instruction> code;
    private readonly List<int>[] users;
    private readonly int[] waitingUsers;
    private readonly bool[] placed;
    private readonly Dictionary<Variable, List<int>> accesses = [];

    public SegmentOrder(IReadOnlyList<Instruction> code)
    {
        this.code = code;
        (IsUniform, IsInlined, placed) = (new bool[code.Count], new bool[code.Count], new bool[code.Count]);
        (Inputs, users, waitingUsers) = (new List<int>[code.Count], new List<int>[code.Count], new int[code.Count]);
        int[] uses = new int[code.Count];
        foreach (Instruction instruction in code)
        {
            Array.ForEach(instruction.Operands, operand => uses[operand]++);
        }

        for (int i = 0; i < code.Count; i++)
        {
            Describe(i, uses[i]);
        }

        foreach (int i in LongestChainsFirst())
        {
            if (IsEmitted(i) && !placed[i])
            {
                Place(i);
            }
        }
    }

    public List<int> Sequence { get; } = [];

    /// <summary>The instructions whose result is the same in every cell.</summary>
    public bool[] IsUniform { get; }

    public bool[] IsInlined { get; }

    /// <summary>The values, other than uniform ones, that each instruction reads, itself or through what is inlined in it.</summary>
    public List<int>[] Inputs { get; }

    /// <summary>The loads whose value a store may overwrite.</summary>
    public List<int> LoadsUnder(int store) =>
        accesses[code[store].Address!.Variable].FindAll(other => code[other].Op == Op.Load && code[other].Address!.MayBe(code[store].Address!));

    /// <summary>About how many cycles pass until an instruction's result can be used.</summary>
    public int Latency(int i) => code[i].Op switch
    {
        Op.Load => 0,
        Op.Peak => 1,
        Op.Divide or Op.Sqrt => 24,
        _ => 4,
    };

    private bool IsEmitted(int i) => !IsUniform[i] && !IsInlined[i] && code[i].Op != Op.Load;

    private void Describe(int i, int uses)
    {
        Instruction instruction = code[i];
        (Inputs[i], users[i]) = ([], []);
        foreach (int operand in instruction.Operands)
        {
            foreach (int input in IsInlined[operand] ? Inputs[operand] : IsUniform[operand] ? [] : [operand])
            {
                if (!Inputs[i].Contains(input))
                {
                    Inputs[i].Add(input);
                }
            }
        }

        IsUniform[i] = instruction.Address is null && Inputs[i].Count == 0;
        IsInlined[i] = !IsUniform[i] && instruction.IsMask && instruction.Op != Op.Load && uses == 1 && Inputs[i].Count <= 4;
        if (instruction.Address is { } address)
        {
            accesses.TryAdd(address.Variable, []);
            accesses[address.Variable].Add(i);
        }

        foreach (int input in IsEmitted(i) ? Inputs[i] : [])
        {
            users[input].Add(i);
            waitingUsers[input]++;
        }
    }

    /// <summary>Each store after what it needs, beginning with its slowest input, so that the rest can run meanwhile.</summary>
    private List<int> LongestChainsFirst()
    {
        int[] ready = new int[code.Count];
        for (int i = 0; i < code.Count; i++)
        {
            Inputs[i].Sort((a, b) => ready[a] != ready[b] ? ready[b] - ready[a] : a - b);
            ready[i] = Latency(i) + (Inputs[i].Count > 0 ? ready[Inputs[i][0]] : 0);
        }

        return Graphs.OperandsFirst(Enumerable.Range(0, code.Count).Where(i => code[i].Op == Op.Store), i => Inputs[i]);
    }

    /// <summary>Places an instruction, and after it whatever has thereby become able to end the life of a value.</summary>
    private void Place(int first)
    {
        var pending = new Stack<int>([first]);
        while (pending.TryPop(out int i))
        {
            if (placed[i] || (i != first && !IsWorthHastening(i)))
            {
                continue;
            }

            placed[i] = true;
            Sequence.Add(i);
            foreach (int input in Inputs[i])
            {
                if (--waitingUsers[input] == 1)
                {
                    users[input].ForEach(pending.Push);
                }
                else if (waitingUsers[input] == 0 && code[input].Address is { Variable.Length: <= 64 } address)
                {
                    accesses[address.Variable].FindAll(other => code[other].Op == Op.Store).ForEach(pending.Push);
                }
            }

            users[i].ForEach(pending.Push);
        }
    }

    private bool IsWorthHastening(int i)
    {
        if (!Inputs[i].TrueForAll(input => placed[input] || code[input].Op == Op.Load))
        {
            return false;
        }

        return code[i].Address is not { } address
            ? Inputs[i].Exists(input => placed[input] && waitingUsers[input] == 1)
            : accesses[address.Variable].TrueForAll(other =>
                !code[other].Address!.MayBe(address) || (code[other].Op == Op.Load ? waitingUsers[other] == 0 : placed[other] || other >= i));
    }
}
