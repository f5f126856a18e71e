using System.Numerics;
using System.Runtime.InteropServices;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>What a search or a continuation met and could not deal with.</summary>
[Flags]
internal enum Shortfall
{
    None = 0,
    OutsideRanges = 1,
    Infeasible = 2,

    /// <summary>Many solutions have a multiplier of 1, so they are probably not isolated.</summary>
    Continuum = 4,

    /// <summary>The search ended while it was still finding new solutions.</summary>
    Unfinished = 8,

    /// <summary>A curve was lost before its end.</summary>
    Stalled = 16,

    /// <summary>A multiplier jumped across the unit circle, at a kink of the map.</summary>
    Jump = 32,

    /// <summary>There are fixed points far larger or smaller than the ranges that were searched.</summary>
    OtherSizes = 64,

    /// <summary>Some cycles were reached from one start only, so others were probably reached from none.</summary>
    Rare = 128,

    /// <summary>A curve was left where its states grew out of reach.</summary>
    Horizon = 256,

    /// <summary>A cycle was followed that has no multipliers.</summary>
    NoDerivative = 512,

    /// <summary>The only cycles of some length had a multiplier too near to 1 to be followed.</summary>
    Degenerate = 1024,
}

/// <summary>Finds the cycles of one length at one set of parameters, each once, from many starts.</summary>
/// <param name="map">The map over that length.</param>
/// <param name="isBrief">Whether a sample is all that is wanted: few cycles, and no more starts than are planned.</param>
internal sealed class CycleSearch(ReturnMap map, bool isBrief = false)
{
    public const int MostCycles = 2000, MostSingular = 8;

    private const int MostInSample = 200;

    /// <summary>To tell two near points apart takes three evaluations, so a point is held against so many known ones only, the nearest.</summary>
    private const int Nearest = 3;

    /// <summary>How many times the planned starts a search may take while it keeps finding cycles.</summary>
    private const int MostOvertime = 40;

    /// <summary>A start costs more the longer the cycle, so beyond this many forcing periods the overtime shrinks in proportion.</summary>
    private const int LongestInFull = 8;

    /// <summary>How many times the planned starts a thorough search takes while some cycle has been reached only once.</summary>
    private const int OvertimeForRare = 5;

    /// <summary>So many starts come with one bracket of each kind. The first bracket is that of start 2, the initial state.</summary>
    private const int StartsForTwoBrackets = 8;

    private readonly CycleSolver solver = new(map);
    private readonly Dictionary<long, List<(double[] Point, double[] Cycle)>> known = [];
    private readonly HashSet<double[]> reachedOnce = [];
    private readonly double[] direction = Vectors.Generic(map.States);

    /// <summary>One point of each cycle that has no multiplier of 1.</summary>
    public List<double[]> Regular { get; } = [];

    /// <summary>One point of each cycle that has, up to <see cref="MostSingular"/>.</summary>
    public List<double[]> Singular { get; } = [];

    public Shortfall Shortfall { get; private set; }

    private bool IsFull => Regular.Count >= (isBrief ? MostInSample : MostCycles);

    public static bool IsOne(Complex multiplier) => (multiplier - 1).Magnitude < 1e-6;

    /// <summary>Tries some states, in the model's units, that are probably near cycles.</summary>
    public CycleSearch Seed(IEnumerable<double[]> states, CancellationToken cancellationToken)
    {
        foreach (double[] state in states.TakeWhile(_ => !IsFull))
        {
            cancellationToken.ThrowIfCancellationRequested();
            Try(map.Scaled(state));
        }

        return this;
    }

    /// <summary>Tries at least <paramref name="starts"/> starts, and goes on until the last two thirds have brought nothing new.</summary>
    /// <remarks>The share of starts that would find something new is about that which found a cycle no other did.</remarks>
    public CycleSearch Run(int starts, int seed, CancellationToken cancellationToken, bool thorough = false)
    {
        long most = isBrief ? starts : (long)MostOvertime * starts * LongestInFull / Math.Max(LongestInFull, map.Length / map.Host.Map.Forcing);
        var points = new StartingPoints(map, seed);
        double[] previous = [];
        for (int index = 0, lastFind = 0; index < Math.Max(HasRare() ? OvertimeForRare * starts : starts, 3 * lastFind); index++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (index == most || IsFull)
            {
                Shortfall |= Shortfall.Unfinished;
                break;
            }

            double[] start = points.Next(index);
            lastFind = Try(start) ? index : lastFind;
            double[]? turn = (index % StartsForTwoBrackets) switch
            {
                2 => Brackets.TowardsImage(map, start),
                6 => Brackets.Between(map, previous, start),
                _ => null,
            };
            (lastFind, previous) = (turn is not null && Try(turn) ? index : lastFind, start);
        }

        Shortfall |= HasRare() ? Shortfall.Rare : Shortfall.None;
        return this;

        bool HasRare() => thorough && reachedOnce.Count > 0;
    }

    private bool Try(double[] start) => solver.Solve(start) is { } solution && IsWanted() && Add(solution);

    private bool IsWanted()
    {
        bool inside = map.Visits(map.Box);
        bool allowed = Enumerable.Range(0, map.Length).All(step => map.Box.Allows(map.StateAt(step)));
        Shortfall |= (allowed, inside, map.Feasible) switch
        {
            (true, true, false) => Shortfall.Infeasible,
            (true, false, true) => Shortfall.OutsideRanges,
            _ => Shortfall.None,
        };
        return inside && allowed && map.Feasible;
    }

    private bool Add(double[] solution)
    {
        double[][] points = map.PointsInPhase();
        if (IsKnown(solution) || map.ShorterLengths.Any(length => solver.AreSame(solution, points[length / map.Host.Map.Forcing])))
        {
            return false;
        }

        // Rounding grows along an unstable cycle, so its other points are polished before they are compared with later finds.
        double[][] polished = [solution, .. points.Skip(1).Select(point => solver.Solve(point) ?? point)];
        if (polished.Skip(1).Any(point => IsKnown(point) || solver.AreSame(solution, point)))
        {
            return false;
        }

        map.Evaluate(solution);
        bool singular = map.Multipliers().Any(IsOne);
        if (singular && Singular.Count == MostSingular)
        {
            Shortfall |= Shortfall.Continuum;
            return false;
        }

        (singular ? Singular : Regular).Add(solution);
        if (!singular)
        {
            reachedOnce.Add(solution);
        }

        foreach (double[] point in polished)
        {
            known.TryAdd(Shelf(point), []);
            known[Shelf(point)].Add((point, solution));
        }

        return true;
    }

    private bool IsKnown(double[] point)
    {
        List<(double Distance, double[] Point, double[] Cycle)> near = [];
        for (long middle = Shelf(point), shelf = middle - 1; shelf <= middle + 1; shelf++)
        {
            foreach ((double[] other, double[] cycle) in CollectionsMarshal.AsSpan(known.GetValueOrDefault(shelf)))
            {
                double distance = map.Distance(point, other);
                if (distance < (near.Count < Nearest ? CycleSolver.WidestBlur : near[^1].Distance))
                {
                    near.Add((distance, other, cycle));
                    near = [.. near.OrderBy(entry => entry.Distance).Take(Nearest)];
                }
            }
        }

        double[]? same = near.Find(entry => solver.AreSame(point, entry.Point)).Cycle;
        reachedOnce.Remove(same ?? point);
        return same is not null;
    }

    /// <summary>Points that may be one solution are on the same shelf or on neighbouring ones.</summary>
    private long Shelf(double[] point)
    {
        double[] fromOrigin = map.Between(new double[point.Length], point);
        return (long)Math.Floor(Vectors.Dot(direction, Array.ConvertAll(fromOrigin, Math.Abs)) / CycleSolver.WidestBlur);
    }
}
