using System.Numerics;

namespace GpuDynamics.Planes;

/// <summary>A rectangle of cells: the unit of scheduling and of storage.</summary>
/// <param name="Index">Its number in the <see cref="Tiling"/>, lowest y first, x fastest.</param>
/// <param name="Column">The plane's column of its first cell.</param>
/// <param name="Row">The plane's row of its first cell.</param>
/// <param name="Width">Columns of cells; tiles on the plane's edge may be smaller than the rest.</param>
/// <param name="Height">Rows of cells.</param>
internal sealed record Tile(int Index, int Column, int Row, int Width, int Height)
{
    public int Cells => Width * Height;

    public Window Area => new(Column, Row, Width, Height);
}

/// <summary>A plane cut into square tiles of <paramref name="Side"/> cells.</summary>
internal sealed record Tiling(Plane Plane, int Side)
{
    public int Across => (Plane.X.Size + Side - 1) / Side;

    public int Down => (Plane.Y.Size + Side - 1) / Side;

    public int Count => Across * Down;

    public IEnumerable<Tile> Tiles => Enumerable.Range(0, Count).Select(index => this[index]);

    public Tile this[int index]
    {
        get
        {
            int column = index % Across * Side, row = index / Across * Side;
            return new Tile(index, column, row, Math.Min(Side, Plane.X.Size - column), Math.Min(Side, Plane.Y.Size - row));
        }
    }

    /// <summary>The tile that holds a cell.</summary>
    public Tile At(int column, int row) => this[(row / Side * Across) + (column / Side)];

    /// <summary>The tiles that a window touches, in the order of their indices.</summary>
    public IEnumerable<Tile> Under(Window window)
    {
        for (int down = window.Row / Side; down * Side < window.EndRow; down++)
        {
            for (int across = window.Column / Side; across * Side < window.EndColumn; across++)
            {
                yield return this[(down * Across) + across];
            }
        }
    }

    /// <summary>
    /// The usual tiling. It depends on the plane alone, so that every shard and every resumed run agrees on it:
    /// enough tiles to share a small plane among cores, and few enough files in the store of a large one.
    /// </summary>
    public static Tiling Of(Plane plane)
    {
        uint side = BitOperations.RoundUpToPowerOf2((uint)((plane.IsLine ? plane.Cells : Math.Sqrt(plane.Cells)) / 16));
        return new Tiling(plane, Math.Clamp((int)side, 64, 256));
    }

    /// <summary>
    /// The tiling of a run. Replicates make a cell dear, so the tiles of a small plane are then smaller, and cores can share it.
    /// </summary>
    public static Tiling Of(PlaneHeader header)
    {
        const int LeastSide = 16, EnoughTiles = 64;
        Tiling tiling = Of(header.Plane);
        int replicates = header.Plane.IsLine ? 1 : header.Replicates;
        for (int runs = replicates; runs >= 4 && tiling is { Side: > LeastSide, Count: < EnoughTiles }; runs /= 4)
        {
            tiling = tiling with { Side = tiling.Side / 2 };
        }

        return tiling;
    }
}
