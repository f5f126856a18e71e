using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>
/// Finds the bifurcation curves of a plane in three passes: cycles at the nodes of a grid, their branches and those of the
/// cycles that orbits show along the grid's lines, and a curve through every place where a multiplier crosses the unit circle.
/// Last, the fold of doubled cycles is traced from each generalised flip.
/// </summary>
internal sealed class BoundarySearch
{
    /// <summary>It takes about as long as so many searches at one set of parameters.</summary>
    public const int Searches = 10;

    private const int UsualLines = 16, Starts = 16, Scouts = 100;

    /// <summary>The orbits along a line. A longer cycle nearly closes only nearer to its tongue, so it needs more.</summary>
    private const int FewestOrbits = 32, OrbitsForEachLength = 16;

    private static readonly Fineness Coarse = new(Stride: 1.0 / 64, Sag: 1e-3);

    private readonly Model model;
    private readonly Plane plane;
    private readonly SearchSettings settings;
    private readonly FreeParameter[] free;
    private readonly int[] lengths;
    private readonly int lines;

    /// <exception cref="InputException">An axis is not a parameter, or the settings do not suit the model.</exception>
    public BoundarySearch(Model model, Plane plane, SearchSettings settings)
    {
        Branches.Check(model, settings, plane.IsLine ? throw new InputException("Bifurcation curves need two axes.") : plane.Axes);
        (this.model, this.plane, this.settings, lengths) = (model, plane, settings, settings.Lengths(model));
        (free, lines) = ([new(0, plane.X), new(1, plane.Y)], (int)(UsualLines * Math.Sqrt(settings.Effort)));
    }

    public BoundarySet Run(ModelCache models, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        double[][] samples = [.. Enumerable.Range(0, 9).Select(i => Node((1 + (2 * (i % 3))) * lines / 6, (1 + (2 * (i / 3))) * lines / 6))];
        var space = new SearchSpace(
            model, models, settings.Ranges, [plane.X.Name, plane.Y.Name], samples, (int)(Scouts / SearchSpace.Cost(model)), cancellationToken);
        (StateBox box, Shortfall shortfall) = space.Single();

        int orbits = Math.Max(lines, (int)(Math.Max(FewestOrbits, OrbitsForEachLength * lengths.Length) * lines / UsualLines / SearchSpace.Cost(model)));
        BranchScan[] scans = [.. Enumerable.Range(0, 2 * lines)
            .Select(i => new BranchScan(space.Map, box, Node(i % lines, i % lines), free[i / lines], Coarse, lengths, orbits))];
        var crowding = new Crowding(scans);
        var crossings = new Crossing[lengths.Length][];
        foreach ((int rank, int length) in lengths.Index())
        {
            bool stableOnly = crowding.IsStableOnly(length);
            var nodes = new CycleSearch[stableOnly ? 0 : lines * lines];
            Pass(2 * rank, 1, nodes.Length, i =>
                nodes[i] = new CycleSearch(new ReturnMap(space.Map, box, length, Node(i % lines, i / lines))).Run(Starts, i, cancellationToken));
            Pass((2 * rank) + 1, 1, scans.Length, i =>
            {
                Seed(scans[i], along: i / lines, line: i % lines, nodes);
                scans[i].Follow(length, stableOnly, cancellationToken);
            });
            crossings[rank] = [.. scans.SelectMany((scan, i) =>
                scan.Crossings.Where(crossing => crossing.Length == length).Select(crossing => InPlane(crossing, i / lines, i % lines)))];
            crowding.Observe(length);
        }

        var families = new CurveFamily[lengths.Length];
        Pass(2 * lengths.Length, lengths.Length, families.Length, i =>
            (families[i] = FamilyOf(lengths[i])).Trace(crossings[i], crowding.IsStableOnly(lengths[i])));
        (CurveFamily Doubled, CodimensionTwoPoint[] Origins)[] doublings = [..
            from family in families
            let origins = family.Points.Where(point => point.Kind == CodimensionTwoKind.GeneralisedFlip).ToArray()
            where origins.Length > 0
            select (Array.Find(families, other => other.Length == 2 * family.Length) ?? FamilyOf(2 * family.Length), origins)];
        Scheduler.Current.For(doublings.Length, i => doublings[i].Doubled.TraceFoldsFrom(doublings[i].Origins), cancellationToken);
        families = [.. families.Union(doublings.Select(doubling => doubling.Doubled))];
        var curves = new BoundaryCurve[families.Length][];
        Scheduler.Current.For(families.Length, i => curves[i] = [.. families[i].Curves()], cancellationToken);

        // A branch that is lost or runs far off is picked up again at the next node, so only a lost curve is worth a note.
        shortfall |= scans.Select(scan => scan.Shortfall & ~(Shortfall.Stalled | Shortfall.Horizon))
            .Concat(families.Select(family => family.Shortfall)).Aggregate(Branches.Unfollowed(scans), (a, b) => a | b);
        return new BoundarySet(
            model,
            plane,
            settings,
            [.. curves.SelectMany(some => some).OrderBy(curve => (curve.Period, curve.Kind))],
            [.. box.Notes, .. Branches.Explain(shortfall, scans.Any(scan => scan.Branches.Count > 0)), .. crowding.Notes])
        {
            FirstIncomplete = crowding.FirstIncomplete,
            Points = [.. families.SelectMany(family => family.DistinctPoints()).OrderBy(point => (point.Period, point.Kind, point.X))],
        };

        CurveFamily FamilyOf(int length) => new(new ReturnMap(space.Map, box, length, Node(0, 0)), plane, cancellationToken);

        // Each length has three equal parts of the progress.
        void Pass(int firstPart, int parts, int count, Action<int> body)
        {
            int done = 0;
            Scheduler.Current.For(
                count,
                i =>
                {
                    body(i);
                    progress?.Report((firstPart + ((double)parts * Interlocked.Increment(ref done) / count)) / (3 * lengths.Length));
                },
                cancellationToken);
        }
    }

    /// <summary>The two axes have different stations, so that no node lies on a diagonal, where like parameters are equal.</summary>
    private double Share(int axis, int index) => (BranchScan.Station(index, lines) * (1 - (axis * 0.00023))) + (axis * 0.00059);

    private double[] Node(int column, int row) => [free[0].ValueAt(Share(0, column)), free[1].ValueAt(Share(1, row))];

    /// <summary>Gives a line's scan what was found at its nodes, if they were searched.</summary>
    private void Seed(BranchScan scan, int along, int line, CycleSearch[] nodes)
    {
        for (int i = 0; i < nodes.Length / lines; i++)
        {
            scan.Seed(nodes[along == 0 ? (line * lines) + i : (i * lines) + line], Share(along, i));
        }
    }

    /// <summary>A crossing on a line, with both parameters.</summary>
    private Crossing InPlane(Crossing crossing, int along, int line) => crossing with
    {
        Point = along == 0 ? [.. crossing.Point, Share(1, line)] : [.. crossing.Point[..^1], Share(0, line), crossing.Point[^1]],
    };
}
