using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>Traces the bifurcation curves of the cycles of one length from rough points on them.</summary>
internal sealed class CurveFamily
{
    /// <summary>How far a rough point may be from its curve.</summary>
    private const double Reach = 1e-3;

    /// <summary>A double multiplier is known only to the root of the rounding error.</summary>
    private const double StableRadius = 1 + 1e-6;

    /// <summary>A curve or a stable stretch that is shorter, as a share of the plane, comes from tolerances at a degenerate point.</summary>
    private const double Speck = 1e-4;

    /// <summary>The curves that are traced where stable ones alone are sought.</summary>
    private const int MostStable = 8;

    private static readonly Fineness Fine = new(Stride: 1.0 / 200, Sag: 1e-6);

    private readonly ReturnMap map;
    private readonly Plane plane;
    private readonly FreeParameter[] free;
    private readonly RealMultiplierEquations folds;
    private readonly CurveTracer[] tracers;
    private readonly CancellationToken cancellationToken;
    private bool lostSeed;

    public CurveFamily(ReturnMap map, Plane plane, CancellationToken cancellationToken)
    {
        (this.map, this.plane, this.cancellationToken, free) = (map, plane, cancellationToken, [new(0, plane.X), new(1, plane.Y)]);
        folds = new RealMultiplierEquations(map, free, BifurcationKind.Fold);
        tracers = Array.ConvertAll(Enum.GetValues<BifurcationKind>(), kind => new CurveTracer(
            kind switch
            {
                BifurcationKind.Fold => folds,
                BifurcationKind.NeimarkSacker => new ComplexPairEquations(map, free),
                _ => new RealMultiplierEquations(map, free, kind),
            },
            Fine,
            cancellationToken));
    }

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

        bool traced = !crossing.IsReal ? Trace(BifurcationKind.NeimarkSacker, crossing.Point)
            : crossing.Multiplier.Real < 0 ? Trace(BifurcationKind.Flip, crossing.Point)
            : IsBirthAtFlip(crossing.Point) || Trace(BifurcationKind.Transcritical, crossing.Point) || Trace(BifurcationKind.Fold, crossing.Point);
        lostSeed |= !traced;
    }

    public IEnumerable<BoundaryCurve> Curves() =>
        from kind in Enum.GetValues<BifurcationKind>()
        from traced in tracers[(int)kind].Curves
        where Length(traced) > Speck
        let curve = Describe(kind, traced)
        group curve by (kind, curve.Period) into alike
        from curve in Overlaps.Remove([.. alike], plane, 4 * Fine.Sag)
        select curve;

    /// <summary>How fast a curve moves in the plane, per unit of its length in states and parameters.</summary>
    private static double Speed(CurvePoint at) => Vectors.Norm(at.Tangent.AsSpan(^2));

    private static double Length(IEnumerable<CurvePoint> curve) =>
        curve.Zip(curve.Skip(1), (a, b) => double.Hypot(a.Point[^2] - b.Point[^2], a.Point[^1] - b.Point[^1])).Sum();

    private static bool IsOnEdge(double[] point, double margin) => point[^2..].Any(share => share < margin || share > 1 - margin);

    private static bool IsHeadedAlike(CurvePoint a, CurvePoint b) => Vectors.Dot(a.Tangent.AsSpan(^2), b.Tangent.AsSpan(^2)) > 0;

    private bool Trace(BifurcationKind kind, double[] guess)
    {
        CurveTracer tracer = tracers[(int)kind];
        if (tracer.Corrector.Settle(guess, Reach) is not { } start || (kind == BifurcationKind.Fold && !folds.IsUnfolded(start.Point)))
        {
            return false;
        }

        tracer.Trace(start);
        return true;
    }

    /// <summary>A cycle has the multiplier 1 where it splits off a shorter one. That curve belongs to the shorter cycle.</summary>
    private bool IsBirthAtFlip(double[] point) => folds.MoveTo(point) && folds.Splittings().Any(splitting => Vectors.Norm(splitting) < 1e-4);

    private BoundaryCurve Describe(BifurcationKind kind, List<CurvePoint> curve)
    {
        Corrector corrector = tracers[(int)kind].Corrector;
        List<CurvePoint> cusps = kind == BifurcationKind.Fold ? InsertCusps(corrector, curve) : [];
        int period = 1;
        List<(CurvePoint At, bool Stable)> points = corrector.Label(curve, at =>
        {
            folds.MoveTo(at.Point);
            period = period < map.Length ? Math.Max(period, Cycle.LeastPeriod(map)) : period;
            return map.Multipliers().All(multiplier => multiplier.Magnitude < StableRadius);
        });
        foreach ((int first, int count) in Runs.Where(points.Count, i => points[i].Stable))
        {
            bool isSpeck = Length(points.GetRange(first, count).Select(point => point.At)) < Speck;
            for (int i = first; isSpeck && i < first + count; i++)
            {
                points[i] = (points[i].At, false);
            }
        }

        return new BoundaryCurve(kind, period, [.. points.Select(InPlane)], [.. points.Where(point => cusps.Contains(point.At)).Select(InPlane)]);

        BoundaryPoint InPlane((CurvePoint At, bool Stable) point) => new(free[0].ValueAt(point.At.Point[^2]), free[1].ValueAt(point.At.Point[^1]), point.Stable);
    }

    /// <summary>At a cusp the curve comes to rest in the plane and turns back, while the cycle moves on.</summary>
    private static List<CurvePoint> InsertCusps(Corrector corrector, List<CurvePoint> curve)
    {
        List<CurvePoint> cusps = [];
        for (int i = curve.Count - 1; i > 0; i--)
        {
            CurvePoint from = curve[i - 1];
            if (!IsHeadedAlike(from, curve[i])
                && corrector.Label([from, curve[i]], at => IsHeadedAlike(from, at)).Select(point => point.At).MinBy(Speed) is { } slowest && Speed(slowest) < 1e-5)
            {
                curve.Insert(i, slowest);
                cusps.Add(slowest);
            }
        }

        // A plane often ends on an axis of symmetry, and so at a cusp.
        return [.. cusps, .. new[] { curve[0], curve[^1] }.Where(end => Speed(end) < 1e-3 && IsOnEdge(end.Point, 1e-9) && !cusps.Exists(cusp => Length([cusp, end]) < Speck))];
    }
}
