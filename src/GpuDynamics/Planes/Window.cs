namespace GpuDynamics.Planes;

/// <summary>A rectangle of cells of any size.</summary>
/// <param name="Column">The column of its first cell.</param>
/// <param name="Row">The row of its first cell, which is its lowest.</param>
/// <param name="Width">Columns of cells.</param>
/// <param name="Height">Rows of cells.</param>
internal readonly record struct Window(int Column, int Row, int Width, int Height)
{
    public int EndColumn => Column + Width;

    public int EndRow => Row + Height;

    public long Cells => (long)Width * Height;

    public static Window Of(Plane plane) => new(0, 0, plane.X.Size, plane.Y.Size);

    /// <summary>The first of the cells of an axis whose centres lie in a range, and their number.</summary>
    public static (int First, int Count) Within(Axis axis, double low, double high)
    {
        int first = Enumerable.Range(0, axis.Size).Count(cell => axis.Centre(cell) < low);
        return (first, Enumerable.Range(first, axis.Size - first).Count(cell => axis.Centre(cell) <= high));
    }

    /// <summary>The cells that two overlapping windows share.</summary>
    public Window Intersect(Window other)
    {
        int column = Math.Max(Column, other.Column), row = Math.Max(Row, other.Row);
        return new Window(column, row, Math.Min(EndColumn, other.EndColumn) - column, Math.Min(EndRow, other.EndRow) - row);
    }

    public bool Contains(int column, int row) => column >= Column && column < EndColumn && row >= Row && row < EndRow;

    public Window Shift(int columns, int rows) => this with { Column = Column + columns, Row = Row + rows };

    /// <summary>The place of a cell in an array of this window's cells, lowest y first, x fastest.</summary>
    public int IndexOf(int column, int row) => ((row - Row) * Width) + column - Column;

    /// <summary>Copies the cells that this window shares with another, from an array of the one to an array of the other.</summary>
    public void Copy(Array values, Window other, Array otherValues)
    {
        Window shared = Intersect(other);
        for (int row = shared.Row; row < shared.EndRow; row++)
        {
            Array.Copy(values, IndexOf(shared.Column, row), otherValues, other.IndexOf(shared.Column, row), shared.Width);
        }
    }
}
