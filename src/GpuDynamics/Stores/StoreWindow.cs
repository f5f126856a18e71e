using GpuDynamics.Planes;

namespace GpuDynamics;

/// <summary>A part of a stored plane: the cells whose centres lie in a range of each axis.</summary>
public sealed record StoreWindow
{
    /// <summary>The range along x; null for the whole axis.</summary>
    public (double Low, double High)? X { get; init; }

    /// <summary>The range along y; null for the whole axis.</summary>
    public (double Low, double High)? Y { get; init; }

    /// <exception cref="InputException">A range holds the centre of no cell.</exception>
    internal Window In(Plane plane)
    {
        if (plane.IsLine && Y is not null)
        {
            throw new InputException("The store has one axis, so a window has no range along y.");
        }

        ((int column, int width), (int row, int height)) = (CellsOf(plane.X, X), CellsOf(plane.Y, Y));
        return new Window(column, row, width, height);
    }

    private static (int First, int Count) CellsOf(Axis axis, (double Low, double High)? range) =>
        range is not var (low, high) ? (0, axis.Size)
        : low <= high && Window.Within(axis, low, high) is { Count: > 0 } cells ? cells
        : throw new InputException(FormattableString.Invariant(
            $"{low}:{high} holds the centre of no cell. The store has {axis.Name}={axis.Low}:{axis.High} in {axis.Size} cells."));
}
