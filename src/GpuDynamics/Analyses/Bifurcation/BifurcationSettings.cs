namespace GpuDynamics;

/// <summary>Where the orbit of each cell of a bifurcation diagram starts.</summary>
public enum Inheritance
{
    /// <summary>At the model's initial values.</summary>
    None,

    /// <summary>Where the orbit of the cell below it on the axis ended.</summary>
    Up,

    /// <summary>Where the orbit of the cell above it on the axis ended.</summary>
    Down,

    /// <summary>One sweep up and one down, which differ where there is hysteresis.</summary>
    Both,
}

/// <summary>How the orbits of a bifurcation diagram are followed.</summary>
public sealed record BifurcationSettings
{
    /// <summary>The steps of each orbit, transient included, from 1 to 100,000,000.</summary>
    public int Steps
    {
        get => Span.Steps;
        init => Span = Span with { Steps = value };
    }

    /// <summary>The first steps, which are not shown. It must be below <see cref="Steps"/>; null means three fifths of them.</summary>
    public int? Transient
    {
        get => Span.Transient;
        init => Span = Span with { Transient = value };
    }

    /// <inheritdoc cref="OrbitSettings.Escape"/>
    public double Escape
    {
        get => Span.Escape;
        init => Span = Span with { Escape = value };
    }

    /// <summary>Where each orbit starts.</summary>
    public Inheritance Inherit { get; init; }

    /// <summary>Whether the largest Lyapunov exponent of each orbit is measured, over the steps after the transient.</summary>
    public bool Exponent { get; init; }

    /// <summary>Whether all exponents are measured, and not the largest alone. It implies <see cref="Exponent"/>.</summary>
    public bool Spectrum { get; init; }

    /// <summary>
    /// The runs of the model's noise. The orbits are those of the first; replicates imply <see cref="Exponent"/>, which they average.
    /// </summary>
    public NoiseSettings Noise
    {
        get => Span.Noise;
        init => Span = Span with { Noise = value };
    }

    /// <summary>Which fixed points and cycles are followed along the axis, stable or not; null for none.</summary>
    public SearchSettings? Branches { get; init; }

    /// <summary>Whether orbits are followed at all. Without them the diagram holds its <see cref="Branches"/> alone.</summary>
    public bool Orbits { get; init; } = true;

    /// <summary>Whether orbits and branches are read once in each period of the forcing, at the phase in which the model starts.</summary>
    internal bool Strobe { get; init; }

    /// <inheritdoc cref="OrbitSettings.ChosenEscape"/>
    internal double? ChosenEscape
    {
        get => Span.ChosenEscape;
        init => Span = Span with { ChosenEscape = value };
    }

    /// <inheritdoc cref="LyapunovSettings.Skipped"/>
    internal int Skipped => (Span with { Transient = Transient ?? (int)(3L * Steps / 5) }).Skipped;

    internal bool HasExponents => Exponent || Spectrum || Noise.Replicates > 1;

    /// <summary>The steps over which exponents are measured.</summary>
    internal LyapunovSettings Measured => Span with { Transient = Skipped };

    private LyapunovSettings Span { get; init; } = new();
}
