using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// The stretch between two neighbouring points of a curve, as the cubic that has their tangents. It strays from the curve with the
/// fourth power of its length, and so by about a thousandth of what the straight line does.
/// </summary>
internal sealed class Chord
{
    private readonly double speed;

    /// <param name="from">The first point.</param>
    /// <param name="to">The second, which may lie whole turns of an angle away.</param>
    /// <param name="way">The short way between them.</param>
    public Chord(CurvePoint from, CurvePoint to, double[] way)
    {
        (From, To, Way) = (from, to, way);

        // A circular arc that turns by θ is 1 + θ²/24 times as long as its chord, and is best met by tangents 1 + θ²/16 times as long.
        double straight = Vectors.Norm(way), turn = Math.Max(0, 2 - (2 * Vectors.Dot(from.Tangent, to.Tangent)));
        (Length, speed) = (straight * (1 + (turn / 24)), straight * (1 + (turn / 16)));
    }

    public CurvePoint From { get; }

    public CurvePoint To { get; }

    public double[] Way { get; }

    /// <summary>The length along the curve.</summary>
    public double Length { get; }

    /// <summary>The point at a share of the way, and its derivative by that share.</summary>
    public void At(double share, Span<double> point, Span<double> velocity)
    {
        double u = share, v = 1 - share;
        for (int i = 0; i < Way.Length; i++)
        {
            double first = speed * From.Tangent[i], last = speed * To.Tangent[i];
            point[i] = From.Point[i] + (u * u * (3 - (2 * u)) * Way[i]) + (u * v * ((v * first) - (u * last)));
            velocity[i] = (6 * u * v * Way[i]) + (v * (1 - (3 * u)) * first) + (u * ((3 * u) - 2) * last);
        }
    }

    public CurvePoint At(double share)
    {
        double[] point = new double[Way.Length], velocity = new double[Way.Length];
        At(share, point, velocity);
        return new CurvePoint(point, Vectors.Norm(velocity) > 0 ? Vectors.Unit(velocity) : From.Tangent);
    }
}
