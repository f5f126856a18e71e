using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Elementary functions built from exactly rounded instructions, so that every device gives the same bits. None of
/// them branches or loops. The error bounds and ranges are in docs/arithmetic.md.
/// </summary>
internal static partial class LaneMath
{
    public static Mask IsFinite(Lane x) => Abs(x) < double.PositiveInfinity;

    public static Mask IsNaN(Lane x) => !Equal(x, x);

    /// <summary>−1, 0 or 1; NaN for NaN.</summary>
    public static Lane Sign(Lane x) => Select(x > 0, 1, Select(x < 0, -1, x));

    /// <summary>Limits <paramref name="x"/> to a range, and lets NaN pass.</summary>
    public static Lane Clamp(Lane x, Lane low, Lane high) => Max(low, Min(high, x));

    /// <summary>
    /// a − b·floor(a/b), from 0 up to but never b. It is rounded once while |a/b| is below 2⁵² (2²³ in single), and
    /// only stays in its range beyond.
    /// </summary>
    public static Lane Mod(Lane a, Lane b)
    {
        Lane sign = CopySign(1, b), length = Abs(b), position = a * sign;
        Lane turns = Floor(position / length);

        // The quotient may have been rounded up to a whole number, and the rest up to the whole length.
        Lane rest = Fma(turns, -length, position);
        rest = Select(rest < 0, rest + length, rest);
        return Select((rest <= 0) | (rest >= length), 0, rest * sign);
    }

    /// <summary>The whole number nearest to x·factor, for a product below 2⁵¹ (2²² in single).</summary>
    private static Lane RoundProduct(Lane x, double factor)
    {
        // Numbers of this size have no bits left for a fraction.
        double shifter = Math.ScaleB(1.5, x.Format.FractionBits);
        return Fma(x, factor, shifter) - shifter;
    }

    /// <summary>The rounded sum and its rounding error, for |large| ≥ |small| or large = 0 (Dekker 1971).</summary>
    private static (Lane High, Lane Low) ExactSum(Lane large, Lane small)
    {
        Lane sum = large + small;
        return (sum, large - sum + small);
    }

    /// <summary>The rounded product and its rounding error.</summary>
    private static (Lane High, Lane Low) ExactProduct(Lane a, Lane b)
    {
        Lane product = a * b;
        return (product, Fma(a, b, -product));
    }
}
