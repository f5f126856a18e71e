namespace GpuDynamics.Analyses.Resilience;

/// <summary>How hard the shocks of one attractor are sought.</summary>
/// <param name="Tolerance">The share of its size to which a shock is located, where the edge of the basin is smooth.</param>
/// <param name="SetPoints">The points by which an attractor that is no cycle is known.</param>
/// <param name="Rungs">The sizes that are tried at once along a state, from one point.</param>
/// <param name="Scattered">The pushes of one round in all directions.</param>
/// <param name="Leads">The fatal pushes, far from each other, from which the edge of the basin is followed.</param>
/// <param name="Descents">The most moves along that edge.</param>
/// <param name="Patience">The rounds in a row that must find nothing smaller.</param>
/// <param name="Cuts">The cuts of an interval in one round. More take more orbits and fewer rounds.</param>
internal sealed record Effort(double Tolerance, int SetPoints, int Rungs, int Scattered, int Leads, int Descents, int Patience, int Cuts)
{
    /// <summary>Above so many attractors, at all values of an axis together, each gets the <see cref="Brief"/> search.</summary>
    public const int MostThorough = 16;

    public static Effort Thorough { get; } = new(1e-8, 16_384, 256, 2048, 8, 40, 2, 3);

    public static Effort Brief { get; } = new(1e-6, 2048, 32, 384, 3, 12, 1, 1);

    /// <summary>The most rounds that may each find a smaller shock, as they do on a fractal edge.</summary>
    public int MostRounds => 10 * Patience;
}
