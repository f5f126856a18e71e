namespace GpuDynamics.Figures;

/// <summary>What a figure of basins shows.</summary>
public sealed record BasinView
{
    /// <summary>Whether the basin of a cycle is shaded by the phase in which the cycle is entered.</summary>
    public bool Phases { get; init; }

    /// <summary>Whether the attractors are marked; true by default.</summary>
    public bool Attractors { get; init; } = true;

    /// <summary>
    /// Saddles whose stable curves are laid over the basins; null for none. Their window must lie along the plane's axes.
    /// </summary>
    public ManifoldSet? Manifolds { get; init; }

    /// <inheritdoc cref="ModeView.Numbers"/>
    public bool Numbers { get; init; } = true;
}
