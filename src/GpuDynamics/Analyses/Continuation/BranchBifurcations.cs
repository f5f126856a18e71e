using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>Solves for the bifurcations that a scan has bracketed, names them, and lists each once.</summary>
internal sealed class BranchBifurcations(ReturnMap map, FreeParameter free)
{
    /// <summary>How far a bracket may be from its bifurcation. Beside a crossing branch it is far wider than elsewhere.</summary>
    private const double Reach = 1e-4;

    /// <summary>Two branches that cross give the same point. Where they cannot be solved for, the two differ by up to this.</summary>
    private const double Same = 1e-6;

    private readonly CycleEquations cycles = new(map, [free]);
    private readonly List<(BifurcationKind Kind, double[] Point)> listed = [];

    /// <summary>By period, and then along the axis.</summary>
    public static BifurcationPoint[] Of(
        IEnumerable<Crossing> crossings, Func<int, ReturnMap> mapOfLength, FreeParameter free, CancellationToken cancellationToken)
    {
        List<BifurcationPoint> points = [];
        foreach (IGrouping<int, Crossing> alike in crossings.GroupBy(crossing => crossing.Length))
        {
            var locator = new BranchBifurcations(mapOfLength(alike.Key), free);
            foreach (Crossing crossing in alike)
            {
                Scheduler.GiveWay(cancellationToken);
                points.AddRange(locator.Locate(crossing) is { } point ? [point] : []);
            }
        }

        return [.. points.OrderBy(point => point.Period).ThenBy(point => point.Parameter)];
    }

    /// <summary>
    /// Null if it is listed already, is the birth of the cycle at a flip of a shorter one, or is a jump of the multiplier.
    /// </summary>
    private BifurcationPoint? Locate(Crossing crossing)
    {
        BifurcationKind kind = crossing.Kind;
        if (kind == BifurcationKind.Fold && cycles.IsSplittingOff(crossing.Point))
        {
            return null;
        }

        double[]? solved = kind == BifurcationKind.Fold ? Solve(BifurcationKind.Transcritical, crossing.Point) : null;
        kind = solved is null ? kind : BifurcationKind.Transcritical;
        solved ??= Solve(kind, crossing.Point);
        if (solved is null && !(crossing.Multiplier.Magnitude < 1 + NormalForm.CircleWidth))
        {
            return null;
        }

        double[] point = solved ?? crossing.Point;
        kind = kind == BifurcationKind.Fold && !cycles.IsUnfolded(point) ? BifurcationKind.Transcritical : kind;
        double[][] rotations = cycles.Rotations(point);
        if (listed.Exists(other => other.Kind == kind && rotations.Any(turned => Vectors.Norm(map.Between(other.Point, turned)) < Same)))
        {
            return null;
        }

        listed.Add((kind, point));
        double[][] orbit = map.Orbit();
        int first = Enumerable.Range(0, rotations.Length).MinBy(round => orbit[round * map.Host.Map.Forcing], PointOrder.ByStates);
        cycles.MoveTo(rotations[first]);
        Spectrum spectrum = Spectrum.Of(map.AccurateMultipliers(), kind);
        var cycle = new BranchPoint(map.Inputs[free.Input], map.Orbit(), map.Moduli);
        return new BifurcationPoint(NormalForm.Of(map, kind, spectrum), Cycle.LeastPeriod(map), cycle) { Stable = spectrum.IsStable };
    }

    /// <summary>With one parameter the solution is a point, so no hyperplane is needed to pick it.</summary>
    private double[]? Solve(BifurcationKind kind, double[] guess)
    {
        CycleEquations equations = CycleEquations.Critical(map, [free], kind);
        equations.Anchor(guess);
        return new Corrector(equations).Correct(guess, new double[guess.Length], Reach);
    }
}
