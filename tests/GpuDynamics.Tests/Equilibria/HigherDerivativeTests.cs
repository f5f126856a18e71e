using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;
using GpuDynamics.Orbits;
using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

public class HigherDerivativeTests
{
    private static readonly double[] At = [0.15, 0.1], U = [0.6, -0.8], W = [0.3, 0.7];

    [Theory]
    [InlineData("x*y - x/y + -x^3 + y^-2 + x^2.5 + x^y + p^x + e^(x*y)")]
    [InlineData("exp(x*y) + expm1(p*x) + log(x + y) + log1p(x*y) + log2(x/y) + log10(p + x) + sqrt(x + y)")]
    [InlineData("sin(3*x*y) + cos(p*x + y) + tan(x - y) + sinh(x*p) + cosh(x + y) + tanh(x/y)")]
    [InlineData("asin(x + y) + 2*acos(x*p) + atan(x/y) + asinh(p*x + y) + acosh(1 + x + y) + atanh(x + y) + atan2(x*p, y - x)")]
    [InlineData("abs(y - x)^3 + min(x^2, y^3) + max(x*y, y^2) + if(x > y and y > 0, x^3*y, y) + mod(7*x^2 + 1, y + p) + floor(x + 2)*y^3")]
    public void Every_operation_agrees_with_differences_of_the_Jacobian(string formula) =>
        Check($"state x = 0 in -1:1, y = 0 in -1:1; param p = 1; x' = {formula}; y' = x*y", 1);

    [Fact]
    public void So_does_a_cycle_under_forcing() =>
        Check("state x = 0 in -1:1, y = 0 in -2:2; param p = 1; forcing 3; x' = y + p*sin(x + n); y' = x*exp(-p*y)", 6);

    [Fact]
    public void A_saturated_switch_is_flat_though_its_terms_overflow()
    {
        ReturnMap map =
            MapOf("state x = 0 in -1:1, y = 0 in -1:1; param p = 1; x' = exp(900*x)/(1 + exp(900*x)); y' = 1/(1 + exp(1e4*x))", 1);
        map.Evaluate(At);
        Assert.All(map.Higher.Push(i => new Jet(U[i], W[i])), jet => Assert.InRange(jet.UUW.Magnitude + jet.UW.Magnitude, 0, 1e-5));
    }

    private static ReturnMap MapOf(string text, int length)
    {
        Model model = ModelOf(text);
        StateRange?[] ranges = StateBox.Known(model, []);
        var source = new SearchedMap(model.Bind(["p"]), new ModelCache(), [[1.3]], ranges);
        return new ReturnMap(source, new StateBox(source.Host, ranges, [1, 1], [1, 1]), length, [1.3]);
    }

    private static void Check(string text, int length)
    {
        // Differences of fourth order, whose error is about 1e-9 of the derivative at this step.
        const double h = 2e-4;
        ReturnMap map = MapOf(text, length);
        map.Evaluate(At);
        Jet[] jets = map.Higher.Push(i => new Jet(U[i], W[i]));
        double[] gradient = map.Higher.SlopeGradient([1, 0], W);
        for (int i = 0; i < 2; i++)
        {
            double[] slopes = [.. Enumerable.Range(-2, 5).Select(k => Slope(i, k * h, 0))];
            AssertNear(slopes[2], jets[i].W.Real);
            AssertNear(First(slopes), jets[i].UW.Real);
            AssertNear(((16 * (slopes[1] + slopes[3])) - slopes[0] - slopes[4] - (30 * slopes[2])) / (12 * h * h), jets[i].UUW.Real);
        }

        AssertNear(jets[0].UW.Real, Vectors.Dot(U, gradient));
        AssertNear(First([.. Enumerable.Range(-2, 5).Select(k => Slope(0, 0, k * h))]), gradient[2]);

        double Slope(int i, double alongU, double alongP)
        {
            map.Inputs[0] = 1.3 + alongP;
            map.Evaluate(Vectors.Along(At, alongU, U));
            return (map[i, 0] * W[0]) + (map[i, 1] * W[1]);
        }

        static double First(double[] f) => ((8 * (f[3] - f[1])) - f[4] + f[0]) / (12 * h);

        static void AssertNear(double expected, double actual) => Assert.Equal(expected, actual, 1e-6 * (1 + Math.Abs(expected)));
    }
}
