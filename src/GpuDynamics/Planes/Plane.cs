namespace GpuDynamics;

/// <summary>A grid of cells over two axes, or a line of them along one. Every cell gets an orbit of its own.</summary>
public sealed record Plane
{
    /// <summary>Creates the plane of two axes.</summary>
    /// <exception cref="InputException">An axis has no name, or both have the same.</exception>
    public Plane(Axis x, Axis y)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        if (x.Name == y.Name)
        {
            throw new InputException($"Both axes are '{x.Name}'. A plane needs two different names.");
        }

        (X, Y) = (Named(x), Named(y));
    }

    /// <summary>Creates the line of one axis. It is a plane of one row, whose <see cref="Y"/> has no name and scans nothing.</summary>
    /// <exception cref="InputException">The axis has no name.</exception>
    public Plane(Axis x)
    {
        ArgumentNullException.ThrowIfNull(x);
        (X, Y) = (Named(x), new Axis(Model.NoInput, 0, 1, 1));
    }

    /// <summary>Whether it has one axis.</summary>
    public bool IsLine => Y.Name == Model.NoInput;

    /// <summary>The horizontal axis; its cells are the columns.</summary>
    public Axis X { get; }

    /// <summary>The vertical axis; its cells are the rows, the lowest first.</summary>
    public Axis Y { get; }

    /// <summary>The number of cells.</summary>
    public long Cells => (long)X.Size * Y.Size;

    /// <summary>The one or two axes that scan something.</summary>
    internal Axis[] Axes => IsLine ? [X] : [X, Y];

    private static Axis Named(Axis axis) => axis.Name != Model.NoInput ? axis : throw new InputException("An axis needs the name of a parameter or a state.");
}
