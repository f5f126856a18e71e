using System.Runtime.CompilerServices;
using GpuDynamics.Compilation;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>Points of one orbit as offsets from the first, so that angles need no further care, and the size of each state among them.</summary>
internal sealed class Sample
{
    /// <summary>A state that hardly moves is measured against this share of its magnitude, and not against its range.</summary>
    private const double LeastShareOfPeak = 1e-2;

    /// <summary>What is smaller than this share of a state's unit is taken for rounding error.</summary>
    private const double LeastShareOfUnit = 1e-9;

    private readonly double[] moduli, offsets;

    /// <param name="orbit">The orbit, which stands at the first point.</param>
    /// <param name="advance">Moves it to the next point. Once that fails, the last point is repeated.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="moduli">The length of each angle's circle, and 0 for other states.</param>
    /// <param name="unit">What a dying state is measured against.</param>
    public Sample(HostOrbit orbit, Func<bool> advance, int count, double[] moduli, double[] unit)
    {
        int states = moduli.Length;
        (this.moduli, offsets, Count, Origin) = (moduli, new double[count * states], count, [.. orbit.State]);
        (Low, High, Scale, IsWhole) = (new double[states], new double[states], new double[states], true);
        for (int point = 1; point < count; point++)
        {
            IsWhole = IsWhole && advance();
            OffsetOf(orbit.State, offsets.AsSpan(point * states, states));
        }

        for (int i = 0; i < states; i++)
        {
            Measure(i, unit[i]);
        }
    }

    public int Count { get; }

    /// <summary>Whether the orbit lasted to the end.</summary>
    public bool IsWhole { get; }

    public double[] Origin { get; }

    /// <summary>The least offset of each state.</summary>
    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>The length against which distances in each state are measured. It is positive.</summary>
    public double[] Scale { get; }

    public ReadOnlySpan<double> this[int point] => offsets.AsSpan(point * Origin.Length, Origin.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OffsetOf(ReadOnlySpan<double> state, Span<double> offset)
    {
        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = moduli[i] == 0 ? state[i] - Origin[i] : HostMap.Difference(state[i], Origin[i], moduli[i]);
        }
    }

    public void StateAt(int point, Span<double> state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            state[i] = Origin[i] + this[point][i];
        }
    }

    /// <summary>The vector from a state to the nearest point but one that is left out, in units of <paramref name="scale"/>.</summary>
    public double[] WayFrom(ReadOnlySpan<double> state, double[] scale, int leftOut)
    {
        double[] offset = new double[state.Length];
        OffsetOf(state, offset);
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int point = 0; point < Count; point++)
        {
            double square = 0;
            for (int i = 0; i < offset.Length; i++)
            {
                double part = (this[point][i] - offset[i]) / scale[i];
                square += part * part;
            }

            (nearest, least) = square < least && point != leftOut ? (point, square) : (nearest, least);
        }

        return [.. offset.Select((value, i) => (this[nearest][i] - value) / scale[i])];
    }

    private void Measure(int state, double unit)
    {
        double low = 0, high = 0, late = 0;
        for (int point = 0; point < Count; point++)
        {
            double offset = offsets[(point * Origin.Length) + state];
            (low, high) = (offset < low ? offset : low, offset > high ? offset : high);
            late = point * 2 < Count ? 0 : Math.Max(late, Math.Abs(Origin[state] + offset));
        }

        double peak = Math.Max(moduli[state], Math.Max(Math.Abs(Origin[state] + low), Math.Abs(Origin[state] + high)));
        bool isDying = late <= peak / 2 && peak <= unit * 1e-3;
        double scale = isDying ? unit : Math.Max(high - low, Math.Max(peak * LeastShareOfPeak, unit * LeastShareOfUnit));
        (Low[state], High[state], Scale[state]) = (low, high, Math.Max(scale, 1e-290));
    }
}
