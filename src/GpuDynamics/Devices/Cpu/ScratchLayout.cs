using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>Gives a kernel's own variables their columns in a block's scratch memory.</summary>
internal sealed class ScratchLayout
{
    private readonly Dictionary<Variable, int> firstColumns = [];
    private readonly List<int> spillColumns = [], uniformColumns = [];

    public int Columns { get; private set; }

    public int Reserve(int length = 1) => (Columns += length) - length;

    /// <summary>One of the columns in which segments put values aside. All segments share them, which keeps them in the cache.</summary>
    public int SpillColumn(int number) => Shared(spillColumns, number);

    /// <summary>One of the columns whose first vector holds a uniform value while a segment runs.</summary>
    public int UniformColumn(int number) => Shared(uniformColumns, number);

    /// <summary>The first column of a variable, among the block's columns if it has one there and else in scratch.</summary>
    public int FirstColumn(Variable variable)
    {
        if (variable.FirstColumn is { } column || firstColumns.TryGetValue(variable, out column))
        {
            return column;
        }

        return firstColumns[variable] = Reserve(variable.Length);
    }

    private int Shared(List<int> columns, int number)
    {
        if (number == columns.Count)
        {
            columns.Add(Reserve());
        }

        return columns[number];
    }
}
