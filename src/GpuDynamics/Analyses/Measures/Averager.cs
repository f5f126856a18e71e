using System.Runtime.CompilerServices;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Measures;

/// <summary>
/// Takes the statistics after the transient, for one thread. The classifier of mode maps goes through the transient first. An orbit
/// that it finds on a cycle then needs one lap, and only the others are followed to the end.
/// </summary>
internal sealed class Averager : IDisposable
{
    private readonly MeasurePlan plan;
    private readonly TallyPlan own;
    private readonly OrbitBatch? search;
    private readonly TallyBatch tallies;

    /// <summary>The orbits on a cycle, those that go on from where the classifier left them, and those that begin again.</summary>
    private readonly List<int> cycling = [], going = [], open = [];

    /// <summary>Columns of the orbits of one list: their inputs, a point and the centre of each turning.</summary>
    private readonly double[][] inputs, points, centres;

    private readonly double[] times, laps, statuses, read;

    public Averager(MeasurePlan plan, IDevice device, long orbits)
    {
        (this.plan, own) = (plan, plan.Averages!);
        search = plan.CycleSearch is null ? null : new OrbitBatch(plan.CycleSearch, device, orbits);
        tallies = new TallyBatch(own.Model, own.Statistics, plan.Span.ChosenEscape, plan.Format, device, search?.Capacity ?? orbits);
        double[][] Arrays(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Capacity])];
        (inputs, centres) = (Arrays(own.Model.Map.Inputs.Count), Arrays(own.Statistics.Length - own.Measures.Length));
        points = Arrays(search is null ? 0 : own.Model.Map.States.Count);
        (times, laps, statuses, read) = (new double[Capacity], new double[Capacity], new double[Capacity], new double[Capacity]);
    }

    public int Capacity => tallies.Capacity;

    /// <summary>Writes its measures into their rows of <paramref name="values"/>, and marks in the last row the orbits that fail.</summary>
    public void Compute(int count, double[][] all, double? sharedReplicate, double[][] values, CancellationToken cancellationToken)
    {
        cycling.Clear();
        going.Clear();
        open.Clear();
        if (search is null)
        {
            open.AddRange(Enumerable.Range(0, count));
        }
        else
        {
            Array.ForEach([.. search.Inputs.Zip(all)], input => Array.Copy(input.Second, input.First, count));
            search.Settle(count, cancellationToken);
            Sort(search, count, values[^1]);
        }

        Tally(cycling, all, values, () => GoRound(search!, cancellationToken));
        Tally(going, all, values, () =>
        {
            tallies.SkipTransient(PointsOf(going, search!));
            tallies.Follow(plan.Span.Skipped, plan.Span.Steps, null, cancellationToken);
        });
        Tally(open, all, values, () => tallies.Follow(plan.Span.Skipped, plan.Span.Steps, sharedReplicate, cancellationToken));
    }

    public void Dispose()
    {
        search?.Dispose();
        tallies.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(List<int> orbits, double[] from, double[] to)
    {
        for (int i = 0; i < orbits.Count; i++)
        {
            to[i] = from[orbits[i]];
        }
    }

    /// <summary>An orbit that rounding has captured is not the map's own, so it counts as failed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(OrbitBatch found, int count, double[] failed)
    {
        (double[] modes, double[] reasons) = (found.Column(plan.CycleSearch!.Cell.Mode), found.Column(plan.CycleSearch.Cell.Reason));
        bool endsInTransient = plan.CycleSearch.Stages[^1].End == plan.Span.Skipped;

        // A state that is 0 may have underflowed, and only a run from the start knows that it once had a size.
        double[][] states = [.. points.Select((_, state) => found.Column(plan.CycleSearch.Cell.State, state))];
        double surface = DeepLows.Surface(plan.Format);
        bool IsWhole(int orbit) => !found.IsWide(orbit) && Array.TrueForAll(states, values => Math.Abs(values[orbit]) >= surface);

        for (int orbit = 0; orbit < count; orbit++)
        {
            if (modes[orbit] is ModeCode.Infeasible or ModeCode.Divergent || reasons[orbit] == ReasonCode.Rounding)
            {
                failed[orbit] = 1;
            }
            else
            {
                bool isSettled = modes[orbit] == ModeCode.Cycle && (endsInTransient || found.EndOf(orbit).Step <= plan.Span.Skipped);
                (isSettled ? cycling : modes[orbit] == ModeCode.Open && endsInTransient && IsWhole(orbit) ? going : open).Add(orbit);
            }
        }
    }

    /// <summary>A turning needs the orbit's centre, which a first run finds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tally(List<int> orbits, double[][] all, double[][] values, Action run)
    {
        if (orbits.Count == 0)
        {
            return;
        }

        Array.ForEach([.. all.Zip(inputs)], input => Gather(orbits, input.First, input.Second));
        int[] turnings =
            [.. own.Statistics.Index().Where(statistic => statistic.Item == Statistic.Turning).Select(statistic => statistic.Index)];
        for (int pass = turnings.Length > 0 ? 0 : 1; pass < 2; pass++)
        {
            tallies.Begin(orbits.Count, inputs);
            foreach ((int turning, double[][] centre) in turnings.Zip(centres.Chunk(2)))
            {
                tallies.SetCentre(turning, centre);
            }

            run();
            foreach ((int i, double[] centre) in centres.Index())
            {
                tallies.Read(own.Measures.Length + i, centre);
            }
        }

        foreach ((int statistic, int measure) in own.Measures.Index())
        {
            tallies.Read(statistic, read);
            for (int i = 0; i < orbits.Count; i++)
            {
                values[measure][orbits[i]] = read[i];
            }
        }

        tallies.ReadStatus(read);
        for (int i = 0; i < orbits.Count; i++)
        {
            values[^1][orbits[i]] = read[i] == TallyKernels.Failed ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GoRound(OrbitBatch found, CancellationToken cancellationToken)
    {
        OrbitClassifier classifier = plan.CycleSearch!;
        Gather(cycling, found.Periods, laps);
        for (int i = 0; i < cycling.Count; i++)
        {
            statuses[i] = found.IsWide(cycling[i]) ? TallyKernels.Doubt : TallyKernels.Open;
        }

        // The states may repeat before the forcing does, and a quantity may read n.
        for (int i = 0, forcing = own.Model.Map.Forcing; forcing > 1 && i < cycling.Count; i++)
        {
            times[i] = classifier.PhaseAt(found.EndOf(cycling[i]).Step);
            laps[i] *= forcing / (int)System.Numerics.BigInteger.GreatestCommonDivisor((int)laps[i], forcing);
        }

        tallies.GoRound(PointsOf(cycling, found), times, laps, statuses, cancellationToken);
    }

    private double[][] PointsOf(List<int> orbits, OrbitBatch found)
    {
        foreach ((int state, double[] point) in points.Index())
        {
            Gather(orbits, found.Column(plan.CycleSearch!.Cell.State, state), point);
        }

        return points;
    }
}
