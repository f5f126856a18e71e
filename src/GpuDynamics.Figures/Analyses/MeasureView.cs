namespace GpuDynamics.Figures;

/// <summary>How a chart of measures is drawn.</summary>
public sealed record MeasureView
{
    /// <summary>The ends of the colour scale, or of the axis of the curves; null to fit them to each measure.</summary>
    public (double Low, double High)? Limits { get; init; }

    /// <summary>Whether a plane has contour lines.</summary>
    public bool Contours { get; init; } = true;
}
