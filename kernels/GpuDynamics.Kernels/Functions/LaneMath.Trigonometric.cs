using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

internal static partial class LaneMath
{
    /// <summary>Accurate for |x| up to 10¹² (10⁵ in single), and within [−1, 1] for every finite x.</summary>
    public static Lane Sin(Lane x)
    {
        var angle = new ReducedAngle(x);
        return Fma(angle.Sin, angle.TurnCos, angle.Cos * angle.TurnSin);
    }

    /// <inheritdoc cref="Sin"/>
    public static Lane Cos(Lane x)
    {
        var angle = new ReducedAngle(x);
        return Fma(angle.Cos, angle.TurnCos, -(angle.Sin * angle.TurnSin));
    }

    /// <summary>sin x / cos x, corrected for the last rounding of both and of the quotient.</summary>
    public static Lane Tan(Lane x)
    {
        var angle = new ReducedAngle(x);
        Mask even = Equal(angle.TurnSin, 0);
        Lane above = Select(even, angle.Sin, -angle.Cos), aboveLow = Select(even, angle.SinLow, -angle.CosLow);
        Lane below = Select(even, angle.Cos, angle.Sin), belowLow = Select(even, angle.CosLow, angle.SinLow);
        Lane reciprocal = 1 / below, quotient = above * reciprocal;
        Lane rest = Fma(-quotient, belowLow, Fma(-quotient, below, above) + aboveLow);
        return Select(Equal(x, 0), x, Fma(rest, reciprocal, quotient));
    }

    /// <summary>A series up to 1/2, and π/2 − 2 arcsin √((1 − x)/2) above.</summary>
    public static Lane Asin(Lane x)
    {
        (Mask small, Lane s, Lane tail) = ReducedArc(x);
        return CopySign(FromQuarters(Select(small, 0, 1), Select(small, 1, -2), s, tail), x);
    }

    /// <summary>π/2 − arcsin x up to |x| = 1/2. Beyond, twice the reduced arc is measured from 0 or from π.</summary>
    public static Lane Acos(Lane x)
    {
        (Mask small, Lane s, Lane tail) = ReducedArc(x);
        Lane side = CopySign(1, x);
        return FromQuarters(Select(small, 1, 1 - side), Select(small, -side, side + side), s, tail);
    }

    public static Lane Atan(Lane x) => Atan2(x, 1);

    /// <summary>The angle of the point (x, y), from −π to π, with the special cases of C's <c>atan2</c>.</summary>
    public static Lane Atan2(Lane y, Lane x)
    {
        Lane across = Abs(x), up = Abs(y);
        Mask steep = up > across;
        Lane t = Select(Equal(up, across), Select(Equal(across, 0), 0, 1), Select(steep, across, up) / Select(steep, up, across));
        Lane z = t * t, arc = Fma(t * z, Polynomial.Atan.At(z), t);

        // The arc is measured from the nearest half-axis.
        Lane side = CopySign(1, x), quarters = Select(steep, 1, 1 - side);
        (double high, double middle, _) = HalfPi(t.Format);
        return CopySign(Fma(quarters, high, Fma(quarters, middle, arc * Select(steep, -side, side))), y);
    }

    /// <summary>s and arcsin s − s, where s is |x| up to 1/2 and √((1 − |x|)/2) above. The second also makes up for the root's rounding.</summary>
    private static (Mask IsSmall, Lane S, Lane Tail) ReducedArc(Lane x)
    {
        Lane size = Abs(x);
        Mask small = size <= 0.5;
        Lane z = Select(small, size * size, Fma(size, -0.5, 0.5)), s = Select(small, size, Sqrt(z));
        Lane low = Select(small | Equal(s, 0), 0, Fma(-s, s, z) / (s + s));
        return (small, s, Fma(s * z, Polynomial.Asin.At(z), low));
    }

    /// <summary>quarters·π/2 + factor·(s + tail).</summary>
    private static Lane FromQuarters(Lane quarters, Lane factor, Lane s, Lane tail)
    {
        (double high, double middle, _) = HalfPi(s.Format);
        return Fma(quarters, high, factor * s) + Fma(quarters, middle, factor * tail);
    }

    /// <summary>π/2 in three parts, each cut to the bits of the format.</summary>
    private static (double High, double Middle, double Low) HalfPi(NumberFormat format) =>
        format.IsSingle
            ? (1.570796251296997, 7.549789415861596e-08, 5.390302529957765e-15)
            : (1.5707963267948966, 6.123233995736765e-17, 1.0828566739219139e-32);

    /// <summary>
    /// x = k·π/2 + r by the method of Cody and Waite, with the sine and cosine of both terms. A kernel that asks for
    /// several functions of one argument computes this once, since equal subexpressions are merged.
    /// </summary>
    private readonly struct ReducedAngle
    {
        public ReducedAngle(Lane x)
        {
            // Past the limit neighbouring numbers are 1/4 apart. x − x turns an infinity into NaN.
            double limit = Math.ScaleB(1, x.Format.FractionBits - 2);
            Lane limited = Clamp(x, -limit, limit) - (x - x), k = RoundProduct(limited, 2 / Math.PI);
            (double high, double middle, double low) = HalfPi(x.Format);
            (Lane product, Lane productLow) = ExactProduct(k, middle);
            Lane exact = Fma(k, -high, limited), r = exact - product, z = r * r;
            Lane excess = r - exact + product + Fma(k, low, productLow);

            Lane sinDrop = Fma(r * z, Polynomial.Sin.At(z), excess), cosSlope = Fma(z, Polynomial.Cos.At(z), -0.5);
            Sin = r - sinDrop;
            SinLow = r - Sin - sinDrop;
            Cos = Fma(z, cosSlope, 1);
            CosLow = Fma(r, excess, Fma(z, cosSlope, 1 - Cos));

            // −k modulo 4, from −2 to 2.
            Lane back = Fma(RoundProduct(k, 0.25), 4, -k);
            TurnCos = 1 - Abs(back);
            TurnSin = back * (Abs(back) - 2);
        }

        /// <summary>sin r.</summary>
        public Lane Sin { get; }

        /// <summary>What rounding took from <see cref="Sin"/>.</summary>
        public Lane SinLow { get; }

        /// <summary>cos r.</summary>
        public Lane Cos { get; }

        /// <summary>What rounding took from <see cref="Cos"/>.</summary>
        public Lane CosLow { get; }

        /// <summary>sin(k·π/2).</summary>
        public Lane TurnSin { get; }

        /// <summary>cos(k·π/2).</summary>
        public Lane TurnCos { get; }
    }
}
