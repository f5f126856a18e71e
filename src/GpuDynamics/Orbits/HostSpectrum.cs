using System.Runtime.CompilerServices;
using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>
/// All exponents of one orbit with many states, by the method of <see cref="TangentFrame"/>. A kernel would give that orbit one
/// lane; here the lanes hold its tangent vectors, which are set apart again only as often as their spread demands.
/// </summary>
internal sealed class HostSpectrum
{
    private const int LongestInterval = 16;

    /// <summary>
    /// Of a vector's length, at least the first share must lie beyond the span of those before it, which leaves its growth five
    /// digits. Above the second share, there is room for another step in the interval.
    /// </summary>
    private const double LeastRest = 1e-11, AmpleRest = 1e-7;

    private static readonly NumberFormat Format = NumberFormat.Binary64;

    private readonly HostMap map;
    private readonly int states;
    private readonly double[][] points;
    private readonly int[] times = new int[LongestInterval];
    private readonly double[] jacobian, vector, whole, lowest, lengths, growth, breaks;
    private readonly RowMatrix before;
    private RowMatrix frame, pushed, spare;
    private int interval = 1;

    private HostSpectrum(HostMap map)
    {
        (this.map, states) = (map, map.States);
        (jacobian, points) = (new double[states * states], [.. times.Select(_ => new double[states])]);
        (vector, whole, lowest) = (new double[states], new double[states], new double[states]);
        (lengths, growth, breaks) = (new double[states], new double[states], new double[states]);
        (frame, pushed, spare, before) = (new RowMatrix(states), new RowMatrix(states), new RowMatrix(states), new RowMatrix(states));
        Array.Fill(lowest, double.PositiveInfinity);
        for (int i = 0; i < states * states; i++)
        {
            frame[i / states, i % states] = TangentFrame.SeedAt(i / states, i % states).Value;
        }
    }

    /// <summary>
    /// As <see cref="LyapunovBatch.Measure"/>, for a map without inputs. Null if only its wide kernels can tell: where a slope
    /// is infinite, or a state comes back from a deep low.
    /// </summary>
    public static double[]? Of(HostMap map, HostOrbit orbit, int transient, int steps, CancellationToken cancellationToken)
    {
        var spectrum = new HostSpectrum(map);
        int aligning = Math.Min(transient, LyapunovBatch.AligningSteps);
        bool? lasts = orbit.Advance(transient - aligning, cancellationToken) ? spectrum.Follow(orbit, Math.Max(1, aligning), cancellationToken) : false;
        Array.Clear(spectrum.growth);
        Array.Clear(spectrum.breaks);
        lasts = lasts == true ? spectrum.Follow(orbit, steps, cancellationToken) : lasts;

        double habit = LyapunovBatch.HabitualBreaks(Format, steps);
        return lasts is null ? null : [.. spectrum.growth.Zip(spectrum.breaks, (sum, wiped) =>
            lasts == false ? double.NaN : Math.Max(LyapunovBatch.LowestExponent, wiped >= habit ? double.NegativeInfinity : sum / steps)).OrderDescending()];
    }

    /// <summary>Whether the orbit lasts so many steps; null in doubt.</summary>
    private bool? Follow(HostOrbit orbit, int steps, CancellationToken cancellationToken)
    {
        for (int count; steps > 0; steps -= count)
        {
            Scheduler.GiveWay(cancellationToken);
            count = Math.Min(interval, steps);
            for (int step = 0; step < count; step++)
            {
                if (!TryNote(orbit, step))
                {
                    return null;
                }

                if (!orbit.Advance())
                {
                    return false;
                }
            }

            double rest = Carry(0, count);
            interval = rest > AmpleRest ? Math.Min(interval + 1, LongestInterval) : rest > AmpleRest / 100 ? interval : Math.Max(1, interval * 3 / 4);

            // A product that has lost a vector is taken again, step by step.
            for (int step = 0; count > 1 && !(rest >= LeastRest) && step < count; step++)
            {
                if (double.IsNaN(Carry(step, 1)))
                {
                    return null;
                }
            }

            if (count == 1 && double.IsNaN(rest))
            {
                return null;
            }
        }

        return true;
    }

    /// <summary>Keeps where the orbit stands, unless a state has come back from a dip. One that is dying has the slopes of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryNote(HostOrbit orbit, int step)
    {
        times[step] = orbit.Time;
        (double dip, bool isBack) = (LossWatch.Dip(Format), false);
        for (int i = 0; i < states; i++)
        {
            double size = Math.Abs(orbit.State[i]);
            lowest[i] = size == 0 ? lowest[i] : Math.Min(size, lowest[i]);
            isBack |= lowest[i] < dip && size > lowest[i] * LossWatch.Comeback;
            points[step][i] = HostMap.IsDeep(size) ? 0 : orbit.State[i];
        }

        return !isBack;
    }

    /// <summary>
    /// Carries the vectors through some of the noted steps, and returns the least share of one that was left beyond the span of
    /// those before it; NaN if they overflowed. Several steps that leave too little change nothing.
    /// </summary>
    private double Carry(int first, int count)
    {
        for (int step = first; step < first + count; step++)
        {
            map.Linearize(points[step], times[step], [], vector, jacobian);
            spare.SetToProduct(jacobian, step == first ? frame : pushed);
            (pushed, spare) = (spare, pushed);
        }

        double rest = Orthonormalize(count == 1);
        if (count == 1 ? !double.IsNaN(rest) : rest >= LeastRest)
        {
            (frame, pushed) = (pushed, frame);
            for (int j = 0; j < states; j++)
            {
                growth[j] += lengths[j] == 0 ? -TangentFrame.BrokenGrowth : Math.Log(lengths[j]);
                breaks[j] += lengths[j] == 0 ? 1 : 0;
            }
        }

        return rest;
    }

    /// <summary>Modified Gram–Schmidt on the pushed vectors. One that was wiped out gets the length 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Orthonormalize(bool isOneStep)
    {
        (double least, double trace, double residue) = (1, TangentFrame.Trace(Format), TangentFrame.Residue(Format));
        pushed.CopyTo(before);
        for (int j = 0; j < states && (isOneStep || least >= LeastRest); j++)
        {
            double full = before.Read(j, whole), length = pushed.Read(j, vector);
            if (!double.IsFinite(full))
            {
                return double.NaN;
            }

            lengths[j] = length < residue || HasCancelled(full * residue) ? 0 : length;
            least = Math.Min(least, lengths[j] == 0 ? 0 : length / full);
            for (int i = 0; i < states; i++)
            {
                vector[i] = double.IsNormal(length) ? vector[i] * (1 / length) : i == j ? 1 : 0;
                pushed[i, j] = vector[i] + (trace / (i + 1.3));
            }

            pushed.Remove(1, vector, j + 1);
        }

        return least;
    }

    /// <summary>Each part is judged against itself, so that the units of the states do not matter.</summary>
    private bool HasCancelled(double residue)
    {
        double share = TangentFrame.Cancellation(Format);
        for (int i = 0; i < states; i++)
        {
            if (Math.Abs(vector[i]) > (Math.Abs(whole[i]) * share) + residue)
            {
                return false;
            }
        }

        return true;
    }
}
