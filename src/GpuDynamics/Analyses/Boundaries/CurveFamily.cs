using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>Traces the bifurcation curves of the cycles of one length from rough points on them.</summary>
internal sealed class CurveFamily
{
    /// <summary>How far a rough point may be from its curve.</summary>
    private const double Reach = 1e-3;

    /// <summary>The curves that are traced where stable ones alone are sought.</summary>
    private const int MostStable = 8;

    /// <summary>
    /// Points of codimension two that are nearer, as a share of the plane, are one, found on two curves or on symmetric twins.
    /// </summary>
    private const double SamePoint = 1e-6;

    /// <summary>
    /// How far from its generalised flip, as a share of the plane, a fold of doubled cycles may be picked up, and may end.
    /// </summary>
    private const double FoldReach = 0.2, FoldGap = 2e-3;

    /// <summary>The sizes of the doubled cycle at which that is tried, in units of the box.</summary>
    private static readonly double[] Amplitudes = [1e-2, 3e-3, 1e-3, 3e-2, 3e-4];

    private static readonly BifurcationKind[] Kinds =
        [BifurcationKind.Fold, BifurcationKind.Transcritical, BifurcationKind.Flip, BifurcationKind.NeimarkSacker];

    private static readonly Fineness Fine = new(Stride: 1.0 / 200, Sag: 1e-6);

    private readonly Plane plane;
    private readonly FreeParameter[] free;
    private readonly CycleEquations folds;
    private readonly CurveTracer[] tracers;
    private readonly List<LabelledCurve> labelled = [];
    private readonly CancellationToken cancellationToken;
    private bool lostSeed;

    public CurveFamily(ReturnMap map, Plane plane, CancellationToken cancellationToken)
    {
        (Length, this.plane, this.cancellationToken, free) = (map.Length, plane, cancellationToken, [new(0, plane.X), new(1, plane.Y)]);
        tracers = Array.ConvertAll(Kinds, kind => new CurveTracer(CycleEquations.Critical(map, free, kind), Fine, cancellationToken));
        folds = tracers[(int)BifurcationKind.Fold].Corrector.Equations;
    }

    /// <summary>The steps of its cycles.</summary>
    public int Length { get; }

    /// <summary>The points of codimension two, as often as they were met.</summary>
    public IEnumerable<CodimensionTwoPoint> Points => labelled.OrderBy(curve => curve.Kind).SelectMany(curve => curve.SpecialPoints);

    public Shortfall Shortfall => tracers.Aggregate(lostSeed ? Shortfall.Stalled : Shortfall.None, (all, tracer) => all | tracer.Shortfall);

    /// <summary>Traces the curves through crossings, whose points have both parameters; or only the few that bound the widest regions of stability.</summary>
    public void Trace(Crossing[] crossings, bool stableOnly)
    {
        Array.ForEach(tracers, tracer => tracer.SpareFailures = stableOnly ? 0 : tracer.SpareFailures);
        IEnumerable<Crossing> wanted = !stableOnly ? crossings : crossings.Where(crossing => crossing.StableWidth > 0)
            .OrderByDescending(crossing => crossing.StableWidth).TakeWhile(_ => tracers.Sum(tracer => tracer.Curves.Count) < MostStable);
        foreach (Crossing crossing in wanted)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Trace(crossing);
        }
    }

    /// <summary>Traces the curve through a crossing, unless it is known.</summary>
    private void Trace(Crossing crossing)
    {
        // Along an edge rounding would decide what is inside, and a model is often degenerate there, as at a rate of 0.
        if (IsOnEdge(crossing.Point, 1e-6))
        {
            return;
        }

        bool traced = crossing.Kind != BifurcationKind.Fold ? Trace(crossing.Kind, crossing.Point)
            : folds.IsSplittingOff(crossing.Point) || Trace(BifurcationKind.Transcritical, crossing.Point)
                || Trace(BifurcationKind.Fold, crossing.Point);
        lostSeed |= !traced;
    }

    /// <summary>Traces the folds that start at generalised flips of cycles of half the length, and joins them to those points.</summary>
    public void TraceFoldsFrom(CodimensionTwoPoint[] origins)
    {
        foreach (CodimensionTwoPoint origin in origins)
        {
            Scheduler.GiveWay(cancellationToken);
            if (!JoinFold(origin) && !IsOnEdge(origin.Solution, FoldGap))
            {
                lostSeed |= !Amplitudes.Any(amplitude => TraceFoldFrom(origin, amplitude));
                JoinFold(origin);
            }
        }
    }

    public IEnumerable<BoundaryCurve> Curves() =>
        from curve in labelled
        group curve.Curve by (curve.Kind, curve.Curve.Period) into alike
        from curve in Overlaps.Remove([.. alike], plane, 4 * Fine.Sag)
        select curve;

    /// <summary>Each point of codimension two once. Of several cycles that have one at the same place, a stable one is named.</summary>
    public List<CodimensionTwoPoint> DistinctPoints()
    {
        List<CodimensionTwoPoint> distinct = [];
        foreach (CodimensionTwoPoint point in Points.OrderByDescending(point => point.Stable))
        {
            if (!distinct.Exists(other => (other.Kind, other.Period) == (point.Kind, point.Period)
                && LabelledCurve.Apart(other.Solution, point.Solution) < SamePoint))
            {
                distinct.Add(point);
            }
        }

        return distinct;
    }

    private static bool IsOnEdge(double[] point, double margin) => LabelledCurve.IsOnEdge(point, margin);

    private bool Trace(BifurcationKind kind, double[] guess)
    {
        CurveTracer tracer = tracers[(int)kind];
        if (tracer.Corrector.Settle(guess, Reach) is not { } start || (kind == BifurcationKind.Fold && !folds.IsUnfolded(start.Point)))
        {
            return false;
        }

        Trace(kind, start);
        return true;
    }

    private void Trace(BifurcationKind kind, CurvePoint start)
    {
        CurveTracer tracer = tracers[(int)kind];
        if (tracer.Trace(start) is { } curve && LabelledCurve.Length(curve) > LabelledCurve.Speck)
        {
            labelled.Add(new LabelledCurve(kind, curve, tracer.Corrector, free, cancellationToken));
        }
    }

    /// <summary>The doubled cycle leaves along the eigenvector of −1, while the parameters move only with the square of its size.</summary>
    private bool TraceFoldFrom(CodimensionTwoPoint origin, double amplitude)
    {
        Corrector corrector = tracers[(int)BifurcationKind.Fold].Corrector;
        folds.MoveTo(origin.Solution);
        double[] way = [.. folds.Map.Eigenvector(1), 0, 0], guess = Vectors.Along(origin.Solution, amplitude, way);
        folds.Anchor(guess);
        if (corrector.Correct(guess, way, FoldReach) is not { } point || corrector.Tangent(point, way) is not { } tangent
            || IsOnEdge(point, 0) || folds.IsSplittingOff(point, amplitude / 10))
        {
            return false;
        }

        Trace(BifurcationKind.Fold, new CurvePoint(point, tangent));
        return true;
    }

    /// <summary>Carries on to a generalised flip every fold that ends just short of it, and tells whether there is one.</summary>
    private bool JoinFold(CodimensionTwoPoint origin) =>
        labelled.Where(curve => curve.Kind == BifurcationKind.Fold).Sum(curve => curve.Join(origin, end =>
            LabelledCurve.Apart(end, origin.Solution) < FoldGap && folds.IsSplittingOff(end, RealMultiplierEquations.SplittingAtEnd))) > 0;
}
