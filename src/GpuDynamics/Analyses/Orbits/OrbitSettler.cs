using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Orbits;

/// <summary>Finds the <see cref="OrbitOutcome"/> of one leg: its mode from the classifier of mode maps, and the rest from there.</summary>
internal sealed class OrbitSettler(OrbitLeg leg, IDevice device, CancellationToken cancellationToken)
{
    /// <summary>A spectrum gets this many steps even on a smaller budget: about three decimals for the classic attractors.</summary>
    public const int MeasuredSteps = 100_000;

    /// <summary>A step of a spectrum costs the cube of the number of states, so models with more than this get fewer.</summary>
    private const double FullyMeasuredStates = 4;

    /// <summary>From so many states on, their tangent vectors fill the lanes that one orbit leaves empty in a kernel.</summary>
    private const int FewestOnHost = 8;

    private int States => leg.Map.States;

    public OrbitOutcome Settle()
    {
        // One orbit keeps one thread busy, so what does not wait for it goes beside it.
        SettledOrbit[] classified = [];
        SideBySide(
            () => classified = leg.Compiled.Classifier(leg.Settings, NumberFormat.Binary64).Classify(device, [], cancellationToken),
            () => leg.Map.Prepare(withSlopes: States is >= FewestOnHost and <= ModelLimits.MatrixStates));

        SettledOrbit settled = classified[0];
        (OrbitOutcome outcome, Clusters? clusters) = (new OrbitOutcome(settled.Label) { Reason = settled.Reason }, null);
        SideBySide(() => outcome = Completed(outcome, settled), () => clusters = ClustersOf(settled));
        return outcome with { Clusters = clusters };
    }

    private void SideBySide(params Action[] parts) => Scheduler.Current.For(parts.Length, part => parts[part](), cancellationToken);

    private Clusters? ClustersOf(SettledOrbit settled) => settled.Mode is Mode.Cycle or Mode.Quasiperiodic or Mode.Chaotic
        ? Synchrony.Of(leg, settled.Point, TimeAt(settled), settled.Mode == Mode.Cycle ? settled.Period : 0, cancellationToken)
        : null;

    private OrbitOutcome Completed(OrbitOutcome outcome, SettledOrbit settled) => settled.Mode switch
    {
        Mode.Cycle => WithCycle(outcome, settled),
        Mode.Infeasible or Mode.Divergent => outcome with { FailedAt = leg.Origin + StepsToFailure() },
        _ when settled.Reason is Reason.Saddle or Reason.Rounding => outcome,
        _ => WithSpectrum(outcome, settled),
    };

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
            Exponents = States > ModelLimits.MatrixStates
                ? [LargestExponent.OfCycle(leg.Map, [], points, TimeAt(settled), cancellationToken)]
                : CycleSpectrum.Of(States, CycleJacobians.Of(leg.Map, [], points, TimeAt(settled)), cancellationToken),
        };
    }

    private OrbitOutcome WithSpectrum(OrbitOutcome outcome, SettledOrbit settled)
    {
        int budget = leg.Settings.Steps, affordable = (int)(MeasuredSteps * Math.Min(1, Math.Pow(FullyMeasuredStates / States, 3)));
        double[] exponents = Measure(settled, LyapunovBatch.AligningSteps, Math.Max(budget, affordable));
        return (settled.Mode == Mode.Chaotic ? exponents[0] > 0 : !double.IsNaN(exponents[0]))
            ? outcome with { Exponents = exponents }
            : outcome with { Exponents = Measure(null, budget / 5, budget - (budget / 5)), IsTransient = true };
    }

    /// <summary>The spectrum from where the orbit has settled, or from its start.</summary>
    private double[] Measure(SettledOrbit? from, int transient, int steps)
    {
        if (States >= FewestOnHost)
        {
            HostOrbit orbit = from is null ? leg.Begin() : new HostOrbit(leg.Map, [], from.Point, TimeAt(from), leg.Settings.ChosenEscape);
            if (States > ModelLimits.MatrixStates)
            {
                return [LargestExponent.Of(leg.Map, orbit, transient, steps, cancellationToken)];
            }

            if (HostSpectrum.Of(leg.Map, orbit, transient, steps, cancellationToken) is { } exponents)
            {
                return exponents;
            }
        }

        using LyapunovBatch batch = leg.Compiled.Exponents(States, leg.Settings.ChosenEscape, NumberFormat.Binary64, device, 1);
        batch.Begin(1, [], from is null ? leg.Map.Map.FirstStep : TimeAt(from));
        if (from is not null)
        {
            batch.MoveTo(Array.ConvertAll(from.Point, value => new[] { value }));
        }

        return Array.ConvertAll(batch.Measure(transient, steps, cancellationToken), cells => cells[0]);
    }
}
