namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Finds a start within a steep switch, such as x/(1 + x¹⁰⁰⁰). From either side Newton's method sees only a flat map and
/// leaps across, but the map moves the two sides in opposite directions, which bisection can use.
/// </summary>
internal static class Brackets
{
    /// <summary>They narrow a bracket to 10⁻⁹. A switch that is thinner is a jump (<see cref="Jumps.Width"/>).</summary>
    private const int Halvings = 30;

    /// <summary>Where the motion turns round between a point and its image, which a falling switch throws back.</summary>
    public static double[]? TowardsImage(ReturnMap map, double[] point) => map.Evaluate(point) ? Turn(map, point, [.. map.Residual]) : null;

    /// <summary>Where it turns round between two points, which a rising switch drives apart.</summary>
    public static double[]? Between(ReturnMap map, double[] from, double[] to) => Turn(map, from, Vectors.Along(to, -1, from));

    /// <summary>Null if both ends of the way move in the same direction along it.</summary>
    private static double[]? Turn(ReturnMap map, double[] from, double[] way)
    {
        int first = Direction(0);
        if (first * Direction(1) >= 0)
        {
            return null;
        }

        (double before, double beyond) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (before + beyond) / 2;
            (before, beyond) = Direction(middle) == first ? (middle, beyond) : (before, middle);
        }

        return Vectors.Along(from, beyond, way);

        int Direction(double share) => double.IsFinite(map.Miss(Vectors.Along(from, share, way))) ? Vectors.Dot(map.Residual, way).CompareTo(0) : 0;
    }
}
