namespace GpuDynamics.Planes;

/// <summary>
/// The cells with which an adaptive run begins, and those that it checks. They depend on the plane alone, so every shard and every
/// resumed run agrees on them.
/// </summary>
/// <param name="Plane">The whole plane.</param>
/// <param name="StepX">The cells from one line of the lattice to the next along x: a power of 2.</param>
/// <param name="StepY">The same along y.</param>
internal sealed record Lattice(Plane Plane, int StepX, int StepY)
{
    /// <summary>A lattice of 8 is a sixty-fourth of the cells. A wider one would save little more, and miss more.</summary>
    private const int WidestStep = 8;

    /// <summary>A short axis gets a finer lattice, so that it has this many steps.</summary>
    private const int FewestSteps = 32;

    /// <summary>A plane of a million cells or more has at least so many checks, which shows an error of one cell in 5000.</summary>
    private const int FewestChecks = 16_384;

    /// <summary>The bounds on <see cref="CheckSide"/>. Checks cost at most as much as the lattice, and a window of a large plane still has some.</summary>
    private const int LeastCheckSide = WidestStep, GreatestCheckSide = 32;

    /// <summary>One cell is checked, if it would be filled, in each square of this side.</summary>
    public int CheckSide { get; } = Math.Clamp(PowerOf2Within((int)Math.Sqrt(Plane.Cells / FewestChecks)), LeastCheckSide, GreatestCheckSide);

    /// <summary>How many halvings, from the first, have a margin. The later ones compute only the points between two that differ.</summary>
    public int WithMargin { get; init; } = int.MaxValue;

    private int Halvings => int.Log2(Math.Max(StepX, StepY));

    /// <param name="plane">The whole plane.</param>
    /// <param name="fillsAlongX">Whether a label may be carried along x. If not, every column is a line of the lattice.</param>
    /// <param name="fillsAlongY">The same along y.</param>
    public static Lattice Of(Plane plane, bool fillsAlongX = true, bool fillsAlongY = true) =>
        new(plane, fillsAlongX ? StepOf(plane.X) : 1, fillsAlongY ? StepOf(plane.Y) : 1);

    /// <summary>How many squares are refined on each side of one whose corners differ, on leaving a level.</summary>
    public int MarginAt(int level) => level < WithMargin ? 1 : 0;

    /// <summary>The lines that the cells of a tile depend on at each level, from the lattice down to the tile's own cells.</summary>
    public (LatticeLines X, LatticeLines Y)[] LevelsOf(Tile tile)
    {
        var levels = new (LatticeLines X, LatticeLines Y)[Halvings + 1];
        levels[^1] = (new LatticeLines(Plane.X.Size, 1, tile.Column, tile.Width), new LatticeLines(Plane.Y.Size, 1, tile.Row, tile.Height));
        for (int level = levels.Length - 2, step = 2; level >= 0; level--, step *= 2)
        {
            (LatticeLines x, LatticeLines y) = levels[level + 1];
            levels[level] = (x.Coarser(Math.Min(step, StepX), MarginAt(level)), y.Coarser(Math.Min(step, StepY), MarginAt(level)));
        }

        return levels;
    }

    /// <summary>The sample within a window. Every cell has the same chance to be in it, wherever it lies on the lattice.</summary>
    public IEnumerable<(int Column, int Row)> ChecksIn(Window area)
    {
        for (int down = area.Row / CheckSide; down * CheckSide < area.EndRow; down++)
        {
            for (int across = area.Column / CheckSide; across * CheckSide < area.EndColumn; across++)
            {
                (int y, int x) = Math.DivRem((int)(Scramble(across, down) % (ulong)(CheckSide * CheckSide)), CheckSide);
                (int column, int row) = ((across * CheckSide) + x, Plane.IsLine ? 0 : (down * CheckSide) + y);
                if (area.Contains(column, row))
                {
                    yield return (column, row);
                }
            }
        }
    }

    private static int StepOf(Axis axis) => Math.Min(PowerOf2Within(axis.Size / FewestSteps), WidestStep);

    private static int PowerOf2Within(int bound) => 1 << int.Log2(bound);

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood 2014).</summary>
    private static ulong Scramble(int across, int down)
    {
        ulong bits = (((ulong)down << 32) + (ulong)across + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
