using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>A traced curve with the stability and the criticality of each point, and with its points of codimension two.</summary>
internal sealed class LabelledCurve
{
    /// <summary>
    /// A curve or a stable stretch that is shorter, as a share of the plane, comes from tolerances at a degenerate point.
    /// </summary>
    public const double Speck = 1e-4;

    /// <summary>A test function is this much smaller at its root than a step away. Across a pole or a jump it is not.</summary>
    private const double Shrinking = 1e-2;

    /// <summary>The <see cref="NormalForm.QuadraticRange"/> below which a fold that rests in the plane has a cusp.</summary>
    private const double CuspRange = 1e-5;

    /// <summary>A sign is compared across at most so many points at which it is unsure.</summary>
    private const int MostUnsure = 2;

    private readonly Corrector corrector;
    private readonly FreeParameter[] free;
    private readonly TestFunctions tests;
    private readonly double[][] ends;

    public LabelledCurve(
        BifurcationKind kind, List<CurvePoint> curve, Corrector corrector, FreeParameter[] free, CancellationToken cancellationToken)
    {
        (Kind, this.corrector, this.free, tests) = (kind, corrector, free, new TestFunctions(kind, corrector.Equations));
        ends = [curve[0].Point, curve[^1].Point];
        List<CurvePoint> cusps = kind == BifurcationKind.Fold ? InsertCusps(curve) : [];
        int period = 1;
        Dictionary<double[], Reading> readings = [];
        List<Reading> path = curve.ConvertAll(Read);
        List<(Reading At, CodimensionTwoKind Kind)> special =
            [.. cusps.Select(Read).Where(IsCusp).Select(at => (at, CodimensionTwoKind.Cusp))];
        foreach (TestFunction test in tests.All)
        {
            special.AddRange(InsertRoots(path, test));
        }

        path.ForEach(at => readings[at.At.Point] = at);
        List<(CurvePoint At, bool Stable)> points = corrector.Label(path.Select(at => at.At), at => Read(at).Spectrum.IsStable);
        foreach ((int first, int count) in Runs.Where(points.Count, i => points[i].Stable))
        {
            bool isSpeck = Length(points.GetRange(first, count).Select(point => point.At)) < Speck;
            for (int i = first; isSpeck && i < first + count; i++)
            {
                points[i] = (points[i].At, false);
            }
        }

        // At a root or a pole of the coefficient, and just beside one, its sign is that of rounding.
        BoundaryPoint[] placed = [.. points.Select(point => InPlane(point.At, point.Stable) with
        {
            Criticality = special.Exists(other => other.At.At == point.At) ? null : Read(point.At).Form?.Criticality,
        })];
        Curve = new BoundaryCurve(kind, period, placed, [.. placed.Where((_, i) => cusps.Contains(points[i].At))]);
        SpecialPoints = special.ConvertAll(point => Describe(point.At, point.Kind, period));

        Reading Read(CurvePoint at)
        {
            if (!readings.TryGetValue(at.Point, out Reading? reading))
            {
                Scheduler.GiveWay(cancellationToken);
                readings[at.Point] = reading = tests.Read(at);
                period = period < Map.Length ? Math.Max(period, Cycle.LeastPeriod(Map)) : period;
            }

            return reading;
        }
    }

    public BifurcationKind Kind { get; }

    public BoundaryCurve Curve { get; private set; }

    public List<CodimensionTwoPoint> SpecialPoints { get; }

    private ReturnMap Map => corrector.Equations.Map;

    /// <summary>The distance of two solutions in the plane, as a share of it.</summary>
    public static double Apart(double[] a, double[] b) => double.Hypot(a[^2] - b[^2], a[^1] - b[^1]);

    public static double Length(IEnumerable<CurvePoint> curve) => curve.Zip(curve.Skip(1), (a, b) => Apart(a.Point, b.Point)).Sum();

    public static bool IsOnEdge(double[] point, double margin) => point[^2..].Any(share => share < margin || share > 1 - margin);

    /// <summary>Carries on to a point each end that meets a condition, and counts those.</summary>
    public int Join(CodimensionTwoPoint target, Func<double[], bool> endsThere)
    {
        (bool first, bool last, IReadOnlyList<BoundaryPoint> points) = (endsThere(ends[0]), endsThere(ends[1]), Curve.Points);
        BoundaryPoint[] before = first ? [new(target.X, target.Y, points[0].Stable)] : [];
        BoundaryPoint[] after = last ? [new(target.X, target.Y, points[^1].Stable)] : [];
        Curve = first || last ? new BoundaryCurve(Kind, Curve.Period, [.. before, .. points, .. after], Curve.Cusps) : Curve;
        return before.Length + after.Length;
    }

    /// <summary>How fast a curve moves in the plane, per unit of its length in states and parameters.</summary>
    private static double Speed(CurvePoint at) => Vectors.Norm(at.Tangent.AsSpan(^2));

    private static bool IsHeadedAlike(CurvePoint a, CurvePoint b) => Vectors.Dot(a.Tangent.AsSpan(^2), b.Tangent.AsSpan(^2)) > 0;

    private BoundaryPoint InPlane(CurvePoint at, bool stable) => new(free[0].ValueAt(at.Point[^2]), free[1].ValueAt(at.Point[^1]), stable);

    private CodimensionTwoPoint Describe(Reading at, CodimensionTwoKind kind, int period)
    {
        // Of a double multiplier on the circle, one may seem well outside.
        const double Blur = 1e-4;
        corrector.Equations.MoveTo(at.At.Point);
        double[] first = Map.Orbit().Where((_, step) => step % Map.Host.Map.Forcing == 0).MinBy(point => point, PointOrder.ByStates)!;
        bool stable = at.Spectrum.Others.TrueForAll(other => other.Magnitude < 1 + Blur);
        return new CodimensionTwoPoint(kind, period, InPlane(at.At, stable), first, at.At.Point);
    }

    /// <summary>At a cusp the curve comes to rest in the plane and turns back, while the cycle moves on.</summary>
    private List<CurvePoint> InsertCusps(List<CurvePoint> curve)
    {
        List<CurvePoint> cusps = [];
        for (int i = curve.Count - 1; i > 0; i--)
        {
            CurvePoint from = curve[i - 1];
            if (!IsHeadedAlike(from, curve[i])
                && corrector.Label([from, curve[i]], at => IsHeadedAlike(from, at)).Select(point => point.At).MinBy(Speed) is { } slowest
                && Speed(slowest) < 1e-5)
            {
                curve.Insert(i, slowest);
                cusps.Add(slowest);
            }
        }

        // A plane often ends on an axis of symmetry, and so at a cusp.
        return [.. cusps, .. new[] { curve[0], curve[^1] }.Where(end =>
            Speed(end) < 1e-3 && IsOnEdge(end.Point, 1e-9) && !cusps.Exists(cusp => Apart(cusp.Point, end.Point) < Speck))];
    }

    /// <summary>The folds of symmetric twins turn back too, where they meet a pitchfork. There the parameters unfold nothing.</summary>
    private bool IsCusp(Reading at) =>
        corrector.Equations.IsUnfolded(at.At.Point) && !(NormalForm.Of(Map, Kind, at.Spectrum).QuadraticRange > CuspRange);

    /// <summary>Adds to a path the points of codimension two that a test function shows, and lists them.</summary>
    private List<(Reading At, CodimensionTwoKind Kind)> InsertRoots(List<Reading> path, TestFunction test)
    {
        List<(Reading, CodimensionTwoKind)> roots = [];
        int[] sure = [.. Enumerable.Range(0, path.Count).Where(i => test.IsSure(path[i]))];
        foreach ((int end, int inner) in sure.Length > 0 ? [(0, sure[0]), (path.Count - 1, sure[^1])] : ((int, int)[])[])
        {
            // A plane often ends at a round value, and so on such a point.
            if (Math.Abs(end - inner) == 1 && IsOnEdge(path[end].At.Point, 1e-9) && Judge(path[end], path[inner], path[inner]) is { } kind)
            {
                roots.Add((path[end], kind));
            }
        }

        for (int k = sure.Length - 1; k > 0; k--)
        {
            (int from, int to) = (sure[k - 1], sure[k]);
            if (to - from <= MostUnsure + 1 && test.Value(path[from]) < 0 != test.Value(path[to]) < 0)
            {
                int step = Enumerable.Range(from, to - from).First(i => test.Value(path[i]) < 0 != test.Value(path[i + 1]) < 0);
                Reading root = Root(path[step], path[step + 1], test.Value);
                if (Judge(root, path[from], path[to]) is { } kind)
                {
                    path.Insert(step + 1, root);
                    roots.Add((root, kind));
                }
            }
        }

        return roots;

        CodimensionTwoKind? Judge(Reading root, Reading before, Reading after) =>
            Math.Abs(test.Value(root)) <= Shrinking * Math.Max(Math.Abs(test.Value(before)), Math.Abs(test.Value(after))) ? test.Judge(root)
                : null;
    }

    /// <summary>Bisects along the curve, and interpolates within the last bracket.</summary>
    private Reading Root(Reading before, Reading after, Func<Reading, double> value)
    {
        while (corrector.Midway(before.At, after.At) is { } middle)
        {
            Reading reading = tests.Read(middle);
            (before, after) = value(reading) < 0 == value(before) < 0 ? (reading, after) : (before, reading);
        }

        double share = value(before) / (value(before) - value(after));
        double[] chord = Vectors.Along(after.At.Point, -1, before.At.Point);
        return tests.Read(before.At with { Point = Vectors.Along(before.At.Point, double.IsFinite(share) ? share : 0.5, chord) });
    }
}
