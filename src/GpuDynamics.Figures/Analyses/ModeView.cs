namespace GpuDynamics.Figures;

/// <summary>What is drawn on a mode map.</summary>
public sealed record ModeView
{
    /// <summary>Whether large regions have their label written inside; true by default.</summary>
    public bool Numbers { get; init; } = true;

    /// <summary>Bifurcation curves over the same axes. Their parts on which a fixed point or cycle loses its stability are drawn.</summary>
    public BoundarySet? Boundaries { get; init; }
}
