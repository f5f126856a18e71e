using GpuDynamics.Compilation;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>The largest Lyapunov exponent of one orbit in the whole space, from the growth of one tangent. It needs no matrix.</summary>
internal static class LargestExponent
{
    /// <summary>A cycle's tangent turns for so many steps, and is then measured for as many. That leaves an error of about 10⁻⁴ at most.</summary>
    private const int CycleSteps = 10_000;

    /// <summary>That of a cycle whose points <see cref="CycleJacobians.Round"/> gave, from the step number <paramref name="time"/>.</summary>
    public static double OfCycle(HostMap map, double[] inputs, IReadOnlyList<double[]> points, int time, CancellationToken cancellationToken)
    {
        int steps = ((CycleSteps / points.Count) + 1) * points.Count;
        return Along(map, inputs, Enumerable.Range(0, 2 * steps).Select(step => (points[step % points.Count], (time + step) % map.Map.Forcing)), steps, steps, cancellationToken);
    }

    /// <summary>That of an orbit without inputs, over so many steps after a transient; NaN if it fails.</summary>
    public static double Of(HostMap map, HostOrbit orbit, int transient, int steps, CancellationToken cancellationToken)
    {
        return Along(map, [], Visited(), transient, steps, cancellationToken);

        IEnumerable<(double[], int)> Visited()
        {
            do
            {
                yield return (orbit.State, orbit.Time);
            }
            while (orbit.Advance());
        }
    }

    private static double Along(HostMap map, double[] inputs, IEnumerable<(double[] State, int Time)> orbit, int transient, int steps, CancellationToken cancellationToken)
    {
        // Its parts have no pattern, so that it has some of every wave along a ring.
        var random = new Random(1);
        double[] tangent = [.. Enumerable.Range(0, map.States).Select(_ => random.NextDouble() - 0.5)];
        (double sum, long taken) = (0, -transient);
        foreach ((double[] state, int time) in orbit)
        {
            Scheduler.GiveWay(cancellationToken);
            map.Push(state, time, inputs, tangent);
            double length = Normalise(tangent);
            if (length == 0 || !double.IsFinite(length))
            {
                return length == 0 ? LyapunovBatch.LowestExponent : double.PositiveInfinity;
            }

            sum += taken++ < 0 ? 0 : Math.Log(length);
            if (taken == steps)
            {
                return Math.Max(LyapunovBatch.LowestExponent, sum / steps);
            }
        }

        return double.NaN;
    }

    /// <summary>Gives a vector the length 1, and returns the length that it had.</summary>
    private static double Normalise(double[] vector)
    {
        double squares = 0;
        foreach (double part in vector)
        {
            squares += part * part;
        }

        double length = Math.Sqrt(squares);
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] /= length;
        }

        return length;
    }
}
