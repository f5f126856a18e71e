using System.Numerics;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Functions;

/// <summary>
/// Reference values from Taylor series in fixed point, wide enough to hold every double exactly. They share no
/// constant and no coefficient with the functions under test.
/// </summary>
internal static class Precise
{
    private const int Point = 1200, KeptBits = 160;

    private static readonly BigInteger One = BigInteger.One << Point;
    private static readonly BigInteger LnTwo = 2 * OddSeries(One / 3, 1);
    private static readonly BigInteger Pi = (16 * OddSeries(One / 5, -1)) - (4 * OddSeries(One / 239, -1));

    public static BigInteger Exp(double x) => Exp(From(x));

    public static BigInteger ExpMinusOne(double x) => Exp(x) - One;

    public static BigInteger Log(double x) => Log(From(x));

    public static BigInteger LogOnePlus(double x) => Log(One + From(x));

    public static BigInteger Log(double x, double toBase) => Over(Log(x), Log(toBase));

    public static BigInteger Sinh(double x) => (Exp(x) - Exp(-x)) / 2;

    public static BigInteger Cosh(double x) => (Exp(x) + Exp(-x)) / 2;

    public static BigInteger Asinh(double x) => Math.Sign(x) * Log(From(Math.Abs(x)) + Sqrt(Times(From(x), From(x)) + One));

    public static BigInteger Acosh(double x) => Log(From(x) + Sqrt(Times(From(x), From(x)) - One));

    public static BigInteger Atanh(double x) => Log(Over(One + From(x), One - From(x))) / 2;

    public static BigInteger Asin(double x) => Math.Sign(x) * 2 * Atan(Over(From(Math.Abs(x)), One + Sqrt(One - Times(From(x), From(x)))));

    public static BigInteger Acos(double x) => (Pi / 2) - Asin(x);

    public static BigInteger Pow(double x, double y) => Exp(Times(From(y), Log(x)));

    public static BigInteger Sin(double x) => Sin(From(x));

    public static BigInteger Cos(double x) => Sin(From(x) + (Pi / 2));

    public static BigInteger Tan(double x) => Over(Sin(x), Cos(x));

    public static BigInteger Tanh(double x) => Over(Exp(2 * x) - One, Exp(2 * x) + One);

    public static BigInteger Atan2(double y, double x)
    {
        BigInteger up = From(Math.Abs(y)), across = From(Math.Abs(x));
        BigInteger angle = up > across ? (Pi / 2) - Atan(Over(across, up)) : Atan(Over(up, across));
        return Math.Sign(y) * (x < 0 ? Pi - angle : angle);
    }

    /// <summary>The error of <paramref name="value"/>, in units of the last place of the exact result.</summary>
    public static double Ulps(double value, BigInteger exact, NumberFormat format)
    {
        int exponent = Math.Max((int)BigInteger.Abs(exact).GetBitLength() - 1 - Point, 1 - format.Bias);
        return double.IsFinite(value)
            ? (double)((BigInteger.Abs(From(value) - exact) * 1000) >> (Point + exponent - format.FractionBits)) / 1000
            : double.PositiveInfinity;
    }

    private static BigInteger From(double x) =>
        x == 0 ? 0 : new BigInteger(Math.ScaleB(x, 52 - Math.ILogB(x))) << (Point + Math.ILogB(x) - 52);

    private static BigInteger Times(BigInteger a, BigInteger b) => (a.Sign * b.Sign) * (BigInteger.Abs(a * b) >> Point);

    private static BigInteger Over(BigInteger a, BigInteger b) => (a << Point) / b;

    private static BigInteger Exp(BigInteger x)
    {
        int k = (int)BigInteger.DivRem(x, LnTwo, out BigInteger r);
        return (One + Sum(r, (term, i) => Times(term, r) / (i + 1), (term, _) => term)) << k;
    }

    private static BigInteger Log(BigInteger x)
    {
        int k = (int)Math.Round(BigInteger.Log(x, 2)) - Point;
        BigInteger m = x >> k;
        return (k * LnTwo) + (2 * OddSeries(Over(m - One, m + One), 1));
    }

    /// <summary>By Newton's method, from a power of two, so that a root next to 1 keeps every bit of its distance from it.</summary>
    private static BigInteger Sqrt(BigInteger x)
    {
        BigInteger root = One << (int)Math.Round((BigInteger.Log(x + 1, 2) - Point) / 2);
        for (int i = 0; i < 7 && !x.IsZero; i++)
        {
            root = (root + Over(x, root)) / 2;
        }

        return x.IsZero ? 0 : root;
    }

    private static BigInteger Sin(BigInteger x)
    {
        BigInteger halfTurns = (x + (x.Sign * Pi / 2)) / Pi, r = x - (halfTurns * Pi), square = Times(r, r);
        BigInteger sin = Sum(r, (term, i) => -Times(term, square) / (2 * i * ((2 * i) + 1)), (term, _) => term);
        return halfTurns.IsEven ? sin : -sin;
    }

    private static BigInteger Atan(BigInteger t) => t > One * 2 / 5 ? (Pi / 4) + OddSeries(Over(t - One, t + One), -1) : OddSeries(t, -1);

    /// <summary>artanh t for a sign of 1, and arctan t for −1.</summary>
    private static BigInteger OddSeries(BigInteger t, int sign)
    {
        BigInteger square = sign * Times(t, t);
        return Sum(t, (power, _) => Times(power, square), (power, i) => power / ((2 * i) + 1));
    }

    private static BigInteger Sum(BigInteger first, Func<BigInteger, int, BigInteger> advance, Func<BigInteger, int, BigInteger> weigh)
    {
        BigInteger sum = first, term = first;
        for (int i = 1; !term.IsZero && term.GetBitLength() + KeptBits > first.GetBitLength(); i++)
        {
            term = advance(term, i);
            sum += weigh(term, i);
        }

        return sum;
    }
}
