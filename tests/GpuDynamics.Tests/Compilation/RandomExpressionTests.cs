using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Tests.Functions;

namespace GpuDynamics.Tests.Compilation;

public class RandomExpressionTests
{
    private const int Cases = 4000;

    private readonly Random random = new(11);

    [Fact]
    public void Values_agree_with_a_plain_evaluator()
    {
        int compared = 0;
        for (int i = 0; i < Cases; i++)
        {
            (BoundMap map, double[] x) = (RandomMap(), RandomPoint());
            Expression expression = map.States[0].Next;
            double expected = RandomExpression.Evaluate(expression, x), value = Outputs(map, Literals(x))[0].Value;
            if (new[] { 1e-14, -1e-14 }.All(noise => Close(expected, RandomExpression.Evaluate(expression, x, noise), 1e-10)))
            {
                compared++;
                Assert.True(Close(expected, value, 1e-10), $"{Describe(expression, x)} is {expected}, not {value}");
            }
        }

        Assert.InRange(compared, Cases * 0.9, Cases);
    }

    [Fact]
    public void Derivatives_agree_with_finite_differences()
    {
        int compared = 0;
        for (int i = 0; i < Cases; i++)
        {
            (BoundMap map, double[] x) = (RandomMap(), RandomPoint());
            Expression expression = map.States[0].Next;
            int column = random.Next(3);
            double Moved(double h) => RandomExpression.Evaluate(expression, [.. x.Select((value, j) => j == column ? value + h : value)]);
            double left = (Moved(0) - Moved(-1e-6)) / 1e-6, right = (Moved(1e-6) - Moved(0)) / 1e-6;
            if (Close(left, right, 1e-4) && Expression.InOrder([expression]).All(node => Math.Abs(RandomExpression.Evaluate(node, x)) < 1e3))
            {
                double slope = Outputs(map, Literals(x))[3 + column].Value;
                compared += slope == 0 ? 0 : 1;
                Assert.True(Close((left + right) / 2, slope, 1e-5), $"{Describe(expression, x)} has slope {right} along {column}, not {slope}");
            }
        }

        Assert.InRange(compared, Cases * 0.15, Cases);
    }

    [Fact]
    public void The_host_gives_the_bits_of_a_kernel()
    {
        for (int i = 0; i < 40; i++)
        {
            BoundMap map = RandomMap();
            var host = new HostMap(map);
            double[][] points = [.. Enumerable.Range(0, 50).Select(_ => RandomPoint())];
            foreach ((double[] x, double[] expected) in points.Zip(LaneRunner.Run(NumberFormat.Binary64, points, x => Outputs(map, x))))
            {
                double[] next = new double[2], jacobian = new double[6], inPlace = x[..2], quantity = new double[1];
                bool feasible = host.LinearizeAsKernel(x, 0, x.AsSpan(2), next, jacobian);
                host.Quantities(x, 0, x.AsSpan(2), quantity);

                Assert.Equal(expected, [.. next, feasible ? 1 : 0, .. jacobian], LaneRunner.Same);
                Assert.Equal(feasible, host.Step(inPlace, 0, x.AsSpan(2), inPlace));
                Assert.Equal([.. next, next[0]], [.. inPlace, quantity[0]], LaneRunner.Same);
            }
        }
    }

    /// <summary>The new state, whether the old one is feasible, and the Jacobian.</summary>
    private static Lane[] Outputs(BoundMap map, Lane[] x)
    {
        var lanes = new LaneMap(map, [x[2]]);
        IMapStep step = lanes.Step(x[..2], 0);
        return [.. step.Next, Lane.Select(step.Feasible, 1, 0), .. lanes.Jacobian(x[..2], 0)];
    }

    private static Lane[] Literals(double[] x) => Array.ConvertAll(x, value => (Lane)value);

    private static bool Close(double a, double b, double tolerance) => a.Equals(b) || Math.Abs(a - b) <= tolerance * (1 + Math.Min(Math.Abs(a), Math.Abs(b)));

    private static string Describe(Expression expression, double[] x) => $"{RandomExpression.Print(expression)} at {string.Join(", ", x)}";

    private double[] RandomPoint() => [.. Enumerable.Range(0, 3).Select(_ => (4 * random.NextDouble()) - 1)];

    private BoundMap RandomMap()
    {
        var zero = new Expression(Operator.Constant, []);
        BoundState[] states = [new("x", zero, RandomExpression.Create(random, 5), null), new("y", zero, RandomExpression.Create(random, 5), null)];
        return new BoundMap(["p"], states, [RandomExpression.Create(random, 2)], [], 1, 0, [states[0].Next]);
    }
}
