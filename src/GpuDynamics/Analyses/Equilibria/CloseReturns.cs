using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Follows an orbit and finds where it comes closest to repeating itself. Such a point is on the cycle that the orbit has
/// settled on, near an unstable cycle within a chaotic attractor, or near a resonance of a quasiperiodic one.
/// </summary>
/// <param name="host">The map.</param>
/// <param name="box">The units of its states.</param>
/// <param name="longest">The longest cycle that is sought, in steps.</param>
/// <param name="window">The number of forcing periods among which a return is chosen.</param>
internal sealed class CloseReturns(HostMap host, StateBox box, int longest, int window)
{
    private readonly double[][] points = [.. Enumerable.Range(0, window + (longest / host.Map.Forcing)).Select(_ => new double[host.States])];
    private double[] moduli = [];

    /// <summary>Moves a state on by so many forcing periods and then through a window, and tells whether it is still finite.</summary>
    public bool Follow(double[] state, double[] inputs, int transient)
    {
        moduli = host.Moduli(inputs);
        for (int round = -transient; round < points.Length; round++)
        {
            for (int step = 0, n = host.Map.FirstStep; step < host.Map.Forcing; step++, n = host.After(n))
            {
                host.Step(state, n, inputs, state);
            }

            if (!double.IsFinite(state[0]))
            {
                return false;
            }

            if (round >= 0)
            {
                state.CopyTo(points[round], 0);
            }
        }

        return Array.TrueForAll(state, double.IsFinite);
    }

    /// <summary>The point of the window that returns best after so many steps, and by how much it misses, in the box's units.</summary>
    public (double[] State, double Gap) Closest(int length)
    {
        (int best, double least, int rounds) = (0, double.PositiveInfinity, length / host.Map.Forcing);
        for (int round = 0; round < window; round++)
        {
            double square = 0;
            for (int i = 0; i < moduli.Length; i++)
            {
                double way = HostMap.Difference(points[round + rounds][i], points[round][i], moduli[i]) / box.Scales[i];
                square += way * way;
            }

            (best, least) = square < least ? (round, square) : (best, least);
        }

        return ([.. points[best]], Math.Sqrt(least));
    }
}
