namespace GpuDynamics.Kernels;

// Each function is that of LaneMath within the range of normal numbers, and its limiting form beyond.
internal readonly partial struct Number
{
    /// <summary>Past this, eˣ − 1 rounds to eˣ and 1 − tanh² x to 4e⁻²ˣ in either precision.</summary>
    private const double Asymptotic = 42;

    /// <summary>The e that stands for an infinite slope: above that of any product of a few exponentials.</summary>
    private const double SteepOctaves = 1L << 48;

    /// <summary>Whether it is a normal number with room to spare.</summary>
    private Mask IsInRange => Lane.Abs(e) < Format.Bias - (2 * MostSlack);

    /// <summary>Whether its square is lost beside 1, so that sin, tan and their like return it as it is.</summary>
    private Mask IsMinute => e < -Format.FractionBits;

    /// <summary>The plain number that stands in for an infinite slope.</summary>
    public static double Steepest(NumberFormat format) => Math.ScaleB(1, format.Bias - 32);

    /// <summary>A slope from here up counts as infinite: other factors may have shrunk the <see cref="Steepest"/>.</summary>
    public static double LeastSteep(NumberFormat format) => Math.ScaleB(Steepest(format), format.IsSingle ? -24 : -128);

    /// <summary>Whether a slope is infinite, or NaN.</summary>
    public static Mask IsSteep(Lane slope) => !(Lane.Abs(slope) < LeastSteep(slope.Format));

    /// <summary>Makes +∞ finite, so that a direction which does not move the argument of √x at 0 gives 0 and not NaN.</summary>
    public static Number Capped(Number slope) => slope.IsWide
        ? Select(Lane.Equal(slope.m, double.PositiveInfinity), new Number(1, SteepOctaves, 1), slope)
        : Lane.Min(Steepest(slope.Format), slope.m);

    public static Number Exp(Number x)
    {
        if (!x.IsWide)
        {
            return LaneMath.Exp(x.m);
        }

        (Lane m, Lane e) = LaneMath.ExpInOctaves(x.Unvanished);
        return Select(Lane.Equal(x.m, double.NegativeInfinity), 0, new Number(m, e, 1));
    }

    public static Number ExpMinusOne(Number x) =>
        x.IsWide ? Select(x.Unvanished > Asymptotic, Exp(x), LinearAtZero(x, LaneMath.ExpMinusOne)) : LaneMath.ExpMinusOne(x.m);

    public static Number Log(Number x) => x.IsWide
        ? Normalized(Lane.Fma(Lane.Select(x.IsInRange, 0, x.e), Math.Log(2), LaneMath.Log(Lane.Select(x.IsInRange, x.Unvanished, x.m))), 0)
        : LaneMath.Log(x.m);

    public static Number LogOnePlus(Number x) => LogarithmicAtInfinity(x, LinearAtZero(x, LaneMath.LogOnePlus), () => Log(x));

    public static Number Log2(Number x) => LogToBase(x, LaneMath.Log2, Math.Log(2));

    public static Number Log10(Number x) => LogToBase(x, LaneMath.Log10, Math.Log(10));

    public static Number Sqrt(Number x)
    {
        Lane half = Lane.Floor(x.e * 0.5);
        return x.IsWide ? new Number(Lane.Sqrt(x.m * Lane.PowerOfTwo(Lane.Fma(half, -2, x.e))), half, x.slack) : Lane.Sqrt(x.m);
    }

    public static Number Pow(Number x, Number y)
    {
        // Even where the plain power is out of range, it has the right sign, and is NaN for a root of a negative base.
        Lane plain = LaneMath.Pow(x.Unvanished, y.Unvanished);
        if (ArePlain(x, y))
        {
            return plain;
        }

        (x, Number near) = (x.Widened(), Normalized(plain, 0));
        Mask holds = (x.IsInRange & near.IsInRange) | Lane.Equal(x.m, 0) | LaneMath.IsNaN(plain);
        return Select(holds, near, CopySign(Exp(y * Log(Abs(x))), plain));
    }

    public static Number Sin(Number x) => LinearAtZero(x, LaneMath.Sin);

    public static Number Cos(Number x) => x.Like(LaneMath.Cos(x.Unvanished));

    public static Number Tan(Number x) => LinearAtZero(x, LaneMath.Tan);

    public static Number Tanh(Number x) => LinearAtZero(x, LaneMath.Tanh);

    public static Number Atan(Number x) => LinearAtZero(x, LaneMath.Atan);

    public static Number Asin(Number x) => LinearAtZero(x, LaneMath.Asin);

    public static Number Acos(Number x) => x.Like(LaneMath.Acos(x.Unvanished));

    public static Number Sinh(Number x) => x.IsWide
        ? Select(Lane.Abs(x.Unvanished) > Asymptotic, CopySign(0.5 * Exp(Abs(x)), x), LinearAtZero(x, LaneMath.Sinh))
        : LaneMath.Sinh(x.m);

    public static Number Cosh(Number x) =>
        x.IsWide ? Select(Lane.Abs(x.Unvanished) > Asymptotic, 0.5 * Exp(Abs(x)), LaneMath.Cosh(x.Unvanished)) : LaneMath.Cosh(x.m);

    public static Number Asinh(Number x) => LogarithmicAtInfinity(x, LinearAtZero(x, LaneMath.Asinh), () => CopySign(Log(2 * Abs(x)), x));

    public static Number Acosh(Number x) => LogarithmicAtInfinity(x, x.Like(LaneMath.Acosh(x.Unvanished)), () => Log(2 * x));

    public static Number Atanh(Number x) => LinearAtZero(x, LaneMath.Atanh);

    /// <inheritdoc cref="LaneMath.TanhSlope"/>
    public static Number TanhSlope(Number x) => x.IsWide
        ? Select(Lane.Abs(x.Unvanished) > Asymptotic, 4 * Exp(-2 * Abs(x)), LaneMath.TanhSlope(x.Unvanished))
        : LaneMath.TanhSlope(x.m);

    public static Number Atan2(Number y, Number x)
    {
        (Lane a, Lane b, _) = Align(y, x);
        Number angle = LaneMath.Atan2(a, b), ratio = ArePlain(y, x) ? 0 : y / x;
        return ratio.IsWide ? Select(ratio.IsMinute & (x > 0), ratio, angle) : angle;
    }

    public static Number Sign(Number x) => x.Like(LaneMath.Sign(x.m));

    public static Number Floor(Number x) => x.Like(Lane.Floor(x.Unvanished));

    /// <inheritdoc cref="LaneMath.Mod"/>
    public static Number Mod(Number a, Number b)
    {
        Lane rest = LaneMath.Mod(a.Unvanished, b.Unvanished);
        return a.IsWide ? Select(Lane.Equal(rest, a.Unvanished) & !Lane.Equal(rest, 0), a, rest) : b.Like(rest);
    }

    private static Number LinearAtZero(Number x, Func<Lane, Lane> function) =>
        x.IsWide ? Select(x.IsInRange | !x.IsMinute, function(x.Unvanished), x) : function(x.m);

    private static Number LogarithmicAtInfinity(Number x, Number usual, Func<Number> beyond) =>
        x.IsWide ? Select(x.IsInRange | x.IsMinute, usual, beyond()) : usual;

    private static Number LogToBase(Number x, Func<Lane, Lane> function, double logOfBase) =>
        x.IsWide ? Select(x.IsInRange, function(x.Unvanished), Log(x) / logOfBase) : function(x.m);

    /// <summary>A value as a number of this one's kind.</summary>
    private Number Like(Lane value) => IsWide ? Normalized(value, 0) : value;
}
