using System.Numerics;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// The partial derivatives of one operation by its operands a and b, up to the third. They are those by <see cref="Scale"/>·a
/// and <see cref="Scale"/>·b, so that the powers of a huge divisor, as in eᵘ/(1 + eᵘ), never underflow.
/// </summary>
internal record struct Partials(double A, double B = 0)
{
    public double AA, AB, BB, AAA, AAB, ABB, BBB;

    public double Scale = 1;

    /// <summary>For an operation with a kink or a jump where a = b, or where its only operand is 0, the distance from that.</summary>
    public double Gap = double.PositiveInfinity;

    /// <summary>Whether the operation has no derivative beyond the first, whatever its operands.</summary>
    public bool IsLinear = true;

    /// <summary>A product in which 0 outweighs ∞ and NaN: what does not move has no effect, however steep the function.</summary>
    public static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    /// <summary>Those of an operation, from the values of its first and last operands and its own.</summary>
    public static Partials Of(Operator op, double a, double b, double value) => op switch
    {
        Operator.Add => new(1, 1),
        Operator.Subtract => new(1, -1),
        Operator.Negate => new(-1),
        Operator.Multiply => new(b, a) { AB = 1, IsLinear = false },
        Operator.Divide => new(1, -value) { AB = -1, BB = 2 * value, ABB = 2, BBB = -6 * value, Scale = 1 / b, IsLinear = false },
        Operator.Power => Power(a, b, value),
        Operator.Exp => Curved(value, value, value),
        Operator.ExpMinusOne => Of(Operator.Exp, a, b, Math.Exp(a)),
        Operator.Log => Logarithm(a, 1),
        Operator.LogOnePlus => Logarithm(1 + a, 1),
        Operator.Log2 => Logarithm(a, 1 / Math.Log(2)),
        Operator.Log10 => Logarithm(a, 1 / Math.Log(10)),
        Operator.Sqrt => Curved(0.5 / value, -0.25 / value / a, 0.375 / value / a / a),
        Operator.Sin => Wave(value, Math.Cos(a), -1),
        Operator.Cos => Wave(value, -Math.Sin(a), -1),
        Operator.Sinh => Wave(value, Math.Cosh(a), 1),
        Operator.Cosh => Wave(value, Math.Sinh(a), 1),
        Operator.Tan => Tangent(value, 1 + (value * value), 1),
        Operator.Tanh => Tangent(value, Math.Pow(Math.Cosh(a), -2), -1),
        Operator.Asin => InverseWave(a, 1 / Math.Sqrt((1 - a) * (1 + a)), 1),
        Operator.Acos => InverseWave(a, -1 / Math.Sqrt((1 - a) * (1 + a)), 1),
        Operator.Asinh => InverseWave(a, 1 / Math.Sqrt((a * a) + 1), -1),
        Operator.Acosh => InverseWave(a, 1 / Math.Sqrt((a - 1) * (a + 1)), -1),
        Operator.Atan => InverseTangent(a, 1 / (1 + (a * a)), -1),
        Operator.Atanh => InverseTangent(a, 1 / ((1 - a) * (1 + a)), 1),
        Operator.Atan2 => Angle(a, b),
        Operator.Abs => new(Math.CopySign(1, a)) { Gap = a },
        Operator.Sign => new(0) { Gap = a },
        Operator.Min => new(a < b ? 1 : 0, a < b ? 0 : 1) { Gap = a - b },
        Operator.Max => new(a > b ? 1 : 0, a > b ? 0 : 1) { Gap = a - b },
        Operator.Less or Operator.LessOrEqual or Operator.Equal or Operator.NotEqual => new(0) { Gap = a - b },

        // The jumps of these two mostly wrap an angle, and are then none of the map's.
        Operator.Mod => new(1, -Math.Round((a - value) / b)),
        Operator.Floor => new(0),
        _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not an arithmetic operator."),
    };

    private static Partials Curved(double first, double second, double third) => new(first) { AA = second, AAA = third, IsLinear = false };

    private static Partials Logarithm(double a, double factor) => Curved(factor, -factor, 2 * factor) with { Scale = 1 / a };

    /// <summary>f″ = sign·f.</summary>
    private static Partials Wave(double value, double slope, int sign) => Curved(slope, sign * value, sign * slope);

    /// <summary>f′ = 1 + sign·f².</summary>
    private static Partials Tangent(double value, double slope, int sign) =>
        Curved(slope, 2 * sign * value * slope, 2 * slope * ((sign * slope) + (2 * value * value)));

    /// <summary>f″ = sign·a·f′³.</summary>
    private static Partials InverseWave(double a, double slope, int sign) =>
        Curved(slope, sign * a * Math.Pow(slope, 3), Math.Pow(slope, 3) * (sign + (3 * a * slope * a * slope)));

    /// <summary>f″ = 2·sign·a·f′².</summary>
    private static Partials InverseTangent(double a, double slope, int sign) =>
        Curved(slope, 2 * sign * a * slope * slope, 2 * slope * slope * (sign + (4 * a * a * slope)));

    private static Partials Power(double x, double y, double value)
    {
        (double less1, double less2, double less3) = double.IsNormal(value) && double.IsNormal(x)
            ? (value / x, value / x / x, value / x / x / x)
            : (Math.Pow(x, y - 1), Math.Pow(x, y - 2), Math.Pow(x, y - 3));
        double log = x > 0 ? Math.Log(x) : 0, falling = y * (y - 1);
        return new(Times(y, less1), value * log)
        {
            AA = Times(falling, less2),
            AB = less1 * (1 + (y * log)),
            BB = value * log * log,
            AAA = Times(falling * (y - 2), less3),
            AAB = less2 * ((2 * y) - 1 + (falling * log)),
            ABB = less1 * log * (2 + (y * log)),
            BBB = value * log * log * log,
            IsLinear = false,
        };
    }

    /// <summary>atan2(a, b) is Im log z with z = b + ia, so each derivative by a brings a factor i.</summary>
    private static Partials Angle(double a, double b)
    {
        Complex first = 1 / new Complex(b, a), second = -first * first, third = -2 * second * first;
        return new(first.Real, first.Imaginary)
        {
            AA = -second.Imaginary,
            AB = second.Real,
            BB = second.Imaginary,
            AAA = -third.Real,
            AAB = -third.Imaginary,
            ABB = third.Real,
            BBB = third.Imaginary,
            IsLinear = false,
        };
    }
}
