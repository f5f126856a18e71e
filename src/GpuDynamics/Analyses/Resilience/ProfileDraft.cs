using GpuDynamics.Attractors;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>Gathers what is found of the attractors of one sample. Each may be searched on another thread.</summary>
internal sealed class ProfileDraft(StartBox box, BasinSample sample, ResilienceSettings settings, Effort effort)
{
    /// <summary>Unresolved orbits gather at the edge of a basin. Only those further inside than this leave a shock in doubt.</summary>
    private const double EdgeShare = 0.99;

    private readonly Dictionary<int, Finding> findings = sample.Attractors.ToDictionary(attractor => attractor, _ => new Finding());
    private readonly Dictionary<int, Fate> described = [];
    private int open = sample.Attractors.Count();

    public BasinSample Sample => sample;

    public IReadOnlyList<StateExtent> Extents { get; } = StateExtent.Of(box, sample);

    /// <summary>Begins the search of an attractor, or begins it afresh.</summary>
    /// <param name="attractor">Its place in the sample.</param>
    /// <param name="judge">What will decide its pushes.</param>
    /// <param name="stopsEarly">Whether they are stopped once they arrive on one of the sample's sets.</param>
    public ShockSearch Search(int attractor, Judge judge, bool stopsEarly)
    {
        BoundMap map = box.Tracer.Map;
        IEnumerable<StateGroup> loners = Enumerable.Range(0, map.States.Count)
            .Where(state => !map.Groups.Any(group => group.States.Contains(state)))
            .Select(state => new StateGroup(map.States[state].Name, [state]));
        IEnumerable<double[]> elsewhere = sample.FirstStarts(4 * effort.Scattered)
            .Where(start => start.Fate != attractor && start.Fate != Fates.Unresolved).Select(start => start.State);
        Finding finding = findings[attractor];
        finding.Space = new ShockSpace(box.Tracer, sample.Fates[attractor], Extents, settings, effort);
        finding.Attracts = Attraction.Of(box.Tracer, finding.Space.Attractor.End).Attracts;

        // An orbit beside a set that does not attract has not come to stay.
        IEnumerable<KnownAttractor> sets = sample.Attractors.Select(fate => sample.Fates[fate]).OfType<KnownSet>();
        judge.Open(finding.Space, sets.Select(set => set.End), stopsEarly && finding.Attracts);
        return finding.Search = new ShockSearch(finding.Space, elsewhere, map.Groups.Concat(loners), effort);
    }

    /// <summary>Takes note that a search has ended, and tells whether it was the last.</summary>
    public bool Close(int attractor, Judge judge, CancellationToken cancellationToken)
    {
        Finding finding = findings[attractor];
        finding.Tally = judge.TallyOf(finding.Space);
        finding.Recovery = Recovery.Of(box.Tracer, finding.Space, cancellationToken);
        return Interlocked.Decrement(ref open) == 0;
    }

    /// <summary>The profile, once every search has ended. It frees what they held.</summary>
    public ResilienceProfile Finish(SeriesNumbers numbers, Settler? afterJump, CancellationToken cancellationToken)
    {
        AttractorResilience[] attractors = [.. sample.Attractors.OrderBy(fate => numbers.IdOf(sample, fate)).Select(Describe)];
        findings.Clear();
        sample.Fates.Forget();
        sample.Tipping?.Fates.Forget();
        return new ResilienceProfile(box.Axis?.Centre(sample.Cell))
        {
            Attractors = attractors,
            Failures = [.. sample.Counts.Keys.Where(fate => fate < 0).OrderDescending()
                .Select(fate => new FateShare(FateOf(fate), ShareOf(fate)))],
            HasTooManyAttractors = sample.HasTooMany,
        };

        Fate FateOf(int fate) => described.GetValueOrDefault(fate) ?? (described[fate] = numbers.Describe(sample, fate));

        Fate OutcomeOf(OrbitEnd end) => sample.Fates.Admit(end) is not Fates.Unresolved and int fate
            ? FateOf(fate)
            : new Fate(end.Label, KnownAttractor.Of(box.Tracer, end).ListedPoints());

        Shock? ShockOf(Push? push) => push?.Space.Describe(push, OutcomeOf(push.Outcome!));

        AttractorResilience Describe(int attractor)
        {
            Finding finding = findings[attractor];
            (ShockSearch search, double share) = (finding.Search, ShareOf(attractor));
            double size = search.Smallest?.Size ?? double.PositiveInfinity;
            sample.Tipping?.AddPoints(attractor, finding.Space, afterJump!, cancellationToken);
            return new AttractorResilience(FateOf(attractor))
            {
                Series = numbers.SeriesOf(sample, attractor),
                IsAttracting = finding.Attracts,
                Fraction = share,
                Error = Math.Sqrt(share * (1 - share) / box.Samples),
                Shock = ShockOf(search.Smallest),
                Along = [.. search.Along.Select((state, i) =>
                    new StateShocks(box.Tracer.Map.States[i].Name, ShockOf(state.Down.Smallest), ShockOf(state.Up.Smallest)))],
                Removals = search.Removals.Where(removal => removal.Whole.IsFatal && !removal.Nearly.IsFatal && removal.Whole.Size < size)
                    .ToDictionary(removal => removal.Name, removal => ShockOf(removal.Whole)!),
                ReturnTime = finding.Recovery.ReturnTime,
                Amplification = finding.Recovery.Amplification,
                TipsTo = sample.Tipping?.OfBasin(attractor) ?? [],
                PointsTipTo = sample.Tipping?.OfPoints(attractor) ?? [],
                Outline = box.Axis is null ? [.. Enumerable.Range(0, finding.Space.Points).Select(finding.Space.StateAt)] : [],
                Reach = finding.Space.Reach,
                Tried = finding.Tally.Tried,
                UnresolvedFrom = finding.Tally.Unresolved < EdgeShare * size ? finding.Tally.Unresolved : null,
            };
        }
    }

    private double ShareOf(int fate) => (double)sample.Counts[fate] / box.Samples;

    private sealed class Finding
    {
        public ShockSpace Space { get; set; } = null!;

        public ShockSearch Search { get; set; } = null!;

        public Recovery Recovery { get; set; } = null!;

        public (int Tried, double Unresolved) Tally { get; set; }

        public bool Attracts { get; set; }
    }
}
