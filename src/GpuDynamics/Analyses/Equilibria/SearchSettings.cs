namespace GpuDynamics;

/// <summary>The values of one state among which fixed points and cycles are sought.</summary>
/// <param name="State">The name of the state.</param>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public sealed record StateRange(string State, double Low, double High);

/// <summary>Which fixed points and cycles are sought, where, and how hard.</summary>
public sealed record SearchSettings
{
    /// <summary>The longest cycle that can be sought, in forcing periods.</summary>
    internal const int MostRounds = 32;

    internal const int MostEffort = 100;

    /// <summary>A search for fixed points takes about as long as so many steps of a mode map.</summary>
    private const double StepsOfSearch = 1e7;

    /// <summary>
    /// The longest period, in steps: from 1 to 32, or to 32 forcing periods. A forced model is always followed over at
    /// least one forcing period.
    /// </summary>
    public int Period
    {
        get;
        init => field = value >= 1 ? value : throw new InputException($"The period must be at least 1, not {value}.");
    } = 1;

    /// <summary>A factor from 1 to 100 on the number of starting points.</summary>
    public int Effort
    {
        get;
        init => field = value is >= 1 and <= MostEffort ? value : throw new InputException($"The effort must be from 1 to {MostEffort}, not {value}.");
    } = 1;

    /// <summary>Ranges that take the place of the model's own.</summary>
    public IReadOnlyList<StateRange> Ranges { get; init; } = [];

    /// <summary>The size of a search at one set of parameters, by which a scheduler ranks it.</summary>
    internal double Work => StepsOfSearch * Effort * Period;

    /// <summary>The numbers of steps after which a sought cycle closes in phase with the forcing, ascending.</summary>
    internal int[] Lengths(Model model) => Period <= MostRounds * model.Forcing
        ? [.. Enumerable.Range(1, Math.Max(1, Period / model.Forcing)).Select(rounds => rounds * model.Forcing)]
        : throw new InputException($"Cycles can be sought up to period {MostRounds * model.Forcing}, not {Period}.");
}
