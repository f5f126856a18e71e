namespace GpuDynamics;

/// <summary>How long orbits are followed and what is looked for.</summary>
public sealed record OrbitSettings
{
    internal const int MostSteps = 100_000_000, LongestPeriod = 4096;

    /// <summary>
    /// The step budget, from 1 to 100,000,000. No orbit is called quasiperiodic or chaotic sooner, and an undecided one
    /// may run ten times as long.
    /// </summary>
    public int Steps
    {
        get;
        init => field = value is >= 1 and <= MostSteps
            ? value
            : throw new InputException($"The number of steps must be from 1 to {MostSteps}, not {value}.");
    } = 5000;

    /// <summary>The longest period that is reported, from 1 to 4096.</summary>
    public int MaxPeriod
    {
        get;
        init => field = value is >= 1 and <= LongestPeriod
            ? value
            : throw new InputException($"The maximum period must be from 1 to {LongestPeriod}, not {value}.");
    } = 64;

    /// <summary>An orbit is divergent once the magnitude of a state passes this bound.</summary>
    public double Escape
    {
        get;
        init => field = value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException(FormattableString.Invariant($"The escape bound must be positive and finite, not {value}."));
    } = 1e12;
}
