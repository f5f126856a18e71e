using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>Gives a kernel's own variables their columns in a block's scratch memory.</summary>
internal sealed class ScratchLayout
{
    private readonly Dictionary<Variable, int> firstColumns = [];

    public int Columns { get; private set; }

    public int Reserve(int length = 1) => (Columns += length) - length;

    /// <summary>The first column of a variable, among the block's columns if it has one there and else in scratch.</summary>
    public int FirstColumn(Variable variable)
    {
        if (variable.FirstColumn is { } column || firstColumns.TryGetValue(variable, out column))
        {
            return column;
        }

        return firstColumns[variable] = Reserve(variable.Length);
    }
}
