namespace GpuDynamics.Referee;

/// <summary>A map with its parameters fixed, written in plain C#. Its states should be of order one, or logarithms.</summary>
/// <param name="States">How each state is held, and where it starts.</param>
/// <param name="Step">The next states, as a new array, from the present ones and the step number modulo the forcing.</param>
/// <example><code>new PlainMap([State.Logarithm(0.1)], (u, _) => [u[0] + r * (1 - Math.Exp(u[0]))])</code></example>
public sealed record PlainMap(State[] States, Func<double[], int, double[]> Step)
{
    public int Forcing { get; init; } = 1;

    /// <summary>Tested before every step. An orbit that fails it is infeasible.</summary>
    public Func<double[], bool>? Requires { get; init; }

    /// <summary>The states whose joint extinction adds /0 to a label.</summary>
    public int[] Group { get; init; } = [];

    /// <summary>An orbit is divergent once a state, or the population of which it is the logarithm, passes this.</summary>
    public double Escape { get; init; } = 1e12;
}

/// <param name="Start">The first value, as the step sees it.</param>
/// <param name="IsLogarithm">Whether the step reads and returns the logarithm of a population.</param>
/// <param name="Circle">The length of an angle's circle; 0 for other states.</param>
public readonly record struct State(double Start, bool IsLogarithm, double Circle)
{
    public static State Plain(double start) => new(start, false, 0);

    /// <summary>A population that starts at this size, and whose logarithm is iterated.</summary>
    public static State Logarithm(double population) => new(Math.Log(population), true, 0);

    public static State Angle(double start, double circle) => new(start, false, circle);

    /// <summary>The way from one value to another: the short one on a circle, and none between two logarithms of zero.</summary>
    internal double Difference(double to, double from) =>
        to == from ? 0 : Circle > 0 ? to - from - (Circle * Math.Round((to - from) / Circle)) : to - from;
}
