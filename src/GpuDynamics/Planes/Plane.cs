namespace GpuDynamics;

/// <summary>A grid of cells over two axes. Every cell gets an orbit of its own.</summary>
public sealed record Plane
{
    /// <summary>Creates the plane of two axes.</summary>
    /// <exception cref="InputException">Both axes have the same name.</exception>
    public Plane(Axis x, Axis y)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        if (x.Name == y.Name)
        {
            throw new InputException($"Both axes are '{x.Name}'. A plane needs two different names.");
        }

        (X, Y) = (x, y);
    }

    /// <summary>The horizontal axis; its cells are the columns.</summary>
    public Axis X { get; }

    /// <summary>The vertical axis; its cells are the rows, the lowest first.</summary>
    public Axis Y { get; }

    /// <summary>The number of cells.</summary>
    public long Cells => (long)X.Size * Y.Size;
}
