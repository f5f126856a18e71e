using GpuDynamics.Analyses.Basins;
using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>Gives the attractors of all samples their series, numbers and names, as <see cref="Numbering"/> does for basins.</summary>
internal sealed class SeriesNumbers
{
    private readonly Dictionary<(int Cell, int Attractor), (int Id, int Series)> numbers = [];
    private readonly string[] names;

    /// <param name="samples">One for each cell.</param>
    /// <param name="links">What the attractors of one series share; null if there is no axis.</param>
    public SeriesNumbers(IReadOnlyList<BasinSample> samples, Dictionary<(int Cell, int Attractor), int>? links)
    {
        var attractors =
            from sample in samples
            from fate in sample.Attractors
            select (Key: (sample.Cell, fate), Label: sample.Fates.LabelOf(fate), Starts: (long)sample.Counts[fate]);
        var largestFirst = attractors.GroupBy(attractor => links?[attractor.Key] ?? attractor.Key.fate)
            .OrderByDescending(series => series.Sum(attractor => attractor.Starts));
        List<(ModeLabel Label, int Series)> numbered = [];
        foreach ((int rank, var series) in largestFirst.Index())
        {
            foreach (var mode in series.GroupBy(attractor => attractor.Label).OrderBy(mode => (mode.Key.Mode, mode.Key.Period)))
            {
                numbered.Add((mode.Key, rank + 1));
                foreach (var attractor in mode)
                {
                    numbers[attractor.Key] = (numbered.Count, rank + 1);
                }
            }
        }

        names = SeriesNames.Of(numbered, isAlongParameter: links is not null);
    }

    /// <summary>
    /// Follows the samples' attractors along the axis, and tells which belong together. A sample gains those that were followed to its
    /// value although none of its starts reaches them, which is how an attractor spends its last days.
    /// </summary>
    public static Dictionary<(int Cell, int Attractor), int> Follow(
        StartBox box, IReadOnlyList<BasinSample> samples, Settler settler, IDevice cpu, Action<string> warn,
        CancellationToken cancellationToken)
    {
        Axis axis = box.Axis!;
        int most = Math.Max(CensusLimit.AtOneValue.Attractors, 2 * samples.Max(sample => sample.Counts.Count));
        var tracker =
            new AttractorTracker(box.Tracer, cpu, AxisStations.ValuesOf(axis), null, new CensusLimit(most, 2 * BasinSample.Limit.Sets));
        Dictionary<(int Cell, int Attractor), Node> nodes = [];
        foreach (BasinSample sample in samples)
        {
            Scheduler.GiveWay(cancellationToken);
            foreach (int fate in sample.Attractors)
            {
                nodes[(sample.Cell, fate)] = tracker.Add(AxisStations.Of(axis, sample.Cell), sample.Fates[fate].End)!;
            }

            tracker.Forget(AxisStations.Of(axis, sample.Cell));
        }

        bool isFollowed = tracker.TryFollow(cancellationToken);
        if (!isFollowed)
        {
            warn($"Somewhere along '{axis.Name}' the attractors are too many to follow, so one series may have several numbers.");
        }

        foreach (BasinSample sample in samples.Where(sample => isFollowed && !sample.HasTooMany))
        {
            Node[] followed = [.. tracker.At(AxisStations.Of(axis, sample.Cell)).Where(node => node.Depth > 0)];
            OrbitEnd[] ends = Array.ConvertAll(followed, node => node.Attractor.End);
            foreach ((Node node, int fate) in followed.Zip(sample.Fates.Of(ends, settler, cancellationToken)))
            {
                bool isNode = fate >= 0 && sample.Fates.LabelOf(fate) == node.Attractor.End.Label;
                if (isNode && sample.IsCredible(fate) && sample.Counts.TryAdd(fate, 0))
                {
                    nodes[(sample.Cell, fate)] = node;
                }
            }

            sample.Fates.Forget();
        }

        var series = new Series(tracker);
        return nodes.ToDictionary(entry => entry.Key, entry => series.Of(entry.Value));
    }

    public int SeriesOf(BasinSample sample, int attractor) => numbers[(sample.Cell, attractor)].Series;

    /// <summary>Null for a failure, and for an attractor that only a shock has reached.</summary>
    public int? IdOf(BasinSample sample, int fate) => numbers.TryGetValue((sample.Cell, fate), out (int Id, int) known) ? known.Id : null;

    public Fate Describe(BasinSample sample, int fate)
    {
        (ModeLabel label, double[][] points) = (sample.Fates.LabelOf(fate), fate < 0 ? [] : sample.Fates[fate].ListedPoints());
        return IdOf(sample, fate) is int id ? new Fate(label, points) { Id = id, Name = names[id - 1] } : new Fate(label, points);
    }
}
