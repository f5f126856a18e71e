namespace GpuDynamics.Figures;

/// <summary>What a figure of basins shows.</summary>
public sealed record BasinView
{
    /// <summary>Whether the basin of a cycle is shaded by the phase in which the cycle is entered.</summary>
    public bool Phases { get; init; }

    /// <summary>Whether the attractors are marked; true by default.</summary>
    public bool Attractors { get; init; } = true;

    /// <inheritdoc cref="ModeView.Numbers"/>
    public bool Numbers { get; init; } = true;
}
