using System.Runtime.CompilerServices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Planes;

/// <summary>
/// One tile of an adaptive run, level by level:
/// <list type="number">
/// <item>Every point of the lattice is computed.</item>
/// <item>The lattice is halved. A square whose corners differ is computed at the new points, and so are the squares in a margin round it.
/// Other new points take the label of their square. This repeats down to single cells.</item>
/// <item>A sample of the cells that would be filled is computed too.</item>
/// </list>
/// The tile computes as far beyond its edges as these rules look, so it needs no other tile, and the tiling changes no cell.
/// </summary>
internal sealed class Refinement : ITileWork<OrbitBatch>
{
    private readonly Lattice lattice;
    private readonly Tile tile;
    private readonly IFillableTile work;
    private readonly (LatticeLines X, LatticeLines Y)[] levels;
    private readonly List<CellLabel> labels = [];
    private readonly Dictionary<CellLabel, int> numbers = [];
    private readonly byte[] checks;

    /// <summary>The points of this level whose orbits are wanted. Those from <see cref="firstCheck"/> on are checks.</summary>
    private readonly List<int> wanted = [];

    /// <summary>For each point of this level, x fastest, the place of its label in <see cref="labels"/>.</summary>
    private int[] grid;

    /// <summary>For each point, 1 if it has a neighbour's label and not its own.</summary>
    private byte[] filled;
    private int level, firstCheck = int.MaxValue;

    /// <param name="lattice">The lattice of the whole plane.</param>
    /// <param name="tile">The tile.</param>
    /// <param name="begin">Begins the analysis' side, given the area in which orbits may start.</param>
    public Refinement(Lattice lattice, Tile tile, Func<Window, IFillableTile> begin)
    {
        (this.lattice, this.tile, levels, checks) = (lattice, tile, lattice.LevelsOf(tile), new byte[tile.Cells]);
        (LatticeLines x, LatticeLines y) = levels[0];
        work = begin(new Window(x.CellOf(0), y.CellOf(0), x.Extent, y.Extent));
        (grid, filled) = (new int[x.Count * y.Count], new byte[x.Count * y.Count]);
        wanted.AddRange(Enumerable.Range(0, grid.Length));
    }

    /// <summary>The orbits that this level needs.</summary>
    public int Orbits => wanted.Count;

    /// <summary>Whether the points of this level are the tile's cells.</summary>
    public bool IsFinest => level == levels.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(OrbitBatch batch, OrbitRun run)
    {
        ((LatticeLines x, LatticeLines y), double[][] inputs) = (levels[level], batch.Inputs);
        for (int i = 0; i < run.Count; i++)
        {
            (int down, int across) = Math.DivRem(wanted[run.First + i], x.Count);
            inputs[0][run.Place + i] = lattice.Plane.X.Centre(x.CellOf(across));
            inputs[1][run.Place + i] = lattice.Plane.Y.Centre(y.CellOf(down));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(OrbitBatch batch, OrbitRun run, CancellationToken cancellationToken)
    {
        (LatticeLines x, LatticeLines y) = levels[level];
        for (int i = 0, number = -1; i < run.Count; i++)
        {
            int point = wanted[run.First + i];
            (int down, int across) = Math.DivRem(point, x.Count);
            CellLabel label = work.Label(batch, run.Place + i, x.CellOf(across), y.CellOf(down), cancellationToken);
            number = number >= 0 && labels[number] == label ? number : NumberOf(label);
            if (run.First + i >= firstCheck)
            {
                checks[point] = grid[point] == number ? FillColumns.Right : FillColumns.Wrong;
            }

            grid[point] = number;
        }
    }

    /// <summary>Goes on to the next level, once the orbits of this one are in.</summary>
    public void Halve()
    {
        bool[] isNearEdge = NearEdges();
        Inherit();
        level++;
        wanted.Clear();
        WantFilled(isNearEdge);
        if (IsFinest)
        {
            firstCheck = wanted.Count;
            foreach ((int column, int row) in lattice.ChecksIn(tile.Area))
            {
                WantIfFilled(tile.Area.IndexOf(column, row));
            }
        }
    }

    public TileResult Finish()
    {
        for (int first = 0, cells; first < grid.Length; first += cells)
        {
            cells = grid.AsSpan(first).IndexOfAnyExcept(grid[first]) is >= 0 and int run ? run : grid.Length - first;
            work.Paint(labels[grid[first]], first, cells);
        }

        TileResult result = work.Finish();
        return result with { Columns = [.. result.Columns, filled, checks] };
    }

    /// <summary>For each of the finer lines, the coarser one at or before it, and whether it lies between two.</summary>
    private static (int Line, byte IsNew)[] Parents(LatticeLines coarse, LatticeLines fine)
    {
        var parents = new (int, byte)[fine.Count];
        for (int line = 0; line < parents.Length; line++)
        {
            int parent = coarse.LineAt(fine.CellOf(line));
            parents[line] = (parent, coarse.CellOf(parent) == fine.CellOf(line) ? (byte)0 : (byte)1);
        }

        return parents;
    }

    /// <summary>For each point of the next level, whether it lies in or beside a square whose corners differ; without a margin, between corners that do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[] NearEdges()
    {
        ((LatticeLines x, LatticeLines y), (LatticeLines fineX, LatticeLines fineY)) = (levels[level], levels[level + 1]);
        bool[] isNear = new bool[fineX.Count * fineY.Count];

        // Along an axis that is not halved, nothing is carried from line to line, so a square has no extent.
        (int wide, int high) = (x.Step > fineX.Step ? 1 : 0, y.Step > fineY.Step ? 1 : 0);
        int margin = lattice.MarginAt(level);
        for (int down = 0; down + high < y.Count; down++)
        {
            ReadOnlySpan<int> below = grid.AsSpan(down * x.Count, x.Count), above = grid.AsSpan((down + high) * x.Count, x.Count);
            for (int across = 0; across + wide < x.Count; across++)
            {
                int label = below[across];
                if (below[across + wide] == label && above[across] == label && above[across + wide] == label)
                {
                    continue;
                }

                if (margin > 0)
                {
                    Mark(fineX.Between(x, across - margin, across + wide + margin), fineY.Between(y, down - margin, down + high + margin));
                    continue;
                }

                ((int, int) insideX, (int, int) insideY) = (fineX.Inside(x, across), fineY.Inside(y, down));
                Mark(insideX, insideY);
                Mark(insideX, below[across + wide] != label ? fineY.Between(y, down, down) : default);
                Mark(insideX, above[across + wide] != above[across] ? fineY.Between(y, down + high, down + high) : default);
                Mark(above[across] != label ? fineX.Between(x, across, across) : default, insideY);
                Mark(above[across + wide] != below[across + wide] ? fineX.Between(x, across + wide, across + wide) : default, insideY);
            }
        }

        return isNear;

        void Mark((int First, int Count) columns, (int First, int Count) rows)
        {
            for (int row = rows.First; row < rows.First + rows.Count; row++)
            {
                isNear.AsSpan((row * fineX.Count) + columns.First, columns.Count).Fill(true);
            }
        }
    }

    /// <summary>Gives each point of the next level the label of the first corner of its square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inherit()
    {
        ((LatticeLines x, LatticeLines y), (LatticeLines fineX, LatticeLines fineY)) = (levels[level], levels[level + 1]);
        (int Line, byte IsNew)[] columns = Parents(x, fineX);
        int[] fineGrid = GC.AllocateUninitializedArray<int>(fineX.Count * fineY.Count);
        byte[] fineFilled = GC.AllocateUninitializedArray<byte>(fineGrid.Length);
        int point = 0;
        foreach ((int row, byte isNewRow) in Parents(y, fineY))
        {
            ReadOnlySpan<int> labelsOfRow = grid.AsSpan(row * x.Count, x.Count);
            ReadOnlySpan<byte> filledOfRow = filled.AsSpan(row * x.Count, x.Count);
            foreach ((int column, byte isNewColumn) in columns)
            {
                fineGrid[point] = labelsOfRow[column];
                fineFilled[point++] = (byte)(filledOfRow[column] | isNewRow | isNewColumn);
            }
        }

        (grid, filled) = (fineGrid, fineFilled);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WantFilled(bool[] among)
    {
        for (int point = 0; point < among.Length; point++)
        {
            if (among[point])
            {
                WantIfFilled(point);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WantIfFilled(int point)
    {
        if (filled[point] != 0)
        {
            filled[point] = 0;
            wanted.Add(point);
        }
    }

    private int NumberOf(CellLabel label)
    {
        if (!numbers.TryGetValue(label, out int number))
        {
            numbers[label] = number = labels.Count;
            labels.Add(label);
        }

        return number;
    }
}
