namespace GpuDynamics.Figures;

/// <summary>How a Lyapunov chart is drawn.</summary>
public sealed record LyapunovView
{
    /// <summary>The ends of the colour scale, on either side of zero; null to fit them to each panel.</summary>
    public (double Low, double High)? Limits { get; init; }
}
