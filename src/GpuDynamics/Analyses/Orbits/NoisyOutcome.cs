using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Orbits;

/// <summary>What can be said of a leg that draws noise: whether it lasts, and its exponents after the first fifth of its budget.</summary>
internal static class NoisyOutcome
{
    /// <summary>A spectrum costs the cube of the states in every replicate, so a larger model gets its largest exponent alone.</summary>
    private const int MostStatesOfSpectrum = 16;

    public static OrbitOutcome Of(OrbitLeg leg, IDevice device, CancellationToken cancellationToken)
    {
        HostOrbit first = leg.Begin();
        Mode mode = first.Advance(leg.Settings.Steps, cancellationToken) ? Mode.Unresolved
            : first.Escapes || !first.IsBounded ? Mode.Divergent : Mode.Infeasible;

        var span = new LyapunovSettings { Steps = leg.Settings.Steps, ChosenEscape = leg.Settings.ChosenEscape };
        var plan = new Replication(leg.Map.States <= MostStatesOfSpectrum ? leg.Map.States : 1, leg.Noise.Replicates, IsNoisy: true);
        CompiledModel model = leg.Replicated([], null);
        ReplicateMeans[] means = Replicator.OfOneCell(
            orbits => new LyapunovValues(model, plan.Values, span, NumberFormat.Binary64, device, orbits), plan, device, null,
            cancellationToken);
        ReplicateMeans[] exponents = means[0].Count(0) == 0 || (plan.Replicates == 1 && mode != Mode.Unresolved) ? [] : means[..^1];
        return new OrbitOutcome(new ModeLabel(mode, 0, 0))
        {
            IsNoisy = true,
            FailedAt = mode == Mode.Unresolved ? null : leg.Origin + first.Steps + (first.Escapes ? 1 : 0),
            FailedReplicates = plan.Replicates > 1 ? (int)means[^1].Total(0) : mode == Mode.Unresolved ? 0 : 1,
            Exponents = Array.ConvertAll(exponents, mean => mean.Mean(0)),
            ExponentErrors = plan.Replicates > 1 ? Array.ConvertAll(exponents, mean => mean.Error(0)) : [],
        };
    }
}
