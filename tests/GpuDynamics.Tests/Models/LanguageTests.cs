using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Tests.Models;

public class LanguageTests
{
    [Theory]
    [InlineData("1 + 2*3 - 4/8", 6.5)]
    [InlineData("10 - 3 - 2", 5)]
    [InlineData("24/4/2", 3)]
    [InlineData("-x^2", -9)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1*x", 1.5)]
    [InlineData("x* -2 + +1", -5)]
    [InlineData("1e2 + .5 + 2. + 25E−1", 105)]
    [InlineData("exp(0) + log(1) + ln(e) + sqrt(16) + pow(2, 3)", 14)]
    [InlineData("sin(pi/2) + cos(π) + tan(0) + tanh(0) + 4*atan(1)/pi + atan2(0, 1)", 1)]
    [InlineData("abs(-x) + sign(-x) + floor(-0.5) + mod(-1, x)", 3)]
    [InlineData("(asin(0.5) + acos(-0.5))*6/pi + log10(1000) + log2(1/8) + log1p(expm1(x))", 8)]
    [InlineData("sinh(ln(2)) + cosh(ln(2)) + exp(asinh(0.75)) + exp(acosh(1.25)) + exp(atanh(0.6))", 8)]
    [InlineData("ceil(2.1) + 10*ceil(-2.1) + 100*ceil(x)", 283)]
    [InlineData("round(2.5) + 10*round(-0.5) + 100*round(0.49999999999999994) + (round(2^52 + 1) - 2^52)", -6)]
    [InlineData("heaviside(x - 3) + 2*heaviside(-1e-300) + 4*heaviside(x)", 5)]
    [InlineData("min(x, 2) + max(0,1) + max(1, x, 2)", 6)]
    [InlineData("if(x > 2 and x <= 3, 1, 2) + if(x < 0 or x != 3, 10, 20)", 21)]
    [InlineData("if(x > 0 or x < 0 and x < 0, 1, 2)", 1)]
    [InlineData("if(x = 3, 1, 2) + (x == 3) + (x ≥ 4) + (x ≠ 4) + (x ≤ 3)", 4)]
    [InlineData("if(0 < x < 2, 1, 2) + if(4 > x >= 3, 10, 20)", 12)]
    [InlineData("2·x − 4×2 ÷ 8\u00A0+\u202F1\u200B", 6)]
    [InlineData("x² + 2⁻¹ + 2¹⁰ + (−2)ˣ", 1025.5)]
    [InlineData("e^(-x)*e^{x}*e⁻ˣ*exp[x]", 1)]
    [InlineData("|1 - x| + ||x| - 5|*|x|", 8)]
    [InlineData("r₁*x(n) + r1*𝑥 + x[n]", 15)]
    [InlineData("(x + # a comment\n 1)*\n 2\n - 3", 5)]
    public void An_expression_has_its_usual_value(string expression, double expected) =>
        Assert.Equal(expected, FirstStep($"state x = 3\nparam r1 = 2\nx' = {expression}")[0], 1e-13);

    [Theory]
    [InlineData("state x = 1, y = 2\nx' = y\ny' = x + y")]
    [InlineData("state x = 1, y = 2; x(n+1) = y(n); y(n + 1) = x(n) + y(n)")]
    [InlineData("state x = 1,\n y = 2,\nx(t+1) = y(t),\ny[t+1] = x[t] + y[t].")]
    [InlineData("state x = 1, y = 2, x’ = y, y′ = x + y")]
    [InlineData("y' = total\nx' = y\nlet total = half*2, half = (x + y)/2\nstate x = 1\nstate y = 2*x")]
    [InlineData("state α = 1, жертва = 2\nα' = жертва\nжертва' = α + жертва")]
    [InlineData("state x̄ = 1, 捕食者 = 2\nx̄' = 捕食者\n捕食者' = x̄ + 捕食者")]
    [InlineData("state angle = 1, group = 2\nparam forcing = 1, max = 0\nangle' = group\ngroup' = max(angle, max) + forcing*group")]
    [InlineData("state round = 1, ceil = 2\nparam log2 = 1\nlet sinh = round + ceil\nround(n+1) = log2*ceil(n)\nceil' = sinh[n]")]
    [InlineData("state size = 1, sum = 2\nparam for = 1,\n noise = 0, mod = 1\nsize' = sum(n)*for +\n noise\nsum(n+1) = size + sum*abs(mod)")]
    [InlineData("state for = 1, size = 2\nangle for mod 9, size mod 9\nfor' = size\nsize' = for + size*1..")]
    [InlineData("state x = 1, y = 2\nx' = second(x, y)\ny' = add(x,y)\nsecond(x, y) = y\nlet add(y, x) = second(0,1)*y + x")]
    [InlineData("state x = half(2), y = 2\nparam a = half(4),\n half(u) = u/2\nlet sinh(u) = u + total, total = x + y\nx' = a\ny' = sinh(0)")]
    [InlineData("state n = 1, e = 2\nparam pi = 1\nn(t+1) = e^pi\ne' = n + e")]
    public void Every_spelling_of_a_map_takes_the_same_step(string text) => Assert.Equal([2, 3], FirstStep(text));

    [Theory]
    [InlineData("heaviside")]
    [InlineData("round")]
    [InlineData("ceil")]
    public void A_step_function_lets_NaN_pass(string function) => Assert.Equal([double.NaN], FirstStep($"state x = -1\nx' = {function}(sqrt(x))"));

    [Fact]
    public void Forcing_makes_n_the_step_number()
    {
        Model model = Model.Parse("forcing 12\nstate x = 0\nx' = (-1)^n + sin(2*pi*n/12)").With("n", 15);
        Assert.Equal(0, model.After(1)[0], 1e-15);
        Assert.Equal((12, 3), (model.Bind([]).Forcing, model.Bind([]).FirstStep));
        Assert.Equal(11, model.With("n", -1).FirstStep);
    }

    [Fact]
    public void An_angle_is_wrapped_and_ranges_over_its_circle()
    {
        Model model = Model.Parse("state t = 300\nparam turn = 360\nangle t mod turn\nt' = t + 100");
        Assert.Equal([40], model.After(1));
        Assert.Equal((0, 360), model.RangeOf("t"));
    }

    [Theory]
    [InlineData("t' = t + w (mod 1)", 1)]
    [InlineData("t' = w + t, (mod 2π)", Math.Tau)]
    [InlineData("t(n+1) = t(n) + w\n  (mod 2*pi).", Math.Tau)]
    [InlineData("angle t mod 2*pi; t' = t + w (mod 2 pi)", Math.Tau)]
    [InlineData("t' = mod(t + w, w - 4)", 3)]
    [InlineData("let next = t + w (mod 4); t' = next", 4)]
    public void A_remainder_puts_its_state_on_a_circle(string equation, double length)
    {
        Model model = Model.Parse($"state t = 0.25\nparam w = 7\n{equation}");
        Assert.Equal([7.25 % length], model.After(1));
        Assert.Equal([length], new HostMap(model.Bind([])).Moduli([]));
        Assert.Equal(("t", 0, length), model.ParseRange("t"));
        Assert.Equal(length, model.Evaluate(model.ParseStarts("t").High));
    }

    [Theory]
    [InlineData("mod(1.5*x, 1)", 0.875, 1)]
    [InlineData("mod(1.5*x, -1)", -0.125, 0)]
    [InlineData("mod(2, x)", 0.75, 0)]
    public void A_remainder_leaves_the_start_and_the_orbit_as_they_are_written(string next, double expected, double circle)
    {
        Model model = Model.Parse($"state x = 1.25\nx' = {next}");
        Assert.Equal([1.25, expected], [.. model.After(0), .. model.After(1)]);
        Assert.Equal([circle], new HostMap(model.Bind([])).Moduli([]));
    }

    /// <summary>The orbit closes in on 0 from either side in turn, so only on a circle does it converge.</summary>
    [Fact]
    public void A_fixed_point_on_the_seam_of_a_remainder_is_one_point()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        OrbitOutcome outcome = engine.Orbit(Model.Parse("state t = 0.1\nt' = mod(t - 1.99*sin(2*pi*t)/(2*pi), 1)")).Outcome;
        Assert.Equal(1, outcome.Label.Period);
        Assert.Equal(Math.Log(0.99), outcome.Exponents[0], 1e-9);
    }

    [Fact]
    public void Two_minus_signs_add_and_draw_a_warning()
    {
        Model model = Model.Parse("state x = 1 # -- no code\nparam a = 1 - -1\nx' = a --2.61", "lua.model");
        Assert.Equal([2 + 2.61], model.After(1));
        Assert.StartsWith("lua.model:3:8: '--' is read as two minus signs", Assert.Single(model.Warnings), StringComparison.Ordinal);
        Assert.StartsWith("In the value of 'a': '--'", model.With("a", "1--2").Warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Equal_subexpressions_are_one_node()
    {
        BoundMap map = Model.Parse("state x = 1, y = 1\nparam a = 2\nlet u = exp(a*x)\nx' = u\ny' = exp(a*x)").Bind([]);
        Assert.Same(map.States[0].Next, map.States[1].Next);
    }

    [Fact]
    public void A_parameter_that_is_built_into_a_kernel_merges_with_an_equal_number()
    {
        BoundMap map = Model.Parse("state x = 1, y = 1\nparam a = 2\nlet u = exp(a*x)\nx' = u\ny' = exp(2*x)").Bind([]);
        var k = new KernelBuilder("step", NumberFormat.Binary64);
        Variable state = new CellLayout(k.Format).Add(2);
        k.Write(state, new LaneMap(map, []).Step(k.Read(state), 0).Next);
        Instruction[] stores = [.. k.Build().Instructions.Where(instruction => instruction.Op == Op.Store)];
        Assert.Equal(stores[0].Operands, stores[1].Operands);
    }

    [Fact]
    public void Groups_and_requires_reach_the_bound_map()
    {
        Model model = Model.FromCatalog("fox-rodent-harvest");
        Assert.Equal("Arctic fox and rodents, with harvest", model.Description);
        Assert.Equal(["predator"], model.Groups);
        Assert.Equal([2, 3], model.Bind([]).Groups[0].States);
        Assert.Equal(2, model.Bind([]).Requires.Count);
        Assert.Empty(model.IgnoringRequires().With("w", 1).Bind([]).Requires);
    }

    private static double[] FirstStep(string text) => Model.Parse(text).After(1);
}
