namespace GpuDynamics.Analyses.Equilibria;

/// <summary>Solves F(x) = x by Newton's method with a line search, and tells solutions apart.</summary>
internal sealed class CycleSolver(ReturnMap map)
{
    /// <summary>Points further apart are never one solution. A triple root is blurred over the cube root of the rounding error.</summary>
    public const double WidestBlur = 1e-3;

    /// <summary>Enough for the linear convergence to a multiple root.</summary>
    private const int MostIterations = 80;

    private const int MostHalvings = 7;

    private readonly LeastSquares plain = new(map.States, map.States), damped = new(2 * map.States, map.States);
    private readonly double horizon = Math.Max(StateBox.Horizon, map.Scaled(map.Box.Reach).Max());

    /// <summary>The solution that a start leads to, if any. The map is left evaluated there.</summary>
    public double[]? Solve(double[] point)
    {
        double residual = ResidualAt(point);
        for (int iteration = 0; iteration < MostIterations && residual is > 0 and < double.PositiveInfinity; iteration++)
        {
            double[] step = NewtonStep();
            double length = Vectors.Norm(step), size = 1 + Vectors.Norm(point);
            if (!(length > 1e-16 * size) || size > horizon || !Descend(ref point, ref residual, step, Math.Min(1, 0.5 * size / length)))
            {
                break;
            }
        }

        if (!(residual < 1e-7) || !IsSolution(point) || (map.Source.HasJumps && IsCutOff(point)))
        {
            return null;
        }

        point = WithExactZeros(point, 1e-6) ?? WithExactZeros(point, 1e-12) ?? point;
        map.Evaluate(point);
        return map.HoldsInOwnUnits() ? point : null;
    }

    /// <summary>
    /// Whether two solutions are one. A multiple root is found only roughly, so near ones are the same when the residual
    /// between them stays at the level of rounding. The probe is off centre, where a pitchfork has its third root.
    /// </summary>
    public bool AreSame(double[] a, double[] b)
    {
        double[] way = map.Between(a, b);
        double distance = Vectors.Norm(way);
        return distance < 1e-10
            || (distance < WidestBlur && ResidualAt(Vectors.Along(a, 0.382, way)) <= (4 * Math.Max(ResidualAt(a), ResidualAt(b))) + (2e-15 * map.Length));
    }

    private double ResidualAt(double[] point) => map.Evaluate(point) ? Vectors.Norm(map.Residual) : double.PositiveInfinity;

    private bool IsSolution(double[] point)
    {
        double residual = ResidualAt(point), steepest = 1;
        for (int i = 0; i < map.States * map.States; i++)
        {
            steepest = double.MaxNumber(steepest, Math.Abs(map[i / map.States, i % map.States]));
        }

        return residual <= Math.Min(1e-7, 1e-12 * steepest * (1 + Vectors.Norm(point)));
    }

    /// <summary>
    /// Whether the point last evaluated only comes near to being a solution, as 1 does for if(x &lt; 1, (x + 1)/2, 0): the
    /// place that it tends to is across a jump.
    /// </summary>
    private bool IsCutOff(double[] point)
    {
        double[] step = NewtonStep();
        return Vectors.Norm(step) < 1e-6 && ResidualAt(Vectors.Along(point, -1, step)) is > 1e-6 and < double.PositiveInfinity;
    }

    private double[] NewtonStep()
    {
        if (!(map.Factor(plain, 1).LeastPivot < 1e-11))
        {
            return plain.Solve(map.Residual);
        }

        // Levenberg's damping picks the shortest step where the Jacobian is singular, as on a curve of solutions.
        for (int i = 0; i < map.States * map.States; i++)
        {
            damped[map.States + (i / map.States), i % map.States] = i / map.States == i % map.States ? 1e-7 : 0;
        }

        return map.Factor(damped, 1).Solve(map.Residual);
    }

    private bool Descend(ref double[] point, ref double residual, double[] step, double share)
    {
        for (int halving = 0; halving <= (residual < 1e-14 ? 0 : MostHalvings); halving++, share /= 2)
        {
            double[] trial = Vectors.Along(point, -share, step);
            double enough = residual * (1 - (0.1 * share));
            if (map.Miss(trial) < enough && ResidualAt(trial) is var reached && reached < enough)
            {
                (point, residual) = (trial, reached);
                return true;
            }
        }

        return false;
    }

    /// <summary>The same solution with its tiny states at 0, if it is one: an absent species should read as absent.</summary>
    private double[]? WithExactZeros(double[] point, double tiny)
    {
        double[] fromOrigin = map.Between(new double[point.Length], point);
        double[] cleaned = [.. point.Select((value, i) => Math.Abs(fromOrigin[i]) < tiny ? 0 : value)];
        return cleaned.AsSpan().SequenceEqual(point) || (IsSolution(cleaned) && AreSame(cleaned, point)) ? cleaned : null;
    }
}
