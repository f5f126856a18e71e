namespace GpuDynamics.Kernels;

/// <summary>The numbers that each cell keeps on the device from one kernel to the next.</summary>
internal sealed class CellLayout(NumberFormat format)
{
    public NumberFormat Format { get; } = format;

    /// <summary>The columns handed out so far.</summary>
    public int Columns { get; private set; }

    /// <summary>Reserves <paramref name="length"/> consecutive columns.</summary>
    public Variable Add(int length = 1)
    {
        Columns += length;
        return new Variable(length) { FirstColumn = Columns - length };
    }
}

/// <summary>
/// An array of <paramref name="length"/> numbers or masks in each cell. Unless a <see cref="CellLayout"/> made it,
/// it lives for one run of one kernel and starts undefined.
/// </summary>
internal sealed class Variable(int length)
{
    public int Length { get; } = length;

    /// <summary>Where it begins among the columns of a batch; null for a kernel's own variable.</summary>
    public int? FirstColumn { get; init; }

    public bool HoldsMasks { get; init; }

    /// <summary>Whether it passes values into or out of a <see cref="Subroutine"/>. It holds them only from the write to the read, in every cell.</summary>
    public bool IsPassed { get; init; }

    /// <summary>The columns that it occupies in a batch.</summary>
    public int[] Columns => [.. Enumerable.Range(FirstColumn ?? throw new InvalidOperationException("Not part of a layout."), Length)];
}

/// <summary>An element of a variable.</summary>
internal sealed record Address(Variable Variable, Count Index)
{
    public bool Is(Address other) => MayBe(other) && Index.MovesWith(other.Index);

    public bool MayBe(Address other) =>
        Variable == other.Variable && (Index.Constant == other.Index.Constant || !Index.MovesWith(other.Index));
}
