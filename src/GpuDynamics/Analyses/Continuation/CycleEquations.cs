using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A parameter that varies along a curve: which input of the map it is, and its range.</summary>
internal readonly record struct FreeParameter(int Input, Axis Axis)
{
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

    /// <summary>The step of the central differences of the added conditions. Their error slows Newton's method but does not move its limit.</summary>
    private const double Nudge = 1e-7;

    public ReturnMap Map => map;

    public int Unknowns { get; } = map.States + free.Length;

    public int Count { get; } = map.States + conditions;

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

    /// <summary>Writes the derivatives into the top rows of a system. The point must be the one last evaluated, with its values.</summary>
    public void Differentiate(double[] point, ReadOnlySpan<double> values, LeastSquares system)
    {
        for (int i = 0; i < map.States; i++)
        {
            for (int j = 0; j < Unknowns; j++)
            {
                system[i, j] = j < map.States ? map.Slope(i, j) - (i == j ? 1 : 0) : ByParameter(i, j - map.States);
            }
        }

        Span<double> nudged = stackalloc double[Unknowns], above = stackalloc double[Count], below = stackalloc double[Count];
        for (int j = 0; conditions > 0 && j < Unknowns; j++)
        {
            point.CopyTo(nudged);
            nudged[j] = point[j] + Nudge;
            bool hasAbove = Evaluate(nudged, above);
            nudged[j] = point[j] - Nudge;
            bool hasBelow = Evaluate(nudged, below);

            // On a face, or next to the end of a curve, the conditions may be defined on one side only.
            for (int i = map.States; i < Count; i++)
            {
                system[i, j] = ((hasAbove ? above[i] : values[i]) - (hasBelow ? below[i] : values[i])) / (Nudge * ((hasAbove ? 1 : 0) + (hasBelow ? 1 : 0)));
            }
        }
    }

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
    protected double ByParameter(int i, int parameter) => map.ByInput(i, free[parameter].Input) * (free[parameter].Axis.High - free[parameter].Axis.Low);

    /// <summary>Writes the added conditions at the point where <see cref="Map"/> was last evaluated.</summary>
    protected virtual void WriteConditions(Span<double> values)
    {
    }
}
