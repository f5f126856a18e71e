using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Threads;
using static GpuDynamics.Analyses.Manifolds.PreimageSeeds;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// Finds where unstable curves cross stable ones in the window of a plane, by Newton's method on the cubics of their chords.
/// </summary>
internal static class CurveCrossings
{
    public const int Most = 100_000;

    /// <summary>Curves that coincide seem to cross at angles up to about 1e-5. A crossing at less than this is taken for such.</summary>
    private const double LeastAngle = 1e-3;

    /// <summary>
    /// This near to a saddle, as a share of the window, its own curves meet, and a returning one passes within its error.
    /// </summary>
    private const double BesideSaddle = 1e-3;

    /// <summary>Crossings that are nearer are one.</summary>
    private const double Same = 1e-11;

    private const int GridCells = 256, MostIterations = 12;

    /// <summary>The crossings, and whether they are all, as they are below <see cref="Most"/>.</summary>
    public static (List<(int From, int To, double[] Point)> Crossings, bool IsComplete) Of(
        Scene scene,
        IEnumerable<(int Saddle, List<CurvePoint> Points)> unstable,
        IEnumerable<(int Saddle, List<CurvePoint> Points)> stable,
        double[][] saddles,
        CancellationToken cancellationToken)
    {
        double margin = 4 * Scene.Sag * scene.Zoom;
        var grid = new ChordGrid<(int Saddle, Chord Chord)>(scene, scene.Window.Grown(0.01), GridCells);
        foreach ((int saddle, Chord chord) in ChordsOf(stable))
        {
            grid.Add((saddle, chord), chord.From.Point, chord.Way, margin);
        }

        List<(int From, int To, double[] Point)> found = [];
        HashSet<Chord> met = [];
        foreach ((int from, Chord chord) in ChordsOf(unstable).TakeWhile(_ => found.Count < Most))
        {
            Scheduler.GiveWay(cancellationToken);
            met.Clear();
            foreach ((int to, Chord other) in grid.Near(chord.From.Point, chord.Way).SelectMany(cell => cell))
            {
                if (MayCross(chord, other, margin) && MayCross(other, chord, margin) && met.Add(other))
                {
                    // Near a tangency two chords cross twice, once towards each end.
                    double[]? first = Solve(chord, other, 0), second = Solve(chord, other, 1);
                    found.AddRange(((double[]?[])[first, AreSame(first, second) ? null : second]).OfType<double[]>()
                        .Where(point => !IsBesideSaddle(point)).Select(point => (from, to, point)));
                }
            }
        }

        bool isComplete = found.Count < Most;
        found = [.. found.Take(Most).OrderBy(crossing => (crossing.From, crossing.To, crossing.Point[0], crossing.Point[1]))];
        return ([.. found.Where((_, i) => !IsRepeated(i))], isComplete);

        bool IsBesideSaddle(double[] point) =>
            Array.Exists(saddles, saddle => Vectors.Norm(scene.Between(saddle, point)) < BesideSaddle * scene.Zoom);

        bool IsRepeated(int i) => Enumerable.Range(1, i).Select(back => found[i - back])
            .TakeWhile(other => (other.From, other.To) == (found[i].From, found[i].To) && found[i].Point[0] - other.Point[0] < Same)
            .Any(other => AreSame(other.Point, found[i].Point));

        IEnumerable<(int Saddle, Chord Chord)> ChordsOf(IEnumerable<(int Saddle, List<CurvePoint> Points)> curves) =>
            curves.SelectMany(curve => curve.Points.Zip(curve.Points.Skip(1), (from, to) => (curve.Saddle, scene.ChordOf(from, to))));
    }

    private static bool AreSame(double[]? a, double[]? b) =>
        a is not null && b is not null && double.Hypot(a[0] - b[0], a[1] - b[1]) < Same;

    /// <summary>Whether the second chord is not wholly on one side of the first.</summary>
    private static bool MayCross(Chord a, Chord b, double margin)
    {
        double start = Cross(a.Way, [b.From.Point[0] - a.From.Point[0], b.From.Point[1] - a.From.Point[1]]);
        double end = start + Cross(a.Way, b.Way);
        return Math.Min(start, end) < margin * a.Length && Math.Max(start, end) > -margin * a.Length;
    }

    /// <summary>The transversal crossing that Newton's method reaches from a share of the first chord, if there is one.</summary>
    private static double[]? Solve(Chord a, Chord b, double u)
    {
        const double Converged = 1e-14, Slack = 1e-9;
        Span<double> p = stackalloc double[2], dp = stackalloc double[2], q = stackalloc double[2], dq = stackalloc double[2];
        a.At(u, p, dp);
        double v = Math.Clamp(Vectors.Dot(Vectors.Along(p, -1, b.From.Point), b.Way) / Vectors.Dot(b.Way, b.Way), 0, 1);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            a.At(u, p, dp);
            b.At(v, q, dq);
            ReadOnlySpan<double> miss = [q[0] - p[0], q[1] - p[1]];
            double area = Cross(dp, dq);
            if (Vectors.Norm(miss) < Converged * (1 + Vectors.Norm(p)))
            {
                bool isWithin = u is >= -Slack and <= 1 + Slack && v is >= -Slack and <= 1 + Slack;
                return isWithin && Math.Abs(area) > LeastAngle * Vectors.Norm(dp) * Vectors.Norm(dq) ? p.ToArray() : null;
            }

            (u, v) = (Math.Clamp(u + (Cross(miss, dq) / area), -0.5, 1.5), Math.Clamp(v + (Cross(miss, dp) / area), -0.5, 1.5));
        }

        return null;
    }
}
