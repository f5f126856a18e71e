using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>How finely a curve is traced, in shares of the parameters' ranges.</summary>
/// <param name="Stride">The longest step.</param>
/// <param name="Sag">How far the curve may stray from the chord of a step.</param>
internal readonly record struct Fineness(double Stride, double Sag);

/// <summary>
/// Traces the curves of one set of equations by pseudo-arclength continuation (Keller 1977), each once. A step goes along
/// the tangent and is corrected at right angles to it, in the space of states and parameters, where turning points and
/// cusps are ordinary points.
/// </summary>
internal sealed class CurveTracer(CycleEquations equations, Fineness fineness, CancellationToken cancellationToken)
{
    private const int MostPoints = 20_000;
    private const double FirstStep = 1e-3, ShortestStep = 1e-8;

    /// <summary>The most that the tangent may turn in one step, in radians. More may be a jump to a crossing curve.</summary>
    private const double SharpestTurn = 0.15;

    /// <summary>
    /// The steps of one walk that may fail. A smooth curve has a few dozen at its ends. Along a very unstable cycle every other
    /// step fails, and the walk crawls.
    /// </summary>
    private const int FailuresOfWalk = 200;

    private readonly int states = equations.Map.States;

    /// <summary>The further failures that all walks share: enough for one crawl through half of <see cref="MostPoints"/>.</summary>
    public int SpareFailures { get; set; } = 7000;

    public Corrector Corrector { get; } = new(equations);

    public List<List<CurvePoint>> Curves { get; } = [];

    /// <summary>The points from which a curve could not be continued, though nothing ends it there.</summary>
    public HashSet<double[]> LostEnds { get; } = [];

    public Shortfall Shortfall { get; private set; }

    /// <summary>Traces the curve through a solution in both directions; null if it is known already or not to be followed.</summary>
    public List<CurvePoint>? Trace(CurvePoint start)
    {
        double[][] rotations = equations.Rotations(start.Point), splittings = equations.Splittings();
        if (!equations.IsAdmissible() || equations.Merges(splittings, splittings) || !IsInside(start.Point) || IsKnown(rotations))
        {
            return null;
        }

        List<CurvePoint> ahead = Walk(start, splittings, rotations, out bool closed);
        List<CurvePoint> behind = closed ? [] : Walk(start.Reversed(), splittings, [], out _);
        Curves.Add([.. behind.Skip(1).Reverse().Select(point => point.Reversed()), .. ahead]);
        return Curves[^1];
    }

    private bool IsKnown(double[][] rotations)
    {
        double share = rotations[0][^1];
        foreach (List<CurvePoint> curve in Curves)
        {
            for (int i = 1; i < curve.Count; i++)
            {
                if (Math.Abs(curve[i].Point[^1] - share) < 2 * fineness.Stride && Passes(curve[i - 1], curve[i], rotations))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool Passes(CurvePoint from, CurvePoint to, double[][] rotations) =>
        Array.Exists(rotations, point => Corrector.IsBetween(from.Point, to.Point, point));

    private bool IsInside(double[] point) => point.Skip(states).All(share => share is >= 0 and <= 1);

    /// <summary>Walks until the curve leaves the ranges, ends, is lost, or is back at one of the points of <paramref name="home"/>.</summary>
    private List<CurvePoint> Walk(CurvePoint start, double[][] splittings, double[][] home, out bool closed)
    {
        List<CurvePoint> path = [start];
        bool barred = closed = false;
        int failures = 0;
        for (double step = FirstStep; step >= ShortestStep && path.Count < MostPoints;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            CurvePoint from = path[^1];
            (step, int edge) = Limit(from, step);
            barred |= edge >= 0;
            if (Advance(from, step, edge, out double strain) is not { } next)
            {
                if (++failures > FailuresOfWalk && --SpareFailures < 0)
                {
                    break;
                }

                step /= 2;
                continue;
            }

            equations.MoveTo(next.Point);
            double[][] reached = equations.Splittings();
            if (!IsInside(next.Point) || !equations.IsAdmissible() || equations.Merges(splittings, reached))
            {
                Shortfall |= IsOutOfReach() ? Shortfall.Horizon : Shortfall.None;
                (barred, step) = (true, step / 4);
                continue;
            }

            if (path.Count > 3 && Array.Find(home, point => Corrector.IsBetween(from.Point, next.Point, point)) is { } first)
            {
                closed = true;
                return [.. path, next with { Point = Vectors.Along(from.Point, 1, equations.Map.Between(from.Point, first)) }];
            }

            path.Add(next);
            if (edge >= 0)
            {
                return path;
            }

            (splittings, barred) = (reached, barred && step < FirstStep);
            step *= Math.Min(1.6, 0.8 / strain);
        }

        if (!barred && !equations.EndsAt(path[^1].Point))
        {
            Shortfall |= Shortfall.Stalled;
            LostEnds.Add(path[^1].Point);
        }

        return path;
    }

    private bool IsOutOfReach() =>
        Enumerable.Range(0, equations.Map.Length).Any(step => !equations.Map.Box.IsWithinReach(equations.Map.StateAt(step)));

    /// <summary>Shortens a step as needed, and gives the parameter at the end of whose range it lands, or −1.</summary>
    private (double Step, int Edge) Limit(CurvePoint from, double step)
    {
        for (int j = 0; j < from.Point.Length; j++)
        {
            double most = j < states ? 2 * fineness.Stride * Math.Max(1, 4 * Math.Abs(from.Point[j])) : fineness.Stride;
            step = Math.Min(step, most / Math.Abs(from.Tangent[j]));
        }

        int edge = -1;
        for (int j = states; j < from.Point.Length; j++)
        {
            double room = (from.Tangent[j] > 0 ? 1 - from.Point[j] : from.Point[j]) / Math.Abs(from.Tangent[j]);
            (step, edge) = room <= step ? (room, j) : (step, edge);
        }

        return (step, edge);
    }

    /// <summary>Takes a step, unless it is too long. <paramref name="strain"/> is its share of the longest that would do.</summary>
    private CurvePoint? Advance(CurvePoint from, double step, int edge, out double strain)
    {
        strain = 1;
        double[] guess = Vectors.Along(from.Point, step, from.Tangent), normal = from.Tangent;
        if (edge >= 0)
        {
            normal = new double[guess.Length];
            (normal[edge], guess[edge]) = (1, Math.Round(guess[edge]));
        }

        equations.Anchor(from.Point);
        if (Corrector.Correct(guess, normal, (SharpestTurn * step) + 1e-9) is not { } point || Corrector.Tangent(point, from.Tangent) is not { } tangent)
        {
            return null;
        }

        if (edge >= 0)
        {
            point[edge] = guess[edge];
        }

        // An arc strays from its chord a quarter as far as from its tangent.
        double sag = Vectors.Norm(Vectors.Along(point, -1, guess).AsSpan(states)) / 4;
        strain = Math.Max(Vectors.Norm(Vectors.Along(tangent, -1, from.Tangent)) / SharpestTurn, Math.Sqrt(sag / fineness.Sag));
        return strain <= 1 ? new CurvePoint(point, tangent) : null;
    }
}
