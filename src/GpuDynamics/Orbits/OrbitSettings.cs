namespace GpuDynamics;

/// <summary>How long orbits are followed and what is looked for.</summary>
public sealed record OrbitSettings
{
    internal const int MostSteps = 100_000_000, LongestPeriod = 4096;

    private const int DefaultMaxPeriod = 64;
    private const double DefaultEscape = 1e12;

    /// <summary>A forced cycle lasts a whole number of forcing periods. Eight of them hold three doublings.</summary>
    private const int DefaultForcingPeriods = 8;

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

    /// <summary>The longest period that is reported, from 1 to 4096. Unless it is set, analyses take 64, or eight periods of a forcing if that is more.</summary>
    public int MaxPeriod
    {
        get => maxPeriod ?? UnchosenMaxPeriod;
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

    /// <summary>The escape bound, if the user chose one.</summary>
    internal double? ChosenEscape
    {
        get => escape;
        init => escape = value;
    }

    private int UnchosenMaxPeriod { get; init; } = DefaultMaxPeriod;

    internal static int DefaultMaxPeriodFor(int forcing) => Math.Clamp(DefaultForcingPeriods * forcing, DefaultMaxPeriod, LongestPeriod);

    /// <summary>These settings, with a maximum period that allows for the model's forcing unless one was chosen.</summary>
    internal OrbitSettings For(Model model) => HasMaxPeriod ? this : this with { UnchosenMaxPeriod = DefaultMaxPeriodFor(model.Forcing) };
}
