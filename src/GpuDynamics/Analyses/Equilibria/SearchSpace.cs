using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Decides where a search looks and in which units. The orbit from the initial state is a poor guide when it diverges,
/// crashes or starts far from everything, so the sizes of the fixed points count as well.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>A box serves solutions down to this share of its size. Smaller ones get too few of its starts.</summary>
    private const double Resolution = 1e-3;

    /// <summary>A single state may be a smaller share, and still has ten digits.</summary>
    private const double FinestState = 1e-6;

    private const int MostBoxes = 6;

    /// <summary>More fixed points than this beyond the orbit, whose sizes differ by more than 1/<see cref="Resolution"/>, have no end.</summary>
    private const int MostOutliers = 8;

    private readonly OrbitSizes orbits;
    private readonly StateBox guess;

    /// <param name="model">The model, whose ranges are used.</param>
    /// <param name="models">Where its code is kept.</param>
    /// <param name="given">Ranges that take their place.</param>
    /// <param name="inputs">The names of the parameters that vary.</param>
    /// <param name="samples">Values of those, spread over their ranges.</param>
    /// <param name="starts">The starts from which fixed points are sought at each sample.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public SearchSpace(
        Model model, ModelCache models, IReadOnlyList<StateRange> given, string[] inputs, IReadOnlyList<double[]> samples, int starts,
        CancellationToken cancellationToken)
    {
        StateRange?[] known = StateBox.Known(model, given);
        Map = new SearchedMap(model.Bind(inputs), models, samples, known);
        known = [.. known.Select((range, i) => range ?? Map.Circles[i]?.Range)];
        orbits = known.Contains(null) ? OrbitSizes.Of(Map.Host, samples) : new([], [], []);
        guess = new StateBox(Map.Host, known, [.. orbits.Early.Zip(orbits.Settled, Math.Max)], orbits.Peak) { Confines = given.Count > 0 };
        FixedPoints = [.. samples.SelectMany((sample, i) => WithoutEndlessRow(
            new FixedPointScout(Map, guess, sample).Run(known.Contains(null) ? starts : starts / 4, i, cancellationToken)))];
    }

    public SearchedMap Map { get; }

    /// <summary>The fixed points that were met, at any of the samples.</summary>
    public double[][] FixedPoints { get; }

    /// <summary>What a start of Newton's method costs beside one on a small map: the work grows with the states and the steps.</summary>
    public static double Cost(Model model) =>
        Math.Max(1, model.States.Count * model.States.Count / 64.0) * Math.Max(1, model.Forcing / 64.0);

    /// <summary>A box that holds all fixed points, and then smaller ones for what it is too coarse for.</summary>
    public (List<StateBox> Boxes, Shortfall Shortfall) Nested()
    {
        List<StateBox> boxes = [guess.Holding(FixedPoints, 1)];
        if (guess.Scales.Zip(boxes[0].Scales).Any(pair => pair.Second > 10 * pair.First))
        {
            boxes.Add(guess with { Reach = boxes[0].Reach });
        }

        foreach (double[] point in FixedPoints.OrderByDescending(point => boxes[0].Share(point)))
        {
            if (!boxes.Exists(box => Resolves(box, point)))
            {
                if (boxes.Count == MostBoxes)
                {
                    return (boxes, Shortfall.OtherSizes);
                }

                boxes.Add(boxes[0].Around(point));
            }
        }

        return (boxes, Shortfall.None);
    }

    /// <summary>One box for a continuation: that of the attractors or, where the orbits show none, of the fixed points nearest in size.</summary>
    public (StateBox Box, Shortfall Shortfall) Single()
    {
        double[] shares = [.. FixedPoints.Select(point => guess.Share(point, chosenOnly: true)).Where(share => share > 0)];
        bool settles = orbits.Settled.Where((size, i) => guess.IsChosen(i) && size > Resolution * guess.Scales[i]).Any();
        double pivot = settles || shares.Length == 0 ? 1 : shares.MinBy(share => Math.Abs(Math.Log(share)));
        StateBox box = guess.Holding(
            [.. FixedPoints.Where(point => guess.Share(point, chosenOnly: true) <= pivot / Resolution)], pivot < Resolution ? pivot : 1);
        bool missed = FixedPoints.Any(point => box.Share(point) is > 0 and < FinestState || box.Share(point, chosenOnly: true) > 1);
        return (box, missed ? Shortfall.OtherSizes : Shortfall.None);
    }

    private static bool Resolves(StateBox box, double[] point) => box.Share(point) is 0 or (>= Resolution and <= 1)
        && point.Select((value, i) => value == 0 || box.IsAngle(i) || Math.Abs(value) >= FinestState * box.Scales[i]).All(resolved => resolved);

    /// <summary>No box holds all fixed points of x + sin x, so those beyond the orbit do not widen it.</summary>
    private IEnumerable<double[]> WithoutEndlessRow(List<double[]> points)
    {
        double[][] beyond = [.. points.Where(point => Share(point) > 1).OrderBy(Share)];
        double[][] within = [.. points.Where(point => Share(point) <= 1 / StateBox.Headroom)];
        return beyond.Length <= MostOutliers || Share(beyond[0]) > Resolution * Share(beyond[^1]) ? points
            : within.Any(point => point.Any(value => value != 0)) ? within
            : [.. within, beyond[0]];

        double Share(double[] point) => guess.Share(point, chosenOnly: true);
    }
}
