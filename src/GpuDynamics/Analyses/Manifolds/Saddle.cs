using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>A saddle as a cycle of rounds.</summary>
internal sealed class Saddle
{
    /// <summary>Within this distance a curve is taken for its tangent. The error, about its square, shrinks as the curve grows.</summary>
    public const double Straight = 1e-5;

    private readonly Scene scene;

    public Saddle(Scene scene, Cycle cycle)
    {
        ReturnMap map = scene.NewMap();
        (int forcing, int start) = (map.Length, map.Host.Map.FirstStep);
        int rounds = Enumerable.Range(1, cycle.Period).First(count => count * forcing % cycle.Period == 0);
        int first = (start - cycle.Step + forcing) % forcing;
        (this.scene, Cycle) = (scene, cycle);
        Points =
            [.. Enumerable.Range(0, rounds).Select(round => map.Scaled([.. cycle.Points[(first + (round * forcing)) % cycle.Period]]))];
    }

    public Cycle Cycle { get; }

    /// <summary>The point at the start of each round.</summary>
    public double[][] Points { get; }

    /// <summary>The unit eigenvector of a real multiplier at the first point.</summary>
    public double[] Direction(double multiplier)
    {
        ReturnMap map = scene.NewMap(Points.Length);
        map.Evaluate(Points[0]);
        return Array.ConvertAll(ShiftedJacobian.Eigenvectors(map, multiplier).Q, part => part.Real);
    }
}
