using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// Grows the stable set of a saddle.
/// <list type="number">
/// <item>Start from a tiny stretch of the eigenvector.</item>
/// <item>Replace the curve by the piece of its preimage that passes through the saddle, again and again. Errors across it shrink.</item>
/// <item>In a plane, once that piece is complete or has a quarter of the length allowed, take all pieces of each preimage.</item>
/// </list>
/// </summary>
/// <param name="scene">Where it lies.</param>
/// <param name="saddle">The saddle.</param>
/// <param name="seeds">What finds the further pieces; null for more than two states.</param>
/// <param name="budget">Its bounds.</param>
internal sealed class StableCurves(Scene scene, Saddle saddle, PreimageSeeds? seeds, Budget budget)
{
    /// <summary>The share of each bound that the pieces through the saddle may take before the others are sought.</summary>
    private const double MainShare = 0.25;

    /// <summary>A set that has less than this share of the window left to grow is complete. It is well below a pixel.</summary>
    private const double Arrival = 2e-4;

    /// <summary>How far the traced curve may pass from its saddle.</summary>
    private const double Reach = 1e-6;

    private readonly ReturnMap map = scene.NewMap();

    /// <summary>For each point of the cycle, the arcs that tend to it. The first passes through it.</summary>
    private readonly List<Arc>[] sets = [.. saddle.Points.Select(_ => new List<Arc>())];

    private IEnumerable<Arc> Arcs => sets.SelectMany(set => set);

    public Growth Grow()
    {
        double[] way = saddle.Direction(saddle.Cycle.Multipliers[^1].Real);
        sets[0].Add(new Arc(scene, [Aside(-Saddle.Straight), Aside(0), Aside(Saddle.Straight)], origin: 1));
        Bound bound = PullBack(withAllPieces: false, seeds is null ? double.PositiveInfinity : MainShare);
        bound = bound == Bound.None && seeds is not null ? PullBack(withAllPieces: true, double.PositiveInfinity) : bound;
        bool isCut = Arcs.Any(arc => (arc.Leaves.First && scene.Outside(arc.Points[0].Point) == 0)
            || (arc.Leaves.Last && scene.Outside(arc.Points[^1].Point) == 0));
        return new Growth([.. Arcs.Select(arc => arc.Points)], bound == Bound.None && isCut ? Bound.Domain : bound);

        CurvePoint Aside(double distance) => new(Vectors.Along(saddle.Points[0], distance, way), way);
    }

    /// <summary>Goes backwards round the cycle until the set is complete, has taken a share of a bound, or would pass one.</summary>
    private Bound PullBack(bool withAllPieces, double share)
    {
        for (double length = Arcs.Sum(arc => arc.Length), lastGain = 0; ;)
        {
            for (int point = sets.Length - 1; point >= 0; point--)
            {
                if (Replace(point, withAllPieces) is not Bound.None and var bound)
                {
                    return bound;
                }
            }

            // The gains of a curve that is still tiny say nothing of its end.
            double gain = Arcs.Sum(arc => arc.Length) - length;
            bool isComplete = Budget.HasConverged(gain, length > 100 * Saddle.Straight * sets.Length ? lastGain : 0, Arrival * scene.Zoom);
            (length, lastGain) = (length + gain, gain);
            if (isComplete || Arcs.Sum(arc => arc.Visible) > share * budget.Length || budget.Spent > share
                || Arcs.Sum(arc => arc.Points.Count) > share * budget.Points)
            {
                return Bound.None;
            }
        }
    }

    /// <summary>
    /// Gives a point the preimage of the next one's arcs. Past a bound a single arc is cut, and a whole set stays as it was.
    /// </summary>
    private Bound Replace(int point, bool withAllPieces)
    {
        List<Arc> others = [.. sets.Where((_, i) => i != point).SelectMany(set => set)], preimage = [];
        (double length, int room) = (budget.Length - others.Sum(arc => arc.Visible), budget.Points - others.Sum(arc => arc.Points.Count));
        Bound bound = Bound.None;
        foreach ((int number, Arc image) in sets[(point + 1) % sets.Length].Index().TakeWhile(_ => bound == Bound.None))
        {
            var tracer = new PreimageTracer(scene, map, image, budget);
            double[]? saddlePoint = number == 0 ? saddle.Points[point] : null;
            foreach ((double[] guess, double[] normal, double reach) in StartsOf(image, saddlePoint, withAllPieces))
            {
                if (tracer.Trace(guess, normal, reach, room) is { } arc)
                {
                    preimage.Add(arc);
                    (length, room) = (length - arc.Visible, room - arc.Points.Count);
                }

                bound = length < 0 ? Bound.Length : budget.Spent >= 1 ? Bound.Work : tracer.IsCutShort ? Bound.Points : Bound.None;
                if (bound != Bound.None)
                {
                    break;
                }
            }
        }

        if (preimage.Count > 0 && (bound == Bound.None || (!withAllPieces && bound != Bound.Work)))
        {
            sets[point] = bound == Bound.Length ? [.. Shortened(preimage[0], length + preimage[0].Visible)] : preimage;
        }

        return bound;
    }

    private IEnumerable<(double[] Guess, double[] Normal, double Reach)> StartsOf(Arc image, double[]? saddlePoint, bool withAllPieces)
    {
        if (saddlePoint is not null)
        {
            yield return ([.. saddlePoint, image.Mileage[image.Origin]], [.. Vectors.Generic(scene.States), 0], Reach);
        }

        foreach ((double[] guess, double[] edge) in withAllPieces ? seeds!.Of(image) : [])
        {
            yield return (guess, [.. Vectors.Unit([-edge[1], edge[0]]), 0], Vectors.Norm(edge));
        }
    }

    /// <summary>The part of an arc that has so much length within the window, and reaches equally far both ways from its saddle.</summary>
    private IEnumerable<Arc> Shortened(Arc arc, double length)
    {
        (int first, int last) = (arc.Origin, arc.Origin);
        while (first > 0 || last < arc.Chords.Length)
        {
            double middle = arc.Mileage[arc.Origin];
            bool ahead = first == 0 || (last < arc.Chords.Length && arc.Mileage[last] - middle < middle - arc.Mileage[first]);
            Chord next = arc.Chords[ahead ? last : first - 1];
            if ((length -= scene.VisibleLength(next.From.Point, next.To.Point)) < 0)
            {
                break;
            }

            (first, last) = ahead ? (first, last + 1) : (first - 1, last);
        }

        return last > first ? [new Arc(scene, arc.Points[first..(last + 1)], origin: arc.Origin - first)] : [];
    }
}
