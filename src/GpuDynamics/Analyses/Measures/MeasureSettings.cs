namespace GpuDynamics;

/// <summary>What is measured along each orbit, and over which of its steps.</summary>
public sealed record MeasureSettings
{
    /// <summary>Settings for these measures, with the defaults for the rest.</summary>
    /// <param name="of">From 1 to 32 measures, such as <c>mean(x)</c>, <c>ever(x &lt; 0.1)</c> or <c>yield=mean(h*x)</c>.</param>
    public MeasureSettings(params IReadOnlyList<string> of) => Of = [.. of ?? throw new ArgumentNullException(nameof(of))];

    /// <summary>The measures, each as MEASURE or NAME=MEASURE.</summary>
    public IReadOnlyList<string> Of { get; }

    /// <inheritdoc cref="LyapunovSettings.Steps"/>
    public int Steps
    {
        get => Span.Steps;
        init => Span = Span with { Steps = value };
    }

    /// <summary>
    /// The first steps, which count only for <c>ever</c> and <c>first</c>. It must be below <see cref="Steps"/>; null means a fifth of
    /// them.
    /// </summary>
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

    /// <inheritdoc cref="LyapunovSettings.Noise"/>
    public NoiseSettings Noise
    {
        get => Span.Noise;
        init => Span = Span with { Noise = value };
    }

    /// <summary>All but the measures, which is what exponents need.</summary>
    internal LyapunovSettings Span { get; init; } = new();
}
