namespace GpuDynamics.Referee;

/// <summary>Finds a cycle by waiting until the orbit repeats. Nothing is solved for or extrapolated.</summary>
internal static class CycleSearch
{
    /// <summary>The logarithm below which a population no longer moves any other state in double precision.</summary>
    public const double NegligibleLogarithm = -40;

    /// <summary>A plain state is zero below the first of these and present above the second.</summary>
    public const double Zero = 1e-10, Present = 1e-5;

    /// <summary>An orbit repeats when it is back to within this.</summary>
    private const double Return = 1e-11;

    /// <summary>
    /// Points of a cycle are the same within this. An orbit that repeats to <see cref="Return"/> is that near to its cycle
    /// if the multipliers are 10⁻⁵ inside the unit circle, and no budget here is long enough for a slower one.
    /// </summary>
    private const double SamePoint = 1e-6;

    /// <summary>The growth of the twin's distance that is put down to its own error on a neutral cycle.</summary>
    private const double NeutralGrowth = 1e-3;

    /// <summary>The cycle on which the orbit is, if its period is at most half of these steps and it does not repel.</summary>
    public static Ruling? From(PlainMap map, Walk orbit, int steps)
    {
        var walk = new Walk(map, orbit.Point, orbit.Steps);
        List<double[]> points = [walk.Point];
        double[] highest = [.. walk.Point];
        bool[] dying = new bool[highest.Length];
        while (points.Count <= steps / 2 && walk.Step())
        {
            bool repeats = points.Count % map.Forcing == 0;
            for (int i = 0; i < dying.Length; i++)
            {
                highest[i] = Math.Max(highest[i], walk.Point[i]);
                dying[i] = IsDying(map.States[i], points[0][i], walk.Point[i], highest[i]);
                repeats &= dying[i] || Near(map.States[i], points[0][i], walk.Point[i], Return);
            }

            if (repeats)
            {
                return Judge(map, walk, points, dying, steps);
            }

            points.Add(walk.Point);
        }

        return null;
    }

    /// <summary>Whether the orbit comes back bit for bit within these steps.</summary>
    public static bool IsHeld(PlainMap map, Walk orbit, int steps)
    {
        var walk = new Walk(map, orbit.Point, orbit.Steps);
        return Enumerable.Range(1, steps).Any(step => walk.Step() && step % map.Forcing == 0 && walk.Point.SequenceEqual(orbit.Point));
    }

    /// <summary>Whether a logarithm fell from one value to another, and was negligible all the way.</summary>
    public static bool IsDying(State state, double before, double after, double highest) =>
        state.IsLogarithm && highest < NegligibleLogarithm && (after < before || double.IsNegativeInfinity(after));

    private static bool Near(State state, double a, double b, double tolerance) =>
        Math.Abs(state.Difference(a, b)) <= tolerance * Math.Max(1, Math.Abs(a));

    private static Ruling? Judge(PlainMap map, Walk walk, List<double[]> points, bool[] dying, int steps)
    {
        int length = points.Count, rounds = steps / 2 / length * length;
        walk.Ignore(dying);
        walk.Go(rounds);
        Leg leg = walk.Go(rounds);
        double[] group = [.. map.Group.Select(i => dying[i] ? 0 : Size(map.States[i], leg, i))];
        bool stayed = walk.Failure is null && Same(points[0], walk.Point);
        bool stillAlive = dying.Where((dies, i) => dies && leg.High[i] > NegligibleLogarithm).Any();
        if (!stayed || stillAlive || leg.Growth > NeutralGrowth || group.DefaultIfEmpty().Max() is > Zero and < Present)
        {
            return null;
        }

        int period = Enumerable.Range(1, length).First(shift =>
            length % shift == 0 && Enumerable.Range(0, length).All(step => Same(points[step], points[(step + shift) % length])));
        return new Ruling(period + (group.Length > 0 && group.Max() <= Zero ? "/0" : ""), period, leg.Growth / rounds);

        bool Same(double[] a, double[] b) =>
            Enumerable.Range(0, a.Length).All(i => dying[i] || Near(map.States[i], a[i], b[i], SamePoint));
    }

    /// <summary>How large a state gets. A logarithm that is not dying is present however low it is.</summary>
    public static double Size(State state, Leg leg, int index) =>
        state.IsLogarithm ? 1 : Math.Max(Math.Abs(leg.Low[index]), Math.Abs(leg.High[index]));
}
