using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>Finds the saddles, grows their curves side by side, cuts those to the window, and looks for crossings.</summary>
internal sealed class ManifoldSearch(Model model, ManifoldSettings settings, CancellationToken cancellationToken)
{
    /// <summary>It takes about as long as so many searches for the saddles.</summary>
    public const int Searches = 5;

    /// <summary>The saddles that get curves, the shortest first. In chaos their number grows exponentially with the period.</summary>
    private const int MostSaddles = 64;

    /// <summary>The evaluations of a small map that are allowed for each point. A stable curve is traced anew in every round.</summary>
    private const int WorkOfPoint = 30;

    /// <summary>Many saddles share the points and the work of so many sets of curves.</summary>
    private const int MostFullSets = 10;

    public ManifoldSet Run(ModelCache models, IProgress<double>? progress)
    {
        (int x, int y) = settings.Check(model);
        StateRange?[] own = StateBox.Known(model, []), given = [.. StateBox.Known(model, settings.Window).Select(OnlyIfGiven)];
        EquilibriumSet found = EquilibriumSet.Find(model, Widened(own, given), models, cancellationToken);
        StateRange[] window = [.. found.Ranges.Select((range, i) => given[i] ?? range)];
        var scene =
            new Scene(found.Map, found.Box, (x, y), window, [.. found.Ranges.Select((range, i) => own[i] ?? range)], cancellationToken);
        Cycle[] cycles = [.. found.Cycles.Where(cycle =>
            ManifoldSet.DimensionOf(cycle, ManifoldKind.Stable) > 0 && ManifoldSet.DimensionOf(cycle, ManifoldKind.Unstable) > 0)];
        Saddle[] saddles = [.. cycles.Take(MostSaddles).Select(cycle => new Saddle(scene, cycle))];
        ManifoldKind[] kinds = settings.StableOnly ? [ManifoldKind.Stable] : [ManifoldKind.Stable, ManifoldKind.Unstable];
        ILookup<bool, (int Saddle, ManifoldKind Kind)> wanted = saddles.SelectMany((_, i) => kinds.Select(kind => (Saddle: i, Kind: kind)))
            .ToLookup(job => ManifoldSet.DimensionOf(cycles[job.Saddle], job.Kind) == 1);
        (int Saddle, ManifoldKind Kind)[] jobs = [.. wanted[true]];
        int points =
            Math.Max(ManifoldSettings.FewestPoints, (int)((long)settings.Points * MostFullSets / Math.Max(MostFullSets, jobs.Length)));
        Growth[] grown = Grow(scene, saddles, jobs, points, progress);
        List<Growth> critical = settings.Critical is int images
            ? new CriticalCurves(scene, cancellationToken).Grow(images, BudgetOf(settings.Points))
            : [];

        (int Saddle, ManifoldKind Kind, List<CurvePoint> Points)[] pieces = [.. jobs.Zip(grown).SelectMany(pair =>
            pair.Second.Curves.SelectMany(scene.Clip).Select(piece => (pair.First.Saddle, pair.First.Kind, piece)))];
        double[][] saddlePoints = [.. saddles.SelectMany(saddle => saddle.Points)];
        (List<(int From, int To, double[] Point)> crossings, bool hasAllCrossings) = scene.States > 2 || settings.StableOnly ? ([], true)
            : CurveCrossings.Of(scene, PiecesOf(ManifoldKind.Unstable), PiecesOf(ManifoldKind.Stable), saddlePoints, cancellationToken);
        var notes = new ManifoldNotes(settings.Length, points);
        return new ManifoldSet(model, settings, window[x], window[y], cycles[..saddles.Length])
        {
            Curves =
            [
                .. pieces.Select(piece => CurveOf(piece.Kind, piece.Saddle, null, piece.Points)),
                .. critical.SelectMany((growth, rank) =>
                    growth.Curves.SelectMany(scene.Clip).Select(piece => CurveOf(ManifoldKind.Critical, null, rank, piece))),
            ],
            Crossings = [.. crossings.OrderBy(crossing => crossing.Point[x])
                .Select(crossing => new ManifoldCrossing(crossing.From, crossing.To, scene.Unscaled(crossing.Point)))],
            Notes =
            [
                .. found.Notes,
                .. ManifoldNotes.OnSaddles(cycles.Length, saddles.Length),
                .. ManifoldNotes.OnLeftOut(
                    wanted[false].Select(job => (job.Saddle, job.Kind, ManifoldSet.DimensionOf(cycles[job.Saddle], job.Kind)))),
                .. notes.OnBounds(jobs.Zip(grown, (job, growth) => (job.Saddle, job.Kind, growth.Bound))),
                .. notes.OnCritical(critical),
                .. ManifoldNotes.OnCrossings(hasAllCrossings),
            ],
            SaddlePoints = [.. saddles.Select(saddle => Array.ConvertAll(saddle.Points, point => scene.Unscaled(scene.Turned(point))))],
            HasAllCrossings = hasAllCrossings,
            IsCutShort = grown.Concat(critical).Any(growth => growth.Bound is not (Bound.None or Bound.Precision)),
            HasOmissions = cycles.Length > saddles.Length || wanted[false].Any() || found.IncompletePeriods.Count > 0
                || grown.Any(growth => growth.Bound == Bound.Precision),
        };

        IEnumerable<(int, List<CurvePoint>)> PiecesOf(ManifoldKind kind) =>
            pieces.Where(piece => piece.Kind == kind).Select(piece => (piece.Saddle, piece.Points));

        ManifoldCurve CurveOf(ManifoldKind kind, int? saddle, int? rank, List<CurvePoint> piece) =>
            new(kind, saddle, rank, piece.ConvertAll(point => scene.Unscaled(point.Point)));
    }

    private StateRange? OnlyIfGiven(StateRange? range) =>
        settings.Window.Any(side => model.DeclaredName(side.State) == range?.State) ? range : null;

    /// <summary>
    /// Saddles are sought in the window too, where it reaches beyond a range of the model that the search has not replaced.
    /// </summary>
    private SearchSettings Widened(StateRange?[] own, StateRange?[] window) => settings.Search with
    {
        Ranges =
        [
            .. settings.Search.Ranges,
            .. from pair in own.Zip(window)
               let range = pair.First
               let side = pair.Second
               where range is not null && side is not null && (side.Low < range.Low || side.High > range.High)
                   && !settings.Search.Ranges.Any(other => model.DeclaredName(other.State) == range.State)
               select range with { Low = Math.Min(range.Low, side.Low), High = Math.Max(range.High, side.High) },
        ],
    };

    private Budget BudgetOf(int points) =>
        new(settings.Length, points, (long)((double)WorkOfPoint * points / SearchSpace.Cost(model)), cancellationToken);

    private Growth[] Grow(Scene scene, Saddle[] saddles, (int Saddle, ManifoldKind Kind)[] jobs, int points, IProgress<double>? progress)
    {
        PreimageSeeds? seeds = scene.States == 2 && jobs.Length > 0 ? new PreimageSeeds(scene, cancellationToken) : null;
        (var grown, int done) = (new Growth[jobs.Length], 0);
        Scheduler.Current.For(
            jobs.Length,
            i =>
            {
                grown[i] = jobs[i].Kind == ManifoldKind.Stable
                    ? new StableCurves(scene, saddles[jobs[i].Saddle], seeds, BudgetOf(points)).Grow()
                    : UnstableCurves.Grow(scene, saddles[jobs[i].Saddle], BudgetOf(points));
                progress?.Report((double)Interlocked.Increment(ref done) / jobs.Length);
            },
            cancellationToken);
        return grown;
    }
}
