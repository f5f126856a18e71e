using System.Numerics;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A place on a branch where a multiplier is on the unit circle.</summary>
/// <param name="Length">The steps of the cycle.</param>
/// <param name="Point">The scaled states, and the share of the free parameter.</param>
/// <param name="Multiplier">The multiplier that crosses.</param>
/// <param name="StableWidth">If stability ends here, the share of the parameter's range over which the branch is stable; otherwise 0.</param>
internal sealed record Crossing(int Length, double[] Point, Complex Multiplier, double StableWidth)
{
    public bool IsReal => Math.Abs(Multiplier.Imaginary) < 1e-4;

    /// <summary>The kind as far as the multiplier tells it: +1 counts as a fold.</summary>
    public BifurcationKind Kind =>
        !IsReal ? BifurcationKind.NeimarkSacker : Multiplier.Real < 0 ? BifurcationKind.Flip : BifurcationKind.Fold;
}

/// <summary>
/// Follows cycles along one parameter, from given ones and from those that split off them at flips and branch points, and
/// finds where their stability changes. Lengths are taken one by one, the shortest first.
/// </summary>
/// <param name="source">The map.</param>
/// <param name="box">The ranges of its states.</param>
/// <param name="inputs">The values of its inputs; that of the free one does not matter.</param>
/// <param name="free">The parameter that varies.</param>
/// <param name="fineness">How finely branches are traced.</param>
/// <param name="lengths">The lengths of the cycles to follow, ascending.</param>
/// <param name="orbits">The number of orbits along the parameter whose close returns are further seeds.</param>
internal sealed class BranchScan(SearchedMap source, StateBox box, double[] inputs, FreeParameter free, Fineness fineness, int[] lengths, int orbits)
{
    /// <summary>The branches of one length that are followed, and how many where stable ones alone are sought.</summary>
    private const int MostBranches = 500, MostStable = 16;

    /// <summary>How far from a bifurcation a new branch is picked up.</summary>
    private const double SideStep = 1e-3;

    /// <summary>How far beyond a kink the slopes of its other side are read, and how far along that side its branch is picked up.</summary>
    private const double AcrossKink = 1e-6, BeyondKink = 1e-4;

    /// <summary>
    /// A branch that never moves faster along the parameter is a line of solutions at one value, as at a growth rate of exactly 1.
    /// No region of stability ends where their multipliers cross the unit circle.
    /// </summary>
    private const double Upright = 1e-7;

    /// <summary>The cycles that searches found, and those that split off a branch, with the <see cref="Crossing.StableWidth"/> there.</summary>
    private readonly List<double[]> found = [];
    private readonly Dictionary<int, Queue<(double[] Point, double StableWidth)>> splits = [];
    private ILookup<int, IteratedSeed>? iterated;

    /// <summary>Each branch, with the equations that it solves.</summary>
    public List<(CycleEquations Equations, List<(CurvePoint At, Instability Label)> Points)> Branches { get; } = [];

    public List<Crossing> Crossings { get; } = [];

    /// <summary>The points from which a branch could not be continued.</summary>
    public HashSet<double[]> LostEnds { get; } = [];

    /// <summary>The lengths of which a cycle was passed over because it has the multiplier 1.</summary>
    public HashSet<int> DegenerateLengths { get; } = [];

    public Shortfall Shortfall { get; private set; }

    /// <summary>
    /// Where along a range the search for cycles number <paramref name="index"/> of <paramref name="count"/> is made. The
    /// first and last are just inside the ends, and none is at a round value, where models tend to be degenerate.
    /// </summary>
    public static double Station(int index, int count) => double.Lerp(0.00137, 0.99781, (double)index / (count - 1));

    /// <summary>Adds the cycles that a search found at a share of the parameter's range, of the length that is followed next.</summary>
    public void Seed(CycleSearch search, double share)
    {
        search.Regular.ForEach(states => found.Add([.. states, share]));
        Shortfall |= search.Shortfall;
    }

    /// <summary>Follows the cycles of the next length.</summary>
    /// <param name="length">That length.</param>
    /// <param name="stableOnly">Whether to take only cycles that orbits settle on, and those that take over from the most widely stable branches.</param>
    /// <param name="cancellationToken">Stops the scan.</param>
    public void Follow(int length, bool stableOnly, CancellationToken cancellationToken)
    {
        iterated ??= IteratedSeeds.Along(source.Host, box, inputs, free, lengths, orbits, cancellationToken).ToLookup(seed => seed.Length);
        CycleEquations equations = EquationsOf(length);
        var tracer = new CurveTracer(equations, fineness, cancellationToken);
        tracer.SpareFailures = stableOnly ? 0 : tracer.SpareFailures;
        IEnumerable<CurvePoint?> starts = stableOnly ? StableStarts(tracer.Corrector, iterated[length]) : Starts(tracer.Corrector, iterated[length]);
        foreach (CurvePoint? start in starts)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (start is not null && tracer.Curves.Count == (stableOnly ? MostStable : MostBranches))
            {
                Shortfall |= Shortfall.Unfinished;
                break;
            }

            if (start is not null && tracer.Trace(start) is { } curve)
            {
                bool alongCorner = IsOnCorner(equations, curve[curve.Count / 3]) && IsOnCorner(equations, curve[2 * curve.Count / 3]);
                Shortfall |= alongCorner ? Shortfall.NoDerivative : Shortfall.None;
                Branches.Add((equations, tracer.Corrector.Label(curve, at => Instability.Of(MultipliersAt(equations, at, alongCorner)))));
                if (curve.Exists(at => Math.Abs(at.Tangent[^1]) > Upright))
                {
                    FindCrossings(equations, Branches[^1].Points, alongCorner, doubles: lengths.Contains(2 * length));
                }

                CrossKink(tracer, curve[0].Reversed());
                CrossKink(tracer, curve[^1]);
            }
        }

        found.Clear();
        Shortfall |= tracer.Shortfall;
        LostEnds.UnionWith(tracer.LostEnds);
    }

    private static bool IsOnCorner(CycleEquations equations, CurvePoint at) =>
        equations.MoveTo(at.Point) && Corners.Along(equations.Map) != Smoothness.Smooth;

    /// <summary>NaN where there are none. The test for a corner is costly, and matters only on a branch that runs along one.</summary>
    private static Complex[] MultipliersAt(CycleEquations equations, CurvePoint at, bool alongCorner)
    {
        equations.MoveTo(at.Point);
        return alongCorner && IsOnCorner(equations, at) ? Eigenvalues.Unknown(equations.Map.States) : equations.Map.Multipliers();
    }

    private CycleEquations EquationsOf(int length) => new(new ReturnMap(source, box, length, inputs), [free]);

    private Queue<(double[] Point, double StableWidth)> SplitsOf(int length) => splits.TryGetValue(length, out var queue) ? queue : splits[length] = [];

    /// <summary>The seeds of one length as solutions, or null. Those that tracing adds meanwhile come before the next rough guess.</summary>
    private IEnumerable<CurvePoint?> Starts(Corrector corrector, IEnumerable<IteratedSeed> guesses)
    {
        // If not all can be followed, those that matter on a diagram must be.
        IEnumerable<CurvePoint?> first = found.Count > MostBranches ? StableStarts(corrector, guesses) : [];
        foreach (CurvePoint? start in first.Concat(found.Select(seed => corrector.Settle(seed, SideStep))))
        {
            yield return start;
        }

        Queue<(double[] Point, double StableWidth)> exact = SplitsOf(corrector.Equations.Map.Length);
        for (Queue<IteratedSeed> rough = new(guesses); exact.Count + rough.Count > 0;)
        {
            yield return exact.TryDequeue(out var seed) ? corrector.Settle(seed.Point, SideStep) : Settle(corrector, rough.Dequeue());
        }
    }

    private IEnumerable<CurvePoint?> StableStarts(Corrector corrector, IEnumerable<IteratedSeed> guesses) =>
        guesses.Where(seed => seed.Attracts).Select(seed => Settle(corrector, seed)).Concat(
            SplitsOf(corrector.Equations.Map.Length).Where(seed => seed.StableWidth > 0).OrderByDescending(seed => seed.StableWidth)
                .Select(seed => corrector.Settle(seed.Point, SideStep)));

    private CurvePoint? Settle(Corrector corrector, IteratedSeed seed)
    {
        CycleEquations equations = corrector.Equations;
        if (corrector.Settle(seed.Point, IteratedSeeds.Reach) is not { } start || !equations.MoveTo(start.Point) || !equations.Map.HoldsInOwnUnits()
            || !(equations.Map.Visits(box) || (seed.Attracts && !box.Confines)))
        {
            return null;
        }

        if (!equations.Map.Multipliers().Any(CycleSearch.IsOne))
        {
            return start;
        }

        double[][] splittings = equations.Splittings();
        if (equations.IsAdmissible() && start.Point[^1] is > 0 and < 1 && splittings.All(way => Vectors.Norm(way) > CycleSolver.WidestBlur))
        {
            DegenerateLengths.Add(seed.Length);
        }

        return null;
    }

    /// <summary>Seeds the branch that goes on from a lost end, at whatever angle, if a kink of the map lies there.</summary>
    private void CrossKink(CurveTracer tracer, CurvePoint end)
    {
        if (source.HasKinks && tracer.LostEnds.Contains(end.Point)
            && tracer.Corrector.Tangent(Vectors.Along(end.Point, AcrossKink, end.Tangent), end.Tangent) is { } beyond)
        {
            Queue<(double[] Point, double StableWidth)> queue = SplitsOf(tracer.Corrector.Equations.Map.Length);
            queue.Enqueue((Vectors.Along(end.Point, BeyondKink, beyond), 0));
            queue.Enqueue((Vectors.Along(end.Point, -BeyondKink, beyond), 0));
        }
    }

    private void FindCrossings(CycleEquations equations, List<(CurvePoint At, Instability Label)> branch, bool alongCorner, bool doubles)
    {
        double stableWidth = branch.Zip(branch.Skip(1)).Where(pair => pair.First.Label.Count + pair.Second.Label.Count == 0)
            .Sum(pair => Math.Abs(pair.Second.At.Point[^1] - pair.First.At.Point[^1]));
        foreach (var (before, after) in branch.Zip(branch.Skip(1)).Where(pair => pair.First.Label != pair.Second.Label))
        {
            CurvePoint outer = before.Label.Count > after.Label.Count ? before.At : after.At;
            Complex multiplier = MultipliersAt(equations, outer, alongCorner).Where(Instability.IsOutside).MinBy(value => value.Magnitude);
            if (!(multiplier.Magnitude < 1.01))
            {
                Shortfall |= Shortfall.Jump;
                continue;
            }

            var crossing = new Crossing(equations.Map.Length, outer.Point, multiplier, Math.Min(before.Label.Count, after.Label.Count) == 0 ? stableWidth : 0);
            Crossings.Add(crossing);
            if (crossing.IsReal && (multiplier.Real > 0 || doubles))
            {
                SwitchBranch(outer, [.. equations.Map.Eigenvector(multiplier.Real), 0], crossing.Length * (multiplier.Real > 0 ? 1 : 2), crossing.StableWidth);
            }
        }
    }

    /// <summary>Seeds the branch that leaves along the critical eigenvector. At a fold that is the way of the old branch, and there is none.</summary>
    private void SwitchBranch(CurvePoint at, double[] eigenvector, int length, double stableWidth)
    {
        double[] across = Vectors.Along(eigenvector, -Vectors.Dot(eigenvector, at.Tangent), at.Tangent);
        if (Vectors.Norm(across) < 0.01)
        {
            return;
        }

        var corrector = new Corrector(EquationsOf(length));
        across = Vectors.Unit(across);
        foreach (double side in (double[])[SideStep, -SideStep])
        {
            if (corrector.Correct(Vectors.Along(at.Point, side, across), across, 50 * SideStep) is { } point)
            {
                SplitsOf(length).Enqueue((point, stableWidth));
            }
        }
    }
}
