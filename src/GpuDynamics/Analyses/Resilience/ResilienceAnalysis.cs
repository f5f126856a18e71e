using GpuDynamics.Models;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Resilience. A <see cref="BasinSample"/> at each value of the parameters finds the attractors; <see cref="SeriesNumbers"/> follows them
/// along the axis; and a <see cref="ShockSearch"/> for each finds what it can take. The method is in docs/resilience.md.
/// </summary>
internal sealed class ResilienceAnalysis
{
    public const int UsualCells = 200, MostCells = 4096;

    /// <summary>The starts at all values together: some minutes of two cores if they settle on cycles.</summary>
    public const long MostStarts = 100_000_000;

    /// <summary>The attractors whose searches share a batch.</summary>
    private const int SearchesOnCpu = 16, SearchesOnGpu = 256;

    /// <summary>About how many pushes a brief search tries.</summary>
    private const int PushesOfSearch = 8192;

    /// <summary>About the share of the time that the samples take.</summary>
    private const double SamplesShare = 0.3;

    /// <summary>
    /// The attractors times the cube of the states, as the check of a cycle costs, from which the searches take minutes.
    /// </summary>
    private const double LongWork = 5e5;

    private readonly Model model;
    private readonly ResilienceSettings settings;
    private readonly Workbench bench;
    private readonly StartBox box;
    private readonly ParameterJump? jump;

    /// <summary>Checks everything, and computes nothing yet.</summary>
    /// <exception cref="InputException">The axis or a setting does not fit the model.</exception>
    public ResilienceAnalysis(Model model, Axis? axis, ResilienceSettings settings, Workbench bench)
    {
        model.CheckStates(ModelLimits.DenseStates, "The search for shocks", "Coexistence tells the attractors of a larger model apart.");
        if (axis?.Size > MostCells || (long)(axis?.Size ?? 1) * settings.Samples > MostStarts)
        {
            throw new InputException(
                $"Resilience takes at most {MostCells} values and {MostStarts} starts in all, " +
                $"not {axis!.Size} values with {settings.Samples} each.");
        }

        settings = settings with { OrbitSettings = bench.FitToForcing(model, settings.OrbitSettings) };
        (this.model, this.bench, box) = (model, bench, new StartBox(model, axis, settings, bench.Models));
        string[] starts = [.. box.Ranges.Select(range => $"{range.Name}={range.Low}:{range.High}")];
        this.settings = settings with { Starts = starts, After = [.. settings.After] };
        jump = settings.After.Count == 0 ? null : new ParameterJump(model, settings.After, box, bench.Models);
    }

    /// <summary>About as many cells of a mode map as would take as long.</summary>
    public long Orbits => (long)box.Cells * (box.Samples + PushesOfSearch);

    public double Work => (double)Orbits * settings.OrbitSettings.Steps;

    private static string TooMany =>
        $"The attractors cannot be told apart: there are over {BasinSample.Limit.Attractors}, or over {BasinSample.Limit.Sets} " +
        "that are no cycles, or each start keeps to a neutral one of its own. The map may have a continuum of them, as an " +
        "area-preserving one or one with a conserved quantity has, or its parameters may lie right on a bifurcation";

    /// <exception cref="InputException">The attractors are too many to tell apart.</exception>
    public ResilienceSurvey Run(IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var device = new JobDevice(bench.DeviceForDoubles(Orbits), bench);
        var meter = new Meter(progress);
        BasinSample[] samples = TakeSamples(device, meter, cancellationToken);
        using var settler = new Settler(box.Tracer, device, cancellationToken);
        var numbers = new SeriesNumbers(
            samples, box.Axis is null ? null : SeriesNumbers.Follow(box, samples, settler, bench.Cpu, bench.Warn, cancellationToken));

        int attractors = samples.Sum(sample => sample.Attractors.Count());
        if (attractors * Math.Pow(model.States.Count, 3) > LongWork)
        {
            bench.Warn($"The shocks of {attractors} attractors in {model.States.Count} states may take many minutes to find. " +
                "Fewer samples find only the largest attractors, and sooner.");
        }

        Effort effort = attractors > Effort.MostThorough ? Effort.Brief : Effort.Thorough;
        ProfileDraft[] drafts = Array.ConvertAll(samples, sample => new ProfileDraft(box, sample, settings, effort));
        ResilienceProfile[] profiles = SeekShocks(drafts, numbers, device, meter, cancellationToken);
        if (samples.Any(sample => sample.Tipping is { Fates.IsOverfull: true }))
        {
            throw new InputException($"After the jump, {char.ToLowerInvariant(TooMany[0])}{TooMany[1..]}.");
        }

        progress?.Report(1);
        return new ResilienceSurvey(model, box.Axis, settings, profiles)
        {
            Populations = [.. model.States.Where((_, state) => drafts.All(draft => draft.Extents[state].IsPopulation))],
            Sampled = box.Sampled,
            FirstStarts = box.Axis is not null ? [] : [.. samples[0].FirstStarts().Select(start =>
                (start.State, numbers.IdOf(samples[0], start.Fate) ?? 0, samples[0].Fates.LabelOf(start.Fate)))],
            Device = device.Current.Name,
        };
    }

    /// <summary>Searches some attractors side by side, and returns those of which a shock failed to be confirmed.</summary>
    private static (ProfileDraft, int)[] Search((ProfileDraft Draft, int Attractor)[] attractors, Judge judge, bool stopsEarly)
    {
        ShockSearch[] searches = Array.ConvertAll(attractors, entry => entry.Draft.Search(entry.Attractor, judge, stopsEarly));
        foreach (IReadOnlyList<Push> round in Step.Run(searches.Select(search => search.Run())).Rounds())
        {
            judge.Decide(round);
        }

        Push[][] findings = Array.ConvertAll(searches, search => search.Findings());
        judge.Confirm([.. findings.SelectMany(pushes => pushes)]);
        return [.. attractors.Where((_, i) => !Array.TrueForAll(findings[i], push => push.IsFatal))];
    }

    private BasinSample[] TakeSamples(JobDevice device, Meter meter, CancellationToken cancellationToken)
    {
        BasinSample[] samples = [.. Enumerable.Range(0, box.Cells).Select(cell => new BasinSample(box, cell, jump))];

        // A continuum at the ends and in the middle is taken to be everywhere.
        BasinSample[] scouts = [.. new[] { samples[0], samples[samples.Length / 2], samples[^1] }.Distinct()];
        Take(scouts);
        if (scouts.All(sample => sample.HasTooMany))
        {
            throw new InputException($"{TooMany}.");
        }

        Take([.. samples.Except(scouts)]);
        if (samples.Where(sample => sample.HasTooMany).ToArray() is [var first, ..] crowded)
        {
            (string name, double value) = (box.Axis!.Name, box.Axis.Centre(first.Cell));
            bench.Warn(FormattableString.Invariant(
                $"{TooMany}. That leaves out {crowded.Length} of the values of '{name}', the first at {value:g6}."));
        }

        return samples;

        void Take(BasinSample[] some) => Share(some, device, (sample, settler, afterJump, stop) =>
        {
            sample.Take(settler, afterJump, stop);
            meter.Add(SamplesShare / samples.Length);
        }, cancellationToken);
    }

    private ResilienceProfile[] SeekShocks(
        ProfileDraft[] drafts, SeriesNumbers numbers, JobDevice device, Meter meter, CancellationToken cancellationToken)
    {
        (ProfileDraft Draft, int Attractor)[] all =
            [.. drafts.SelectMany(draft => draft.Sample.Attractors.Select(attractor => (draft, attractor)))];
        int together = device.IsCpu ? Math.Clamp(all.Length / Scheduler.Current.Threads, 1, SearchesOnCpu) : SearchesOnGpu;
        var profiles = new ResilienceProfile?[drafts.Length];
        Share([.. all.Chunk(together)], device, (searches, settler, afterJump, stop) =>
        {
            var judge = new Judge(settler, stop);
            Search(Search(searches, judge, stopsEarly: true), judge, stopsEarly: false);
            foreach ((ProfileDraft draft, _) in searches.Where(search => search.Draft.Close(search.Attractor, judge, stop)))
            {
                profiles[draft.Sample.Cell] = draft.Finish(numbers, afterJump, stop);
            }

            meter.Add((1 - SamplesShare) * searches.Length / all.Length);
        }, cancellationToken);
        return [.. drafts.Select(draft => profiles[draft.Sample.Cell] ?? draft.Finish(numbers, null, cancellationToken))];
    }

    /// <summary>Deals items out to the threads. Each has a settler for the map, and one for the map after the jump.</summary>
    private void Share<T>(
        T[] items, JobDevice device, Action<T, Settler, Settler?, CancellationToken> work, CancellationToken cancellationToken)
    {
        int next = -1;
        Scheduler.Current.Share(Math.Min(items.Length, Math.Min(device.Current.Workers, Scheduler.Current.Threads)), (_, stop) =>
        {
            using var settler = new Settler(box.Tracer, device, stop);
            using Settler? afterJump = jump is null ? null : new Settler(jump.Tracer, device, stop);
            for (int item; (item = Interlocked.Increment(ref next)) < items.Length;)
            {
                work(items[item], settler, afterJump, stop);
            }
        }, cancellationToken);
    }

    /// <summary>Sums the shares that threads have done, and reports them one at a time.</summary>
    private sealed class Meter(IProgress<double>? progress)
    {
        private readonly Lock gate = new();
        private double done;

        public void Add(double share)
        {
            lock (gate)
            {
                progress?.Report(done = Math.Min(1, done + share));
            }
        }
    }
}
