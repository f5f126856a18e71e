namespace GpuDynamics;

/// <summary>How long orbits are followed and what is looked for.</summary>
public sealed record OrbitSettings
{
    internal const int MostSteps = 100_000_000, LongestPeriod = 4096;

    private const int DefaultMaxPeriod = 64;
    private const double DefaultEscape = 1e12;

    private readonly int? maxPeriod;
    private readonly double? escape;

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
        get => maxPeriod ?? DefaultMaxPeriod;
        init => maxPeriod = value is >= 1 and <= LongestPeriod
            ? value
            : throw new InputException($"The maximum period must be from 1 to {LongestPeriod}, not {value}.");
    }

    /// <summary>An orbit is divergent once the magnitude of a state passes this bound.</summary>
    public double Escape
    {
        get => escape ?? DefaultEscape;
        init => escape = value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException(FormattableString.Invariant($"The escape bound must be positive and finite, not {value}."));
    }

    /// <summary>Whether the user chose <see cref="MaxPeriod"/>.</summary>
    internal bool HasMaxPeriod => maxPeriod is not null;

    /// <summary>Whether the user chose <see cref="Escape"/>.</summary>
    internal bool HasEscape => escape is not null;
}
