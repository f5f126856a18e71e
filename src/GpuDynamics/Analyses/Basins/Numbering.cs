using System.Runtime.CompilerServices;
using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>
/// The finishing step of basins: merges what the tiles saw into series, and numbers the series by their cells, the
/// largest first. On a plane of initial values a series is one attractor. Along a parameter, each mode that a series
/// passes through is an attractor with a number of its own.
/// </summary>
internal sealed class Numbering(BasinPlane plane, Tracer tracer, IDevice cpu)
{
    /// <summary>The most lines of a parameter axis at which an orbit is kept for figures.</summary>
    private const int MostKeptLines = 512;

    private readonly Axis parameter = plane.AlongX ? plane.Plane.X : plane.Plane.Y;
    private readonly Census census = new(tracer, plane.Limit);
    private readonly Dictionary<(int Identity, ModeLabel Label), Tally> tallies = [];

    public Conclusion Conclude(PlaneStore store, CancellationToken cancellationToken)
    {
        var seen = new Tally[store.Tiling.Count][];
        Func<int, int>? seriesOf = plane.ParameterAxes == 1 ? Follow(store, seen, cancellationToken) : Merge(store, seen, cancellationToken);
        if (seriesOf is null || Number(seriesOf, cancellationToken) is not { } attractors)
        {
            return new Conclusion(BasinFindings.Write(null), tile =>
            {
                Array.Fill(tile.Column<ushort>(BasinColumns.Attractor), BasinColumns.NoAttractor);
                Array.Fill(tile.Column<ushort>(BasinColumns.Phase), BasinColumns.NoPhase);
            });
        }

        return new Conclusion(BasinFindings.Write(attractors), tile =>
            Renumber(tile.Column<ushort>(BasinColumns.Attractor), [BasinColumns.NoAttractor, .. seen[tile.Tile.Index].Select(tally => tally.Id)]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Renumber(ushort[] drafts, ushort[] ids)
    {
        for (int cell = 0; cell < drafts.Length; cell++)
        {
            drafts[cell] = ids[drafts[cell]];
        }
    }

    /// <summary>With no parameter axis, or with two, what a sighting is identified as is its series already.</summary>
    private Func<int, int>? Merge(PlaneStore store, Tally[][] seen, CancellationToken cancellationToken)
    {
        Func<Sighting, int> identify = plane.ParameterAxes == 2 ? sighting => sighting.Place : sighting => census.Identify(sighting.End, out _);
        return store.Tiling.Tiles.All(tile => TryRead(store, tile, identify, seen, cancellationToken)) ? identity => identity : null;
    }

    private Func<int, int>? Follow(PlaneStore store, Tally[][] seen, CancellationToken cancellationToken)
    {
        double[] values = AxisStations.ValuesOf(parameter);
        var tracker = new AttractorTracker(tracer, cpu, plane.AlongX ? values : null, plane.AlongX ? null : values);
        foreach (IGrouping<int, Tile> strip in store.Tiling.Tiles.GroupBy(tile => plane.LineOf(tile.Column, tile.Row)))
        {
            if (!strip.All(tile => TryRead(store, tile, sighting => tracker.Add(StationOf(sighting.Place), sighting.End)?.Number ?? -1, seen, cancellationToken)))
            {
                return null;
            }

            for (int line = strip.Key; line < strip.Key + store.Tiling.Side; line++)
            {
                tracker.Forget(StationOf(line));
            }
        }

        if (!tracker.TryFollow(cancellationToken))
        {
            return null;
        }

        var series = new Series(tracker);
        return node => series.Of(tracker.Nodes[node]);

        int StationOf(int line) => AxisStations.Of(parameter, line);
    }

    /// <summary>Tallies the sightings of a tile, unless it or <paramref name="identify"/>, with −1, finds too many attractors.</summary>
    private bool TryRead(PlaneStore store, Tile tile, Func<Sighting, int> identify, Tally[][] seen, CancellationToken cancellationToken)
    {
        if (Sighting.Read(store.ReadNote(tile), tracer.States) is not { } sightings)
        {
            return false;
        }

        seen[tile.Index] = new Tally[sightings.Length];
        foreach ((int i, Sighting sighting) in sightings.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (identify(sighting) is not (>= 0 and int identity))
            {
                return false;
            }

            Tally tally = tallies.GetValueOrDefault((identity, sighting.End.Label)) ?? (tallies[(identity, sighting.End.Label)] = new Tally(identity, sighting));
            tally.Add(sighting);
            seen[tile.Index][i] = tally;
        }

        return true;
    }

    private List<NumberedAttractor>? Number(Func<int, int> seriesOf, CancellationToken cancellationToken)
    {
        List<NumberedAttractor> attractors = [];
        IEnumerable<IGrouping<int, Tally>> largestFirst = tallies.Values.OrderBy(tally => tally.FirstCell)
            .GroupBy(tally => seriesOf(tally.Identity)).OrderByDescending(series => series.Sum(tally => tally.Cells));
        foreach ((int rank, IGrouping<int, Tally> series) in largestFirst.Index())
        {
            foreach (IGrouping<ModeLabel, Tally> mode in series.GroupBy(tally => tally.Sighting.End.Label).OrderBy(mode => (mode.Key.Mode, mode.Key.Period)))
            {
                cancellationToken.ThrowIfCancellationRequested();
                attractors.Add(Describe(attractors.Count + 1, rank + 1, [.. mode.Select(tally => tally.Sighting)]));
                foreach (Tally tally in mode)
                {
                    tally.Id = (ushort)attractors.Count;
                }
            }
        }

        return attractors.Count <= BasinColumns.MostNumbers ? attractors : null;
    }

    private NumberedAttractor Describe(int id, int series, Sighting[] sightings)
    {
        OrbitEnd typical = sightings.OrderBy(sighting => sighting.End.Lyapunov).ElementAt(sightings.Length / 2).End;
        if (typical.Label.Mode == Mode.Cycle)
        {
            int stride = (parameter.Size + MostKeptLines - 1) / MostKeptLines;
            IEnumerable<Sighting> kept = sightings.Where(sighting => plane.ParameterAxes == 1 && sighting.Place % stride == 0);
            return new NumberedAttractor(id, series, typical, [.. kept.OrderBy(sighting => sighting.Place).Select(sighting => sighting.End)], false);
        }

        bool isTransient = plane.ParameterAxes == 0 && new KnownSet(tracer, typical).IsLeft([.. census.Attractors.OfType<KnownCycle>()], out _);
        typical.Lyapunov = isTransient || plane.ParameterAxes > 0 ? typical.Lyapunov : tracer.ExponentOf(typical);
        return new NumberedAttractor(id, series, typical, [], isTransient);
    }

    /// <summary>The cells that have one label and reach one attractor, or with a parameter axis one node.</summary>
    private sealed class Tally(int identity, Sighting first)
    {
        public int Identity => identity;

        /// <summary>The first that is not confined to a diagonal or an axis, where an orbit may see only part of an attractor.</summary>
        public Sighting Sighting { get; private set; } = first;

        public long FirstCell { get; private set; } = long.MaxValue;

        public long Cells { get; private set; }

        public ushort Id { get; set; }

        public void Add(Sighting sighting)
        {
            (FirstCell, Cells) = (Math.Min(FirstCell, sighting.FirstCell), Cells + sighting.Cells);
            Sighting = Freedom(sighting) > Freedom(Sighting) ? sighting : Sighting;

            static int Freedom(Sighting sighting) => sighting.End.Point.Select(Math.Abs).Append(0).Distinct().Count();
        }
    }
}
