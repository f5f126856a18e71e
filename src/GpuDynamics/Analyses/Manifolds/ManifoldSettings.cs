using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics;

/// <summary>Which saddles get their curves, where those are wanted, and how long they may grow.</summary>
public sealed record ManifoldSettings
{
    internal const double UsualLength = 20, MostLength = 10_000;

    internal const int UsualPoints = 100_000, FewestPoints = 100, MostPoints = 2_000_000, MostCritical = 32;

    /// <summary>The longest period of the saddles, and the ranges in which they are sought.</summary>
    public SearchSettings Search { get; init; } = new();

    /// <summary>The state along the horizontal side of the window; null for the first.</summary>
    public string? X { get; init; }

    /// <summary>The state along its vertical side; null for the next.</summary>
    public string? Y { get; init; }

    /// <summary>The ranges of those two states, where they are not those of the search. The saddles may lie outside.</summary>
    public IReadOnlyList<StateRange> Window { get; init; } = [];

    /// <summary>
    /// The most length within the window that the stable curves of one saddle have, and its unstable ones, in sides of the window.
    /// </summary>
    public double Length
    {
        get;
        init => field = value is > 0 and <= MostLength ? value
            : throw new InputException(FormattableString.Invariant($"The length must be above 0 and at most {MostLength}, not {value}."));
    } = UsualLength;

    /// <summary>The most points of those curves, within the window or not. The work is bounded in proportion.</summary>
    public int Points
    {
        get;
        init => field = value is >= FewestPoints and <= MostPoints ? value
            : throw new InputException($"The number of points must be from {FewestPoints} to {MostPoints}, not {value}.");
    } = UsualPoints;

    /// <summary>
    /// For a map of two states, how many images of the curve with a singular Jacobian are added to it; null for no such curves.
    /// </summary>
    public int? Critical
    {
        get;
        init => field = value is null or (>= 0 and <= MostCritical) ? value
            : throw new InputException($"The number of critical curves must be from 0 to {MostCritical}, not {value}.");
    }

    /// <summary>Whether the unstable curves are left out, and the crossings with them.</summary>
    public bool StableOnly { get; init; }

    /// <summary>These settings with a plane of basins as the window.</summary>
    /// <exception cref="InputException">Curves would not be the boundaries of basins there.</exception>
    internal ManifoldSettings Over(Model model, Plane plane) =>
        model.States.Count != 2 ? throw new InputException(
            $"Curves bound the basins only of a map of two states, and '{model.Name}' has {model.States.Count}.")
        : plane.IsLine || plane.Axes.Any(axis => !model.States.Contains(model.DeclaredName(axis.Name))) ? throw new InputException(
            $"Stable curves lie in the plane of the states, so the axes must be '{model.States[0]}' and '{model.States[1]}'.")
        : this with
        {
            X = plane.X.Name,
            Y = plane.Y.Name,
            Window = [.. plane.Axes.Select(axis => new StateRange(axis.Name, axis.Low, axis.High))],
        };

    /// <summary>Refuses what does not suit a model, and gives the numbers of the window's states.</summary>
    /// <exception cref="InputException">Something does not.</exception>
    internal (int X, int Y) Check(Model model)
    {
        EquilibriumSearch.Check(model);
        int states = model.States.Count;
        if (states < 2 || (states > 2 && Critical is not null))
        {
            throw new InputException(states < 2
                ? $"A saddle needs at least two states, and '{model.Name}' has one. 'equilibria' finds its unstable points."
                : $"Critical curves belong to maps of two states, and '{model.Name}' has {states}.");
        }

        Search.Lengths(model);
        StateBox.Known(model, Search.Ranges);
        int? across = NumberOf(X), up = NumberOf(Y);
        int x = across ?? (up == 0 ? 1 : 0), y = up ?? ((x + 1) % states);
        if (Window.FirstOrDefault(range => NumberOf(range.State) is var state && state != x && state != y) is { } foreign)
        {
            throw new InputException($"The window lies along '{model.States[x]}' and '{model.States[y]}', not along '{foreign.State}'.");
        }

        if (x == y)
        {
            throw new InputException($"The window needs two different states, but both are '{model.States[x]}'.");
        }

        StateBox.Known(model, Window);
        return (x, y);

        int? NumberOf(string? name) => name is null ? null
            : model.States.ToList().IndexOf(model.DeclaredName(name)) is >= 0 and int state ? state
            : throw new InputException($"Manifolds lie among the states, but '{name}' is a parameter.");
    }
}
