using System.Runtime.CompilerServices;
using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>A state from which an orbit starts, with the forcing in its initial phase, and the inputs of its map.</summary>
internal readonly record struct Start(double[] Inputs, double[] State)
{
    /// <summary>Sets on which the orbit may be stopped. Its end is then the very one by which that set is known.</summary>
    public IReadOnlyList<KnownSet> Expected { get; init; } = [];
}

/// <summary>The device of a job, which gives way to the CPU once it has failed. Threads share it.</summary>
internal sealed class JobDevice(IDevice chosen, Workbench bench)
{
    public IDevice Current => bench.Failed.Contains(chosen) ? bench.Cpu : chosen;

    public bool IsCpu => Current == bench.Cpu;

    /// <summary>Whether work that ended in an error on a device can be done again on <see cref="Current"/>.</summary>
    public bool Recovers(IDevice device, Exception error, CancellationToken cancellationToken)
    {
        bool recovers = FailedDevices.Explain(error) && device != bench.Cpu;
        if (recovers)
        {
            bench.Failed.Add(device, error, bench.Warn, cancellationToken);
        }

        return recovers;
    }
}

/// <summary>Settles lists of starts on a device. It keeps its batches between calls, so each thread needs its own.</summary>
internal sealed class Settler(Tracer tracer, JobDevice device, CancellationToken cancellationToken) : IDisposable
{
    /// <summary>The orbits in a batch. The CPU's stays in its cache, and a GPU's fills it.</summary>
    private const int OnCpu = 4096, OnGpu = 65_536;

    /// <summary>The budgets for which an orbit is followed further if it may be in a chaotic transient.</summary>
    private const int FurtherBudgets = 10;

    private readonly Dictionary<(IDevice Device, int Steps), (OrbitBatch Batch, Lookout Lookout)> batches = [];

    public Tracer Tracer => tracer;

    public OrbitEnd[] Settle(IReadOnlyList<Start> starts) => Settle(starts, tracer.Settings.Steps);

    /// <summary>Where orbits are after ten more budgets.</summary>
    public OrbitEnd[] FollowFurther(IEnumerable<OrbitEnd> ends) => SettleFrom(
        [.. ends.Select(end => (new Start(end.Inputs, end.Point), end.Step))],
        (int)Math.Min(OrbitSettings.MostSteps, (long)FurtherBudgets * tracer.Settings.Steps));

    /// <summary>Settles orbits that start some steps into the period of the forcing. The host takes them to its initial phase.</summary>
    public OrbitEnd[] SettleFrom(IReadOnlyList<(Start Start, long Step)> starts, int? steps = null)
    {
        var ends = new OrbitEnd?[starts.Count];
        List<Start> inPhase = new(starts.Count);
        foreach ((int i, (Start start, long step)) in starts.Index())
        {
            if (step % tracer.Map.Forcing == 0)
            {
                inPhase.Add(start);
                continue;
            }

            Scheduler.GiveWay(cancellationToken);
            HostOrbit orbit = tracer.From(start.Inputs, start.State, step);
            if (orbit.AdvanceToPhase())
            {
                inPhase.Add(start with { State = orbit.State });
                continue;
            }

            Mode failure = orbit.Escapes || !orbit.IsBounded ? Mode.Divergent : Mode.Infeasible;
            ends[i] = new OrbitEnd(start.Inputs, orbit.State) { Label = new ModeLabel(failure, 0, 0) };
        }

        (OrbitEnd[] settled, int next) = (Settle(inPhase, steps ?? tracer.Settings.Steps), 0);
        return Array.ConvertAll(ends, end => end ?? settled[next++]);
    }

    public void Dispose()
    {
        foreach (((IDevice owner, _), (OrbitBatch batch, _)) in batches)
        {
            try
            {
                batch.Dispose();
            }
            catch (Exception error) when (device.Recovers(owner, error, cancellationToken))
            {
                // A device that is lost has nothing left to free.
            }
        }
    }

    private OrbitEnd[] Settle(IReadOnlyList<Start> starts, int steps)
    {
        var ends = new OrbitEnd[starts.Count];
        for (int done = 0; done < ends.Length;)
        {
            Scheduler.GiveWay(cancellationToken);
            IDevice used = device.Current;
            try
            {
                (OrbitBatch batch, Lookout lookout) = BatchOf(used, steps);
                done += Fill(batch, lookout, starts, ends, done);
            }
            catch (Exception error) when (device.Recovers(used, error, cancellationToken))
            {
                // The same starts go to the CPU, which gives the same bits.
            }
        }

        return ends;
    }

    private (OrbitBatch Batch, Lookout Lookout) BatchOf(IDevice used, int steps)
    {
        if (!batches.TryGetValue((used, steps), out (OrbitBatch Batch, Lookout Lookout) kept))
        {
            OrbitClassifier classifier = tracer.FromAnywhere.Classifier(tracer.Settings with { Steps = steps }, tracer.Format);
            var batch = new OrbitBatch(classifier, used, device.IsCpu ? OnCpu : OnGpu);
            batches[(used, steps)] = kept = (batch, new Lookout(tracer, classifier, batch.Capacity));
            batch.Extend(kept.Lookout, []);
        }

        return kept;
    }

    /// <summary>Settles as many starts from <paramref name="first"/> on as a batch holds, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill(OrbitBatch batch, Lookout lookout, IReadOnlyList<Start> starts, OrbitEnd[] ends, int first)
    {
        int count = Math.Min(batch.Capacity, ends.Length - first);
        for (int orbit = 0; orbit < count; orbit++)
        {
            (double[] inputs, double[] state) = starts[first + orbit];
            for (int i = 0; i < batch.Inputs.Length; i++)
            {
                batch.Inputs[i][orbit] = i < inputs.Length ? inputs[i] : state[i - inputs.Length];
            }
        }

        lookout.Watch(batch, starts, first, count);
        batch.Settle(count, cancellationToken);
        for (int orbit = 0; orbit < count; orbit++)
        {
            (OrbitEnd end, Start start) = (batch.EndOf(orbit), starts[first + orbit]);
            ends[first + orbit] = Lookout.CatchOf(batch, orbit, start)?.End
                ?? new OrbitEnd(start.Inputs, [.. end.Point]) { Label = end.Label, Lyapunov = end.Lyapunov, Step = end.Step };
        }

        return count;
    }
}
