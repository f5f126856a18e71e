namespace GpuDynamics;

/// <summary>What the orbit of one cell of a <see cref="BasinMap"/> does.</summary>
public readonly record struct BasinCell
{
    internal BasinCell(ModeLabel label, int? attractor, int? phase) => (Label, Attractor, Phase) = (label, attractor, phase);

    /// <summary>Its mode.</summary>
    public ModeLabel Label { get; }

    /// <summary>The <see cref="GpuDynamics.Attractor.Id"/> of its attractor; null if it is infeasible, divergent or unresolved.</summary>
    public int? Attractor { get; }

    /// <summary>On a cycle, the number of the point that it occupies at steps that are multiples of the period.</summary>
    public int? Phase { get; internal init; }
}

/// <summary>An attractor of a <see cref="BasinMap"/>. Along a parameter axis it is one mode of one series.</summary>
public sealed class Attractor
{
    private readonly Lazy<IReadOnlyList<IReadOnlyList<double>>> points;

    internal Attractor(Func<IReadOnlyList<IReadOnlyList<double>>> points) => this.points = new(points);

    /// <summary>Its number, from 1. Larger series come first.</summary>
    public int Id { get; internal init; }

    /// <summary>The number, from 1, that it shares with the attractors into which it turns along a parameter axis.</summary>
    public int Series { get; internal init; }

    /// <summary>Its label, with its series as a subscript where that is needed to tell it from another: 3/0, 2₁, 2₂.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its mode, period and extinct groups.</summary>
    public ModeLabel Label { get; internal init; }

    /// <summary>
    /// Whether it is only a long chaotic transient: followed for ten more step budgets, an orbit left it. A larger
    /// budget shows where its cells go. This is checked on planes of initial values.
    /// </summary>
    public bool IsTransient { get; internal init; }

    /// <summary>
    /// False for a set that repels in some direction. Its cells start exactly in an invariant subspace, such as that of an absent
    /// species, or land exactly on it.
    /// </summary>
    public bool IsAttracting { get; internal init; }

    /// <summary>Its largest Lyapunov exponent in the whole space, per step.</summary>
    public double Exponent { get; internal init; }

    /// <summary>
    /// Its points, each in the order of the model's states: those of a cycle along the orbit, from the one with the
    /// smallest first state; otherwise 64 successive ones.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Points => points.Value;

    /// <summary>The values of the parameter axes at which <see cref="Points"/> and <see cref="Exponent"/> were taken.</summary>
    public IReadOnlyDictionary<string, double> At { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The exact number of cells in its basin.</summary>
    public long Cells { get; internal init; }

    /// <summary>Its basin's share of all cells, from 0 to 1.</summary>
    public double Fraction { get; internal init; }
}
