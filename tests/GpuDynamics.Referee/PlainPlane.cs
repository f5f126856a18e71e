namespace GpuDynamics.Referee;

/// <summary>A family of maps over two ranges.</summary>
public sealed record PlainPlane(Interval X, Interval Y, Func<double, double, PlainMap> Map)
{
    /// <summary>The map at the centre of a cell, counted along the rows from the lowest.</summary>
    public PlainMap MapAt(int cell, int size) => Map(X.Centre(cell % size, size), Y.Centre(cell / size, size));
}

public sealed record Interval(string Name, double From, double To)
{
    public double Centre(int cell, int size) => From + ((To - From) * (cell + 0.5) / size);

    public override string ToString() => FormattableString.Invariant($"{Name}={From}:{To}");
}
