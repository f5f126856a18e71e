namespace GpuDynamics.Figures;

/// <summary>What is drawn on a map of coexisting modes.</summary>
public sealed record CoexistenceView
{
    /// <inheritdoc cref="ModeView.Numbers"/>
    public bool Numbers { get; init; } = true;
}
