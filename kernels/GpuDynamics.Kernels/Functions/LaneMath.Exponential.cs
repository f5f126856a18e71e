using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

internal static partial class LaneMath
{
    /// <summary>eˣ = 2ᵏ·eʳ with x = k·ln 2 + r, in 18 instructions (13 in single).</summary>
    public static Lane Exp(Lane x)
    {
        (Lane k, Lane rest) = RemoveOctaves(x);
        return ExpOfReduced(k, Fma(k, -LnTwo(x.Format).Low, rest));
    }

    /// <summary>eʳ and k apart, for |x| up to 2⁴⁰ (2¹⁹ in single), to which x is limited: beyond that, r would not stay small.</summary>
    public static (Lane Significand, Lane Octaves) ExpInOctaves(Lane x)
    {
        double limit = Math.ScaleB(1, x.Format.IsSingle ? 19 : 40);
        (Lane k, Lane rest) = RemoveOctaves(x, -limit, limit);
        return (ExpNearZero(Fma(k, -LnTwo(x.Format).Low, rest)), k);
    }

    /// <summary>eˣ − 1 = (2ᵏ − 1) + 2ᵏ·r + 2ᵏ(eʳ − 1 − r), which does not cancel near 0. Past 2^±60 one term is all that counts.</summary>
    public static Lane ExpMinusOne(Lane x)
    {
        (Lane k, Lane rest) = RemoveOctaves(x);
        Lane r = Fma(k, -LnTwo(x.Format).Low, rest), scale = PowerOfTwo(Clamp(k, -60, 60));
        return Select(k < 60, Fma(scale * r, Polynomial.Exp.At(r) * r, Fma(scale, r, scale - 1)), ExpOfReduced(k, r));
    }

    public static Lane Log(Lane x) => LogOfParts(x, 0, 0);

    /// <summary>ln(1 + x), with what rounding took from the sum put back.</summary>
    public static Lane LogOnePlus(Lane x)
    {
        (Lane sum, Lane low) = ExactSum(1, x);
        return Select(Equal(x, 0), x, LogOfParts(sum, low, 0));
    }

    /// <summary>Whole at every power of two.</summary>
    public static Lane Log2(Lane x) => LogTimes(x, 1.4426950408889634, 2.0355273740931033e-17);

    /// <summary>Whole at the normal number nearest to any power of ten.</summary>
    public static Lane Log10(Lane x) => LogTimes(x, 0.4342944819032518, 1.098319650216765e-17);

    /// <summary>xʸ, with the special cases of C's <c>pow</c>: a negative base needs a whole exponent.</summary>
    public static Lane Pow(Lane x, Lane y)
    {
        Lane size = Abs(x), half = y * 0.5;
        Lane power = Select(Equal(size, 1) | Equal(y, 0), 1, PowOfPositive(size, y));
        Mask whole = Equal(y, Floor(y)), odd = whole & !Equal(half, Floor(half));
        return Select((x < 0) & IsFinite(x) & !whole, double.NaN, Select(odd, CopySign(power, x), power));
    }

    /// <summary>ln 2 in two parts. The first is cut to 42 bits (16 in single), so its product with any exponent is exact.</summary>
    private static (double High, double Low) LnTwo(NumberFormat format) =>
        format.IsSingle ? (0.693145751953125, 1.428606765330187e-06) : (0.6931471805598903, 5.497923018708371e-14);

    /// <summary>k and x − k·(the first part of ln 2), after x is limited to where eˣ has just become 0 or ∞.</summary>
    private static (Lane K, Lane Remainder) RemoveOctaves(Lane x) => x.Format.IsSingle ? RemoveOctaves(x, -105, 90) : RemoveOctaves(x, -746, 710);

    private static (Lane K, Lane Remainder) RemoveOctaves(Lane x, double least, double greatest)
    {
        Lane limited = Clamp(x, least, greatest);
        Lane k = RoundProduct(limited, 1.4426950408889634);
        return (k, Fma(k, -LnTwo(x.Format).High, limited));
    }

    private static Lane ExpOfReduced(Lane k, Lane r) => Scale(ExpNearZero(r), k);

    private static Lane ExpNearZero(Lane r) => Fma(Fma(Polynomial.Exp.At(r), r, 1), r, 1);

    /// <summary>k and f, both exact, with x = 2ᵏ(1 + f) and 1 + f between √½ and √2, for a positive finite x.</summary>
    private static (Lane K, Lane F) SplitOctaves(Lane x)
    {
        // Moving towards 1 first makes subnormals normal and keeps 2⁻ᵏ in range.
        Mask small = x < 1;
        Lane moved = x * Select(small, Math.ScaleB(1, 54), 0.25);
        Lane k = Exponent(moved * Math.Sqrt(2));
        return (k + Select(small, -54, 2), Fma(moved, PowerOfTwo(-k), -1));
    }

    /// <summary>ln((x + low)·2^octaves) for a tiny low/x. With x = 2ᵏ(1 + f) and s = f/(2 + f), ln x = k·ln 2 + 2 artanh s.</summary>
    private static Lane LogOfParts(Lane x, Lane low, Lane octaves)
    {
        (double lnTwo, double lnTwoLow) = LnTwo(x.Format);
        (Lane k, Lane f) = SplitOctaves(x);
        k = octaves.Is(0) ? k : k + octaves;
        Lane s = f / (2 + f), z = s * s;

        // 2s = f − s·f, so the exact f leads and the error of s touches only a correction.
        Lane correction = Fma(s, Fma(z, Polynomial.Log.At(z), -f), low.Is(0) ? k * lnTwoLow : Fma(k, lnTwoLow, low / x));
        return WithLimitsOfLog(x, Fma(k, lnTwo, f) + correction);
    }

    /// <summary>ln x times a factor that is given in two parts, rounded once.</summary>
    private static Lane LogTimes(Lane x, double factor, double factorLow)
    {
        (Lane log, Lane logLow) = LongLog(x);
        double high = x.Format.IsSingle ? (float)factor : factor;
        return WithLimitsOfLog(x, Fma(log, high, Fma(log, factor - high + factorLow, logLow * high)));
    }

    private static Lane WithLimitsOfLog(Lane x, Lane log) =>
        Select(x > 0, Select(x < double.PositiveInfinity, log, x), Select(Equal(x, 0), double.NegativeInfinity, double.NaN));

    /// <summary>exp(y·ln x). The exponential magnifies the error of its argument up to 745 times, so that is kept in two parts.</summary>
    private static Lane PowOfPositive(Lane x, Lane y)
    {
        (Lane log, Lane logLow) = LongLog(x);
        if (x.IsLiteral && y.Format.IsSingle)
        {
            (log, logLow) = ((float)log.Value, log - (float)log.Value + logLow);
        }

        (Lane product, Lane error) = ExactProduct(y, log);
        (Lane k, Lane rest) = RemoveOctaves(product);

        // Where the product is out of range the second part may be anything, NaN too; in this order both give a bound.
        Lane low = Max(Min(Fma(y, logLow, error), 0.01), -0.01);
        return ExpOfReduced(k, rest + Fma(k, -LnTwo(product.Format).Low, low));
    }

    /// <summary>ln x in two parts, good to about 11 more bits than the format holds. The terms 2s and 2s³/3 are kept exactly.</summary>
    private static (Lane High, Lane Low) LongLog(Lane x)
    {
        (Lane k, Lane f) = SplitOctaves(x);
        (Lane divisor, Lane divisorLow) = ExactSum(2, f);
        Lane reciprocal = 1 / divisor, s = f * reciprocal;
        Lane sLow = Fma(-s, divisorLow, Fma(-s, divisor, f)) * reciprocal;

        (Lane z, Lane zLow) = ExactProduct(s, s);
        (Lane cube, Lane cubeLow) = ExactProduct(z, s);
        double twoThirds = x.Format.IsSingle ? 2f / 3 : 2.0 / 3;
        (Lane factor, Lane factorLow) = ExactSum(twoThirds, Fma(z, Polynomial.LogTail.At(z), Math.FusedMultiplyAdd(twoThirds, -3, 2) / 3));
        (Lane tail, Lane tailLow) = ExactProduct(cube, factor);
        tailLow = Fma(Fma(zLow, s, cubeLow), factor, Fma(cube, factorLow, tailLow));

        // The slope of 2 artanh s is 2(1 + z + z² + …).
        Lane low = Fma(sLow + sLow, Fma(z, z, z) + 1, tailLow);
        (Lane series, Lane seriesLow) = ExactSum(s + s, tail);
        (double lnTwo, double lnTwoLow) = LnTwo(x.Format);
        (Lane log, Lane logLow) = ExactSum(k * lnTwo, series);
        return (WithLimitsOfLog(x, log), Fma(k, lnTwoLow, low + seriesLow + logLow));
    }
}
