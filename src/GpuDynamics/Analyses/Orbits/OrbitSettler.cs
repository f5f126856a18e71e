using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Orbits;

/// <summary>Finds the <see cref="OrbitOutcome"/> of one leg: its mode from the classifier of mode maps, and the rest from there.</summary>
internal sealed class OrbitSettler(OrbitLeg leg, IDevice device, CancellationToken cancellationToken)
{
    /// <summary>A spectrum gets this many steps even on a smaller budget: about three decimals for the classic attractors.</summary>
    public const int MeasuredSteps = 100_000;

    /// <summary>A step of a spectrum costs the cube of the number of states, so models with more than this get fewer.</summary>
    private const double FullyMeasuredStates = 4;

    private int States => leg.Map.States;

    public OrbitOutcome Settle()
    {
        SettledOrbit settled = leg.Compiled.Classifier(leg.Settings, NumberFormat.Binary64).Classify(device, [], cancellationToken)[0];
        var outcome = new OrbitOutcome(settled.Label)
        {
            Reason = settled.Reason,
            Clusters = settled.Mode is Mode.Cycle or Mode.Quasiperiodic or Mode.Chaotic
                ? Synchrony.Of(leg, settled.Point, TimeAt(settled), settled.Mode == Mode.Cycle ? settled.Period : 0, cancellationToken)
                : null,
        };
        return settled.Mode switch
        {
            Mode.Cycle => WithCycle(outcome, settled),
            Mode.Infeasible or Mode.Divergent => outcome with { FailedAt = leg.Origin + StepsToFailure() },
            _ when settled.Reason is Reason.Saddle or Reason.Rounding => outcome,
            _ => WithSpectrum(outcome, settled),
        };
    }

    private int TimeAt(SettledOrbit settled) => (int)((leg.Map.Map.FirstStep + settled.Step) % leg.Map.Map.Forcing);

    private long StepsToFailure()
    {
        HostOrbit orbit = leg.Begin();
        orbit.Advance(20L * leg.Settings.Steps + MeasuredSteps, cancellationToken);
        return orbit.Steps + (orbit.Escapes ? 1 : 0);
    }

    private OrbitOutcome WithCycle(OrbitOutcome outcome, SettledOrbit settled)
    {
        int period = settled.Period;
        List<double[]> points = CycleJacobians.Round(leg.Map, [], settled.Point, TimeAt(settled), period);
        int first = Enumerable.Range(0, period).MinBy(i => points[i], PointOrder.ByStates);
        return outcome with
        {
            Points = [.. Enumerable.Range(0, period).Select(i => Array.ConvertAll(points[(first + i) % period], DeepLows.ToDouble))],
            Phase = (period - (int)((leg.Origin + settled.Step + first) % period)) % period,
            Exponents = CycleSpectrum.Of(States, CycleJacobians.Of(leg.Map, [], points, TimeAt(settled)), cancellationToken),
        };
    }

    private OrbitOutcome WithSpectrum(OrbitOutcome outcome, SettledOrbit settled)
    {
        const int Aligning = 128;
        using LyapunovBatch batch = leg.Compiled.Exponents(States, leg.Settings.ChosenEscape, NumberFormat.Binary64, device, 1);
        double[] Measure(int transient, int steps) => Array.ConvertAll(batch.Measure(transient, steps, cancellationToken), cells => cells[0]);

        int budget = leg.Settings.Steps, affordable = (int)(MeasuredSteps * Math.Min(1, Math.Pow(FullyMeasuredStates / States, 3)));
        batch.Begin(1, [], TimeAt(settled));
        batch.MoveTo(Array.ConvertAll(settled.Point, value => new[] { value }));
        double[] exponents = Measure(Aligning, Math.Max(budget, affordable));
        if (settled.Mode == Mode.Chaotic ? exponents[0] > 0 : !double.IsNaN(exponents[0]))
        {
            return outcome with { Exponents = exponents };
        }

        batch.Begin(1, [], leg.Map.Map.FirstStep);
        return outcome with { Exponents = Measure(budget / 5, budget - (budget / 5)), IsTransient = true };
    }
}
