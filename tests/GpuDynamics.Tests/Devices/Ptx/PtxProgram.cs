using System.Globalization;

namespace GpuDynamics.Tests.Devices.Ptx;

internal enum PtxKind
{
    Compute,
    LoadParameter,
    Load,
    Store,
    Branch,
    Return,
}

/// <summary>One instruction. Its operands are slots: registers and constants alike.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Target">The slot written, the slot that a store reads, or the line branched to.</param>
/// <param name="A">The first source, the slot with the address, or the offset among the parameters.</param>
/// <param name="B">The second source, or the bytes transferred.</param>
/// <param name="C">The third source, or the offset from the address.</param>
/// <param name="Compute">The arithmetic.</param>
internal record struct PtxInstruction(PtxKind Kind, int Target = 0, int A = 0, int B = 0, int C = 0, Func<ulong, ulong, ulong, ulong>? Compute = null)
{
    /// <summary>The slot of the predicate that guards it, and the value at which it is skipped.</summary>
    public (int Slot, ulong SkipAt)? Guard { get; set; }
}

/// <summary>
/// A PTX module with one entry, parsed strictly: an unknown instruction or directive, a register that is undeclared or of
/// the wrong type, and a missing label are all errors.
/// </summary>
internal sealed class PtxProgram
{
    /// <summary>The slots of the block's number, the block's size and the thread's number in it.</summary>
    public const int Block = 0, BlockSize = 1, Thread = 2;

    private const ulong Unwritten = 0xDEADBEEF_DEADBEEF;

    private readonly Dictionary<string, (int Slot, char Type)> registers = new()
    {
        ["%ctaid.x"] = (Block, 'i'),
        ["%ntid.x"] = (BlockSize, 'i'),
        ["%tid.x"] = (Thread, 'i'),
    };

    private readonly Dictionary<string, int> parameters = [];
    private readonly Dictionary<string, int> labels = [];

    public PtxProgram(string text)
    {
        var statements = new List<string[]>();
        foreach (string line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] words = line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
            if (line.EndsWith(':'))
            {
                labels.Add(line[..^1], statements.Count);
            }
            else if (line[0] == '.')
            {
                Declare(words);
            }
            else if (line is not ("{" or "}" or ")") && words[0] != "//")
            {
                statements.Add(line.EndsWith(';') ? words : throw new FormatException($"No semicolon ends {line}"));
            }
        }

        Code = [.. statements.Select(Parse)];
    }

    public PtxInstruction[] Code { get; }

    /// <summary>What each slot holds when a thread starts.</summary>
    public List<ulong> Slots { get; } = [0, 0, 0];

    public string Name { get; private set; } = "";

    /// <summary>The compute capability that it needs, as 80 for 8.0.</summary>
    public int Architecture { get; private set; }

    /// <summary>The size of the buffer of arguments, in which each stands at the next multiple of its alignment.</summary>
    public int ParameterBytes { get; private set; }

    private void Declare(string[] words)
    {
        switch (words)
        {
            case [".version", _] or [".address_size", "64"]:
                break;
            case [".target", ['s', 'm', '_', .. var number]]:
                Architecture = int.Parse(number, provider: null);
                break;
            case [".visible", ".entry", [.. var name, '(']] when Name.Length == 0:
                Name = name;
                break;
            case [".param", ".b32", var name]:
                AddParameter(name, alignment: 4, bytes: 4);
                break;
            case [".param", ".align", "8", ".b8", var array] when array.Split('[', ']') is [var name, var bytes, ""]:
                AddParameter(name, alignment: 8, int.Parse(bytes, provider: null));
                break;
            case [".reg", var type, var range] when range.Split('<', '>') is [var prefix, var count, ""]:
                char letter = type switch { ".pred" => 'p', ".b32" => 'i', ".b64" => 'l', ".f32" => 'f', ".f64" => 'd', _ => '?' };
                for (int i = 0; i < int.Parse(count, provider: null); i++)
                {
                    registers.Add(prefix + i, (AddSlot(Unwritten), letter));
                }

                break;
            default:
                throw new NotSupportedException($"Unknown PTX directive {string.Join(' ', words)}.");
        }
    }

    private void AddParameter(string name, int alignment, int bytes)
    {
        parameters.Add(name, (ParameterBytes + alignment - 1) / alignment * alignment);
        ParameterBytes = parameters[name] + bytes;
    }

    private PtxInstruction Parse(string[] words) => words switch
    {
        [['@', ..], "bra.uni", _] => throw new NotSupportedException("A guarded bra.uni promises that all threads of a warp branch alike."),
        [['@', '!', .. var guard], .. var rest] => Parse(rest) with { Guard = (Register(guard, 'p'), 1) },
        [['@', .. var guard], .. var rest] => Parse(rest) with { Guard = (Register(guard, 'p'), 0) },
        ["ret"] => new(PtxKind.Return),
        ["bra" or "bra.uni", var label] => new(PtxKind.Branch, labels[label]),
        ["ld.param.b32", var target, ['[', .. var name, ']']] => new(PtxKind.LoadParameter, Register(target, 'i'), Parameter(name), 4),
        ["ld.param.b64", var target, ['[', .. var name, ']']] => new(PtxKind.LoadParameter, Register(target, 'l'), Parameter(name), 8),
        ["ld.b32" or "ld.f32" or "ld.f64", var target, var address] => Transfer(PtxKind.Load, words[0], target, address),
        ["st.b32" or "st.f32" or "st.f64", var address, var source] => Transfer(PtxKind.Store, words[0], source, address),
        _ => Compute(PtxOperations.Find(words[0]), words[1..]),
    };

    private PtxInstruction Transfer(PtxKind kind, string mnemonic, string value, string address)
    {
        char type = mnemonic[^3..] switch { "b32" => 'i', "f32" => 'f', _ => 'd' };
        string[] parts = address[1..^1].Split('+');
        return new(kind, Source(value, type), Register(parts[0], 'l'), type == 'd' ? 8 : 4, parts.Length > 1 ? int.Parse(parts[1], provider: null) : 0);
    }

    private PtxInstruction Compute(PtxOperation operation, string[] operands)
    {
        if (operands.Length != operation.Operands.Length)
        {
            throw new FormatException($"Wrong number of operands: {string.Join(", ", operands)}.");
        }

        // A predicate can be given as a number to mov alone.
        int At(int i) => i >= operands.Length ? 0
            : operation.Operands[i] == 'p' && operands.Length > 2 ? Register(operands[i], 'p')
            : Source(operands[i], operation.Operands[i]);
        return new(PtxKind.Compute, Register(operands[0], operation.Operands[0]), At(1), At(2), At(3), operation.Compute);
    }

    private int Parameter(string name) => name.Split('+') is [var start, var offset] ? parameters[start] + int.Parse(offset, provider: null) : parameters[name];

    private int Source(string operand, char type) => (operand, type) switch
    {
        (['%', ..], _) => Register(operand, type),
        (['0', 'f', .. { Length: 8 } digits], 'f' or 'w') => AddSlot(ulong.Parse(digits, NumberStyles.HexNumber, provider: null)),
        (['0', 'd', .. { Length: 16 } digits], 'd' or 'q') => AddSlot(ulong.Parse(digits, NumberStyles.HexNumber, provider: null)),
        ("0" or "1", 'p') or (_, 'i' or 'w') => AddSlot(uint.Parse(operand, provider: null)),
        (_, 'l' or 'q') => AddSlot(ulong.Parse(operand, provider: null)),
        _ => throw new FormatException($"{operand} is no operand of type {type}."),
    };

    private int Register(string name, char type) =>
        registers.TryGetValue(name, out (int Slot, char Type) register) && (type == register.Type || (type, register.Type) is ('w', 'i' or 'f') or ('q', 'l' or 'd'))
            ? register.Slot
            : throw new FormatException($"{name} is no register of type {type}.");

    private int AddSlot(ulong value)
    {
        Slots.Add(value);
        return Slots.Count - 1;
    }
}
