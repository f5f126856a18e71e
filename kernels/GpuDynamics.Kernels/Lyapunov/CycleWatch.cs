namespace GpuDynamics.Kernels;

/// <summary>
/// Ends the measurement of an orbit that has reached an attracting cycle. A mean over a window with smooth weights
/// converges far faster on a cycle than a plain one (Das, Saiki, Sander and Yorke 2017), so it gives the exponents once
/// all are negative, the orbit has come back to where the window began, and the mean agrees with two others: that of the
/// window before, and one with narrower weights, which exposes an oscillation that repeats from window to window.
/// An instance records one window, and must be made before its first round.
/// </summary>
internal sealed class CycleWatch
{
    /// <summary>The rounds in a window.</summary>
    public const int Window = 32;

    /// <summary>How far those means may differ.</summary>
    private const double Agreement = 3e-5;

    /// <summary>A mean above this may be a zero exponent.</summary>
    private const double Attracting = -1e-3;

    private readonly KernelBuilder k;
    private readonly Variable state, time, wide, narrow, returned;
    private readonly Lane[] anchor;
    private readonly Lane anchorTime;

    public CycleWatch(KernelBuilder k, Variable state, Variable time, int exponents)
    {
        (this.k, this.state, this.time) = (k, state, time);
        (anchor, anchorTime) = (k.Read(state), k[time]);
        (wide, narrow, returned) = (k.Declare(new Lane[exponents]), k.Declare(new Lane[exponents]), k.Flag(false));
    }

    /// <summary>Takes in a round that has just ended, with the logarithm of each tangent vector's growth in it.</summary>
    public void Observe(ILaneMap map, Count round, Lane[] growth)
    {
        (Lane wideWeight, Lane narrowWeight) = Weights(k.ToLane(round));
        for (int j = 0; j < growth.Length; j++)
        {
            (k[wide, j], k[narrow, j]) = (Lane.Fma(wideWeight, growth[j], k[wide, j]), Lane.Fma(narrowWeight, growth[j], k[narrow, j]));
        }

        Lane gap = 0, size = 0;
        for (int i = 0; i < anchor.Length; i++)
        {
            (gap, size) = (gap + Lane.Abs(map.Difference(i, k[state, i], anchor[i])), size + Lane.Abs(anchor[i]));
        }

        k.Set(returned, k.Test(returned) | ((gap <= size * (k.Format.IsSingle ? 1e-5 : 1e-7)) & Lane.Equal(k[time], anchorTime)));
    }

    /// <summary>Puts the window's mean growth per step into <paramref name="means"/>, which held that of the last, and tells whether it is final.</summary>
    public Mask Conclude(Variable means, int stepsInRound)
    {
        (Lane Wide, Lane Narrow)[] weights = [.. Enumerable.Range(0, Window).Select(round => Weights(round))];
        double wideTotal = stepsInRound * weights.Sum(weight => weight.Wide.Value), narrowTotal = stepsInRound * weights.Sum(weight => weight.Narrow.Value);
        Mask settled = k.Test(returned);
        for (int j = 0; j < means.Length; j++)
        {
            Lane mean = k[wide, j] / wideTotal;
            settled &= (mean < Attracting) & (Lane.Abs(mean - k[means, j]) < Agreement) & (Lane.Abs(mean - (k[narrow, j] / narrowTotal)) < Agreement);
            k[means, j] = mean;
        }

        return settled;
    }

    /// <summary>(t(1 − t))² and its square, for t from 0 to 1 across the window.</summary>
    private static (Lane Wide, Lane Narrow) Weights(Lane round)
    {
        Lane t = (round + 0.5) * (1.0 / Window), arch = t * (1 - t), square = arch * arch;
        return (square, square * square);
    }
}
