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

    /// <summary>An unresolved orbit with a lower exponent is on a long cycle, and not slow.</summary>
    private const double LeastSlowExponent = -1e-3;

    private List<int> firstFates = [];
    private bool isMostlySlow, isMostlyOnNeutralCycles;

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
        int slow = 0;
        for (int first = 0, lot = FirstLot; first < box.Samples && !HasTooMany; first += lot, lot = Math.Min(lot * LotGrowth, LargestLot))
        {
            KnownSet[] sets = Fates.Sets();
            Start[] starts =
                [.. box.StartsAt(cell, first, Math.Min(lot, box.Samples - first)).Select(start => start with { Expected = sets })];
            OrbitEnd[] ends = settler.Settle(starts);
            int[] fates = Fates.Of(ends, settler, cancellationToken);
            slow += ends.Count(end => end.Label.Mode == Mode.Unresolved && !(end.Lyapunov < LeastSlowExponent));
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

        DoubtNeutralAttractors(slow);
        HasTooMany |= Attractors.Count(fate => Counts[fate] <= 2 && Fates.IsNeutral(Fates[fate].End)) >= FewestOfContinuum;
        if (HasTooMany)
        {
            Counts.Clear();
        }

        Fates.Forget();
        Tipping?.Fates.Forget();
    }

    /// <summary>Whether an attractor may be listed. Right on a bifurcation a neutral one may not.</summary>
    public bool IsCredible(int attractor) => isMostlySlow
        ? !Fates.IsNeutral(Fates[attractor].End)
        : !isMostlyOnNeutralCycles || Fates.LabelOf(attractor).Mode != Mode.Quasiperiodic;

    /// <summary>
    /// Right on a bifurcation, orbits close in like a power of n, and most stay unresolved or get the label of the neutral cycle. The
    /// rest are at other stages of that one approach, and would pass for curves and cycles of their own, a tiny shock apart.
    /// </summary>
    private void DoubtNeutralAttractors(int slow)
    {
        int StartsOnNeutral(Mode mode) =>
            Attractors.Where(fate => Fates.LabelOf(fate).Mode == mode && Fates.IsNeutral(Fates[fate].End)).Sum(fate => Counts[fate]);
        isMostlySlow = slow > Attractors.Sum(fate => Counts[fate]);
        isMostlyOnNeutralCycles = StartsOnNeutral(Mode.Cycle) > StartsOnNeutral(Mode.Quasiperiodic);
        foreach (int fate in Attractors.Where(fate => !IsCredible(fate)).ToArray())
        {
            Counts[Fates.Unresolved] = Counts.GetValueOrDefault(Fates.Unresolved) + Counts[fate];
            Counts.Remove(fate);
            firstFates = firstFates.ConvertAll(first => first == fate ? Fates.Unresolved : first);
        }
    }
}
