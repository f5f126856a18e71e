namespace GpuDynamics.Kernels;

/// <summary>
/// A value in a model's arithmetic. A plain one is a <see cref="Lane"/> and costs nothing more. A wide one is m·2ᵉ, with e
/// in a lane of its own, so it neither underflows nor overflows; it takes about eight times the instructions. An
/// operation is wide if an operand is. Scaling by a power of two is exact, so both kinds give the same bits wherever
/// the plain one stays among the normal numbers.
/// </summary>
internal readonly partial struct Number
{
    /// <summary>The e of zero: far below that of any other number, so that zero gives way in a sum.</summary>
    private const double OctavesOfZero = -(1L << 60);

    /// <summary>Products leave m unnormalised, until it may be this many octaves from 1.</summary>
    private const int MostSlack = 8;

    private readonly Lane m, e;

    /// <summary>A bound on |log₂ m|; 0 for a plain number.</summary>
    private readonly int slack;

    private Number(Lane m, Lane e, int slack) => (this.m, this.e, this.slack) = (m, e, slack);

    public bool IsWide => slack > 0;

    public bool IsLiteral => m.IsLiteral && e.IsLiteral;

    /// <summary>The nearest lane, which may be 0 or ∞.</summary>
    public Lane Rounded => IsWide ? Scaled(-2 * (Format.Bias - 2)) : m;

    /// <summary>The nearest lane, but a normal number unless this is exactly 0.</summary>
    public Lane Unvanished => IsWide ? Scaled(MostSlack + 2 - Format.Bias) : m;

    private NumberFormat Format => m.IsLiteral ? e.Format : m.Format;

    public static implicit operator Number(Lane value) => new(value, 0, 0);

    public static implicit operator Number(double value) => new(value, 0, 0);

    public static Number operator +(Number a, Number b)
    {
        (Lane x, Lane y, Lane octaves) = Align(a, b);
        return ArePlain(a, b) ? x + y : Normalized(x + y, octaves);
    }

    public static Number operator -(Number a, Number b) => ArePlain(a, b) ? a.m - b.m : a + -b;

    public static Number operator *(Number a, Number b) => ArePlain(a, b) ? a.m * b.m : Product(a.Widened(), b.Widened(), divides: false);

    public static Number operator /(Number a, Number b) => ArePlain(a, b) ? a.m / b.m : Product(a.Widened(), b.Widened(), divides: true);

    public static Number operator -(Number a) => a.With(-a.m);

    public static Mask operator <(Number a, Number b) => Compare(a, b, (x, y) => x < y);

    public static Mask operator <=(Number a, Number b) => Compare(a, b, (x, y) => x <= y);

    public static Mask operator >(Number a, Number b) => b < a;

    public static Mask operator >=(Number a, Number b) => b <= a;

    public static Mask Equal(Number a, Number b) => Compare(a, b, Lane.Equal);

    /// <summary>The wide number m·2ᵉ, for a whole e.</summary>
    public static Number Of(Lane m, Lane e) => Normalized(m, e);

    /// <summary>a·b + c. It is rounded once if all three are plain.</summary>
    public static Number Fma(Number a, Number b, Number c) => ArePlain(a, b) && !c.IsWide ? Lane.Fma(a.m, b.m, c.m) : (a * b) + c;

    public static Number Abs(Number a) => a.With(Lane.Abs(a.m));

    public static Number CopySign(Number a, Number b) => a.With(Lane.CopySign(a.m, b.m));

    /// <inheritdoc cref="Op.Min"/>
    public static Number Min(Number a, Number b) => ArePlain(a, b) ? Lane.Min(a.m, b.m) : Select(a < b, a, b);

    /// <inheritdoc cref="Op.Max"/>
    public static Number Max(Number a, Number b) => ArePlain(a, b) ? Lane.Max(a.m, b.m) : Select(a > b, a, b);

    public static Number Select(Mask mask, Number whereTrue, Number whereFalse)
    {
        if (ArePlain(whereTrue, whereFalse))
        {
            return Lane.Select(mask, whereTrue.m, whereFalse.m);
        }

        (Number a, Number b) = (whereTrue.Widened(), whereFalse.Widened());
        return new Number(Lane.Select(mask, a.m, b.m), Lane.Select(mask, a.e, b.e), Math.Max(a.slack, b.slack));
    }

    /// <summary>Whether this is the literal <paramref name="value"/>.</summary>
    public bool Is(double value) => IsLiteral && Unvanished.Is(value);

    public Number Widened() => IsWide ? this : Normalized(m, 0);

    /// <summary>m and e with 1 ≤ |m| &lt; 2, for a finite number that is not 0.</summary>
    public (Lane Significand, Lane Octaves) Parts()
    {
        Number normal = Normalized(m, e);
        return (normal.m, normal.e);
    }

    private static bool ArePlain(Number a, Number b) => !a.IsWide && !b.IsWide;

    private static Number Normalized(Lane m, Lane e)
    {
        Lane shift = Lane.Min(Lane.Exponent(m), m.Format.Bias - 1);
        return new Number(m * Lane.PowerOfTwo(-shift), Lane.Select(Lane.Equal(m, 0), OctavesOfZero, e.Is(0) ? shift : e + shift), 1);
    }

    private static Number Product(Number a, Number b, bool divides)
    {
        (Lane m, Lane e) = (divides ? a.m / b.m : a.m * b.m, b.e.Is(0) ? a.e : divides ? a.e - b.e : a.e + b.e);
        return a.slack + b.slack > MostSlack ? Normalized(m, e) : new Number(m, e, a.slack + b.slack);
    }

    private static Mask Compare(Number a, Number b, Func<Lane, Lane, Mask> holds)
    {
        (Lane x, Lane y, _) = a.Is(0) || b.Is(0) ? (a.m, b.m, 0) : Align(a, b);
        return holds(x, y);
    }

    /// <summary>Both significands over the larger exponent. One that is too small to count is not scaled all the way.</summary>
    private static (Lane A, Lane B, Lane Octaves) Align(Number a, Number b)
    {
        if (ArePlain(a, b))
        {
            return (a.m, b.m, 0);
        }

        (a, b) = (a.Widened(), b.Widened());
        Lane octaves = Lane.Max(a.e, b.e);
        double farthest = -2 * (octaves.Format.FractionBits + MostSlack);
        return (a.m * Lane.PowerOfTwo(Lane.Max(a.e - octaves, farthest)), b.m * Lane.PowerOfTwo(Lane.Max(b.e - octaves, farthest)), octaves);
    }

    private Number With(Lane significand) => new(significand, e, slack);

    /// <summary>In two factors, since one power of two cannot span the range from the subnormal numbers to ∞.</summary>
    private Lane Scaled(double leastOctaves)
    {
        Lane octaves = Lane.Min(Lane.Max(e, leastOctaves), 2 * (Format.Bias - 2)), half = Lane.Floor(octaves * 0.5);
        return m * Lane.PowerOfTwo(half) * Lane.PowerOfTwo(octaves - half);
    }
}
