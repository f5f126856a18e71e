namespace GpuDynamics.Analyses.Bifurcation;

/// <summary>One orbit for each cell of an axis, from the lowest cell up whatever the direction.</summary>
/// <param name="Direction">Whence each orbit took its start; never <see cref="Inheritance.Both"/>.</param>
/// <param name="Settled">Where each orbit stands after its transient; null for one that fails, then or later.</param>
/// <param name="Time">The value of n at those states.</param>
/// <param name="Exponents">For each exponent that was asked for, its value in each orbit; NaN for one that fails.</param>
internal sealed record Sweep(Inheritance Direction, double[]?[] Settled, int Time, double[][] Exponents)
{
    /// <summary>The standard errors of the exponents, if those are means over replicates.</summary>
    public double[][] Errors { get; init; } = [];

    /// <summary>The direction as CSV and JSON name it.</summary>
    public string Name => Direction switch { Inheritance.Up => "up", Inheritance.Down => "down", _ => "none" };

    public int Failures => Settled.Count(state => state is null);
}
