using System.Globalization;
using System.Numerics;
using GpuDynamics.Kernels;
using Xunit.Abstractions;

namespace GpuDynamics.Tests.Functions;

public class LaneMathTests(ITestOutputHelper output)
{
    private const int Samples = 1500;
    private const double Infinity = double.PositiveInfinity;

    private static readonly Dictionary<string, Function> Functions = new()
    {
        ["exp"] = new(x => LaneMath.Exp(x[0]), x => Precise.Exp(x[0]), x => Math.Exp(x[0]), d => [d.Exponent()]),
        ["exp - 1"] = new(
            x => LaneMath.ExpMinusOne(x[0]), x => Precise.ExpMinusOne(x[0]), x => Math.Abs(x[0]) < 1e-20 ? x[0] + 0.0 : Math.Exp(x[0]) - 1, d => [Math.Clamp(d.Signed(), -88, 88)]),
        ["log"] = new(x => LaneMath.Log(x[0]), x => Precise.Log(x[0]), x => Math.Log(x[0]), d => [d.Positive()]),
        ["log1p"] = new(
            x => LaneMath.LogOnePlus(x[0]), x => Precise.LogOnePlus(x[0]), x => Math.Abs(x[0]) < 1e-20 ? x[0] : Math.Log(1 + x[0]), d => [d.AboveMinusOne()]),
        ["log2"] = new(x => LaneMath.Log2(x[0]), x => Precise.Log(x[0], 2), x => Math.Log2(x[0]), d => [d.Positive()]),
        ["log10"] = new(x => LaneMath.Log10(x[0]), x => Precise.Log(x[0], 10), x => Math.Log10(x[0]), d => [d.Positive()]),
        ["sinh"] = new(x => LaneMath.Sinh(x[0]), x => Precise.Sinh(x[0]), x => Math.Sinh(x[0]), d => [d.HyperbolicAngle()]),
        ["cosh"] = new(x => LaneMath.Cosh(x[0]), x => Precise.Cosh(x[0]), x => Math.Cosh(x[0]), d => [d.HyperbolicAngle()]),
        ["asinh"] = new(x => LaneMath.Asinh(x[0]), x => Precise.Asinh(x[0]), x => Math.Asinh(x[0]), d => [d.Signed()]),
        ["acosh"] = new(x => LaneMath.Acosh(x[0]), x => Precise.Acosh(x[0]), x => Math.Acosh(x[0]), d => [d.FromOne()]),
        ["atanh"] = new(x => LaneMath.Atanh(x[0]), x => Precise.Atanh(x[0]), x => Math.Atanh(x[0]), d => [d.WithinOne()]),
        ["asin"] = new(x => LaneMath.Asin(x[0]), x => Precise.Asin(x[0]), x => Math.Asin(x[0]), d => [d.WithinOne()]),
        ["acos"] = new(x => LaneMath.Acos(x[0]), x => Precise.Acos(x[0]), x => Math.Acos(x[0]), d => [d.WithinOne()]),
        ["pow"] = new(x => LaneMath.Pow(x[0], x[1]), x => Precise.Pow(x[0], x[1]), x => Math.Pow(x[0], x[1]), d => d.BaseAndExponent()),
        ["sin"] = new(x => LaneMath.Sin(x[0]), x => Precise.Sin(x[0]), x => Math.Sin(x[0]), d => [d.Angle()]),
        ["cos"] = new(x => LaneMath.Cos(x[0]), x => Precise.Cos(x[0]), x => Math.Cos(x[0]), d => [d.Angle()]),
        ["tan"] = new(x => LaneMath.Tan(x[0]), x => Precise.Tan(x[0]), x => Math.Tan(x[0]), d => [d.Angle()]),
        ["tanh"] = new(x => LaneMath.Tanh(x[0]), x => Precise.Tanh(x[0]), x => Math.Tanh(x[0]), d => [Math.Clamp(d.Signed(), -400, 400)]),
        ["atan"] = new(x => LaneMath.Atan(x[0]), x => Precise.Atan2(x[0], 1), x => Math.Atan(x[0]), d => [d.Signed()]),
        ["atan2"] = new(x => LaneMath.Atan2(x[0], x[1]), x => Precise.Atan2(x[0], x[1]), x => Math.Atan2(x[0], x[1]), d => [d.Signed(), d.Signed()]),
    };

    public static TheoryData<string, bool> EachFunctionAndPrecision()
    {
        var cases = new TheoryData<string, bool>();
        foreach (string name in Functions.Keys)
        {
            cases.Add(name, false);
            cases.Add(name, true);
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(EachFunctionAndPrecision))]
    public void The_error_is_below_two_ulp(string name, bool inSingle)
    {
        (Function function, NumberFormat format) = (Functions[name], Format(inSingle));
        var draw = new Draw(format);
        double[][] points = [.. Enumerable.Range(0, Samples).Select(_ => Array.ConvertAll(function.Sample(draw), draw.Round))];

        double[][] values = LaneRunner.Run(format, points, x => [function.Ours(x)]);

        (double error, double[] point) = points.Select((x, i) => (Precise.Ulps(values[i][0], function.Exact(x), format), x)).MaxBy(pair => pair.Item1);
        output.WriteLine($"{name}({string.Join(", ", point)}) is off by {error} ulp");
        Assert.InRange(error, 0.3, 2);
        Assert.True(inSingle || points.Zip(values).All(pair => LaneRunner.Same(OnLiterals(function, pair.First), pair.Second[0])));
    }

    [Theory]
    [MemberData(nameof(EachFunctionAndPrecision))]
    public void Zeros_infinities_NaN_overflow_and_underflow_are_those_of_the_C_library(string name, bool inSingle)
    {
        (Function function, NumberFormat format) = (Functions[name], Format(inSingle));
        var draw = new Draw(format);
        double[] sizes = [0, format.SmallestNormal * format.Epsilon, format.SmallestNormal, 0.5, 1, 2, 3, 89, 104, 710, 746, 2001, Infinity, double.NaN];
        sizes = name is "sin" or "cos" or "tan" ? sizes : [.. sizes, 1 / format.Epsilon + 1, format.Largest];
        double[] special = [.. sizes, .. sizes.Select(x => -x)];
        double[][] points = [.. special.SelectMany(x => special.Select(y => new[] { x, y }))];

        double[][] values = LaneRunner.Run(format, points, x => [function.Ours(x)]);

        foreach ((double[] x, double[] value) in points.Zip(values))
        {
            double expected = draw.Round(function.Library(x));
            bool close = double.IsFinite(expected) && expected != 0
                && Math.Abs(value[0] - expected) <= 2 * format.Epsilon * Math.Max(Math.Abs(expected), format.SmallestNormal);
            Assert.True(close || LaneRunner.Same(expected, value[0]), $"{name}({x[0]}, {x[1]}) is {expected}, not {value[0]}");
            Assert.True(inSingle || LaneRunner.Same(OnLiterals(function, x), value[0]));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sine_and_cosine_stay_on_the_unit_circle_for_any_finite_argument(bool inSingle)
    {
        var draw = new Draw(Format(inSingle));
        double[][] points = [.. Enumerable.Range(0, 3000).Select(i => new[] { i % 2 == 0 ? draw.Signed() : Math.Pow(1.015, i) })];

        foreach (double[] value in LaneRunner.Run(Format(inSingle), points, x => [LaneMath.Sin(x[0]), LaneMath.Cos(x[0])]))
        {
            Assert.All(value, part => Assert.InRange(part, -1, 1));
            Assert.Equal(1, double.Hypot(value[0], value[1]), 1e-6);
        }
    }

    [Fact]
    public void A_literal_beside_a_single_precision_lane_loses_no_accuracy()
    {
        double[][] points = [.. Enumerable.Range(1, 200).Select(i => new[] { i * 0.1875 })];

        double[][] values = LaneRunner.Run(NumberFormat.Binary32, points, x => [LaneMath.Pow(10, x[0]), LaneMath.Pow(x[0], 20.5), LaneMath.Atan2(3, x[0])]);

        foreach ((double x, double[] value) in points.Select(point => point[0]).Zip(values))
        {
            BigInteger[] exact = [Precise.Pow(10, x), Precise.Pow(x, 20.5), Precise.Atan2(3, x)];
            Assert.All(value.Zip(exact), pair => Assert.InRange(Precise.Ulps(pair.First, pair.Second, NumberFormat.Binary32), 0, 2));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Powers_of_two_and_of_ten_have_whole_logarithms(bool inSingle)
    {
        int[] exponents = [.. inSingle ? Enumerable.Range(-37, 75) : Enumerable.Range(-307, 615)];
        double[][] points = [.. exponents.Select(k => new[] { Math.ScaleB(1, 3 * k), double.Parse($"1e{k}", CultureInfo.InvariantCulture) })];

        double[][] values = LaneRunner.Run(Format(inSingle), points, x => [LaneMath.Log2(x[0]), LaneMath.Log10(x[1])]);

        Assert.Equal(exponents.Select(k => new double[] { 3 * k, k }), values);
    }

    [Theory]
    [InlineData(7, 3, 1)]
    [InlineData(-7, 3, 2)]
    [InlineData(7, -3, -2)]
    [InlineData(6, 3, 0)]
    [InlineData(-1e-30, 1, 0)]
    [InlineData(1, 0.1, 0.09999999999999995)]
    [InlineData(1, 0, double.NaN)]
    [InlineData(Infinity, 1, double.NaN)]
    public void The_remainder_has_the_sign_of_the_divisor_and_never_reaches_it(double a, double b, double expected) =>
        Assert.Equal(expected, LaneMath.Mod(a, b).Value);

    [Fact]
    public void The_hottest_functions_stay_short()
    {
        Assert.InRange(Operations(x => [LaneMath.Exp(x)]), 1, 18);
        Assert.InRange(Operations(x => [LaneMath.Pow(-1, x)]), 1, 16);
        Assert.InRange(Operations(x => [LaneMath.Sin(x), LaneMath.Cos(x)]) - Operations(x => [LaneMath.Sin(x)]), 1, 3);
    }

    private static int Operations(Func<Lane, Lane[]> function)
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        var kernel = new KernelBuilder("Count", layout.Format);
        kernel.Write(layout.Add(2), function(kernel[layout.Add()]));
        return kernel.Build().Instructions.Count(instruction => instruction.Op is not (Op.Constant or Op.Load or Op.Store));
    }

    private static NumberFormat Format(bool inSingle) => inSingle ? NumberFormat.Binary32 : NumberFormat.Binary64;

    private static double OnLiterals(Function function, double[] x) => function.Ours(Array.ConvertAll(x, value => (Lane)value)).Value;

    private sealed record Function(Func<Lane[], Lane> Ours, Func<double[], BigInteger> Exact, Func<double[], double> Library, Func<Draw, double[]> Sample);

    /// <summary>Arguments from the whole range of a format, with extra weight where the methods are weakest.</summary>
    private sealed class Draw(NumberFormat format)
    {
        private readonly Random random = new(2);

        public double Round(double x) => format.IsSingle ? (float)x : x;

        public double Positive() => random.Next(4) switch
        {
            0 => Math.Pow(2, Between(1.5 - format.Bias - format.FractionBits, format.Bias + 0.99)),
            1 => 1 + Math.ScaleB(Between(-1, 1), -random.Next(1, format.FractionBits)),
            _ => Between(0.01, 3),
        };

        public double Signed() => Math.CopySign(Positive(), Between(-1, 1));

        public double FromOne() => Positive() is var x && x >= 1 ? x : 1 + x;

        public double WithinOne()
        {
            double size = Positive();
            return Math.CopySign(Math.Min(Math.Min(size, 1 / size), 1 - (format.Epsilon / 2)), Between(-1, 1));
        }

        public double AboveMinusOne() => random.Next(2) == 0 ? Positive() : WithinOne();

        /// <summary>Up to where eˣ/2 is about to overflow.</summary>
        public double HyperbolicAngle() => Signed() is var x && Math.Abs(x) < 3 ? x : Math.Log(2) * (format.Bias + 1.99) * Between(-1, 1);

        /// <summary>From where eˣ is the least subnormal to where it is about to overflow.</summary>
        public double Exponent() =>
            random.Next(2) == 0 ? Between(-2, 2) : Math.Log(2) * Between(1 - format.Bias - format.FractionBits, format.Bias + 0.99);

        public double[] BaseAndExponent()
        {
            double x = Round(Positive());
            return [x, x == 1 ? 2 : Exponent() / Math.Log(x)];
        }

        public double Angle()
        {
            double large = Math.CopySign(Math.Pow(10, Between(0, format.IsSingle ? 5 : 12)), Between(-1, 1));
            return random.Next(4) switch
            {
                0 => large,
                1 => Math.Truncate(large / (Math.PI / 2)) * (Math.PI / 2),
                2 => Math.Min(Positive(), 1),
                _ => Between(-7, 7),
            };
        }

        private double Between(double low, double high) => low + ((high - low) * random.NextDouble());
    }
}
