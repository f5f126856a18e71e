namespace GpuDynamics;

/// <summary>Where an orbit ends: on an attractor, or infeasible, divergent or unresolved.</summary>
public sealed class Fate
{
    internal Fate(ModeLabel label, IReadOnlyList<IReadOnlyList<double>> points) =>
        (Label, Points, Name) = (label, points, label.ToString());

    /// <summary>The <see cref="AttractorResilience.Id"/> of the attractor; null if it is none of those that are listed.</summary>
    public int? Id { get; internal init; }

    /// <inheritdoc cref="Attractor.Name"/>
    public string Name { get; internal init; }

    /// <summary>The mode, period and extinct groups.</summary>
    public ModeLabel Label { get; }

    /// <summary>The attractor's points, as in <see cref="Attractor.Points"/>; none if the orbit reaches no attractor.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Points { get; }
}

/// <summary>The share of some orbits that have one fate.</summary>
public sealed class FateShare
{
    internal FateShare(Fate fate, double fraction) => (Fate, Fraction) = (fate, fraction);

    /// <summary>Where they end.</summary>
    public Fate Fate { get; }

    /// <summary>From 0 to 1.</summary>
    public double Fraction { get; }
}

/// <summary>A push after which an orbit was seen not to return to its attractor.</summary>
public sealed class Shock
{
    internal Shock(double size, double[] from, double[] vector, Fate leadsTo) =>
        (Size, From, Vector, LeadsTo) = (size, from, vector, leadsTo);

    /// <summary>Its length in the chosen <see cref="ShockScale"/>.</summary>
    public double Size { get; }

    /// <summary>The point of the attractor that is pushed.</summary>
    public IReadOnlyList<double> From { get; }

    /// <summary>The value of n at that point; 0 unless the model is forced.</summary>
    public int Step { get; internal init; }

    /// <summary>What is added to each state, in the model's units.</summary>
    public IReadOnlyList<double> Vector { get; }

    /// <summary>Where the orbit goes instead.</summary>
    public Fate LeadsTo { get; }

    /// <summary>The change of each state that counts as 1 in <see cref="Size"/>; 0 for one that is not pushed.</summary>
    internal IReadOnlyList<double> Units { get; init; } = [];
}

/// <summary>The smallest fatal shocks that change one state alone.</summary>
public sealed class StateShocks
{
    internal StateShocks(string state, Shock? down, Shock? up) => (State, Down, Up) = (state, down, up);

    /// <summary>The state's name.</summary>
    public string State { get; }

    /// <summary>The one that lowers it; null if none was found.</summary>
    public Shock? Down { get; }

    /// <summary>The one that raises it; null if none was found.</summary>
    public Shock? Up { get; }
}
