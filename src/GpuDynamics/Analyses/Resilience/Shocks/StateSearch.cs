using GpuDynamics.Attractors;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Seeks the smallest fatal push that lowers or raises one state. Each round tries a ladder of sizes below the smallest so far, and
/// that size from other points, and bisects what it finds. A fatal stretch that is narrower than the rungs can be missed.
/// </summary>
internal sealed class StateSearch(ShockSpace space, int state, int sign, Effort effort)
{
    /// <summary>
    /// A quarter of the rungs are spaced geometrically, down to 2⁻¹² of the state's range, for an edge close to the attractor.
    /// </summary>
    private const int Octaves = 12;

    /// <summary>The ladder is so many times as long if there are several points to share it.</summary>
    private const int MostLadders = 3;

    private readonly Jitter jitter = new();

    public Push? Smallest { get; private set; }

    public IEnumerable<Step> Run()
    {
        int outermost = Enumerable.Range(0, space.Points).MaxBy(point => sign * space.StateAt(point)[state]);
        for (int round = 0, fruitless = 0; round < effort.MostRounds && fruitless < effort.Patience; round++)
        {
            double bound = Smallest is null ? space.Reach : Smallest.Size * (1 - (10 * effort.Tolerance));
            Push[] pushes =
                [.. Ladder(Smallest?.Point ?? outermost, bound).Concat(FromOtherPoints(bound)).Where(push => push.Size > space.Least)];
            yield return Step.Try(pushes);
            if (Push.SmallestFatal(pushes) is not { } found)
            {
                fruitless++;
                continue;
            }

            IEnumerable<int> points = pushes.Where(push => push.IsFatal).OrderBy(push => push.Size).Select(push => push.Point).Distinct();
            var bracket =
                new Bracket([.. points.Select(Func<double, Push> (point) => size => PushFrom(point, size))], 0, found.Size, effort);
            yield return Step.Run(bracket.Narrow(effort.Tolerance, space.Least));
            (Smallest, fruitless) = (bracket.Fatal ?? found, 0);
        }
    }

    /// <summary>
    /// Once there is a smallest push, another quarter crowd up to it: a fractal edge has ever thinner fatal stretches there.
    /// </summary>
    private IEnumerable<Push> Ladder(int favourite, double bound)
    {
        int rungs = effort.Rungs * Math.Min(space.Points, MostLadders);
        for (int rung = 0; rung < rungs; rung++)
        {
            int point = rung % MostLadders == 0 ? favourite : (int)(jitter.Next() * space.Points);
            double top = Math.Min(bound, sign < 0 ? -space.FloorOf(point, state) : bound), share = (rung + jitter.Next()) / rungs;
            double width = Math.Min(top, space.WidthOf(point, state));
            double lowest = Math.ScaleB(width, -Octaves);
            yield return PushFrom(point, (rung % 4) switch
            {
                0 => width > 0 ? lowest * Math.Pow(top / lowest, share) : 0,
                1 when Smallest is not null => top * (1 - Math.Pow(10 * effort.Tolerance, share)),
                2 => width * share,
                _ => top * share,
            });
        }
    }

    /// <summary>
    /// The bound itself from every point or, if they are too many, from those nearest to the best one and from some others.
    /// </summary>
    private IEnumerable<Push> FromOtherPoints(double bound)
    {
        IEnumerable<int> points = Enumerable.Range(0, space.Points);
        int most = 2 * effort.Rungs;
        if (space.Points > most)
        {
            IEnumerable<int> nearest = Smallest is null ? [] : space.Neighbours(Smallest.Point, most / 2);
            points = nearest.Concat(Enumerable.Range(0, most / 2).Select(_ => (int)(jitter.Next() * space.Points)));
        }

        return points.Select(point => PushFrom(point, bound));
    }

    private Push PushFrom(int point, double size)
    {
        double[] offset = new double[space.States];
        offset[state] = sign * size;
        return space.PushBy(point, offset, Landing.Both);
    }
}
