using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Packs a wide <see cref="Number"/> into one lane, so that kernels and the host keep a state in one place however far it has
/// fallen. From the <see cref="Surface"/> S up, a state is itself. One that lies d octaves below S is stored as S/(1 + d),
/// with d linear in the state within each octave. That is continuous and keeps the order; the stored number is still next to
/// nothing; and a state of exp(−3000) has a relative error of 3000 roundings, as its logarithm would have.
/// </summary>
internal static class DeepLows
{
    /// <summary>Below this share of its usual size, 2⁻²⁰, a change in a state is measured against the state itself.</summary>
    public const double Crashed = 1.0 / (1 << 20);

    /// <summary>Low enough to be out of any model's way, and high enough for a packed state's tangent to be a normal number.</summary>
    public static double Surface(NumberFormat format) => Math.ScaleB(1, SurfaceOctaves(format));

    /// <summary>Whether a state is below the surface, and not 0.</summary>
    public static Mask IsDeep(Lane packed) => (Abs(packed) < Surface(packed.Format)) & !Equal(packed, 0);

    public static Lane Pack(Number x, NumberFormat format)
    {
        (Lane m, Lane e) = x.Widened().Parts();
        Lane depth = Min(SurfaceOctaves(format) - e + (1 - Abs(m)), Deepest(format));
        return Select((e < SurfaceOctaves(format)) & !Equal(m, 0) & LaneMath.IsFinite(m), CopySign(Surface(format) / (1 + depth), m), x.Rounded);
    }

    public static Number Unpack(Lane packed, NumberFormat format)
    {
        (Mask deep, Lane depth, Lane whole) = DepthOf(packed, format);
        return Number.Of(Select(deep, CopySign(1 + (whole - depth), packed), packed), Select(deep, SurfaceOctaves(format) - whole, 0));
    }

    /// <summary>The derivative of a state by its packed form.</summary>
    public static Number SlopeOfUnpack(Lane packed, NumberFormat format)
    {
        (Mask deep, Lane depth, Lane whole) = DepthOf(packed, format);
        return Number.Of(Select(deep, (1 + depth) * (1 + depth), 1), Select(deep, -whole, 0));
    }

    /// <summary>About the change of a packed state that doubles the state.</summary>
    public static Lane Doubling(Lane packed, NumberFormat format) => Abs(packed) * Min(Abs(packed) * (1 / Surface(format)), 1);

    /// <summary>log₂ of a state's magnitude, less up to 1. That of 0 is −∞.</summary>
    public static Lane Octaves(Lane packed, NumberFormat format)
    {
        (Mask deep, _, Lane whole) = DepthOf(packed, format);
        return Select(deep, SurfaceOctaves(format) - whole, Select(Equal(packed, 0), double.NegativeInfinity, Exponent(packed)));
    }

    /// <summary>log₂ of a state's magnitude. Below the surface it is right to within 0.09.</summary>
    public static Lane Log2(Lane packed, NumberFormat format)
    {
        (Mask deep, Lane depth, _) = DepthOf(packed, format);
        return Select(deep, SurfaceOctaves(format) - depth, LaneMath.Log(Abs(packed)) * (1 / Math.Log(2)));
    }

    /// <summary>
    /// The part of a change's image that lies in a lost state, and 0 for another state. A 0 there may be due to a slope that underflowed,
    /// so it counts as the least normal number, and the growth of such changes is a bound from above.
    /// </summary>
    public static Lane InLostState(Mask isLost, Lane image, NumberFormat format) =>
        Select(isLost, Select(Equal(image, 0), format.SmallestNormal, image), 0);

    /// <summary>A packed state as the nearest double, which may be 0.</summary>
    public static double ToDouble(double packed) =>
        Math.Abs(packed) < Surface(NumberFormat.Binary64) ? Unpack(packed, NumberFormat.Binary64).Rounded.Value : packed;

    /// <summary>Turns states that a kernel has left, packed or not, into the host's, which are packed in double precision.</summary>
    public static void Adopt(Span<double> states, NumberFormat format, bool arePacked)
    {
        foreach (ref double state in states)
        {
            if (Math.Abs(state) < Surface(format) && state != 0 && (format.IsSingle || !arePacked))
            {
                state = Pack(arePacked ? Unpack(state, format) : state, NumberFormat.Binary64).Value;
            }
        }
    }

    private static int SurfaceOctaves(NumberFormat format) => format.IsSingle ? -56 : -600;

    /// <summary>No budget of steps brings a state back from here.</summary>
    private static double Deepest(NumberFormat format) => Math.ScaleB(1, format.IsSingle ? 22 : 44);

    private static (Mask IsDeep, Lane Depth, Lane RoundedUp) DepthOf(Lane packed, NumberFormat format)
    {
        Lane size = Abs(packed), depth = Min((Surface(format) / size) - 1, Deepest(format));
        return ((size < Surface(format)) & (size > 0), depth, -Floor(-depth));
    }
}
