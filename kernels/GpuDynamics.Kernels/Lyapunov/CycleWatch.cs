namespace GpuDynamics.Kernels;

/// <summary>
/// Ends the measurement of an orbit that has reached an attracting cycle. A mean over a window with smooth weights
/// converges far faster on a cycle than a plain one (Das, Saiki, Sander and Yorke 2017), so it gives the exponents once
/// two windows in a row agree, all exponents are negative, and the orbit has come back to where the window began.
/// An instance records one window, and must be made before its first round.
/// </summary>
internal sealed class CycleWatch
{
    /// <summary>The rounds in a window.</summary>
    public const int Window = 32;

    /// <summary>How far the means of two windows may differ.</summary>
    private const double Agreement = 2e-5;

    /// <summary>A mean above this may be a zero exponent.</summary>
    private const double Attracting = -1e-3;

    private readonly KernelBuilder k;
    private readonly Variable state, time, weighted, returned;
    private readonly Lane[] anchor;
    private readonly Lane anchorTime;

    public CycleWatch(KernelBuilder k, Variable state, Variable time, int exponents)
    {
        (this.k, this.state, this.time) = (k, state, time);
        (anchor, anchorTime) = (k.Read(state), k[time]);
        (weighted, returned) = (k.Declare(new Lane[exponents]), k.Flag(false));
    }

    /// <summary>Takes in a round that has just ended, with the logarithm of each tangent vector's growth in it.</summary>
    public void Observe(ILaneMap map, Count round, Lane[] growth)
    {
        Lane weight = Weight(k.ToLane(round));
        k.Write(weighted, [.. k.Read(weighted).Zip(growth, (sum, more) => Lane.Fma(weight, more, sum))]);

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
        double scale = 1 / Enumerable.Range(0, Window).Sum(round => Weight(round).Value) / stepsInRound;
        Mask settled = k.Test(returned);
        for (int j = 0; j < means.Length; j++)
        {
            Lane mean = k[weighted, j] * scale;
            settled &= (mean < Attracting) & (Lane.Abs(mean - k[means, j]) < Agreement);
            k[means, j] = mean;
        }

        return settled;
    }

    /// <summary>(t(1 − t))³, for t from 0 to 1 across the window.</summary>
    private static Lane Weight(Lane round)
    {
        Lane t = (round + 0.5) * (1.0 / Window), arch = t * (1 - t);
        return arch * arch * arch;
    }
}
