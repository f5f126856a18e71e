using GpuDynamics.Attractors;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// A <see cref="Census"/> that is not misled by chaotic transients. A search for the smallest shock would seek them out, since
/// they gather at the edges of basins. A fate is a number: the place of an attractor from 0, or minus the <see cref="Mode"/> of a failure.
/// </summary>
internal sealed class Fates(Tracer tracer, CensusLimit limit)
{
    public const int Unresolved = -(int)Mode.Unresolved;

    /// <summary>Every open orbit is held against every set that it is expected on.</summary>
    private const int MostExpected = 4;

    private readonly Census census = new(tracer, limit);
    private readonly HashSet<int> transients = [];
    private readonly Dictionary<OrbitEnd, int> places = [];
    private int tested;

    /// <summary>Whether the attractors are too many. All further ones are then <see cref="Unresolved"/>.</summary>
    public bool IsOverfull => census.IsOverfull;

    public KnownAttractor this[int fate] => census.Attractors[fate];

    public ModeLabel LabelOf(int fate) => fate < 0 ? new ModeLabel((Mode)(-fate), 0, 0) : this[fate].End.Label;

    /// <summary>Whether an orbit is on an invariant curve, or on a cycle with a multiplier on the unit circle.</summary>
    public bool IsNeutral(OrbitEnd end) => end.Label.Mode == Mode.Quasiperiodic
        || (end.Label.Mode == Mode.Cycle && Math.Abs(end.Lyapunov * end.Label.Period) <= 10 * tracer.Tolerances.Neutral);

    /// <summary>The first few sets that last, for <see cref="Start.Expected"/>.</summary>
    public KnownSet[] Sets()
    {
        int[] lasting =
            [.. Enumerable.Range(0, tested).Where(place => this[place] is KnownSet && !transients.Contains(place)).Take(MostExpected)];
        Array.ForEach(lasting, place => places[this[place].End] = place);
        return Array.ConvertAll(lasting, place => (KnownSet)this[place]);
    }

    /// <summary>Adds an attractor that is known to last.</summary>
    public int Admit(OrbitEnd end)
    {
        int fate = Identify(end);
        tested = census.Attractors.Count;
        return fate;
    }

    /// <summary>
    /// The fate of each orbit. One that is in a transient is followed further, and its end is replaced by the later one.
    /// </summary>
    public int[] Of(OrbitEnd[] ends, Settler settler, CancellationToken cancellationToken)
    {
        int[] fates = new int[ends.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            Scheduler.GiveWay(cancellationToken);
            fates[i] = Identify(ends[i]);
        }

        TestNewSets(settler);
        int[] passing = transients.Count == 0 ? [] : [.. Enumerable.Range(0, ends.Length).Where(i => transients.Contains(fates[i]))];
        foreach ((int i, OrbitEnd later) in passing.Zip(settler.FollowFurther(passing.Select(i => ends[i]))))
        {
            Scheduler.GiveWay(cancellationToken);
            (ends[i], fates[i]) = (later, Identify(later));
        }

        TestNewSets(settler);
        foreach (int i in passing.Where(i => transients.Contains(fates[i])))
        {
            fates[i] = Unresolved;
        }

        return fates;
    }

    /// <inheritdoc cref="Census.Forget"/>
    public void Forget() => census.Forget();

    private int Identify(OrbitEnd end) => !OrbitEnd.IsAttractor(end.Label.Mode) ? -(int)end.Label.Mode
        : (end.Label.Mode != Mode.Cycle && places.TryGetValue(end, out int place)) || (place = census.Identify(end, out _)) >= 0 ? place
        : Unresolved;

    /// <summary>A set is a transient if the orbit by which it is known goes on to a cycle, to a failure or to another set.</summary>
    private void TestNewSets(Settler settler)
    {
        int[] sets = IsOverfull
            ? []
            : [.. Enumerable.Range(tested, census.Attractors.Count - tested).Where(place => this[place] is KnownSet)];
        tested = census.Attractors.Count;
        foreach ((int set, OrbitEnd later) in sets.Zip(settler.FollowFurther(sets.Select(place => this[place].End))))
        {
            bool isLeft = later.Label.Mode switch
            {
                Mode.Unresolved => false,
                Mode.Quasiperiodic or Mode.Chaotic =>
                    census.Recognise(later) is >= 0 and int other && other != set && !transients.Contains(other),
                _ => true,
            };
            transients.UnionWith(isLeft ? [set] : []);
        }
    }
}
