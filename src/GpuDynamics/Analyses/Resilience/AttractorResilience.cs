namespace GpuDynamics;

/// <summary>How much one attractor can take, at one value of the parameters.</summary>
public sealed class AttractorResilience
{
    internal AttractorResilience(Fate itself) => Itself = itself;

    /// <summary>Its number, from 1. Larger series come first. Along an axis, one mode of one series has one number.</summary>
    public int Id => Itself.Id!.Value;

    /// <inheritdoc cref="Attractor.Series"/>
    public int Series { get; internal init; }

    /// <inheritdoc cref="Attractor.Name"/>
    public string Name => Itself.Name;

    /// <inheritdoc cref="Attractor.Label"/>
    public ModeLabel Label => Itself.Label;

    /// <inheritdoc cref="Attractor.Points"/>
    public IReadOnlyList<IReadOnlyList<double>> Points => Itself.Points;

    /// <summary>False for a set that repels in some direction, and that only starts in an invariant subspace reach.</summary>
    public bool IsAttracting { get; internal init; }

    /// <summary>The share of the starts that reach it. It is 0 if it was found only by following it from a neighbouring value.</summary>
    public double Fraction { get; internal init; }

    /// <summary>
    /// The standard error of <see cref="Fraction"/> for random starts. The evenly spread ones that are used seldom do worse.
    /// </summary>
    public double Error { get; internal init; }

    /// <summary>The smallest fatal shock that was found, over all its points; null if none was. A smaller one may exist.</summary>
    public Shock? Shock { get; internal init; }

    /// <summary>The same along each state, in the model's order.</summary>
    public IReadOnlyList<StateShocks> Along { get; internal init; } = [];

    /// <summary>
    /// By the name of a group or state, the removals of all of it that are fatal and smaller than <see cref="Shock"/>. They do not count
    /// as that, because the orbit returns if a trace is left.
    /// </summary>
    public IReadOnlyDictionary<string, Shock> Removals { get; internal init; } = new Dictionary<string, Shock>();

    /// <summary>For a cycle that attracts, −1/λ: the steps in which a small push shrinks by a factor of e in the long run.</summary>
    public double? ReturnTime { get; internal init; }

    /// <summary>For such a cycle, the largest factor by which a small push grows before it fades; 1 if none grows.</summary>
    public double? Amplification { get; internal init; }

    /// <summary>Where the starts of its basin go after <see cref="ResilienceSettings.After"/>, the largest share first.</summary>
    public IReadOnlyList<FateShare> TipsTo { get; internal init; } = [];

    /// <summary>Where its own points go after that jump.</summary>
    public IReadOnlyList<FateShare> PointsTipTo { get; internal init; } = [];

    /// <summary>The largest shock that was tried.</summary>
    public double Reach { get; internal init; }

    /// <summary>How many shocks were tried.</summary>
    public int Tried { get; internal init; }

    /// <summary>The smallest shock whose orbit stayed unresolved, if that is over 1% below <see cref="Shock"/> or there is none.</summary>
    public double? UnresolvedFrom { get; internal init; }

    internal Fate Itself { get; }

    /// <summary>Without an axis, enough of its points to draw it.</summary>
    internal IReadOnlyList<double[]> Outline { get; init; } = [];
}
