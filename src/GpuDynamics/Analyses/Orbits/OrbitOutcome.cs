namespace GpuDynamics;

/// <summary>What one orbit settles on.</summary>
public sealed record OrbitOutcome
{
    internal OrbitOutcome(ModeLabel label) => Label = label;

    /// <summary>The mode, its period and its extinct groups.</summary>
    public ModeLabel Label { get; }

    /// <summary>
    /// Whether the orbit is driven by noise. It then has no mode, and its label is unresolved unless its first replicate fails.
    /// </summary>
    public bool IsNoisy { get; internal init; }

    /// <summary>
    /// The standard errors of the <see cref="Exponents"/>, which are then means over replicates. It is empty without replicates.
    /// </summary>
    public IReadOnlyList<double> ExponentErrors { get; internal init; } = [];

    /// <summary>How many replicates of a noisy orbit are infeasible or divergent.</summary>
    public int FailedReplicates { get; internal init; }

    /// <summary>Why the mode is unresolved, if it is.</summary>
    public Reason Reason { get; internal init; }

    /// <summary>
    /// The points of a cycle along the orbit, from the one with the smallest first state; each lists the states in their
    /// order. It is empty for the other modes.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Points { get; internal init; } = [];

    /// <summary>For a cycle, the number of the point that the settled orbit occupies at steps that are multiples of the period.</summary>
    public int? Phase { get; internal init; }

    /// <summary>
    /// The Lyapunov exponents per step, the largest first. None is below −36, which stands for −∞, and one is +∞ where the map's slope
    /// is infinite. It is empty for an infeasible or divergent orbit, and for the reasons saddle and rounding. With over 128 states it holds the largest alone.
    /// </summary>
    public IReadOnlyList<double> Exponents { get; internal init; } = [];

    /// <summary>The groups of synchronous patches. Null unless the model has indexed states and the orbit has settled on a cycle, a curve or chaos.</summary>
    public Clusters? Clusters { get; internal init; }

    /// <summary>For an infeasible or divergent orbit, the step whose state breaks a <c>require</c> or has escaped.</summary>
    public long? FailedAt { get; internal init; }

    /// <summary>
    /// Whether the mode proved to be a transient when the orbit was followed past its budget to measure the exponents:
    /// it failed, or its chaos ended. The exponents are then those within the budget.
    /// </summary>
    public bool IsTransient { get; internal init; }
}
