using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Tests.Functions;

namespace GpuDynamics.Tests.Compilation;

public class WideNumberTests
{
    [Fact]
    public void Within_the_range_of_doubles_wide_numbers_give_the_same_bits()
    {
        var random = new Random(5);
        int compared = 0;
        for (int i = 0; i < 3000; i++)
        {
            Expression next = RandomExpression.Create(random, 5), zero = new(Operator.Constant, []);
            var map = new BoundMap(["p"], [new("x", zero, next, null), new("y", zero, zero, null)], [], [], 1, 0, []);
            double[] x = [.. Enumerable.Range(0, 3).Select(_ => (4 * random.NextDouble()) - 1)];
            if (Expression.InOrder([next]).All(node => Math.Abs(RandomExpression.Evaluate(node, x)) is > 1e-100 and < 1e100))
            {
                IMapStep plain = new LaneMap(map, [x[2]]).Step([x[0], x[1]], 0), wide = new LaneMap(map, [x[2]], NumberFormat.Binary64).Step([x[0], x[1]], 0);
                Assert.True(plain.Next[0].Value == wide.Next[0].Value, RandomExpression.Print(next));
                double slope = plain.Push([1, 0.5])[0].Value;
                Assert.Equal(slope, wide.Push([1, 0.5])[0].Value, 1e-9 * (1 + Math.Abs(slope)));
                compared++;
            }
        }

        Assert.InRange(compared, 1000, 3000);
    }

    /// <summary>With t = exp(−3000·x), each expression tends to a number that follows from the function's series.</summary>
    [Theory]
    [InlineData("log(t)", -3000, -3000)]
    [InlineData("log(t*t/sqrt(t))", -4500, -4500)]
    [InlineData("log(t^1.5)", -4500, -4500)]
    [InlineData("log(t^3 + t^2)", -6000, -6000)]
    [InlineData("(t + 2*t)/t", 3, 0)]
    [InlineData("(1 - exp(-2*t))/t", 2, 0)]
    [InlineData("(sin(t) + tan(t) + tanh(t) + atan(t) + atan2(t, 2))/t", 4.5, 0)]
    [InlineData("mod(t, 1)/t + cos(t) + floor(-t) + sign(t)", 2, 0)]
    [InlineData("max(t, 2*t)/min(t, 0.5*t)*x", 4, 4)]
    [InlineData("if(t > 0, 1, 0) + if(t < t*t, 2, 0) + if(t == 0, 4, 0)", 1, 0)]
    [InlineData("(asin(t) + sinh(t) + asinh(t) + atanh(t) + log1p(t) + expm1(t))/t + cosh(t) + acos(t)/pi", 7.5, 0)]
    [InlineData("log2(t)*log(2) + log10(t)*log(10)", -6000, -6000)]
    [InlineData("log1p(1/t) + acosh(1/t) + asinh(-1/t)", 3000, 3000)]
    [InlineData("t*(cosh(3000*x) - sinh(-3000*x))", 1, 0)]
    [InlineData("log(1 + 1/t)", 3000, 3000)]
    [InlineData("(1/t)/(1 + 1/t)", 1, 0)]
    public void Beyond_that_range_they_give_the_limit_and_its_slope(string expression, double value, double slope)
    {
        BoundMap map = Model.Parse($"state x = 1\nlet t = exp(-3000*x)\nx' = {expression}").Bind([]);
        foreach ((NumberFormat format, double tolerance) in new[] { (NumberFormat.Binary64, 1e-9), (NumberFormat.Binary32, 1e-2) })
        {
            double[] found = LaneRunner.Run(format, [[1]], x =>
            {
                IMapStep step = new LaneMap(map, [], format).Step(x, 0);
                return [step.Next[0], step.Push([1])[0]];
            })[0];
            Assert.Equal(value, found[0], tolerance);
            Assert.Equal(slope, found[1], tolerance);
        }
    }

    [Fact]
    public void Packing_keeps_the_order_and_the_logarithm()
    {
        double[] logarithms = [-1e9, -3000.25, -3000, -745, -416, -415.5, -100, 0];
        double[] packed = Array.ConvertAll(logarithms, u => DeepLows.Pack(Number.Exp(((Number)u).Widened()), NumberFormat.Binary64).Value);
        Assert.Equal(packed.Distinct().Order(), packed);
        Assert.All(packed.Zip(logarithms), pair =>
            Assert.Equal(pair.Second, Number.Log(DeepLows.Unpack(pair.First, NumberFormat.Binary64)).Rounded.Value, 1e-15 * (1 - pair.Second)));
        Assert.Equal(1, DeepLows.ToDouble(packed[4]) / Math.Exp(-416), 1e-14);
    }

    [Theory]
    [InlineData("3*x + 1/(1 + exp(1000*x))", 0.7075, 3)]
    [InlineData("3*x + 1/(1 + exp(1000*x))", 1, 3)]
    [InlineData("3*x + 1/(1 + (10*x)^400)", 1, 3)]
    [InlineData("3*x + atan(exp(1000*x))", 1, 3)]
    [InlineData("3*x + exp(-exp(1000*x))", 1, 3)]
    [InlineData("3*x + 1/cosh(1000*x)", 1, 3)]
    [InlineData("acos(x)", 1, double.NegativeInfinity)]
    [InlineData("acosh(x)", 1, double.PositiveInfinity)]
    [InlineData("sqrt(x)", 0, double.PositiveInfinity)]
    [InlineData("1 - x^0.3", 0, double.NegativeInfinity)]
    [InlineData("x*sqrt(x)", 0, 0)]
    public void A_slope_is_finite_exactly_where_that_of_the_map_is(string next, double x, double slope)
    {
        double[] jacobian = new double[1];
        new HostMap(Model.Parse($"state x = 1\nx' = {next}").Bind([])).Linearize([x], 0, [], new double[1], jacobian);
        Assert.Equal(slope, jacobian[0]);
    }
}
