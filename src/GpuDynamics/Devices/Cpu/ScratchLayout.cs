using GpuDynamics.Kernels;

namespace GpuDynamics.Devices.Cpu;

/// <summary>Gives a kernel's own variables their columns in a block's scratch memory.</summary>
internal sealed class ScratchLayout
{
    private readonly Dictionary<Variable, int> firstColumns = [];
    private readonly List<int> spillColumns = [], headColumns = [], uniformColumns = [];

    /// <summary>Column 0 is kept for the code of <see cref="Over"/>.</summary>
    public int Columns { get; private set; } = 1;

    /// <summary>The layout of code that runs within any other, sees all of it as one variable, and needs one column of its own.</summary>
    public static ScratchLayout Over(Variable whole) => new() { Columns = 0, firstColumns = { [whole] = 0 } };

    public int Reserve(int length = 1) => (Columns += length) - length;

    /// <summary>One of the columns in which segments put values aside. All segments share them, which keeps them in the cache.</summary>
    public int SpillColumn(int number) => Shared(spillColumns, number);

    /// <summary>One of the columns whose first vectors hold a value that is put aside within a method.</summary>
    public int HeadColumn(int number) => Shared(headColumns, number);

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

    /// <summary>Makes room for the variables of another layout, in their order there, and gives the first column.</summary>
    public int Include(ScratchLayout other)
    {
        int first = Reserve(other.Columns);
        foreach ((Variable variable, int column) in other.firstColumns)
        {
            firstColumns[variable] = first + column;
        }

        return first;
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
