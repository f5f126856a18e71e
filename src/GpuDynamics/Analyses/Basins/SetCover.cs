using GpuDynamics.Attractors;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>The trap of an attractor that is no cycle, and the slots of its table.</summary>
internal sealed record SetCover(SetTrap Trap, double[] Slots)
{
    private const int Points = 1 << 15, Trials = 1 << 11, Probes = 128, LongestProbe = 5000;

    /// <summary>The share of an orbit's points that the boxes must hold, or the trap would seldom shut.</summary>
    private const double Coverage = 0.88;

    /// <summary>The probes start up to this many boxes from the attractor.</summary>
    private const double Margin = 3;

    /// <summary>Boxes across the attractor, the finest first. A set of high dimension fills too many even of the coarsest.</summary>
    private static readonly int[] Resolutions = [1024, 512, 256, 128, 64];

    /// <summary>
    /// The finest cover that an orbit stays in. There is none if an orbit from round the set leaves it: the set is then
    /// a chaotic saddle, or has a riddled basin, or all but touches another basin.
    /// </summary>
    public static SetCover? Of(Tracer tracer, KnownSet set, int code, int tableStart, CancellationToken cancellationToken)
    {
        HostOrbit orbit = tracer.From(set.End);
        int firstN = orbit.Time;
        var sample = new Sample(orbit, orbit.Advance, Points + Trials, set.Moduli, set.Unit);
        foreach (int boxes in sample.IsWhole ? Resolutions : [])
        {
            double[] weights = Array.ConvertAll(sample.Scale, scale => 1 / Math.Max(scale / boxes, tracer.Format.SmallestNormal));
            var cover = new SetCover(new SetTrap(code, sample.Origin, weights, tableStart), new double[SetTrap.Slots * (tracer.States + 1)]);
            Array.Fill(cover.Slots, double.NaN);
            for (int point = 0; point < Points; point++)
            {
                cover.Put(sample[point], (firstN + point) % tracer.Map.Forcing);
            }

            if (Enumerable.Range(Points, Trials).Count(point => cover.Holds(sample[point], (firstN + point) % tracer.Map.Forcing)) >= Coverage * Trials)
            {
                return cover.KeepsProbes(tracer, set.End, sample, cancellationToken) ? cover : null;
            }
        }

        return null;
    }

    private bool KeepsProbes(Tracer tracer, OrbitEnd end, Sample sample, CancellationToken cancellationToken)
    {
        var jitter = new Jitter();
        double[] start = new double[tracer.States];
        for (int probe = 0; probe < Probes; probe++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int point = (int)(jitter.Next() * Points);
            sample.StateAt(point, start);
            for (int i = 0; i < start.Length; i++)
            {
                start[i] += ((2 * jitter.Next()) - 1) * Margin / Trap.Weights[i];
            }

            if (!EndsInside(tracer.From(end.Inputs, start, end.Step + point), Math.Min(tracer.Settings.Steps, LongestProbe), sample))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a probe is in the boxes for half of its last steps, and in many of them, as one on a cycle is not.</summary>
    private bool EndsInside(HostOrbit probe, int steps, Sample sample)
    {
        const int Watched = 256;
        Span<double> offset = stackalloc double[Trap.Origin.Length];
        HashSet<int> visited = [];
        int hits = 0;
        for (int step = -steps; step < Watched; step++)
        {
            if (!probe.Advance())
            {
                return false;
            }

            if (step >= 0)
            {
                sample.OffsetOf(probe.State, offset);
                hits += Holds(offset, probe.Time) ? 1 : 0;
                visited.Add(PlaceOf(offset, probe.Time));
            }
        }

        return hits >= Watched / 2 && visited.Count > Watched / 8;
    }

    private void Put(ReadOnlySpan<double> offset, int n)
    {
        // A slot keeps the first box that claims it, which is likely to be the one most visited.
        int place = PlaceOf(offset, n);
        if (double.IsNaN(Slots[place]))
        {
            offset.CopyTo(Slots.AsSpan(place));
            Slots[place + offset.Length] = n;
        }
    }

    private bool Holds(ReadOnlySpan<double> offset, int n)
    {
        int place = PlaceOf(offset, n);
        bool near = Slots[place + offset.Length] == n;
        for (int i = 0; i < offset.Length; i++)
        {
            near &= Math.Abs(offset[i] - Slots[place + i]) * Trap.Weights[i] <= 1;
        }

        return near;
    }

    private int PlaceOf(ReadOnlySpan<double> offset, int n)
    {
        var lanes = new Lane[offset.Length];
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = offset[i];
        }

        // Far from the attractor the hash is inexact, and any slot will do to refuse the point.
        return (int)Math.Clamp(Trap.PlaceOf(lanes, n).Value - Trap.TableStart, 0, Slots.Length - offset.Length - 1);
    }
}
