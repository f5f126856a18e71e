namespace GpuDynamics.Models;

/// <summary>
/// A model ready to compile: every parameter is replaced by its value or its tie, apart from a few
/// <see cref="Inputs"/> that vary from cell to cell.
/// </summary>
/// <param name="Inputs">Names of the parameters and initial values that vary, such as the axes of a plane.</param>
/// <param name="States">The states, in the order of their declaration.</param>
/// <param name="Requires">Conditions on the old state that must hold before every step.</param>
/// <param name="Groups">The model's groups. Group g is bit g of an extinction mask.</param>
/// <param name="Forcing">The forcing period; 1 for an autonomous map.</param>
/// <param name="FirstStep">The value of n at the start, from 0 to <paramref name="Forcing"/> − 1.</param>
/// <param name="Quantities">Further expressions of the old state that the caller asked for.</param>
internal sealed record BoundMap(
    IReadOnlyList<string> Inputs,
    IReadOnlyList<BoundState> States,
    IReadOnlyList<Expression> Requires,
    IReadOnlyList<StateGroup> Groups,
    int Forcing,
    int FirstStep,
    IReadOnlyList<Expression> Quantities)
{
    /// <summary>
    /// Whether it draws noise. Its n is then the whole step number, which picks the draws, and <see cref="FirstStep"/> the first.
    /// </summary>
    public bool IsNoisy { get; init; }

    public IEnumerable<Expression> Roots =>
        [.. States.SelectMany(state => new[] { state.Start, state.Next, state.Modulus }).OfType<Expression>(), .. Requires, .. Quantities];

    /// <summary>The value of n after some steps from the start.</summary>
    public int TimeAfter(long steps) => (int)(IsNoisy ? FirstStep + steps : (FirstStep + steps) % Forcing);

    /// <summary>The same map with only the declared angles on circles.</summary>
    public BoundMap WithDeclaredAngles() =>
        this with { States = [.. States.Select(state => state.WrapsItself ? state with { Modulus = null, WrapsItself = false } : state)] };

    /// <summary>The same map with each of its <see cref="Roots"/> replaced.</summary>
    public BoundMap Rewritten(Func<Expression, Expression> rewrite) => this with
    {
        States = [.. States.Select(state => state with
        {
            Start = rewrite(state.Start),
            Next = rewrite(state.Next),
            Modulus = state.Modulus is null ? null : rewrite(state.Modulus),
        })],
        Requires = [.. Requires.Select(rewrite)],
        Quantities = [.. Quantities.Select(rewrite)],
    };
}

/// <param name="Name">The state's name in the model.</param>
/// <param name="Start">The initial value, from constants and inputs alone.</param>
/// <param name="Next">The right-hand side, not yet wrapped onto the circle of an angle.</param>
/// <param name="Modulus">For an angle, the length of its circle, from constants and inputs alone.</param>
internal sealed record BoundState(string Name, Expression Start, Expression Next, Expression? Modulus)
{
    /// <summary>Whether it is on a circle only because its next value is a remainder. Its start then stays as it is given, since the map need not be periodic.</summary>
    public bool WrapsItself { get; init; }
}

/// <summary>States, by number, that die out together.</summary>
internal sealed record StateGroup(string Name, IReadOnlyList<int> States);
