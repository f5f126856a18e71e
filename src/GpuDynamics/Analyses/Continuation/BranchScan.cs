using System.Numerics;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A place on a branch where a multiplier is on the unit circle.</summary>
/// <param name="Length">The steps of the cycle.</param>
/// <param name="Point">The scaled states, and the share of the free parameter.</param>
/// <param name="Multiplier">The multiplier that crosses.</param>
internal sealed record Crossing(int Length, double[] Point, Complex Multiplier)
{
    public bool IsReal => Math.Abs(Multiplier.Imaginary) < 1e-4;
}

/// <summary>
/// Follows cycles along one parameter, from given ones and from those that split off them at flips and branch points, and
/// finds where their stability changes.
/// </summary>
/// <param name="source">The map.</param>
/// <param name="box">The ranges of its states.</param>
/// <param name="inputs">The values of its inputs; that of the free one does not matter.</param>
/// <param name="free">The parameter that varies.</param>
/// <param name="fineness">How finely branches are traced.</param>
internal sealed class BranchScan(SearchedMap source, StateBox box, double[] inputs, FreeParameter free, Fineness fineness)
{
    public const int MostBranches = 500;

    /// <summary>How far from a bifurcation a new branch is picked up.</summary>
    private const double SideStep = 1e-3;

    /// <summary>How far beyond a kink the slopes of its other side are read, and how far along that side its branch is picked up.</summary>
    private const double AcrossKink = 1e-6, BeyondKink = 1e-4;

    /// <summary>
    /// A branch that never moves faster along the parameter is a line of solutions at one value, as at a growth rate of exactly 1.
    /// No region of stability ends where their multipliers cross the unit circle.
    /// </summary>
    private const double Upright = 1e-7;

    private readonly Dictionary<int, Queue<double[]>> seeds = [];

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

    /// <summary>Adds the cycles that a search found at a share of the parameter's range.</summary>
    public void Seed(int length, CycleSearch search, double share)
    {
        search.Regular.ForEach(states => SeedsOf(length).Enqueue([.. states, share]));
        Shortfall |= search.Shortfall;
    }

    /// <param name="lengths">The lengths of the cycles to follow, ascending.</param>
    /// <param name="orbits">The number of orbits along the parameter whose close returns are further seeds.</param>
    /// <param name="cancellationToken">Stops the scan.</param>
    public void Run(int[] lengths, int orbits, CancellationToken cancellationToken)
    {
        ILookup<int, IteratedSeed> iterated =
            IteratedSeeds.Along(source.Host, box, inputs, free, lengths, orbits, cancellationToken).ToLookup(seed => seed.Length);
        foreach (int length in lengths)
        {
            CycleEquations equations = EquationsOf(length);
            var tracer = new CurveTracer(equations, fineness, cancellationToken);
            foreach (CurvePoint start in Starts(tracer.Corrector, iterated[length], cancellationToken))
            {
                if (tracer.Curves.Count == MostBranches)
                {
                    Shortfall |= Shortfall.Unfinished;
                    break;
                }

                if (tracer.Trace(start) is { } curve)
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

            Shortfall |= tracer.Shortfall;
            LostEnds.UnionWith(tracer.LostEnds);
        }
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

    private Queue<double[]> SeedsOf(int length) => seeds.TryGetValue(length, out Queue<double[]>? queue) ? queue : seeds[length] = [];

    /// <summary>The seeds of one length as solutions. Those that tracing adds meanwhile come before the next rough guess.</summary>
    private IEnumerable<CurvePoint> Starts(Corrector corrector, IEnumerable<IteratedSeed> iterated, CancellationToken cancellationToken)
    {
        Queue<double[]> exact = SeedsOf(corrector.Equations.Map.Length);
        for (Queue<IteratedSeed> rough = new(iterated); exact.Count + rough.Count > 0;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if ((exact.TryDequeue(out double[]? seed) ? corrector.Settle(seed, SideStep) : Settle(corrector, rough.Dequeue())) is { } start)
            {
                yield return start;
            }
        }
    }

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
            Queue<double[]> queue = SeedsOf(tracer.Corrector.Equations.Map.Length);
            queue.Enqueue(Vectors.Along(end.Point, BeyondKink, beyond));
            queue.Enqueue(Vectors.Along(end.Point, -BeyondKink, beyond));
        }
    }

    private void FindCrossings(CycleEquations equations, List<(CurvePoint At, Instability Label)> branch, bool alongCorner, bool doubles)
    {
        foreach (var (before, after) in branch.Zip(branch.Skip(1)).Where(pair => pair.First.Label != pair.Second.Label))
        {
            CurvePoint outer = before.Label.Count > after.Label.Count ? before.At : after.At;
            Complex multiplier = MultipliersAt(equations, outer, alongCorner).Where(Instability.IsOutside).MinBy(value => value.Magnitude);
            if (!(multiplier.Magnitude < 1.01))
            {
                Shortfall |= Shortfall.Jump;
                continue;
            }

            var crossing = new Crossing(equations.Map.Length, outer.Point, multiplier);
            Crossings.Add(crossing);
            if (crossing.IsReal && (multiplier.Real > 0 || doubles))
            {
                SwitchBranch(outer, [.. equations.Map.Eigenvector(multiplier.Real), 0], crossing.Length * (multiplier.Real > 0 ? 1 : 2));
            }
        }
    }

    /// <summary>Seeds the branch that leaves along the critical eigenvector. At a fold that is the way of the old branch, and there is none.</summary>
    private void SwitchBranch(CurvePoint at, double[] eigenvector, int length)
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
                SeedsOf(length).Enqueue(point);
            }
        }
    }
}
