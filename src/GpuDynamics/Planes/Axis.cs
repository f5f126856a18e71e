namespace GpuDynamics;

/// <summary>A parameter, or the initial value of a state, scanned over a range of equal cells.</summary>
public sealed record Axis
{
    /// <summary>The most cells that an axis may have.</summary>
    internal const int MaxSize = 1 << 18;

    /// <summary>Creates an axis of <paramref name="size"/> cells from <paramref name="low"/> to <paramref name="high"/>.</summary>
    /// <exception cref="InputException">The range is empty or not finite, or the size is not from 1 to 262,144.</exception>
    public Axis(string name, double low, double high, int size)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!double.IsFinite(high - low))
        {
            throw new InputException(FormattableString.Invariant($"The range of '{name}' is not finite: {low}:{high}."));
        }

        if (low >= high)
        {
            throw new InputException(FormattableString.Invariant(
                $"The range of '{name}' is empty: {low}:{high}. Write LOW:HIGH with LOW below HIGH."));
        }

        if (size is < 1 or > MaxSize)
        {
            throw new InputException($"The size of axis '{name}' must be from 1 to {MaxSize} cells, not {size}.");
        }

        (Name, Low, High, Size) = (name, low, high, size);
    }

    /// <summary>The name of the parameter or state.</summary>
    public string Name { get; }

    /// <summary>The lower edge of the first cell.</summary>
    public double Low { get; }

    /// <summary>The upper edge of the last cell.</summary>
    public double High { get; }

    /// <summary>The number of cells.</summary>
    public int Size { get; }

    /// <summary>The value at which a cell is sampled. Cells count from 0.</summary>
    public double Centre(int cell) => Low + ((High - Low) * (cell + 0.5) / Size);
}
