using GpuDynamics.Attractors;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Follows the orbits of pushes, and tells which do not return. One that stays unresolved confirms nothing, and is not fatal.
/// </summary>
internal sealed class Judge(Settler settler, CancellationToken cancellationToken)
{
    /// <summary>The sets, transients included, that the pushes of one attractor may lead to.</summary>
    private static readonly CensusLimit Limit = new(int.MaxValue, 64);

    /// <summary>The classifier can be misled within about 10⁻⁴ of the unit circle. This is ten times that.</summary>
    private const double WeakContraction = 1e-3;

    private readonly Dictionary<ShockSpace, Record> records = [];

    /// <summary>Makes ready for the pushes of an attractor.</summary>
    /// <param name="space">The attractor.</param>
    /// <param name="sets">Orbits on the sample's attractors that are no cycles.</param>
    /// <param name="stopsEarly">Whether its pushes may be stopped on those.</param>
    public void Open(ShockSpace space, IEnumerable<OrbitEnd> sets, bool stopsEarly)
    {
        (var fates, OrbitEnd home) = (new Fates(settler.Tracer, Limit), space.Attractor.End);
        fates.Admit(home);
        records[space] = new Record(fates)
        {
            Sampled = [.. sets.Select(fates.Admit)],
            Expected = stopsEarly ? fates.Sets() : [],
            IsWeak = fates.IsNeutral(home) || (home.Label.Mode == Mode.Cycle && home.Lyapunov * home.Label.Period > -WeakContraction),
        };
    }

    /// <summary>How many pushes an attractor was given, and the smallest that stayed unresolved.</summary>
    public (int Tried, double Unresolved) TallyOf(ShockSpace space) => (records[space].Tried, records[space].Unresolved);

    public void Decide(IReadOnlyList<Push> pushes)
    {
        Follow(pushes, push => push.Landing != Landing.Exact, isRepeat: false);
        Follow([.. pushes.Where(push => push is { IsFatal: true, Landing: Landing.Both })], _ => false, isRepeat: true);
    }

    /// <summary>Decides fatal pushes again as they will be reported, without stopping any orbit early.</summary>
    public void Confirm(IReadOnlyList<Push> pushes)
    {
        Push[] doubted = [.. pushes.Where(push => records[push.Space].Expected.Any(set => set.End == push.Outcome))];
        Array.ForEach(doubted, push => records[push.Space].Expected = []);
        Follow(doubted, push => push.Landing == Landing.Beside, isRepeat: true);
    }

    private void Follow(IReadOnlyList<Push> pushes, Func<Push, bool> isBeside, bool isRepeat)
    {
        var starts = new (Start, long)[pushes.Count];
        for (int i = 0; i < starts.Length; i++)
        {
            (Push push, ShockSpace space) = (pushes[i], pushes[i].Space);
            var start = new Start(space.Inputs, space.StateAfter(push, isBeside(push))) { Expected = records[space].Expected };
            starts[i] = (start, space.StepOf(push.Point));
        }

        OrbitEnd[] ends = settler.SettleFrom(starts);

        // The pushes of one attractor are consecutive.
        for (int first = 0, end; first < ends.Length; first = end)
        {
            ShockSpace space = pushes[first].Space;
            List<int> onSets = [];

            // No curve would count in that case, so none need be identified.
            bool heedsCurves = records[space] is not { IsWeak: true, Sampled.Count: 0 };
            for (end = first; end < ends.Length && pushes[end].Space == space; end++)
            {
                if (ends[end].Label.Mode == Mode.Chaotic || (heedsCurves && ends[end].Label.Mode == Mode.Quasiperiodic))
                {
                    onSets.Add(end);
                }
                else
                {
                    Note(pushes[end], ends[end], HasReturned(space, ends[end]), ends[end].Label.Mode == Mode.Unresolved);
                }
            }

            records[space].Tried += isRepeat ? 0 : end - first;
            OrbitEnd[] later = [.. onSets.Select(i => ends[i])];
            foreach ((int i, int fate) in (later.Length == 0 ? [] : records[space].Fates.Of(later, settler, cancellationToken)).Index())
            {
                Note(pushes[onSets[i]], later[i], fate == Record.Home, fate == Fates.Unresolved, records[space].Sampled.Contains(fate));
            }
        }
    }

    private static bool HasReturned(ShockSpace space, OrbitEnd end) =>
        space.Attractor is KnownCycle cycle && cycle.End.Label == end.Label && cycle.PhaseOf(end) >= 0;

    private void Note(Push push, OrbitEnd end, bool hasReturned, bool isUnresolved, bool isSampled = false)
    {
        // Beside a bifurcation, an orbit that creeps away from a point that barely repels passes for one on a neutral attractor.
        Record record = records[push.Space];
        isUnresolved |= !hasReturned && !isSampled && record.IsWeak && record.Fates.IsNeutral(end);
        push.Outcome = hasReturned || isUnresolved ? null : end;
        if (isUnresolved)
        {
            record.Unresolved = Math.Min(record.Unresolved, push.Size);
        }
    }

    /// <summary>What is known of one attractor's pushes. Each has a census of its own, so that no search depends on another.</summary>
    private sealed class Record(Fates fates)
    {
        /// <summary>The attractor's own place in it.</summary>
        public const int Home = 0;

        public Fates Fates => fates;

        /// <summary>The places of the sets that the sample's starts reach.</summary>
        public required HashSet<int> Sampled { get; init; }

        /// <summary>Whether the attractor is an invariant curve, or a cycle beside a bifurcation.</summary>
        public required bool IsWeak { get; init; }

        public required KnownSet[] Expected { get; set; }

        public int Tried { get; set; }

        public double Unresolved { get; set; } = double.PositiveInfinity;
    }
}
