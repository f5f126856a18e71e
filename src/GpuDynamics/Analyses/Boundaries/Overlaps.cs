using GpuDynamics.Analyses.Continuation;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>
/// Removes what would be drawn twice. Different cycles bifurcate along one curve of the plane when a symmetry maps one to
/// the other, or when they differ only in species that take no part.
/// </summary>
internal sealed class Overlaps(Plane plane, double tolerance)
{
    /// <summary>The side of the grid in which chords are filed. A point is held against all chords of its cell, and some curves have very short ones.</summary>
    private const int Cells = 1024;

    /// <summary>As a share of the plane. Curves that cross, touch or meet in a cusp run together for less.</summary>
    private const double ShortestOverlap = 0.05;

    /// <summary>Curves that only touch drift apart, so they are within this many tolerances for much longer than within one.</summary>
    private const double Loose = 20;

    /// <summary>Copies of a curve meet the edge of the plane this near to each other, since no chord comes into it.</summary>
    private const double SameExit = 1e-10;

    private readonly Dictionary<(int, int), List<(BoundaryPoint From, BoundaryPoint To, double Mileage)>> grid = [];
    private double mileage;

    /// <summary>The curves, all of one kind and period, without their repeated parts. A point is stable if any of its copies is.</summary>
    public static IEnumerable<BoundaryCurve> Remove(IReadOnlyList<BoundaryCurve> curves, Plane plane, double tolerance)
    {
        Overlaps drawn = new(plane, tolerance), beside = new(plane, Loose * tolerance), repeats = new(plane, tolerance);
        var kept = new List<(BoundaryCurve Curve, BoundaryPoint[] Points)>();
        List<BoundaryPoint> exits = [];
        foreach (BoundaryCurve curve in curves.OrderByDescending(curve => drawn.Length(curve.Points)))
        {
            BoundaryPoint[] points = [.. curve.Points];
            bool[] repeated = drawn.Add(points), near = beside.Add(points), dropped = new bool[points.Length];

            // The two sides of a thin tongue may be closer than the tolerance throughout, but they leave the plane apart.
            bool ownStart = curve.Kind == BifurcationKind.Fold && IsNewExit(points[0]);
            bool ownEnd = curve.Kind == BifurcationKind.Fold && IsNewExit(points[^1]);
            foreach ((int first, int count) in Runs.Where(points.Length, i => near[i]))
            {
                BoundaryPoint[] run = points[first..(first + count)];
                double length = drawn.Length(run);
                double shared = Enumerable.Range(first + 1, count - 1).Where(i => repeated[i]).Sum(i => drawn.Length([points[i - 1], points[i]]));
                bool isOwn = (ownStart && first == 0) || (ownEnd && first + count == points.Length);
                if (!isOwn && (count == points.Length || length > ShortestOverlap) && shared > 0.95 * length)
                {
                    Array.Fill(dropped, true, first, count);
                    repeats.Add(run);
                }
            }

            kept.AddRange(Runs.Where(points.Length, i => !dropped[i]).Where(run => run.Count > 1)
                .Select(run => (curve, points[run.First..(run.First + run.Count)])));
        }

        return kept.Select(part => new BoundaryCurve(
            part.Curve.Kind, part.Curve.Period, [.. part.Points.Select(Merged)], [.. part.Curve.Cusps.Intersect(part.Points).Select(Merged)]));

        bool IsNewExit(BoundaryPoint end)
        {
            bool isNew = (end.X == plane.X.Low || end.X == plane.X.High || end.Y == plane.Y.Low || end.Y == plane.Y.High)
                && exits.TrueForAll(other => drawn.Length([end, other]) > SameExit);
            exits.Add(end);
            return isNew;
        }

        BoundaryPoint Merged(BoundaryPoint point) => point.Stable ? point : repeats.Near(point, double.PositiveInfinity)
            .Where(chord => chord.From.Stable && chord.To.Stable)
            .Select(chord => point with { Stable = true, Criticality = chord.From.Criticality ?? chord.To.Criticality })
            .FirstOrDefault(point);
    }

    /// <summary>Adds the chords of a curve, and tells which of its points lie on chords that came well before.</summary>
    private bool[] Add(BoundaryPoint[] points)
    {
        var repeated = new bool[points.Length];
        mileage += 1;
        for (int i = 0; i < points.Length; i++)
        {
            double before = mileage - (2 * tolerance);
            repeated[i] = Near(points[i], before).Any();
            if (i + 1 < points.Length)
            {
                mileage += Length([points[i], points[i + 1]]);
                File(points[i], points[i + 1]);
            }
        }

        return repeated;
    }

    private void File(BoundaryPoint from, BoundaryPoint to)
    {
        ((double X, double Y) a, (double X, double Y) b) = (Shares(from), Shares(to));
        for (int i = Cell(Math.Min(a.X, b.X) - tolerance); i <= Cell(Math.Max(a.X, b.X) + tolerance); i++)
        {
            for (int j = Cell(Math.Min(a.Y, b.Y) - tolerance); j <= Cell(Math.Max(a.Y, b.Y) + tolerance); j++)
            {
                grid.TryAdd((i, j), []);
                grid[(i, j)].Add((from, to, mileage));
            }
        }
    }

    private IEnumerable<(BoundaryPoint From, BoundaryPoint To, double Mileage)> Near(BoundaryPoint point, double before)
    {
        (double x, double y) = Shares(point);
        return grid.GetValueOrDefault((Cell(x), Cell(y)), []).TakeWhile(chord => chord.Mileage < before).Where(chord =>
        {
            ((double X, double Y) a, (double X, double Y) b) = (Shares(chord.From), Shares(chord.To));
            (double dx, double dy) = (b.X - a.X, b.Y - a.Y);
            double along = Math.Clamp((((x - a.X) * dx) + ((y - a.Y) * dy)) / ((dx * dx) + (dy * dy) + double.Epsilon), 0, 1);
            return double.Hypot(x - a.X - (along * dx), y - a.Y - (along * dy)) < tolerance;
        });
    }

    private static int Cell(double share) => (int)Math.Floor(share * Cells);

    private double Length(IReadOnlyList<BoundaryPoint> points) =>
        points.Select(Shares).Zip(points.Skip(1).Select(Shares), (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y)).Sum();

    private (double X, double Y) Shares(BoundaryPoint point) =>
        ((point.X - plane.X.Low) / (plane.X.High - plane.X.Low), (point.Y - plane.Y.Low) / (plane.Y.High - plane.Y.Low));
}
