namespace GpuDynamics.Orbits;

/// <summary>What the classifier found of one orbit.</summary>
/// <param name="Mode">What it settles on.</param>
/// <param name="Period">The least period of a cycle; 0 for the other modes.</param>
/// <param name="Extinct">The groups that are zero on the attractor, as a bit mask.</param>
/// <param name="Lyapunov">The largest exponent; NaN for an orbit that failed.</param>
/// <param name="Point">A point of the attractor, refined if that is a cycle; or the last state before a failure. Deep lows are packed.</param>
/// <param name="Step">The number of steps after which the orbit is at, or in phase with, that point.</param>
internal sealed record SettledOrbit(Mode Mode, int Period, int Extinct, double Lyapunov, double[] Point, long Step)
{
    public Reason Reason { get; init; }

    public ModeLabel Label => new(Mode, Period, Extinct);
}
