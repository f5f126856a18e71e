using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A solution on a curve.</summary>
/// <param name="Point">The scaled states and the shares of the free parameters.</param>
/// <param name="Tangent">The unit tangent, in the direction of travel.</param>
internal sealed record CurvePoint(double[] Point, double[] Tangent)
{
    public CurvePoint Reversed() => this with { Tangent = Vectors.Times(-1, Tangent) };
}

/// <summary>
/// Brings points onto a curve by the Gauss–Newton method, which is Newton's own when there are as many equations as
/// unknowns and converges as fast on further equations that are consistent.
/// </summary>
internal sealed class Corrector(CycleEquations equations)
{
    private const int MostIterations = 12;

    /// <summary>The most changes that are located within one step. A label that rounding decides could change without end.</summary>
    private const int MostChanges = 4;

    /// <summary>The width to which a change along a curve is narrowed down.</summary>
    private const double Bracket = 1e-9;

    private readonly LeastSquares system = new(equations.Count + 1, equations.Unknowns);
    private readonly double[] values = new double[equations.Count];

    public CycleEquations Equations => equations;

    /// <summary>The solution in the hyperplane through <paramref name="guess"/>, if there is one within <paramref name="reach"/>.</summary>
    public double[]? Correct(double[] guess, double[] normal, double reach)
    {
        double[] point = guess;
        double last = double.PositiveInfinity;
        bool stale = true;
        for (int iteration = 0; iteration < MostIterations && equations.Evaluate(point, values); iteration++)
        {
            if (stale)
            {
                Factor(normal);
            }

            double[] step = system.Solve(values);
            double length = Vectors.Norm(step), size = 1 + Vectors.Norm(point);
            point = Vectors.Along(point, -1, step);
            if (!(Vectors.Norm(Vectors.Along(point, -1, guess)) <= reach))
            {
                return null;
            }

            // Steps that are tiny and no longer shrink are rounding, magnified by a nearly singular system.
            if (length < 1e-12 * size || (length < 1e-8 * size && length > last / 2))
            {
                return Vectors.Norm(values) < 1e-7 * size ? point : null;
            }

            (stale, last) = (length > last / 20, length);
        }

        return null;
    }

    /// <summary>The unit tangent at a solution that makes an acute angle with <paramref name="heading"/>, or null at a singular one.</summary>
    public double[]? Tangent(double[] point, double[] heading)
    {
        if (!equations.Evaluate(point, values))
        {
            return null;
        }

        Factor(heading);
        Span<double> last = stackalloc double[equations.Count + 1];
        last[^1] = 1;
        double[] tangent = Vectors.Unit(system.Solve(last));
        return Vectors.Norm(tangent) > 0.5 ? tangent : null;
    }

    /// <summary>The solution nearest to a rough one, if there is one within <paramref name="reach"/>.</summary>
    public CurvePoint? Settle(double[] guess, double reach)
    {
        equations.Anchor(guess);
        return Tangent(guess, Vectors.Generic(guess.Length)) is { } rough && Correct(guess, rough, reach) is { } point && Tangent(point, rough) is { } tangent
            ? new CurvePoint(point, tangent)
            : null;
    }

    /// <summary>
    /// The points of a curve with a label each. Wherever the label changes, two points are added that closely enclose the
    /// change, found by bisection.
    /// </summary>
    public List<(CurvePoint At, T Label)> Label<T>(IEnumerable<CurvePoint> curve, Func<CurvePoint, T> labelOf)
    {
        var labelled = new List<(CurvePoint At, T Label)>();
        foreach (CurvePoint point in curve)
        {
            (CurvePoint At, T Label) next = (point, labelOf(point));
            for (int change = 0; change < MostChanges && labelled is [.., var before] && !Equals(before.Label, next.Label); change++)
            {
                (CurvePoint At, T Label) after = next;
                while (Midway(before.At, after.At) is { } middle)
                {
                    T label = labelOf(middle);
                    (before, after) = Equals(label, before.Label) ? ((middle, label), after) : (before, (middle, label));
                }

                Append(before);
                Append(after);
            }

            Append(next);
        }

        return labelled;

        void Append((CurvePoint At, T Label) point)
        {
            if (labelled.Count == 0 || !ReferenceEquals(labelled[^1].At, point.At))
            {
                labelled.Add(point);
            }
        }
    }

    /// <summary>Whether the solution <paramref name="point"/> lies on the arc between two neighbouring points of a curve.</summary>
    public bool IsBetween(double[] from, double[] to, double[] point)
    {
        double[] chord = Vectors.Along(to, -1, from), way = equations.Map.Between(from, point);
        double length = Vectors.Norm(chord), share = Vectors.Dot(way, chord) / (length * length);
        if (share is not (> -0.02 and < 1.02) || Vectors.Norm(Vectors.Along(way, -share, chord)) > (0.1 * length) + 1e-8)
        {
            return false;
        }

        equations.Anchor(from);
        return Correct(Vectors.Along(from, share, chord), Vectors.Unit(chord), length) is not { } onArc
            || Vectors.Norm(equations.Map.Between(onArc, point)) < 1e-6;
    }

    /// <summary>The solution half way between two neighbouring ones; null if they are as near as a change is located.</summary>
    public CurvePoint? Midway(CurvePoint from, CurvePoint to)
    {
        double[] chord = Vectors.Along(to.Point, -1, from.Point);
        double length = Vectors.Norm(chord);
        if (length < Bracket)
        {
            return null;
        }

        equations.Anchor(from.Point);
        return Correct(Vectors.Along(from.Point, 0.5, chord), from.Tangent, length / 4) is { } point
            ? new CurvePoint(point, Tangent(point, from.Tangent) is { } tangent && Vectors.Dot(tangent, from.Tangent) > 0.9 ? tangent : from.Tangent)
            : null;
    }

    private void Factor(double[] normal)
    {
        equations.Differentiate(system);
        for (int j = 0; j < normal.Length; j++)
        {
            system[equations.Count, j] = normal[j];
        }

        system.Factor();
    }
}
