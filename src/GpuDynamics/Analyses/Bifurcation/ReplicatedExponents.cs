using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Bifurcation;

/// <summary>The exponents along an axis as means over replicates.</summary>
internal static class ReplicatedExponents
{
    /// <summary>The cells that a CPU thread takes at a time.</summary>
    private const int ThreadShare = 128;

    public static Sweep AddTo(
        Sweep sweep, CompiledModel model, Axis axis, BifurcationSettings settings, IDevice device, CancellationToken cancellationToken)
    {
        var plan = new Replication(settings.Spectrum ? model.Map.States.Count : 1, settings.Noise.Replicates, model.Map.IsNoisy);
        double[][] columns = [.. Enumerable.Range(0, 2 * plan.Values).Select(_ => new double[axis.Size])];
        int next = 0, share = device.Workers > 1 ? Math.Min(ThreadShare, axis.Size) : axis.Size;
        Scheduler.Current.Share(Math.Min(device.Workers, (axis.Size + share - 1) / share), (_, stop) =>
        {
            var orbits = new LyapunovValues(model, plan.Values, settings.Measured, NumberFormat.Binary64, device, (long)share * plan.Runs);
            int most = Math.Min(share, orbits.Capacity);
            using var replicator = new Replicator(orbits, plan, device, axes: 1, most);
            for (int first; (first = Interlocked.Add(ref next, most) - most) < axis.Size;)
            {
                double[] centres = [.. Enumerable.Range(first, Math.Min(most, axis.Size - first)).Select(axis.Centre)];
                centres.CopyTo(replicator.Cells[0], 0);
                foreach ((double[] values, double[] column) in replicator.Compute(centres.Length, stop).Zip(columns))
                {
                    Array.Copy(values, 0, column, first, centres.Length);
                }
            }
        }, cancellationToken);
        return sweep with { Exponents = columns[..plan.Values], Errors = columns[plan.Values..] };
    }
}
