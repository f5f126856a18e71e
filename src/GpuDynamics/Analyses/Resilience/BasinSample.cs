using GpuDynamics.Attractors;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>The fates of the starts at one value of the parameters: the basin stability of Menck et al. (2013).</summary>
internal sealed class BasinSample(StartBox box, int cell, ParameterJump? jump)
{
    /// <summary>The attractors that are told apart. Each costs a search for shocks.</summary>
    public static readonly CensusLimit Limit = new(1024, 32);

    /// <summary>So many starts are remembered, as hints of where other basins lie and for the figure.</summary>
    private const int MostKept = 4096;

    /// <summary>
    /// So many attractors that attract at no exponential rate, and that one start reaches or two mirror images, are taken for a
    /// continuum. That shows one in a sample too small to pass the limit.
    /// </summary>
    private const int FewestOfContinuum = 8;

    /// <summary>
    /// Starts are settled in lots that grow by this factor, from the first size to the last. Each is stopped early on the sets that
    /// those before it found, so the lots are the same on every device.
    /// </summary>
    private const int FirstLot = 64, LotGrowth = 8, LargestLot = 32_768;

    private readonly List<int> firstFates = [];

    public int Cell => cell;

    public Fates Fates { get; } = new(box.Tracer, Limit);

    /// <summary>
    /// The starts that have each fate, in the order in which the fates were met. An attractor that was followed here has none.
    /// </summary>
    public OrderedDictionary<int, int> Counts { get; } = [];

    /// <summary>The places of the attractors in <see cref="Fates"/>.</summary>
    public IEnumerable<int> Attractors => Counts.Keys.Where(fate => fate >= 0);

    public Tipping? Tipping { get; } = jump is null ? null : new Tipping(jump, cell);

    public bool HasTooMany { get; private set; }

    public IEnumerable<(double[] State, int Fate)> FirstStarts(int most = MostKept) =>
        box.StartsAt(cell, 0, Math.Min(most, firstFates.Count)).Select((start, i) => (start.State, firstFates[i]));

    /// <param name="settler">What settles starts of the box's map.</param>
    /// <param name="afterJump">What settles those of the map after the jump, if there is one.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Take(Settler settler, Settler? afterJump, CancellationToken cancellationToken)
    {
        for (int first = 0, lot = FirstLot; first < box.Samples && !HasTooMany; first += lot, lot = Math.Min(lot * LotGrowth, LargestLot))
        {
            KnownSet[] sets = Fates.Sets();
            Start[] starts =
                [.. box.StartsAt(cell, first, Math.Min(lot, box.Samples - first)).Select(start => start with { Expected = sets })];
            int[] fates = Fates.Of(settler.Settle(starts), settler, cancellationToken);
            firstFates.AddRange(fates.Take(MostKept - firstFates.Count));
            foreach (int fate in fates)
            {
                Counts[fate] = Counts.GetValueOrDefault(fate) + 1;
            }

            HasTooMany = Fates.IsOverfull;
            if (Tipping is not null && !HasTooMany)
            {
                Tipping.AddStarts(starts, fates, afterJump!, cancellationToken);
            }
        }

        HasTooMany |= Attractors.Count(fate => Counts[fate] <= 2 && IsNeutral(Fates[fate].End)) >= FewestOfContinuum;
        if (HasTooMany)
        {
            Counts.Clear();
        }

        Fates.Forget();
        Tipping?.Fates.Forget();
    }

    private bool IsNeutral(OrbitEnd end) => end.Label.Mode == Mode.Quasiperiodic
        || (end.Label.Mode == Mode.Cycle && Math.Abs(end.Lyapunov * end.Label.Period) <= 10 * box.Tracer.Tolerances.Neutral);
}
