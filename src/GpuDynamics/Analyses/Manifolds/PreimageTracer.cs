using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// Traces the pieces of the preimage of an arc C, each once, as the curves F(x) = C(t) by pseudo-arclength continuation. No inverse of F
/// is needed: where the preimage crosses a curve on which the Jacobian is singular, t merely turns back.
/// </summary>
internal sealed class PreimageTracer(Scene scene, ReturnMap map, Arc image, Budget budget)
{
    private const int MostIterations = 8;

    /// <summary>A step passes at most so many chords of the image, which are short where that has a fine fold.</summary>
    private const int MostChords = 2;

    /// <summary>The most that the tangent may turn in one step, in radians. An arc then strays from its chord by 2% of that.</summary>
    private const double SharpestTurn = 0.15, Stray = 0.04;

    /// <summary>In grains: the first step, the shortest, and how closely an edge of the domain is approached.</summary>
    private const double FirstStep = 1e-3, ShortestStep = 1e-9, Closely = 1e-6;

    /// <summary>Newton's method ends with a step this short, after which its error is rounding.</summary>
    private const double Converged = 1e-9, Rounding = 1e-13;

    /// <summary>The distances, in grains, over which the slope beyond a kink is sought.</summary>
    private static readonly double[] Leaps = [1e-8, 1e-7, 1e-6, 1e-5];

    private readonly int states = scene.States;
    private readonly LeastSquares system = new(scene.States + 1, scene.States + 1);
    private readonly double[] target = new double[scene.States], velocity = new double[scene.States];

    /// <summary>The steps taken so far, by the chord of the image that they pass.</summary>
    private readonly List<(Place From, Place To)>?[] known = new List<(Place, Place)>?[image.Chords.Length];

    private enum End
    {
        Other,
        Closed,
        Leaves,
    }

    /// <summary>Whether a walk ended for want of room or of work.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>The piece through a rough point, unless it is known already or there is none.</summary>
    /// <param name="guess">The states, and then the place on the image.</param>
    /// <param name="normal">The normal of the hyperplane in which the guess is corrected.</param>
    /// <param name="reach">How far the states may move in that.</param>
    /// <param name="room">The most points.</param>
    public Arc? Trace(double[] guess, double[] normal, double reach, int room)
    {
        if (Correct(guess, normal, reach) is not { } start || !IsOnImage(start) || !IsAllowed(start) || IsKnown(start))
        {
            return null;
        }

        (List<Place> ahead, End last) = Walk(start, room / 2);
        (List<Place> behind, End first) = last == End.Closed ? ([start], last) : Walk(start.Reversed(), room - ahead.Count + 1);
        List<CurvePoint> points = [.. behind.Skip(1).Reverse().Select(place => place.Reversed()).Concat(ahead)
            .Select(place => new CurvePoint(place.Point[..states], place.Way[..states]))];
        return points.Count < 2 ? null
            : new Arc(scene, points, last == End.Closed, behind.Count - 1) { Leaves = (first == End.Leaves, last == End.Leaves) };
    }

    private (List<Place> Path, End End) Walk(Place start, int room)
    {
        List<Place> path = [start];
        for (double step = FirstStep * scene.Grain(start.Point); !(IsCutShort |= path.Count >= room || budget.Spent >= 1);)
        {
            Place from = path[^1];
            double grain = scene.Grain(from.Point), rate = Math.Abs(from.Way[^1]), strain = 1;
            double toEnd = image.IsClosed ? double.PositiveInfinity : from.Way[^1] > 0 ? image.Length - from.Point[^1] : from.Point[^1];
            step = Math.Min(Math.Min(step, Scene.Stride * grain), image.Span(from.Point[^1], from.Way[^1] > 0, MostChords) / rate);
            bool lands = toEnd < step * rate;
            step = lands ? toEnd / rate : step;
            End ofImage = (from.Way[^1] > 0 ? image.Leaves.Last : image.Leaves.First) ? End.Leaves : End.Other;
            bool isStuck = step < ShortestStep * grain;
            Place? next = !isStuck ? Advance(from, step, lands, out strain) : lands ? null : TurnCorner(from, grain);
            if (next is null || !IsAllowed(next))
            {
                if (isStuck || (next is not null && step < Closely * grain))
                {
                    return (path, next is { IsFeasible: true } ? End.Leaves : lands ? ofImage : End.Other);
                }

                step /= next is null ? 2 : 4;
                continue;
            }

            if (IsKnown(next))
            {
                bool isClosed =
                    path.Count > 3 && Distance(from, start) <= 2 * step && Vectors.Dot(from.Way.AsSpan(0, states), start.Way) > 0;
                path.Add(isClosed && Distance(from, start) > 0 ? start : next);
                Remember(from, next);
                return (path, isClosed ? End.Closed : End.Other);
            }

            path.Add(next);
            Remember(from, next);
            if (lands)
            {
                return (path, ofImage);
            }

            step = isStuck ? Distance(from, next) : step * Math.Min(2, 0.85 / strain);
        }

        return (path, End.Other);
    }

    /// <summary>Takes a step, unless it is too long. <paramref name="strain"/> is its share of the longest that would do.</summary>
    private Place? Advance(Place from, double step, bool lands, out double strain)
    {
        strain = 1;
        double[] normal = lands ? [.. new double[states], Math.Sign(from.Way[^1])] : from.Heading;
        if (Correct(Vectors.Along(from.Point, step, from.Way), normal, (SharpestTurn * step) + Rounding) is not { } next || !IsOnImage(next)
            || Math.Abs(next.Point[^1] - from.Point[^1]) > image.Span(from.Point[^1], next.Point[^1] > from.Point[^1], 2 * MostChords))
        {
            return null;
        }

        double[] chord = Vectors.Unit(scene.Between(from.Point, next.Point));
        double turn = Vectors.Norm(Vectors.Along(chord, -1, from.Way)) + Vectors.Norm(Vectors.Along(chord, -1, next.Way));
        strain = Math.Max(turn / SharpestTurn, Math.Sqrt(step * turn / (8 * Scene.Sag * scene.Grain(from.Point))));
        return strain <= 1 ? next : null;
    }

    /// <summary>
    /// Leaps over a kink of the map or of the image. The curve may turn by any angle there, but it keeps its orientation.
    /// </summary>
    private Place? TurnCorner(Place from, double grain)
    {
        const double Onward = 8;
        foreach (double leap in Leaps)
        {
            double[] beyond = Vectors.Along(from.Point, leap * grain, from.Way);
            if (Linearize(beyond, from.Heading) is not null && Oriented(beyond) is { } other)
            {
                other = other.Sign == from.Sign ? other : other.Reversed();
                if (Correct(Vectors.Along(beyond, Onward * leap * grain, other.Way), other.Heading, Onward / 2 * leap * grain) is { } next
                    && next.Sign == from.Sign && IsOnImage(next) && !IsKnown(next))
                {
                    return next;
                }
            }
        }

        return null;
    }

    private Place? Correct(double[] guess, double[] normal, double reach)
    {
        double[] point = guess;
        double tolerance = Math.Max(Rounding * (1 + Vectors.Norm(guess.AsSpan(0, states))), Math.Min(Converged, 1e-3 * reach));
        for (int iteration = 0; iteration < MostIterations && Linearize(point, normal) is { } miss; iteration++)
        {
            double[] step = system.Solve(miss);
            point = Vectors.Along(point, -1, step);
            if (!(Vectors.Norm(scene.Between(guess, point)) <= reach))
            {
                return null;
            }

            if (Vectors.Norm(step.AsSpan(0, states)) < tolerance && Math.Abs(step[^1]) < 100 * Converged)
            {
                return Oriented(point);
            }
        }

        return null;
    }

    /// <summary>Factors the derivative of F(x) − C(t) over a last row, and returns its value; null where F is undefined.</summary>
    private double[]? Linearize(double[] point, double[] normal)
    {
        budget.Spend();
        if (!double.IsFinite(point[^1]) || !map.Evaluate(point))
        {
            return null;
        }

        image.At(point[^1], target, velocity);
        for (int i = 0; i <= states; i++)
        {
            for (int j = 0; j <= states; j++)
            {
                system[i, j] = i == states ? normal[j] : j == states ? -velocity[i] : map.Slope(i, j);
            }
        }

        system.Factor();
        return scene.Between(target, Scene.ImageOf(map));
    }

    /// <summary>A point with the tangent of the system last factored.</summary>
    private Place? Oriented(double[] point)
    {
        double[] way = system.Solve([.. new double[states], 1]);
        double length = Vectors.Norm(way.AsSpan(0, states));
        return double.IsNormal(length) ? new Place(point, Vectors.Times(1 / length, way), system.Sign, map.Feasible) : null;
    }

    private bool IsOnImage(Place place) => image.IsClosed || (place.Point[^1] >= -Rounding && place.Point[^1] <= image.Length + Rounding);

    private bool IsAllowed(Place place) => place.IsFeasible && scene.IsInDomain(place.Point);

    private double Distance(Place a, Place b) => Vectors.Norm(scene.Between(a.Point, b.Point));

    private void Remember(Place from, Place to)
    {
        (Place low, Place high) = from.Point[^1] < to.Point[^1] ? (from, to) : (to, from);
        int first = image.ChordAt(low.Point[^1]), count = (image.ChordAt(high.Point[^1]) - first + known.Length) % known.Length;
        for (int k = 0; k <= count; k++)
        {
            (known[(first + k) % known.Length] ??= []).Add((from, to));
        }
    }

    /// <summary>Two preimages of a point can be as near as one likes, but then they lie on the two sides of a fold of the map.</summary>
    private bool IsKnown(Place place)
    {
        int chord = image.ChordAt(place.Point[^1]);
        for (int k = Math.Max(0, chord - 1); k <= Math.Min(known.Length - 1, chord + 1); k++)
        {
            foreach ((Place from, Place to) in known[k] ?? [])
            {
                if (Passes(from, to, place) && (place.Side * from.Side >= 0 || place.Side * to.Side >= 0))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool Passes(Place from, Place to, Place place)
    {
        const double Slack = 1e-6;
        (double along, double chordSquare, double waySquare) = (0, 0, 0);
        for (int i = 0; i < states; i++)
        {
            double chord = to.Point[i] - from.Point[i], way = HostMap.Difference(place.Point[i], from.Point[i], scene.Circles[i]);
            (along, chordSquare, waySquare) = (along + (chord * way), chordSquare + (chord * chord), waySquare + (way * way));
        }

        double share = along / chordSquare;
        return share is >= -Slack and <= 1 + Slack && waySquare - (share * along) <= Stray * Stray * chordSquare;
    }

    /// <param name="Point">The states and t.</param>
    /// <param name="Way">Their tangent, of length 1 in the states.</param>
    /// <param name="Sign">That of the determinant of the derivative over the tangent, which stays the same along a walk.</param>
    /// <param name="IsFeasible">Whether the states meet every <c>require</c>.</param>
    private sealed record Place(double[] Point, double[] Way, int Sign, bool IsFeasible)
    {
        /// <summary>A slower t counts as standing still.</summary>
        private const double Still = 1e-7;

        public double[] Heading => [.. Way.AsSpan(..^1), 0];

        /// <summary>The sign of the map's own determinant, by Cramer's rule, or its opposite throughout.</summary>
        public int Side => Math.Abs(Way[^1]) < Still ? 0 : Sign * Math.Sign(Way[^1]);

        public Place Reversed() => this with { Way = Vectors.Times(-1, Way), Sign = -Sign };
    }
}
