namespace GpuDynamics.Planes;

/// <summary>Successive lines of a lattice along one axis. The last cell of the axis is always a line, so every cell lies between two.</summary>
/// <param name="Size">The cells of the axis.</param>
/// <param name="Step">The cells from one line to the next.</param>
/// <param name="First">The number of the first of these lines among all of the axis.</param>
/// <param name="Count">How many there are. They are counted from 0.</param>
internal readonly record struct LatticeLines(int Size, int Step, int First, int Count)
{
    /// <summary>The cells from the first line to the last.</summary>
    public int Extent => CellOf(Count - 1) - CellOf(0) + 1;

    public int CellOf(int line) => Math.Min((First + line) * Step, Size - 1);

    /// <summary>The line at or before a cell. It may lie outside these lines.</summary>
    public int LineAt(int cell) => (cell == Size - 1 ? (cell + Step - 1) / Step : cell / Step) - First;

    /// <summary>The lines of the level above that decide on these: those of the gaps that they touch, and of a margin of gaps on each side.</summary>
    public LatticeLines Coarser(int step, int margin)
    {
        var all = new LatticeLines(Size, step, 0, 0);
        int reach = (step > Step ? 1 : 0) + margin;
        int first = Math.Max(0, ((CellOf(0) + step - 1) / step) - reach), last = Math.Min(all.LineAt(Size - 1), all.LineAt(CellOf(Count - 1)) + reach);
        return all with { First = first, Count = last - first + 1 };
    }

    /// <summary>Those of these lines that lie from one line of a coarser level to another, which need not be among that level's lines.</summary>
    public (int First, int Count) Between(LatticeLines coarser, int from, int to)
    {
        int first = Math.Max(0, LineAt(coarser.CellOf(from))), last = Math.Min(Count - 1, LineAt(coarser.CellOf(to)));
        return last < first ? (0, 0) : (first, last - first + 1);
    }

    /// <summary>The one of these lines that lies inside the gap after a line of the level above, or none.</summary>
    public (int First, int Count) Inside(LatticeLines coarser, int gap) =>
        LineAt(coarser.CellOf(gap)) + 1 is var line && line >= 0 && line < Math.Min(Count, LineAt(coarser.CellOf(gap + 1))) ? (line, 1) : (0, 0);
}
