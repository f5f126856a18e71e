using System.Runtime.CompilerServices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>
/// A sample of an attractor with a small box round each point. Distinct attractors lie a positive distance apart, and
/// an orbit on one comes back near each of its points, so an orbit that enters a box is on this attractor. The boxes
/// are as small as still lets one in four of the orbit's own later points in, whatever the attractor's dimension.
/// </summary>
internal sealed class Cloud
{
    public const int Points = 1024;

    private const int Buckets = 1024, Trials = 32;

    /// <summary>The half-width of the smallest boxes, as a share of the attractor's size.</summary>
    private const double FinestRadius = 2e-4;

    private readonly Sample sample;
    private readonly double[] reach;

    // The points in the order of one state, the key, and where each of its equal intervals begins among them.
    private readonly int key;
    private readonly short[] order = new short[Points], starts = new short[Buckets + 1];
    private readonly double bucketsPerUnit;

    /// <inheritdoc cref="Sample(HostOrbit, Func{bool}, int, double[], double[])"/>
    public Cloud(HostOrbit orbit, Func<bool> advance, double[] moduli, double[] unit)
    {
        sample = new Sample(orbit, advance, Points, moduli, unit);
        key = Enumerable.Range(0, moduli.Length).MinBy(Crowding);

        bucketsPerUnit = Buckets / sample.Scale[key];
        Sort();

        var later = new Sample(orbit, () => advance() && advance() && advance(), Trials + 1, moduli, unit);
        reach = Array.ConvertAll(sample.Scale, scale => scale * FinestRadius);
        for (double radius = FinestRadius; radius < 0.25 && CountHeld(later, 1, Trials / 4) < Trials / 4; radius *= 1.5)
        {
            reach = Array.ConvertAll(reach, length => length * 1.5);
        }
    }

    /// <summary>Whether a state lies in one of the boxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public bool Holds(ReadOnlySpan<double> state)
    {
        Span<double> offset = stackalloc double[reach.Length];
        sample.OffsetOf(state, offset);
        for (int i = 0; i < offset.Length; i++)
        {
            if (!(offset[i] >= sample.Low[i] - reach[i] && offset[i] <= sample.High[i] + reach[i]))
            {
                return false;
            }
        }

        for (int place = starts[BucketOf(offset[key] - reach[key])], end = starts[BucketOf(offset[key] + reach[key]) + 1]; place < end; place++)
        {
            // Which state misses is hard to foresee, so a few are all compared without a branch.
            ReadOnlySpan<double> point = sample[order[place]];
            bool isNear = true;
            for (int i = 0; i < point.Length && (i % 4 != 0 || isNear); i++)
            {
                isNear &= Math.Abs(point[i] - offset[i]) <= reach[i];
            }

            if (isNear)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a point of either cloud lies in a box of the other.</summary>
    public bool Touches(Cloud other) => CountHeld(other.sample, 0, 1) > 0 || other.CountHeld(sample, 0, 1) > 0;

    /// <summary>
    /// Whether two samples of invariant curves are arcs of one curve. Near a resonance an orbit takes ages to fill its
    /// curve, and two orbits' arcs need not overlap. But the way from an arc to the other's nearest point then runs along
    /// the arc, whereas to another curve it runs across.
    /// </summary>
    public bool IsInLineWith(Cloud other)
    {
        const int Tried = 16, MostMisses = 3;
        const double LeastCosine = 0.95;
        double[] state = new double[reach.Length];
        int misses = 0;
        for (int point = 0; point < Points && misses <= MostMisses; point += Points / Tried)
        {
            sample.StateAt(point, state);
            (double[] along, double[] across) = (sample.WayFrom(state, sample.Scale, point), other.sample.WayFrom(state, sample.Scale, -1));
            double product = Dot(along, across);
            misses += product * product > LeastCosine * LeastCosine * Dot(along, along) * Dot(across, across) ? 0 : 1;
        }

        return misses <= MostMisses;

        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
    }

    private int CountHeld(Sample points, int first, int enough)
    {
        Span<double> state = stackalloc double[reach.Length];
        int held = 0;
        for (int point = first; point < points.Count && held < enough; point++)
        {
            points.StateAt(point, state);
            held += Holds(state) ? 1 : 0;
        }

        return held;
    }

    private int BucketOf(double offset) => (int)Math.Clamp((offset - sample.Low[key]) * bucketsPerUnit, 0, Buckets - 1);

    /// <summary>
    /// The pairs of points that would share an interval if a state were the key. A set of small pieces fills few intervals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Crowding(int state)
    {
        Span<short> counts = stackalloc short[Buckets];
        (double low, double perUnit, int pairs) = (sample.Low[state], Buckets / sample.Scale[state], 0);
        for (int point = 0; point < Points; point++)
        {
            pairs += counts[(int)Math.Clamp((sample[point][state] - low) * perUnit, 0, Buckets - 1)]++;
        }

        return pairs;
    }

    private void Sort()
    {
        for (int point = 0; point < Points; point++)
        {
            starts[BucketOf(sample[point][key])]++;
        }

        for (int bucket = 1; bucket <= Buckets; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        for (short point = 0; point < Points; point++)
        {
            order[--starts[BucketOf(sample[point][key])]] = point;
        }
    }
}
