namespace GpuDynamics;

/// <summary>How the size of a shock is measured.</summary>
public enum ShockScale
{
    /// <summary>The Euclidean length, in the model's units.</summary>
    Absolute,

    /// <summary>The same with each state as a share of its value before the shock. A state that is zero there is not pushed.</summary>
    Relative,
}

/// <summary>Where attractors are sought, and which shocks they are given.</summary>
public sealed record ResilienceSettings
{
    internal const int UsualSamples = 4096, MostSamples = 1_000_000;

    /// <inheritdoc cref="CoexistenceSettings.Starts"/>
    public IReadOnlyList<string> Starts { get; init; } = [];

    /// <summary>The starts, at each value of an axis, from 1 to 1,000,000.</summary>
    public int Samples
    {
        get;
        init => field = value is >= 1 and <= MostSamples
            ? value
            : throw new InputException($"The number of samples must be from 1 to {MostSamples}, not {value}.");
    } = UsualSamples;

    /// <summary>How shocks, and their amplification, are measured.</summary>
    public ShockScale Scale
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new InputException($"The scale must be absolute or relative, not {value}.");
    }

    /// <summary>The largest shock that is tried; null for the diagonal of a box that holds the ranges and the attractor.</summary>
    public double? Reach
    {
        get;
        init => field = value is null or (> 0 and < 1e150)
            ? value
            : throw new InputException(FormattableString.Invariant($"The reach must be above 0 and below 1e150, not {value}."));
    }

    /// <summary>Parameters that jump together, each as NAME=EXPR. The expressions read the values before the jump.</summary>
    public IReadOnlyList<string> After { get; init; } = [];

    /// <summary>How long orbits are followed.</summary>
    public OrbitSettings OrbitSettings { get; init; } = new();
}
