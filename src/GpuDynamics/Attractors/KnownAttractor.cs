using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>An attractor, known by the first orbit that was seen on it.</summary>
internal abstract class KnownAttractor(Tracer tracer, OrbitEnd end)
{
    private const int ListedOfSet = 64;

    public OrbitEnd End => end;

    /// <summary>The length of each angle's circle, and 0 for the other states.</summary>
    public double[] Moduli { get; } = tracer.Host.Moduli(end.Inputs);

    /// <inheritdoc cref="Tracer.UnitOf"/>
    public double[] Unit { get; } = tracer.UnitOf(end);

    /// <inheritdoc cref="Tracer.IsForced"/>
    public bool IsForced { get; } = tracer.Map.Forcing > 1 && tracer.IsForced(end);

    protected Tracer Tracer => tracer;

    /// <summary>The attractor of an orbit that is on a cycle, quasiperiodic or chaotic.</summary>
    public static KnownAttractor Of(Tracer tracer, OrbitEnd end) =>
        end.Label.Mode == Mode.Cycle ? new KnownCycle(tracer, end) : new KnownSet(tracer, end);

    /// <summary>
    /// Up to so many successive points at which the forcing has its initial phase. They are the ones that lie in the
    /// attractor's own basin.
    /// </summary>
    public double[][] PointsInPhase(int most)
    {
        HostOrbit orbit = tracer.From(end);
        var points = new double[end.Label.Mode == Mode.Cycle ? Math.Min(most, end.Label.Period) : most][];
        for (int i = 0; i < points.Length; i++)
        {
            Advance(orbit);
            points[i] = [.. orbit.State];
        }

        return points;
    }

    /// <summary>The points by which users know it, as ordinary numbers: those of a cycle, or else some successive ones.</summary>
    public double[][] ListedPoints()
    {
        HostOrbit orbit = tracer.From(end);
        IEnumerable<double[]> points = this is KnownCycle cycle
            ? cycle.Points
            : Enumerable.Range(0, ListedOfSet).TakeWhile(_ => orbit.Advance()).Select(_ => orbit.State);
        return [.. points.Select(point => Array.ConvertAll(point, DeepLows.ToDouble))];
    }

    /// <summary>Moves an orbit to its next point in phase with the forcing.</summary>
    protected bool Advance(HostOrbit orbit) => IsForced ? orbit.AdvanceToPhase() : orbit.Advance();
}
