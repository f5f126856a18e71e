using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Bifurcation;

/// <summary>
/// Takes the orbits of a bifurcation diagram through their transients. From a fixed start they run side by side on a
/// device. With inheritance each waits for its neighbour, so they run in turn on the host.
/// </summary>
internal sealed class Sweeper(CompiledModel model, Axis axis, BifurcationSettings settings, IDevice device, IProgress<double>? progress)
{
    /// <summary>
    /// An inherited state moves this part of the way to the initial values. Otherwise a population that has died out could
    /// never return, and an orbit that has converged to the last bit would stay on a fixed point that has turned unstable.
    /// </summary>
    private const double Nudge = 1e-6;

    /// <summary>The cells that a CPU thread takes at a time.</summary>
    private const int ThreadShare = 256;

    private readonly Inheritance[] directions = settings.Inherit == Inheritance.Both ? [Inheritance.Up, Inheritance.Down] : [settings.Inherit];
    private readonly int transient = LyapunovBatch.RoundsIn(settings.Skipped) * LyapunovKernels.Round, shown = settings.Steps - settings.Skipped;
    private readonly HostMap map = model.Host;
    private readonly Lock gate = new();
    private long cellsDone;

    private int SettledTime => map.Map.TimeAfter(transient);

    /// <summary>The exponents that are taken along these orbits. Those over replicates have runs of their own.</summary>
    private int Exponents => !settings.HasExponents || settings.Noise.Replicates > 1 ? 0 : settings.Spectrum ? map.States : 1;

    public Sweep[] Run(CancellationToken cancellationToken)
    {
        Sweep[] sweeps = Array.ConvertAll(directions, direction =>
            new Sweep(
                direction, new double[axis.Size][], SettledTime, [.. Enumerable.Range(0, Exponents).Select(_ => new double[axis.Size])]));
        if (settings.Inherit != Inheritance.None)
        {
            Scheduler.Current.For(sweeps.Length, i => Inherit(sweeps[i], cancellationToken), cancellationToken);
        }

        foreach (Sweep sweep in sweeps.Where(sweep => sweep.Direction == Inheritance.None || Exponents > 0))
        {
            RunOnDevice(sweep, cancellationToken);
        }

        return sweeps;
    }

    private void Inherit(Sweep sweep, CancellationToken cancellationToken)
    {
        double[]? last = null;
        for (int i = 0; i < axis.Size; i++)
        {
            int cell = sweep.Direction == Inheritance.Up ? i : axis.Size - 1 - i;
            double[] inputs = [axis.Centre(cell)], fresh = map.PackedStart(inputs);
            double[]? inherited = last?.Zip(fresh, (value, initial) => value + (Nudge * (initial - value))).ToArray();
            (sweep.Settled[cell], last) =
                (inherited is null ? null : Follow(inputs, inherited, cancellationToken)) ?? Follow(inputs, fresh, cancellationToken) ?? default;
            Report(1);
        }
    }

    /// <summary>The states after the transient and at the end, which comes in phase with the start; null if the orbit fails.</summary>
    private (double[] Settled, double[] Last)? Follow(double[] inputs, double[] start, CancellationToken cancellationToken)
    {
        var orbit = new HostOrbit(map, inputs, start, map.Map.FirstStep, settings.ChosenEscape);
        if (!orbit.Advance(transient, cancellationToken))
        {
            return null;
        }

        double[] settled = [.. orbit.State];
        int forcing = map.Map.Forcing, toPhase = (forcing - ((transient + shown) % forcing)) % forcing;
        return orbit.Advance(shown + toPhase, cancellationToken) ? (settled, orbit.State) : null;
    }

    private void RunOnDevice(Sweep sweep, CancellationToken cancellationToken)
    {
        int next = 0, share = device.Workers > 1 ? Math.Min(ThreadShare, axis.Size) : axis.Size;
        Scheduler.Current.Share(Math.Min(device.Workers, (axis.Size + share - 1) / share), (_, stop) =>
        {
            using LyapunovBatch batch =
                model.Exponents(Math.Max(1, Exponents), settings.ChosenEscape, NumberFormat.Binary64, device, share);
            for (int first; (first = Interlocked.Add(ref next, batch.Capacity) - batch.Capacity) < axis.Size;)
            {
                RunCells(sweep, batch, [.. Enumerable.Range(first, Math.Min(batch.Capacity, axis.Size - first))], stop);
            }
        }, cancellationToken);
    }

    private void RunCells(Sweep sweep, LyapunovBatch batch, int[] cells, CancellationToken cancellationToken)
    {
        bool inherits = sweep.Direction != Inheritance.None;
        batch.Begin(cells.Length, [Array.ConvertAll(cells, axis.Centre)], inherits ? SettledTime : map.Map.FirstStep);
        if (inherits)
        {
            batch.MoveTo([.. Enumerable.Range(0, map.States).Select(i => Array.ConvertAll(cells, cell => sweep.Settled[cell]?[i] ?? double.NaN))]);
        }

        if (Exponents == 0)
        {
            batch.Follow(inherits ? 0 : transient, shown, cancellationToken);
        }
        else
        {
            foreach ((int j, double[] values) in batch.Measure(inherits ? 0 : transient, shown, cancellationToken, aligns: false).Index())
            {
                values.CopyTo(sweep.Exponents[j], cells[0]);
            }
        }

        batch.Marked().CopyTo(sweep.Settled, cells[0]);
        Report(inherits ? 0 : cells.Length);
    }

    private void Report(int cells)
    {
        lock (gate)
        {
            cellsDone += cells;
            progress?.Report((double)cellsDone / axis.Size / directions.Length);
        }
    }
}
