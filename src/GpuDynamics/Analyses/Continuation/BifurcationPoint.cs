using GpuDynamics.Analyses.Continuation;

namespace GpuDynamics;

/// <summary>How a multiplier of a fixed point or cycle meets the unit circle.</summary>
public enum BifurcationKind
{
    /// <summary>At +1, where two solutions meet and vanish.</summary>
    Fold,

    /// <summary>At +1, where branches of solutions cross. A <see cref="BoundaryCurve"/> of pitchforks is of this kind too.</summary>
    Transcritical,

    /// <summary>At −1, where the period doubles.</summary>
    Flip,

    /// <summary>As a complex pair, where an invariant circle branches off.</summary>
    NeimarkSacker,

    /// <summary>At +1, where two solutions branch off on the same side, as in a symmetric map.</summary>
    Pitchfork,
}

/// <summary>On which side of a flip, a pitchfork or a Neimark–Sacker bifurcation the new solutions lie.</summary>
public enum Criticality
{
    /// <summary>Soft: they grow from nothing on the side where the old one has become unstable, and take over its stability.</summary>
    Supercritical,

    /// <summary>Hard: they are unstable and close in on the old one, so that beyond the bifurcation the orbit jumps away.</summary>
    Subcritical,
}

/// <summary>A place on a branch of fixed points or cycles where a multiplier is on the unit circle.</summary>
public sealed class BifurcationPoint
{
    internal BifurcationPoint(NormalForm form, int period, BranchPoint cycle) => (Form, Period, Cycle) = (form, period, cycle);

    /// <summary>The bifurcation.</summary>
    public BifurcationKind Kind => Form.Kind;

    /// <summary>The least period, in steps, of the cycle that bifurcates.</summary>
    public int Period { get; }

    /// <summary>The value of the parameter.</summary>
    public double Parameter => Cycle.Value;

    /// <summary>The states at the cycle's point with the smallest first state, among those in the starting phase of any forcing.</summary>
    public IReadOnlyList<double> Point => Cycle.Orbit[0];

    /// <summary>
    /// The coefficient of the normal form at <see cref="Point"/>, for an eigenvector of length 1. That of a fold or a transcritical
    /// point is a modulus. It is null at a kink of the map and in a degenerate case.
    /// </summary>
    public double? Coefficient => Form.Coefficient;

    /// <summary>Why there is no <see cref="Coefficient"/>, in words; null if there is one.</summary>
    public string? WhyNoCoefficient => Form.Obstacle;

    /// <summary>Null for a fold, for a transcritical point, and without a coefficient.</summary>
    public Criticality? Criticality => Form.Criticality;

    /// <summary>Whether no other multiplier is outside the unit circle, so that a stable branch ends here.</summary>
    public bool Stable { get; internal init; }

    internal NormalForm Form { get; }

    internal BranchPoint Cycle { get; }
}

internal static class BifurcationNames
{
    /// <summary>The kind as tables spell it.</summary>
    public static string Name(this BifurcationKind kind) =>
        kind == BifurcationKind.NeimarkSacker ? "neimark-sacker" : kind.ToString().ToLowerInvariant();

    public static string Name(this Criticality criticality) => criticality.ToString().ToLowerInvariant();
}
