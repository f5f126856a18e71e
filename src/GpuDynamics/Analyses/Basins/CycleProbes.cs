using GpuDynamics.Attractors;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>Sizes the trap of a cycle by starting orbits round its points.</summary>
internal static class CycleProbes
{
    private const int Probes = 192, LongestProbe = 2000;

    /// <summary>The probed ball is this many times as wide as the trap.</summary>
    private const double Margin = 4;

    /// <summary>A probe has arrived when it is this many times nearer than it began.</summary>
    private const double Approach = 1000;

    private static readonly double[] Radii = [2e-2, 5e-3, 1e-3, 2e-4];

    /// <summary>The widest trap round which every probe closes in on the cycle without a change of phase, if there is one.</summary>
    public static CycleTrap? TrapOf(Tracer tracer, KnownCycle cycle, int firstCode)
    {
        double radius = Array.Find(Radii, radius => AllArrive(tracer, cycle, radius * Margin));
        double[] weights = Array.ConvertAll(cycle.Scale, scale => 1 / Math.Max(scale, tracer.Format.SmallestNormal));

        // 1 − 1/(1 − λ) is just below what a step contracts, 1 − exp λ.
        double allowance = 0.5 * (1 - (1 / (1 - Math.Max(-1, cycle.End.Lyapunov))));
        return radius > 0 && allowance > 0 ? new CycleTrap(firstCode, cycle.Points, weights, radius, allowance, cycle.Phase, cycle.PhaseStride) : null;
    }

    private static bool AllArrive(Tracer tracer, KnownCycle cycle, double radius)
    {
        var jitter = new Jitter();
        HostOrbit along = tracer.From(cycle.End);
        for (int probe = 0; probe < Probes; probe++, along.Advance())
        {
            // Every third probe has states of very different sizes, which finds a threshold close to an axis.
            double[] direction = Array.ConvertAll(along.State, _ => Math.ScaleB(jitter.Next() - 0.5, probe % 3 == 0 ? -(int)(jitter.Next() * 24) : 0));
            double length = direction.Sum(Math.Abs) / (radius * (probe % 2 == 0 ? 1 : jitter.Next()));
            double[] start = [.. along.State.Select((value, i) => value + (direction[i] / length * cycle.Scale[i]))];
            long step = cycle.End.Step + probe;
            if (!Arrives(cycle, tracer.From(cycle.End.Inputs, start, step), tracer.From(cycle.End.Inputs, along.State, step)))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Arrives(KnownCycle cycle, HostOrbit probe, HostOrbit onCycle)
    {
        double first = cycle.Distance(probe.State, onCycle.State);
        for (int step = 0; step < LongestProbe && probe.Advance() && onCycle.Advance(); step++)
        {
            // A probe that strays this far may return in the right phase by chance.
            double distance = cycle.Distance(probe.State, onCycle.State);
            if (distance > Math.Min(1, first * Approach))
            {
                return false;
            }

            if (distance * Approach <= first && step >= cycle.Period)
            {
                return true;
            }
        }

        return false;
    }
}
