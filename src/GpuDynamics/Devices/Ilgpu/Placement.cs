using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>
/// Where a thread keeps a kernel's variables. One of the kernel's own lives in registers if it is only ever indexed by constants, and
/// else in scratch columns of device memory, where neighbouring threads touch neighbouring addresses. A column of the batch is read and
/// written where the kernel does so, and takes a register only during a loop that uses it.
/// </summary>
internal sealed class Placement
{
    private readonly Dictionary<Variable, int> indexed = [];

    public Placement(Kernel kernel)
    {
        foreach (Instruction instruction in kernel.Instructions)
        {
            if (instruction.Address is { Index.IsConstant: false, Variable: var variable }
                && indexed.TryAdd(variable, variable.FirstColumn ?? ScratchColumns)
                && variable.FirstColumn is null)
            {
                ScratchColumns += variable.Length;
            }
        }
    }

    public int ScratchColumns { get; }

    /// <summary>Where a variable begins among the batch's or the scratch columns.</summary>
    public int FirstColumn(Variable variable) => variable.FirstColumn ?? indexed[variable];

    /// <summary>Whether a variable is in registers, within a loop that repeats or outside any.</summary>
    public bool IsInRegisters(Variable variable, bool inLoop) => !indexed.ContainsKey(variable) && (inLoop || variable.FirstColumn is null);

    /// <summary>The batch's columns that are in registers during a loop, and whether it may write each.</summary>
    public List<(Element Element, bool IsWritten)> HeldIn(Loop loop) =>
    [
        .. from instruction in Kernel.Flatten(loop.Body).OfType<Segment>().SelectMany(segment => segment.Code)
           where instruction.Address?.Variable is { FirstColumn: not null } variable && IsInRegisters(variable, inLoop: true)
           group instruction by new Element(instruction.Address!.Variable, instruction.Address.Index.Constant) into accesses
           select (accesses.Key, accesses.Any(access => access.Op == Op.Store)),
    ];
}

/// <summary>One number or mask of a variable.</summary>
internal sealed record Element(Variable Variable, int Index);
