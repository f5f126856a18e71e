using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A parameter that varies along a curve: which input of the map it is, and its range.</summary>
internal readonly record struct FreeParameter(int Input, Axis Axis)
{
    public double Span => Axis.High - Axis.Low;

    public double ValueAt(double share) => double.Lerp(Axis.Low, Axis.High, share);
}

/// <summary>
/// The equations F(x, p) = x of a curve of cycles, and whatever conditions a derived class adds. A point lists the scaled
/// states and then each free parameter as a share of its range.
/// </summary>
internal class CycleEquations(ReturnMap map, FreeParameter[] free, int conditions = 0)
{
    /// <summary>A cycle whose points are this near to repeating sooner has merged with a shorter one.</summary>
    private const double LeastSplitting = 1e-5;

    /// <summary>A cycle with the multiplier 1 that is this near to repeating sooner is at the flip that gives birth to it.</summary>
    private const double SplittingAtBirth = 1e-4;

    /// <summary>Parameters that push a cycle less along the critical direction, across their whole ranges, do not unfold it.</summary>
    private const double LeastUnfolding = 1e-7;

    public ReturnMap Map => map;

    public int Unknowns { get; } = map.States + free.Length;

    public int Count { get; } = map.States + conditions;

    /// <summary>The equations of a kind of bifurcation.</summary>
    public static CycleEquations Critical(ReturnMap map, FreeParameter[] free, BifurcationKind kind) =>
        kind == BifurcationKind.NeimarkSacker ? new ComplexPairEquations(map, free) : new RealMultiplierEquations(map, free, kind);

    /// <summary>Evaluates <see cref="Map"/> at a point, and tells whether it is finite there.</summary>
    public bool MoveTo(ReadOnlySpan<double> point)
    {
        for (int k = 0; k < free.Length; k++)
        {
            map.Inputs[free[k].Input] = free[k].ValueAt(point[map.States + k]);
        }

        return map.Evaluate(point);
    }

    /// <summary>Writes the left-hand sides, and tells whether they are finite.</summary>
    public bool Evaluate(ReadOnlySpan<double> point, Span<double> values)
    {
        if (!MoveTo(point))
        {
            return false;
        }

        map.Residual.CopyTo(values);
        WriteConditions(values[map.States..Count]);
        return double.IsFinite(Vectors.Norm(values[..Count]));
    }

    /// <summary>Writes the exact derivatives at the point last evaluated into the top rows of a system.</summary>
    public void Differentiate(LeastSquares system)
    {
        for (int i = 0; i < map.States; i++)
        {
            for (int j = 0; j < Unknowns; j++)
            {
                system[i, j] = j < map.States ? map.Slope(i, j) - (i == j ? 1 : 0) : ByParameter(i, j - map.States);
            }
        }

        double[][] gradients = ConditionGradients();
        for (int i = 0; i < gradients.Length; i++)
        {
            for (int j = 0; j < Unknowns; j++)
            {
                system[map.States + i, j] = j < map.States ? gradients[i][j]
                    : gradients[i][map.States + free[j - map.States].Input] * free[j - map.States].Span;
            }
        }
    }

    /// <summary>Whether the parameters unfold the multiplier 1 at a solution, as they do at a fold and not where branches cross.</summary>
    public bool IsUnfolded(double[] point, double least = LeastUnfolding)
    {
        MoveTo(point);
        double[] psi = map.Eigenvector(1, left: true);
        return Vectors.Norm([.. free.Select((_, parameter) => Vectors.Dot(psi, ByParameter(parameter)))]) > least;
    }

    /// <summary>A cycle has the multiplier 1 where it splits off a shorter one. That bifurcation belongs to the shorter cycle.</summary>
    public bool IsSplittingOff(double[] point, double within = SplittingAtBirth) =>
        MoveTo(point) && Splittings().Any(splitting => Vectors.Norm(splitting) < within);

    /// <summary>Whether the cycle last evaluated is one to follow: feasible, and with no negative amount.</summary>
    public bool IsAdmissible()
    {
        bool admissible = map.Feasible;
        for (int step = 0; admissible && step < map.Length; step++)
        {
            admissible = map.Box.Allows(map.StateAt(step));
        }

        return admissible;
    }

    /// <summary>For each shorter length, how far the cycle last evaluated is from closing after it.</summary>
    public double[][] Splittings()
    {
        var splittings = new double[map.ShorterLengths.Length][];
        for (int i = 0; i < splittings.Length; i++)
        {
            map.Offset(0, map.ShorterLengths[i], splittings[i] = new double[map.States]);
        }

        return splittings;
    }

    /// <summary>Whether a cycle has shrunk onto a shorter one between two points, or passed through it to its own mirror image.</summary>
    /// <remarks>A splitting of half a circle changes its sign too, so the later one is reached from the earlier by the short way.</remarks>
    public bool Merges(double[][] before, double[][] after) => before.Length > 0 && before.Zip(after).Any(pair =>
        Vectors.Norm(pair.Second) < LeastSplitting || Vectors.Dot(pair.First, Vectors.Along(pair.First, 1, map.Between(pair.First, pair.Second))) <= 0);

    /// <summary>The same solution, started from each of its points that is in phase with the forcing.</summary>
    public double[][] Rotations(double[] point)
    {
        MoveTo(point);
        return Array.ConvertAll(map.PointsInPhase(), double[] (states) => [.. states, .. point.AsSpan(map.States)]);
    }

    /// <summary>Prepares the added conditions for use near a point.</summary>
    public virtual void Anchor(double[] point)
    {
    }

    /// <summary>Whether the added conditions cease to make sense at a point, so that the curve has its end there.</summary>
    public virtual bool EndsAt(double[] point) => false;

    /// <summary>∂Fᵢ by a free parameter's share of its range.</summary>
    protected double ByParameter(int i, int parameter) => map.ByInput(i, free[parameter].Input) * free[parameter].Span;

    /// <summary>The same for every i.</summary>
    protected double[] ByParameter(int parameter)
    {
        var column = new double[map.States];
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = ByParameter(i, parameter);
        }

        return column;
    }

    /// <summary>The gradient of each added condition where it was last written, by the states and then by the map's inputs.</summary>
    protected virtual double[][] ConditionGradients() => [];

    /// <summary>Writes the added conditions at the point where <see cref="Map"/> was last evaluated.</summary>
    protected virtual void WriteConditions(Span<double> values)
    {
    }
}
