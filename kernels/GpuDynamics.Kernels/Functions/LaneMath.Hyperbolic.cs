using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

internal static partial class LaneMath
{
    /// <summary>A series below 1, and (eˣ − e⁻ˣ)/2 above, where that no longer cancels.</summary>
    public static Lane Sinh(Lane x)
    {
        Lane size = Abs(x), z = size * size, half = HalfExp(size);
        return CopySign(Select(size < 1, Fma(size * z, Polynomial.Sinh.At(z), size), half - (0.25 / half)), x);
    }

    public static Lane Cosh(Lane x)
    {
        Lane half = HalfExp(Abs(x));
        return half + (0.25 / half);
    }

    public static Lane Asinh(Lane x) => CopySign(LogOfRootSum(Abs(x), 1), x);

    public static Lane Acosh(Lane x) => Select(x < 1, double.NaN, LogOfRootSum(x, -1));

    /// <summary>½ ln((1 + x)/(1 − x)), with the quotient in two parts.</summary>
    public static Lane Atanh(Lane x)
    {
        (Lane above, Lane aboveLow) = ExactSum(1, Abs(x));
        (Lane below, Lane belowLow) = ExactSum(1, -Abs(x));
        Lane quotient = above / below, low = Fma(-quotient, belowLow, Fma(-quotient, below, above) + aboveLow) / below;
        return CopySign(0.5 * LogOfParts(quotient, low, 0), x);
    }

    /// <summary>A series below 5/8, and 1 − 2/(e²ˣ + 1) above, where that no longer cancels.</summary>
    public static Lane Tanh(Lane x)
    {
        Lane size = Abs(x), z = size * size;
        return CopySign(Select(size < 0.625, Fma(size * z, Polynomial.Tanh.At(z), size), 1 - TanhShortfall(size)), x);
    }

    /// <summary>1 − tanh² x, still accurate where tanh x has rounded to 1.</summary>
    public static Lane TanhSlope(Lane x)
    {
        Lane shortfall = TanhShortfall(Abs(x));
        return shortfall * (2 - shortfall);
    }

    private static Lane TanhShortfall(Lane size) => 2 / (Exp(size + size) + 1);

    /// <summary>eˣ/2 for x ≥ 0, which is finite a little further than eˣ.</summary>
    private static Lane HalfExp(Lane x)
    {
        (Lane k, Lane rest) = RemoveOctaves(x, 0, x.Format.IsSingle ? 90 : 711);
        return ExpOfReduced(k - 1, Fma(k, -LnTwo(x.Format).Low, rest));
    }

    /// <summary>ln(x + √(x² + one)) for one = ±1, with the root and the sum in two parts. Where x² swallows the one, it is ln 2x.</summary>
    private static Lane LogOfRootSum(Lane x, double one)
    {
        Lane root = Sqrt(Fma(x, x, one));
        (Lane square, Lane squareLow) = ExactProduct(x, x);
        (Lane rootSquare, Lane rootSquareLow) = ExactProduct(root, root);

        // The one goes first with the larger square, from which it subtracts exactly.
        Lane residual = (one > 0 ? one - rootSquare + square : square + one - rootSquare) + (squareLow - rootSquareLow);
        (Lane sum, Lane sumLow) = one > 0 ? ExactSum(root, x) : ExactSum(x, root);
        Lane low = Select(root > 0, sumLow + (residual / (root + root)), 0);
        Mask large = x > Math.ScaleB(1, x.Format.FractionBits / 2);
        return LogOfParts(Select(large, x, sum), Select(large, 0, low), Select(large, 1, 0));
    }
}
