namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Finds a start within a steep switch, such as x/(1 + x¹⁰⁰⁰). From either side Newton's method sees only a flat map and
/// leaps across, but the map itself throws points over the switch and back, which brackets it.
/// </summary>
internal static class Overshoot
{
    /// <summary>They narrow the bracket to 10⁻⁹. A switch that is thinner is a jump (<see cref="Jumps.Width"/>).</summary>
    private const int Halvings = 30;

    /// <summary>Where the motion turns round between a point and its image; null if the image moves on in the same direction.</summary>
    public static double[]? Turn(ReturnMap map, double[] point)
    {
        if (!map.Evaluate(point))
        {
            return null;
        }

        double[] way = [.. map.Residual];
        if (!MovesBack(1))
        {
            return null;
        }

        (double before, double beyond) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (before + beyond) / 2;
            (before, beyond) = MovesBack(middle) ? (before, middle) : (middle, beyond);
        }

        return Vectors.Along(point, beyond, way);

        bool MovesBack(double share) => map.Evaluate(Vectors.Along(point, share, way)) && Vectors.Dot(map.Residual, way) < 0;
    }
}
