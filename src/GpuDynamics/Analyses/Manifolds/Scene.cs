using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>A box of states, in the units of a <see cref="Scene"/>.</summary>
internal sealed record Region(double[] Low, double[] High)
{
    public double Width(int state) => High[state] - Low[state];

    /// <summary>The box with a margin of a share of its width on every side.</summary>
    public Region Grown(double share) =>
        new([.. Low.Select((low, i) => low - (share * Width(i)))], [.. High.Select((high, i) => high + (share * Width(i)))]);

    public double[] Nearest(double[] point) => [.. point.Select((value, i) => Math.Clamp(value, Low[i], High[i]))];

    public Region Holding(double[] point) => new([.. Low.Zip(point, Math.Min)], [.. High.Zip(point, Math.Max)]);
}

/// <summary>
/// Where curves are wanted, and how finely. Points are in the units of the search's box. The map is that over one forcing period, and
/// one application of it is a round.
/// </summary>
internal sealed class Scene
{
    /// <summary>The longest chord, and the most that a curve strays from one, in units of <see cref="Grain"/>.</summary>
    public const double Stride = 0.01, Sag = 4e-6;

    /// <summary>A curve on an axis that is an edge of the window must not fall out by rounding.</summary>
    private const double Slack = 1e-10;

    /// <summary>So many orbits along each side of the window, of so many rounds, show where its points go.</summary>
    private const int Scouts = 16, ScoutRounds = 200;

    /// <summary>An orbit that goes further from the window, in units of the box, counts as divergent.</summary>
    private const double Farthest = 30;

    /// <summary>Beside a divergent orbit there may be one that returns. Those are followed so many widths beyond the ranges.</summary>
    private const double Excursion = 2;

    private readonly SearchedMap source;
    private readonly int[] axes;

    /// <param name="source">The map.</param>
    /// <param name="box">The ranges of the search.</param>
    /// <param name="axes">The two states along the window.</param>
    /// <param name="window">The window's range of every state.</param>
    /// <param name="further">The model's own ranges.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Scene(
        SearchedMap source, StateBox box, (int X, int Y) axes, StateRange[] window, StateRange[] further,
        CancellationToken cancellationToken)
    {
        (this.source, Box, this.axes, States) = (source, box, [axes.X, axes.Y], window.Length);
        Circles = [.. source.Host.Moduli([]).Select((modulus, i) => modulus / box.Scales[i])];
        Window = Scaled(window);
        Zoom = Math.Min(Window.Width(axes.X), Window.Width(axes.Y));
        Region domain = Window;
        foreach (Region region in (Region[])[Scaled(box.Ranges), Scaled(further)])
        {
            domain = domain.Holding(region.Low).Holding(region.High);
        }

        Domain = States == 2 ? WithOrbits(domain, cancellationToken).Grown(0.1) : domain.Grown(Excursion);

        Region Scaled(StateRange[] ranges) =>
            new([.. ranges.Select((range, i) => range.Low / box.Scales[i])], [.. ranges.Select((range, i) => range.High / box.Scales[i])]);
    }

    public StateBox Box { get; }

    public int States { get; }

    /// <summary>The length of each angle's circle, and 0 for the other states.</summary>
    public double[] Circles { get; }

    public Region Window { get; }

    /// <summary>
    /// Where stable curves are followed. A piece in the window is found through its images, so this holds the ranges and the
    /// orbits from the window too.
    /// </summary>
    public Region Domain { get; }

    /// <summary>The shorter side of the window.</summary>
    public double Zoom { get; }

    /// <summary>A map for one thread.</summary>
    public ReturnMap NewMap(int rounds = 1) => new(source, Box, rounds * source.Host.Map.Forcing, []);

    /// <summary>The image of the point at which a map was last evaluated.</summary>
    public static double[] ImageOf(ReturnMap map) => map.Scaled(map.StateAt(map.Length));

    public double[] Unscaled(double[] point) => [.. point.Select((value, i) => value * Box.Scales[i])];

    /// <summary>The short way between two points, which may have further coordinates after the states.</summary>
    public double[] Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var way = new double[States];
        for (int i = 0; i < way.Length; i++)
        {
            way[i] = HostMap.Difference(to[i], from[i], Circles[i]);
        }

        return way;
    }

    public Chord ChordOf(CurvePoint from, CurvePoint to) => new(from, to, Between(from.Point, to.Point));

    /// <summary>How far a point is outside the window.</summary>
    public double Outside(ReadOnlySpan<double> point) => Math.Max(Beyond(Window, point, axes[0]), Beyond(Window, point, axes[1]));

    /// <summary>
    /// The size against which a curve is resolved at a point. It grows outside the window, where a stride never leaps into it.
    /// </summary>
    public double Grain(ReadOnlySpan<double> point)
    {
        double outside = Outside(point);
        return Math.Min(Zoom + (10 * outside), Math.Max(Math.Max(1, Zoom), 3 * outside));
    }

    public bool IsInDomain(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < States; i++)
        {
            if (Circles[i] == 0 && Beyond(Domain, point, i) > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The length of a chord in sides of the window, or 0 if neither end is in it.</summary>
    public double VisibleLength(double[] from, double[] to)
    {
        double square = 0;
        for (int i = Outside(from) <= Slack || Outside(to) <= Slack ? 0 : States; i < States; i++)
        {
            double way = HostMap.Difference(to[i], from[i], Circles[i]) / Window.Width(i);
            square += way * way;
        }

        return Math.Sqrt(square);
    }

    /// <summary>A point with its angles on the turn of their circles that starts at the window's lower edges.</summary>
    public double[] Turned(double[] point) => Vectors.Along(point, -1, Turns(point));

    /// <summary>The pieces of a curve within the window. They end on its edges, and where an angle wraps.</summary>
    public IEnumerable<List<CurvePoint>> Clip(List<CurvePoint> curve)
    {
        List<CurvePoint> piece = [];
        for (int i = 1; i < curve.Count; i++)
        {
            CurvePoint from = curve[i - 1] with { Point = Turned(curve[i - 1].Point) };
            Chord chord = ChordOf(from, curve[i]);
            CurvePoint to = curve[i] with { Point = Vectors.Along(from.Point, 1, chord.Way) };
            double[] turns = Turns(to.Point);
            bool wraps = Array.Exists(turns, turn => turn != 0), goesOn = !wraps && Shows(to.Point);
            if (Shows(from.Point))
            {
                piece.AddRange(piece.Count == 0 ? [from] : []);
                Extend(goesOn ? to : Edge(chord, inside: 0));
                if (goesOn)
                {
                    continue;
                }
            }

            if (piece.Count > 1)
            {
                yield return piece;
            }

            piece = [];
            if (Shows(Turned(to.Point)))
            {
                var before = new CurvePoint(Vectors.Along(from.Point, -1, turns), from.Tangent);
                piece.Add(Edge(new Chord(before, to, chord.Way), inside: 1));
                Extend(to with { Point = Turned(to.Point) });
            }
        }

        if (piece.Count > 1)
        {
            yield return piece;
        }

        void Extend(CurvePoint point) =>
            piece.AddRange(Vectors.Norm(Between(piece[^1].Point, point.Point)) > 10 * Slack * Zoom ? [point] : []);
    }

    private double[] Turns(double[] point)
    {
        var turns = new double[States];
        for (int i = 0; i < States; i++)
        {
            turns[i] = Circles[i] == 0 ? 0 : Circles[i] * Math.Floor((point[i] - Window.Low[i] + Slack) / Circles[i]);
        }

        return turns;
    }

    private bool Shows(double[] point) => Array.TrueForAll(Turns(point), turn => turn == 0)
        && Array.TrueForAll(axes, i => point[i] >= Window.Low[i] - Slack && point[i] <= Window.High[i] + Slack);

    /// <summary>The last point of a chord that shows, coming from one of its ends.</summary>
    private CurvePoint Edge(Chord chord, double inside)
    {
        const int Halvings = 44;
        double outside = 1 - inside;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = Shows(chord.At(middle).Point) ? (middle, outside) : (inside, middle);
        }

        CurvePoint edge = chord.At(inside);
        foreach (int i in axes)
        {
            // Back out of the slack, along the curve unless that runs along the edge.
            double onEdge = Math.Clamp(edge.Point[i], Window.Low[i], Window.High[i]), back = (onEdge - edge.Point[i]) / edge.Tangent[i];
            edge = Math.Abs(back) < chord.Length ? edge with { Point = Vectors.Along(edge.Point, back, edge.Tangent) } : edge;
            edge.Point[i] = onEdge;
        }

        return edge;
    }

    private double Beyond(Region region, ReadOnlySpan<double> point, int i) =>
        Math.Max(0, Math.Abs(HostMap.Difference(point[i], (region.Low[i] + region.High[i]) / 2, Circles[i])) - (region.Width(i) / 2));

    private Region WithOrbits(Region domain, CancellationToken cancellationToken)
    {
        (ReturnMap map, Region near) = (NewMap(), domain.Grown(Excursion));
        for (int scout = 0; scout < Scouts * Scouts; scout++)
        {
            Scheduler.GiveWay(cancellationToken);
            (int row, int column) = Math.DivRem(scout, Scouts);
            double[] point = [Start(0, column), Start(1, row)];
            (Region visited, bool isBounded) = (domain, true);
            for (int round = 0; round < ScoutRounds && isBounded; round++)
            {
                isBounded = map.Evaluate(point) && map.Feasible && Outside(point = ImageOf(map)) < Farthest;
                visited = isBounded && Beyond(visited, point, 0) + Beyond(visited, point, 1) > 0 ? visited.Holding(point) : visited;
            }

            domain = isBounded ? visited : domain.Holding(near.Nearest(visited.Low)).Holding(near.Nearest(visited.High));
        }

        return domain;

        double Start(int i, int index) => Window.Low[i] + (Window.Width(i) * BranchScan.Station(index, Scouts));
    }
}
