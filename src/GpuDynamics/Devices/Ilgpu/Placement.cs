using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>
/// Where a thread keeps a kernel's variables. One that is only ever indexed by constants lives in registers for the
/// whole kernel. Any other stays in device memory, column by column, so that neighbouring threads touch neighbouring
/// addresses: among the batch's columns if it is one of them, and otherwise in scratch columns.
/// </summary>
internal sealed class Placement
{
    private readonly Dictionary<Variable, int> firstColumns = [];

    public Placement(Kernel kernel)
    {
        foreach (Instruction instruction in kernel.Instructions)
        {
            if (instruction.Address is { Index.IsConstant: false, Variable: var variable }
                && firstColumns.TryAdd(variable, variable.FirstColumn ?? ScratchColumns)
                && variable.FirstColumn is null)
            {
                ScratchColumns += variable.Length;
            }
        }

        FindTransfers(kernel.Body, alwaysRun: true, []);
    }

    public int ScratchColumns { get; }

    /// <summary>The batch's columns in registers whose old value may be read, or may be what the kernel leaves.</summary>
    public List<Element> Loaded { get; } = [];

    /// <summary>The batch's columns in registers that may be written.</summary>
    public HashSet<Element> Stored { get; } = [];

    /// <summary>Where a variable begins among the batch's or the scratch columns; null for one in registers.</summary>
    public int? InMemory(Variable variable) => firstColumns.TryGetValue(variable, out int column) ? column : null;

    private void FindTransfers(IReadOnlyList<Statement> body, bool alwaysRun, HashSet<Element> seen)
    {
        foreach (Statement statement in body)
        {
            if (statement is Loop loop)
            {
                FindTransfers(loop.Body, alwaysRun: false, seen);
                continue;
            }

            foreach (Instruction instruction in (statement as Segment)?.Code ?? [])
            {
                if (instruction.Address is not { Variable.FirstColumn: not null } address || InMemory(address.Variable) is not null)
                {
                    continue;
                }

                var element = new Element(address.Variable, address.Index.Constant);
                if (seen.Add(element) && !(alwaysRun && instruction.Op == Op.Store))
                {
                    Loaded.Add(element);
                }

                if (instruction.Op == Op.Store)
                {
                    Stored.Add(element);
                }
            }
        }
    }
}

/// <summary>One number or mask of a variable.</summary>
internal sealed record Element(Variable Variable, int Index);
