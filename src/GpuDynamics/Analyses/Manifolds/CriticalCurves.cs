using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// The curves of a plane across which the determinant of the Jacobian changes its sign, found by marching squares, and their images.
/// The map folds the plane along the first, and the number of preimages changes across the second.
/// </summary>
internal sealed class CriticalCurves(Scene scene, CancellationToken cancellationToken)
{
    private const int MeshCells = 384, Halvings = 44;

    /// <summary>A determinant that is so many times larger at its change of sign than a cell away has a pole there.</summary>
    private const double Pole = 1e3;

    /// <summary>The share of a chord to either side of it in which the curve is sought, and that over which its tangent is taken.</summary>
    private const double Beside = 0.5, Nudge = 1e-3;

    private readonly ReturnMap map = scene.NewMap();

    /// <summary>The singular curves, and then each of so many images. Each may have the whole length, and they share the points.</summary>
    public List<Growth> Grow(int images, Budget budget)
    {
        MovingCurve[] curves = [.. Contours().Select(contour =>
            new MovingCurve(scene, place => SampleOf(contour, place), Enumerable.Range(0, contour.Count).Select(i => (double)i), budget))];
        List<Growth> ranks = [];
        for (int rank = 0; rank <= images; rank++)
        {
            (var track, Bound bound) = (new Track(scene), Bound.None);
            foreach (MovingCurve curve in curves)
            {
                Bound refined = curve.Refine() ? Bound.None : budget.Spent < 1 ? Bound.Points : Bound.Work;
                Bound added = track.Add(curve.Points().Append(null), budget.Length, budget.Points / (images + 1));
                bound = bound != Bound.None ? bound : added != Bound.None ? added : refined;
                track.Add([null], double.PositiveInfinity, int.MaxValue);
                curve.Advance();
            }

            ranks.Add(new Growth(track.Pieces, bound));
        }

        return ranks;
    }

    private static double Determinant(ReturnMap map) => (map[0, 0] * map[1, 1]) - (map[0, 1] * map[1, 0]);

    private static bool AreOpposite(double a, double b) => (a < 0 && b > 0) || (a > 0 && b < 0);

    private double DeterminantAt(double[] point) => map.Evaluate(point) && map.Feasible ? Determinant(map) : double.NaN;

    /// <summary>
    /// Chains of points on the edges of a mesh. It reaches beyond the domain, as curves in the window are images of ones outside.
    /// </summary>
    private List<List<double[]>> Contours()
    {
        Region area = scene.Domain.Grown(0.75);
        area = area with
        {
            Low = [.. area.Low.Select((low, i) =>
                scene.Box.IsAmount(i) ? Math.Min(0, scene.Window.Low[i]) - (area.Width(i) / MeshCells) : low)],
        };
        var mesh = new Mesh(scene, area, MeshCells);
        double[] values = mesh.Evaluate(Determinant, double.NaN, cancellationToken);
        Dictionary<(int, int), Root> roots = [];
        foreach ((int from, int to) in mesh.Edges().Where(edge => AreOpposite(values[edge.From], values[edge.To])))
        {
            Scheduler.GiveWay(cancellationToken);
            if (RootBetween(mesh[from], mesh[to]) is { } point)
            {
                roots[(from, to)] = new Root(point);
            }
        }

        int row = mesh.Cells + 1;
        foreach (int corner in roots.Keys.SelectMany(edge => (int[])[edge.Item1, edge.Item1 - 1, edge.Item1 - row]).Distinct())
        {
            (int, int)[] sides =
                [(corner, corner + 1), (corner, corner + row), (corner + row, corner + row + 1), (corner + 1, corner + row + 1)];
            foreach (Root[] pair in sides.Where(roots.ContainsKey).Select(side => roots[side]).Chunk(2).Where(pair => pair.Length == 2))
            {
                pair[0].Neighbours.Add(pair[1]);
                pair[1].Neighbours.Add(pair[0]);
            }
        }

        // Open chains are walked from an end, and what is left is loops.
        return [.. roots.Values.OrderBy(root => root.Neighbours.Count).ToList().Select(Walk).Where(chain => chain.Count > 1)];

        static List<double[]> Walk(Root root)
        {
            List<double[]> chain = [root.Point];
            while (root.Neighbours is [var next, ..])
            {
                root.Neighbours.Remove(next);
                next.Neighbours.Remove(root);
                chain.Add((root = next).Point);
            }

            return chain;
        }
    }

    private double[]? RootBetween(double[] a, double[] b)
    {
        (double first, double last) = (DeterminantAt(a), DeterminantAt(b));
        if (!AreOpposite(first, last))
        {
            return null;
        }

        double value = 0;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double[] middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
            (a, b) = AreOpposite(first, value = DeterminantAt(middle)) ? (a, middle) : value == 0 ? (middle, middle) : (middle, b);
        }

        return Math.Abs(value) <= Pole * Math.Max(Math.Abs(first), Math.Abs(last)) ? a : null;
    }

    /// <summary>The point of the true curve beside a place on a chain, whose points are at the whole numbers.</summary>
    private Sample SampleOf(List<double[]> chain, double place)
    {
        Scheduler.GiveWay(cancellationToken);
        int i = Math.Min((int)place, chain.Count - 2);
        double[] way = Vectors.Along(chain[i + 1], -1, chain[i]), across = [-Beside * way[1], Beside * way[0]];
        return PointAt(place - i) is { } point && PointAt(place - i + Nudge) is { } further
            ? new Sample(place, point, Vectors.Times(1 / Nudge, Vectors.Along(further, -1, point)))
            : Sample.None(place);

        double[]? PointAt(double share)
        {
            double[] rough = Vectors.Along(chain[i], share, way);
            return RootBetween(Vectors.Along(rough, -1, across), Vectors.Along(rough, 1, across));
        }
    }

    private sealed class Root(double[] point)
    {
        public double[] Point => point;

        public List<Root> Neighbours { get; } = [];
    }
}
