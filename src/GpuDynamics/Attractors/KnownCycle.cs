using System.Numerics;
using GpuDynamics.Compilation;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>A cycle, with its points numbered along the orbit from the one with the smallest first state.</summary>
internal sealed class KnownCycle : KnownAttractor
{
    private readonly double[] weights;

    public KnownCycle(Tracer tracer, OrbitEnd end)
        : base(tracer, end)
    {
        HostOrbit orbit = tracer.From(end);
        var walked = new double[end.Label.Period][];
        Scale = new double[tracer.States];
        for (int point = 0; point < walked.Length; point++, orbit.Advance())
        {
            walked[point] = [.. orbit.State];
            for (int i = 0; i < Scale.Length; i++)
            {
                // An angle that is a rounding error short of a full turn is 0.
                bool isFullTurn = Moduli[i] > 0 && walked[point][i] >= Moduli[i] * (1 - tracer.Tolerances.SamePoint);
                walked[point][i] = isFullTurn ? 0 : walked[point][i];
                Scale[i] = Math.Max(Scale[i], Math.Max(Moduli[i], Math.Abs(walked[point][i])));
            }
        }

        weights = new double[Scale.Length];
        for (int i = 0; i < Scale.Length; i++)
        {
            Scale[i] = Scale[i] <= Unit[i] * tracer.Tolerances.Dead ? Unit[i] : Math.Max(Scale[i], Unit[i] * tracer.Tolerances.Floor);
            weights[i] = 1 / Math.Max(Scale[i], tracer.Format.SmallestNormal);
        }

        int first = 0;
        for (int point = 1; point < walked.Length; point++)
        {
            first = Precedes(walked, point, first) ? point : first;
        }

        Points = [.. walked[first..], .. walked[..first]];
        Phase = PhaseOf(Period - first, end.Step);
        PhaseStride = IsForced ? (int)BigInteger.GreatestCommonDivisor(Period, tracer.Map.Forcing) : 1;
    }

    public double[][] Points { get; }

    public int Period => Points.Length;

    /// <summary>The peak magnitude of each state, or its unit if it is zero on the cycle.</summary>
    public double[] Scale { get; }

    /// <summary>The phase of the orbit by which the cycle is known.</summary>
    public int Phase { get; }

    /// <summary>The phases in which a forced cycle can be entered differ by multiples of this.</summary>
    public int PhaseStride { get; }

    /// <summary>Refined points of one cycle differ by less than this, even beside a bifurcation, or right on one.</summary>
    private double Tolerance => Math.Abs(End.Lyapunov * Period) <= 10 * Tracer.Tolerances.Neutral
        ? Tracer.Tolerances.CriticalBlur
        : Tracer.Tolerances.SamePoint * (Tracer.Format.IsSingle ? 10 : 100);

    /// <summary>The phase in which an orbit of the same period has entered this cycle, or −1 if it is on another.</summary>
    public int PhaseOf(OrbitEnd other)
    {
        int lag = (int)(other.Step % Period), best = -1;
        double nearest = Tolerance;
        for (int phase = Phase % PhaseStride; phase < Period; phase += PhaseStride)
        {
            double distance = Distance(other.Point, Points[phase + lag - (phase + lag < Period ? 0 : Period)]);
            (best, nearest) = distance < nearest ? (phase, distance) : (best, nearest);
        }

        return best;
    }

    /// <summary>The sum over the states of their differences, in units of <see cref="Scale"/>.</summary>
    public double Distance(double[] a, double[] b)
    {
        double[] moduli = Moduli;
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += Math.Abs(HostMap.Difference(a[i], b[i], moduli[i])) * weights[i];
        }

        return sum;
    }

    private int PhaseOf(int point, long step) => (int)((point + Period - (step % Period)) % Period);

    /// <summary>Values that agree but for rounding are a tie, which later states break, and then later points.</summary>
    private bool Precedes(double[][] points, int a, int b)
    {
        for (int ahead = 0; ahead < points.Length; ahead++)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                double difference = (points[(a + ahead) % points.Length][i] - points[(b + ahead) % points.Length][i]) * weights[i];
                if (Math.Abs(difference) > Tracer.Tolerances.SamePoint)
                {
                    return difference < 0;
                }
            }
        }

        return points[a][0] < points[b][0];
    }
}
