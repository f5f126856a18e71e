using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>From where the orbit of a push starts.</summary>
internal enum Landing
{
    /// <summary>
    /// A hair beside where the push lands. No invariant face or diagonal holds such a point, so its fate is that of an open set.
    /// </summary>
    Beside,

    Exact,

    /// <summary>Both in turn. The push is fatal if both are.</summary>
    Both,
}

/// <summary>A shock that is to be tried and, once it has been, its outcome.</summary>
/// <param name="space">The attractor and its admissible pushes.</param>
/// <param name="point">The number of the point that is pushed.</param>
/// <param name="offset">The change of each state, in the units of the scale.</param>
/// <param name="landing">From where its orbit starts.</param>
internal sealed class Push(ShockSpace space, int point, double[] offset, Landing landing)
{
    public ShockSpace Space => space;

    public int Point => point;

    public double[] Offset => offset;

    public Landing Landing => landing;

    public double Size { get; } = Math.Sqrt(Dot(offset, offset));

    /// <summary>Where its orbit ended, if that was another fate.</summary>
    public OrbitEnd? Outcome { get; set; }

    public bool IsFatal => Outcome is not null;

    /// <summary>The first of the smallest that are fatal.</summary>
    public static Push? SmallestFatal(params IEnumerable<Push?> pushes) =>
        pushes.Where(push => push is { IsFatal: true }).MinBy(push => push!.Size);

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>a + factor·b.</summary>
    public static double[] Sum(double[] a, double factor, double[] b)
    {
        double[] sum = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            sum[i] = a[i] + (factor * b[i]);
        }

        return sum;
    }
}
