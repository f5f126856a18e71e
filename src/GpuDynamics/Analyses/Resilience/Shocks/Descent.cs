namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Slides a fatal push along the edge of the basin, to where that is nearest to the attractor. It uses nothing but fates, so an edge may
/// be the stable manifold of a saddle as well as the place where a <c>require</c> comes to fail.
/// <list type="number">
/// <item>The push is made again from the nearest point of the attractor, and cut back to the edge.</item>
/// <item>Bisection along a parallel line for each state gives the edge's normal.</item>
/// <item>The nearest admissible point of the tangent plane gives a direction, which is made conjugate to the last (Polak and
/// Ribière).</item>
/// <item>Rays through points along that direction race, and the winner is the new push.</item>
/// </list>
/// </summary>
internal sealed class Descent(Push lead, Effort effort)
{
    /// <summary>The steepest edge whose slope is measured, against the plane across the push.</summary>
    private const double Steepest = 12;

    /// <summary>
    /// The moves that race, as multiples of the way to the tangent plane's nearest point. A sharply curved edge needs a short one.
    /// </summary>
    private static readonly double[] Moves = [4, 2.2, 1.4, 1, 0.7, 0.45, 0.27, 0.15, 0.08, 0.04, 0.015, 0.005];

    private readonly ShockSpace space = lead.Space;

    public Push Smallest { get; private set; } = lead;

    /// <summary>Goes on until a move gains less than a share of the size.</summary>
    public IEnumerable<Step> Run(double tolerance)
    {
        // A slope over this distance errs by as much from the edge's curvature as from the bisection, and the size by its square.
        double spacing = Math.Sqrt(tolerance);
        (double[] Way, double[] Direction)? last = null;
        for (int move = 1; ; move++)
        {
            if (space.Points > 1 && space.PushTo(space.StateAfter(Smallest, isBeside: false), space.StepOf(Smallest.Point)) is { } nearer
                && nearer.Point != Smallest.Point)
            {
                yield return Step.Try(nearer);
                Keep(nearer);
            }

            var inward = new Bracket([space.RayOf(Smallest.Point, Smallest.Offset)], 0, Smallest.Size, effort);
            yield return Step.Run(inward.Narrow(spacing, space.Least));
            Keep(inward.Fatal);
            if (inward.High <= space.Least)
            {
                yield break;
            }

            Bracket[] lines = [.. Enumerable.Range(-1, space.States + 1).Select(state => LineBeside(state, spacing))];
            yield return Step.Run(lines.Select(line => line.Narrow(tolerance, space.Least)));
            Keep(lines[0].Fatal);

            (double[] edge, double size) = (Smallest.Offset, Smallest.Size);
            Push foot = NearestOnPlane([.. lines.Skip(1).Select(line => lines[0].High - line.High)]);
            double promise = 1 - (foot.Size / size);
            if (move == effort.Descents || !(promise > tolerance))
            {
                yield break;
            }

            double[] way = Push.Sum(foot.Offset, -1, edge), direction = way;
            if (last is var (before, along))
            {
                direction = Push.Sum(way, Math.Max(0, Push.Dot(way, Push.Sum(way, -1, before)) / Push.Dot(before, before)), along);
            }

            var race = new Bracket(
                [.. Moves.Select(length => space.RayOf(Smallest.Point, Push.Sum(edge, length, direction)))],
                size * Math.Max(1 - (Moves[0] * promise), 0),
                size * (1 - tolerance),
                effort);
            yield return Step.Run(race.Narrow(Math.Max(promise / 32, tolerance), space.Least));
            yield return Step.Run(race.Narrow(race.Fatal is null ? Math.Max(promise * Moves[^1], tolerance) : 1, space.Least));
            if (race.Fatal is null && direction.SequenceEqual(way))
            {
                yield break;
            }

            Keep(race.Fatal);
            last = race.Fatal is null ? null : (way, direction);
        }
    }

    private void Keep(Push? push) => Smallest = Push.SmallestFatal(Smallest, push)!;

    /// <summary>The ray of the present push, shifted up along a state; or not at all for −1.</summary>
    private Bracket LineBeside(int state, double spacing)
    {
        (int point, double size) = (Smallest.Point, Smallest.Size);
        Func<double, Push> ray = space.RayOf(point, Smallest.Offset);
        double[] shift = [.. Enumerable.Range(0, space.States).Select(i => i == state ? spacing * size : 0)];
        return new Bracket(
            [length => space.PushBy(point, Push.Sum(ray(length).Offset, 1, shift))],
            size * (1 - (Steepest * spacing)),
            size * (1 + (Steepest * spacing)),
            effort);
    }

    /// <summary>
    /// The smallest admissible push onto the plane through the present one. By the Karush–Kuhn–Tucker conditions it is a multiple of the
    /// normal, cut off at the floors. The multiple grows as states meet their floors, so it is found in as many rounds as there are
    /// states.
    /// </summary>
    private Push NearestOnPlane(double[] normal)
    {
        double level = Push.Dot(normal, Smallest.Offset);
        double[] removed = new double[normal.Length];
        double[] free = [.. normal.Select((part, i) => space.UnitOf(Smallest.Point, i) > 0 ? part : 0)];
        while (level > 0 && Push.Dot(free, free) is > 0 and double square)
        {
            double[] offset = Push.Sum(removed, (level - Push.Dot(normal, removed)) / square, free);
            int[] below = [.. Enumerable.Range(0, offset.Length).Where(i => offset[i] < space.FloorOf(Smallest.Point, i))];
            if (below.Length == 0)
            {
                return space.PushBy(Smallest.Point, offset);
            }

            foreach (int i in below)
            {
                (removed[i], free[i]) = (space.FloorOf(Smallest.Point, i), 0);
            }
        }

        return Smallest;
    }
}
