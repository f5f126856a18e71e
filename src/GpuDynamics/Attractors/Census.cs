using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>How many attractors a <see cref="Census"/> tells apart.</summary>
/// <param name="Attractors">All of them.</param>
/// <param name="Sets">Those that are no cycles, which cost far more to compare.</param>
internal sealed record CensusLimit(int Attractors, int Sets)
{
    public static CensusLimit None { get; } = new(int.MaxValue, int.MaxValue);

    /// <summary>The attractors that are told apart at each value of a parameter along which they are followed.</summary>
    public static CensusLimit AtOneValue { get; } = new(100, 16);
}

/// <summary>The distinct attractors among orbits of one map at one set of parameters, in the order in which they were met.</summary>
internal sealed class Census(Tracer tracer, CensusLimit limit)
{
    /// <summary>An orbit on a known set enters its boxes within a few points. After so many misses it is compared in full.</summary>
    private const int Patience = 512;

    private readonly List<KnownAttractor> attractors = [];
    private readonly List<(KnownSet Set, int Index)> sets = [];

    public IReadOnlyList<KnownAttractor> Attractors => attractors;

    /// <summary>Whether an attractor was met that the limit left no room for.</summary>
    public bool IsOverfull { get; private set; }

    /// <summary>The place of an orbit's attractor in <see cref="Attractors"/>, where it is added if it is new; −1 once overfull.</summary>
    /// <param name="end">An orbit that is on a cycle, quasiperiodic or chaotic.</param>
    /// <param name="phase">The phase in which it entered its cycle; −1 for the other modes.</param>
    public int Identify(OrbitEnd end, out int phase)
    {
        phase = -1;
        return IsOverfull ? -1 : end.Label.Mode == Mode.Cycle ? IdentifyCycle(end, out phase) : IdentifySet(end);
    }

    /// <summary>The place of the known set whose boxes an orbit soon enters, or −1. It adds nothing, and may miss a slow orbit.</summary>
    public int Recognise(OrbitEnd end)
    {
        HostOrbit orbit = tracer.From(end);
        for (int point = 0; sets.Count > 0 && point < Patience && orbit.AdvanceToPhase(); point++)
        {
            foreach ((KnownSet known, int index) in sets)
            {
                if (IsAlike(known, end) && known.Holds(orbit.State))
                {
                    return index;
                }
            }
        }

        return -1;
    }

    /// <summary>
    /// The sets that are only the way to a cycle in their midst, as in a narrow periodic window, each with that cycle.
    /// Both are given by their places in <see cref="Attractors"/>.
    /// </summary>
    public IEnumerable<(int Set, int Cycle)> Transients()
    {
        foreach ((KnownSet set, int index) in sets)
        {
            KnownCycle[] within = [.. attractors.OfType<KnownCycle>().Where(cycle => cycle.PointsInPhase(cycle.Period).Any(set.Holds))];
            if (within.Length > 0 && set.IsLeft(within, out KnownCycle? outlet) && outlet is not null)
            {
                yield return (index, attractors.IndexOf(outlet));
            }
        }
    }

    /// <inheritdoc cref="KnownSet.Forget"/>
    public void Forget() => sets.ForEach(known => known.Set.Forget());

    private int IdentifyCycle(OrbitEnd end, out int phase)
    {
        for (int index = 0; index < attractors.Count; index++)
        {
            if (attractors[index] is KnownCycle known && known.End.Label == end.Label && (phase = known.PhaseOf(end)) >= 0)
            {
                return index;
            }
        }

        var cycle = new KnownCycle(tracer, end.Copy());
        phase = cycle.Phase;
        return Add(cycle);
    }

    private int IdentifySet(OrbitEnd end)
    {
        if (Recognise(end) is >= 0 and int recognised)
        {
            return recognised;
        }

        var set = new KnownSet(tracer, end.Copy());
        foreach ((KnownSet known, int index) in sets)
        {
            if (IsAlike(known, end) && known.Absorbs(set))
            {
                return index;
            }
        }

        sets.Add((set, attractors.Count));
        return Add(set);
    }

    // Orbits on one weakly chaotic set may be labelled Q or C, so the mode is left out of it.
    private static bool IsAlike(KnownSet known, OrbitEnd end) => known.End.Label.ExtinctGroups == end.Label.ExtinctGroups;

    private int Add(KnownAttractor attractor)
    {
        attractors.Add(attractor);
        IsOverfull = attractors.Count > limit.Attractors || sets.Count > limit.Sets;
        return IsOverfull ? -1 : attractors.Count - 1;
    }
}
