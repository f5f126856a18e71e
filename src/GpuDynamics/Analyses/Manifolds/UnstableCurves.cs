using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// Grows the unstable curves of a saddle as the images of a fundamental domain: a tiny stretch of the eigenvector from a point to where
/// its orbit next is on the same side of the same point. Each round adds one image to one side of one point of the cycle.
/// </summary>
internal static class UnstableCurves
{
    /// <summary>A fundamental domain starts no nearer to the saddle, where rounding would blur it, and ends no further off.</summary>
    private const double Nearest = 1e-11, Furthest = 1e-3;

    /// <summary>A curve that has less than this share of the window left to grow has reached an attractor, or a saddle.</summary>
    private const double Arrival = 1e-6;

    public static Growth Grow(Scene scene, Saddle saddle, Budget budget)
    {
        // A negative multiplier changes sides, so one domain serves both, and is back after two turns.
        double multiplier = saddle.Cycle.Multipliers[0].Real, stretch = multiplier > 0 ? multiplier : multiplier * multiplier;
        int turn = saddle.Points.Length * (multiplier > 0 ? 1 : 2);
        if (Nearest * stretch > Furthest)
        {
            return new Growth([], Bound.Precision);
        }

        double[] offset = Vectors.Times(Math.Max(Saddle.Straight / stretch, Nearest), saddle.Direction(multiplier));
        Side[] sides = [.. (multiplier > 0 ? [1, -1] : (double[])[1])
            .Select(sign => new Side(scene, saddle, Vectors.Times(sign, offset), turn, budget))];
        Track[] tracks = [.. sides.SelectMany(side => side.Tracks)];
        (double visible, int points, Bound bound) = (0, 0, Bound.None);
        while (bound == Bound.None && Array.Exists(sides, side => !side.HasArrived))
        {
            foreach (Side side in sides.Where(side => !side.HasArrived).TakeWhile(_ => bound == Bound.None))
            {
                Track track = side.NextTrack;
                (visible, points) = (visible - track.Visible, points - track.Count);
                bound = side.Grow(budget.Length - visible, budget.Points - points);
                (visible, points) = (visible + track.Visible, points + track.Count);
            }
        }

        return new Growth([.. tracks.SelectMany(track => track.Pieces)], bound);
    }

    /// <summary>One fundamental domain, and the curves that its images make.</summary>
    private sealed class Side(Scene scene, Saddle saddle, double[] offset, int turn, Budget budget)
    {
        private readonly MovingCurve domain = new(scene, DomainOf(scene, Vectors.Along(saddle.Points[0], 1, offset), turn), [0, 1], budget);
        private double length, lastGain;

        public Track[] Tracks { get; } = [.. Enumerable.Range(0, turn).Select(_ => new Track(scene))];

        public Track NextTrack => Tracks[domain.Rounds % turn];

        public bool HasArrived { get; private set; }

        public Bound Grow(double mostVisible, int mostPoints)
        {
            bool isWhole = domain.Refine();
            IEnumerable<CurvePoint?> points = domain.Points();
            if (domain.Rounds < turn && points.First() is { } first)
            {
                points = points.Prepend(first with { Point = saddle.Points[domain.Rounds % saddle.Points.Length] });
            }

            Bound bound = NextTrack.Add(points, mostVisible, mostPoints);
            domain.Advance();
            if (domain.Rounds % turn == 0)
            {
                // The first turn also gained the way from the saddle, so the second says nothing of a ratio.
                double gain = Tracks.Sum(track => track.Length) - length;
                HasArrived = Budget.HasConverged(gain, domain.Rounds > 2 * turn ? lastGain : 0, Arrival * scene.Zoom);
                (length, lastGain) = (length + gain, gain);
            }

            return bound != Bound.None || isWhole ? bound : budget.Spent < 1 ? Bound.Points : Bound.Work;
        }

        private static Func<double, Sample> DomainOf(Scene scene, double[] start, int turn)
        {
            ReturnMap map = scene.NewMap(turn);
            double[] way = map.Evaluate(start) ? [.. map.Residual] : [];
            return share => way.Length == 0 ? Sample.None(share) : new Sample(share, Vectors.Along(start, share, way), way);
        }
    }
}
