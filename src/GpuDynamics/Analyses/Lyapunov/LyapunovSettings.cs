namespace GpuDynamics;

/// <summary>Which Lyapunov exponents are measured, and over which steps of an orbit.</summary>
public sealed record LyapunovSettings
{
    private readonly OrbitSettings budget = new();

    /// <summary>The steps of each orbit, transient included, from 1 to 100,000,000.</summary>
    public int Steps
    {
        get => budget.Steps;
        init => budget = budget with { Steps = value };
    }

    /// <summary>The first steps, which do not count. It must be below <see cref="Steps"/>; null means a fifth of them.</summary>
    public int? Transient
    {
        get;
        init => field = value is null or >= 0 ? value : throw new InputException($"The transient cannot be negative: {value}.");
    }

    /// <inheritdoc cref="OrbitSettings.Escape"/>
    public double Escape
    {
        get => budget.Escape;
        init => budget = budget with { Escape = value };
    }

    /// <summary>Whether to measure one exponent for each state, and not the largest alone.</summary>
    public bool Spectrum { get; init; }

    /// <summary>
    /// Whether each cell gets a <see cref="GpuDynamics.Signature"/>. The first four exponents are then measured, or all with
    /// <see cref="Spectrum"/>, and an orbit whose signs are in doubt is followed for up to a million steps.
    /// </summary>
    public bool Signature { get; init; }

    /// <summary>The runs of the model's noise, if it has any.</summary>
    public NoiseSettings Noise { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <inheritdoc cref="OrbitSettings.ChosenEscape"/>
    internal double? ChosenEscape
    {
        get => budget.ChosenEscape;
        init => budget = budget with { ChosenEscape = value };
    }

    /// <summary>The steps that are skipped.</summary>
    /// <exception cref="InputException">They leave none to measure.</exception>
    internal int Skipped => Transient >= Steps
        ? throw new InputException($"A transient of {Transient} steps leaves none of the {Steps} steps to measure. Raise the steps or lower the transient.")
        : Transient ?? (Steps / 5);
}
