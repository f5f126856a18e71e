using CsCheck;
using GpuDynamics.Models;

namespace GpuDynamics.Tests.Models;

public class MistakeTests
{
    private const string Declarations = "state x = 0.1\nparam r = 2, beta1 = 1\n";

    [Fact]
    public void An_error_shows_its_place_its_line_and_the_nearest_name()
    {
        var error = Assert.Throws<ModelException>(() => Model.Parse(Declarations + "x' =\tr*x - betta1 # loss", "vole.model"));
        Assert.Equal((3, 12), (error.Line, error.Column));
        Assert.Equal(
            "vole.model:3:12: Unknown name 'betta1'. Did you mean 'beta1'?\n    x' = r*x - betta1 # loss\n               ^", error.Message);
    }

    [Theory]
    [InlineData("x' = 2x", 7, "needs its '*'")]
    [InlineData("x' = r x", 8, "needs its '*'")]
    [InlineData("x' = (1 - x)(1 + x)", 13, "needs its '*'")]
    [InlineData("x' = r(1 - x)", 6, "not a function")]
    [InlineData("x' = rx", 6, "write r*x")]
    [InlineData("x' = rx(1 - x)", 6, "r*x")]
    [InlineData("x' = xexp(r)", 6, "x*exp")]
    [InlineData("x' = 0,33*x", 7, "decimal comma")]
    [InlineData("x' = (0,33*x)", 8, "decimal comma")]
    [InlineData("x' = exp(0,5*x)", 11, "decimal comma")]
    [InlineData("x' = max(x, 0,5)", 14, "decimal comma")]
    [InlineData("param c = 0,33", 12, "decimal comma")]
    [InlineData("x' = x/(x* + x)", 10, "xstar")]
    [InlineData("x' = x^* + x", 7, "xstar")]
    [InlineData("param x* = 1", 8, "xstar")]
    [InlineData("x' = r*х", 8, "Cyrillic")]
    [InlineData("x' = β₁", 6, "Did you mean 'beta1'")]
    [InlineData("x' = (-1)^n", 11, "forcing")]
    [InlineData("x' = x(n+1)", 6, "old state")]
    [InlineData("x' = x'", 6, "old state")]
    [InlineData("x' = r*x_n", 8, "x(n)")]
    [InlineData("x_{n+1} = x", 2, "x(n+1)")]
    [InlineData("xₙ₊₁ = x", 3, "x(n+1)")]
    [InlineData("x(n) = 1", 1, "x(n+1)")]
    [InlineData("x = r*x", 1, "Write x' =")]
    [InlineData("x' = \\alpha", 6, "LaTeX")]
    [InlineData("x' = sin x", 10, "needs brackets")]
    [InlineData("x' = sin²(x)", 10, "needs its '*'")]
    [InlineData("x' = x + r mod 1", 12, "mod(a, b)")]
    [InlineData("x' = sqr(x)", 6, "Did you mean 'sqrt'")]
    [InlineData("x' = arccos(x)", 6, "Did you mean 'acos'")]
    [InlineData("x' = Exp(x)", 6, "Did you mean 'exp'")]
    [InlineData("x' = sqtr(x)", 6, "Did you mean 'sqrt'")]
    [InlineData("x' = cot(x)", 6, "Write 1/tan(x)")]
    [InlineData("x' = pow(x)", 6, "takes 2 arguments")]
    [InlineData("x' = (x + 1\nrequire x > 0", 6, "never closed")]
    [InlineData("x' = x +\nrequire x > 0", 9, "Expected a number")]
    [InlineData("x' = x)", 7, "closes no bracket")]
    [InlineData("x' = 1e999", 6, "too large")]
    [InlineData("x' = x // growth", 8, "'#'")]
    [InlineData("x' = x; x' = r", 9, "two equations")]
    [InlineData("r' = r", 1, "not a state")]
    [InlineData("state y = 1; x' = x", 7, "no equation")]
    [InlineData("param beta₁ = 3", 7, "declared twice")]
    [InlineData("param a = 1 b = 2", 13, "',' is missing")]
    [InlineData("param a", 8, "a value")]
    [InlineData("param a = x", 11, "cannot depend on a state")]
    [InlineData("param a = a + 1; x' = x", 11, "circular")]
    [InlineData("param a = 1 in 2:1; x' = x", 16, "empty")]
    [InlineData("param a = 1 in 0..2", 18, "LOW:HIGH")]
    [InlineData("let a = b, b = a", 16, "circular")]
    [InlineData("parameter a = 1", 1, "Did you mean 'param'")]
    [InlineData("require x; x' = x", 9, "comparison")]
    [InlineData("require 0 < x > 1", 15, "one way")]
    [InlineData("require x and r > 1; x' = x", 11, "joins two comparisons")]
    [InlineData("require x > 0 || r > 1", 15, "'or'")]
    [InlineData("group g = y; x' = x", 11, "not declared as a state")]
    [InlineData("forcing 2.5", 9, "whole number")]
    [InlineData("forcing 4097", 9, "4096")]
    [InlineData("forcing 2; param n = 1", 18, "step number")]
    [InlineData("f(u) = g(u); g(u) = 2*f(u); x' = f(x)", 23, "calls itself")]
    [InlineData("f(u) = u + v; x' = x", 12, "Unknown name 'v'")]
    [InlineData("f(u, v) = u; x' = f(x)", 19, "takes 2 arguments")]
    [InlineData("f(u, u) = u", 6, "named twice")]
    [InlineData("let exp(u) = u", 5, "function of the language")]
    [InlineData("growth(u) = u; x' = grwth(x)", 21, "Did you mean 'growth'")]
    [InlineData("f(u) = u*x; param a = f(1); x' = x", 23, "cannot depend on a state")]
    [InlineData("x' = x (mod x)", 13, "cannot depend on a state")]
    [InlineData("x' = x(n-r)", 10, "with 'size'")]
    [InlineData("x' = x(n-1.5)", 9, "whole number")]
    [InlineData("x' = x(-1)", 6, "not a function")]
    [InlineData("state x(-2) = 1; x' = x(n-1)", 7, "no further back")]
    [InlineData("size N = 2.5", 10, "whole number")]
    [InlineData("state y[i] = 1 for i in 1..r", 28, "with 'size'")]
    [InlineData("state y[i] = 1", 9, "for i in 1..N")]
    [InlineData("state y[i] = 1 for i in -1..1", 7, "negative index")]
    [InlineData("state y[i] = 1 for i in 1..2, y2 = 0", 31, "declared twice")]
    [InlineData("state y[i] = 1 for i in 1..3; x' = x; y[i]' = 0 for i in 1..2", 7, "'y3' has no equation")]
    [InlineData("state y[i] = 1 for i in 1..3; y[i]' = 0 for i in 0..3", 31, "'y3' has two equations")]
    [InlineData("state y[i] = 1 for i in 1..3; y[i]' = y", 39, "y[i]")]
    [InlineData("state y[i] = 1 for i in 1..3; y[i]' = y[i/2]", 42, "whole number")]
    [InlineData("state y[i] = 1 for i in 1..3; y[i]' = y[i, 1]", 39, "one index")]
    [InlineData("state y[i] = 1 for i in 1..3; y[i]' = y[i](1 - x)", 39, "needs its '*'")]
    [InlineData("x' = sum(x)", 6, "for j in")]
    [InlineData("angle x mod 0; x' = x", 13, "positive")]
    public void A_mistake_is_named_at_its_place(string line, int column, string cause)
    {
        var error = Assert.Throws<ModelException>(() => Model.Parse(Declarations + line).Bind([]));
        Assert.Contains(cause, error.Message.Split('\n')[0], StringComparison.Ordinal);
        Assert.Equal((3, column), (error.Line, error.Column));
    }

    [Fact]
    public void No_hint_proposes_another_function()
    {
        foreach (string name in "cot coth sec sech csc acot acoth asec sinc sinpi cis log3 log1 logb logit lg exp2 expit erf cbrt rand fmod modf gamma".Split(' '))
        {
            string message = Assert.Throws<ModelException>(() => Model.Parse($"{Declarations}x' = {name}(x)")).Message;
            Assert.Contains($"Unknown function '{name}'.", message, StringComparison.Ordinal);
            Assert.DoesNotContain("Did you mean", message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void What_is_past_a_limit_is_refused()
    {
        AssertRefused("200 levels", $"x' = {new string('(', 100_000)}x");
        AssertRefused("200 levels", $"x' = {new string('-', 100_000)}x");
        AssertRefused("200 levels", $"x' = {Repeat(100_000, _ => "x^")}x");
        AssertRefused("30000 different", $"x' = {Repeat(100_000, _ => "x+")}x");
        AssertRefused("1024 states", Repeat(1024, i => $"state y{i} = 0\n"));
        AssertRefused("1024 states", "size N = 1e9\nstate y[i, j] = 0 for i in 1..N, j in 1..N");
        AssertRefused("limit of 1e9", "size N = 1e300");
        AssertRefused("1024 states", "x' = x(n-999999999)");
        AssertRefused("30000 different", "x' = sum(x for j in 1..1e9)");
        AssertRefused("200000 terms", "x' = x; require x > 0 for i in 1..9000, j in 1..9000");
        AssertRefused("200000 terms", $"x' = f99(x); f0(u) = u + 1\n{Repeat(99, i => $"f{i + 1}(u) = f{i}(f{i}(u))\n")}");
        AssertRefused("200 levels", $"x' = f999(1); f0(u) = u\n{Repeat(999, i => $"f{i + 1}(u) = sum(1 for j in 1..f{i}(u))\n")}");
        AssertRefused("16 groups", Repeat(17, i => $"group g{i} = x\n"));
        AssertRefused("64 characters", $"param {new string('a', 65)} = 1");
        AssertRefused("1 MiB", new string('#', 1 << 20));

        static void AssertRefused(string limit, string text)
        {
            string message = Assert.ThrowsAny<InputException>(() => Model.Parse(Declarations + text)).Message;
            Assert.Contains(limit, message, StringComparison.Ordinal);
            Assert.InRange(message.Length, 1, 500);
        }
    }

    [Fact]
    public void Long_chains_that_double_at_each_link_stay_small()
    {
        string lets = Repeat(2000, i => $"let u{i + 1} = u{i} + u{i}\n"), ties = Repeat(2000, i => $"param p{i + 1} = p{i}*p{i}\n");
        BoundMap map = Model.Parse($"state x = p2000\nparam p0 = 1\nx' = u2000\n{ties}{lets}let u0 = x*p2000").Bind(["p0"]);
        Assert.Equal(4003, Expression.InOrder([map.States[0].Next]).Count);
    }

    [Fact]
    public void The_deepest_nesting_fits_a_small_stack()
    {
        Model? model = null;
        var thread = new Thread(() => model = Model.Parse($"{Declarations}x' = {Repeat(200, _ => "sin(")}x{new string(')', 200)}"), 1 << 19);
        thread.Start();
        thread.Join();
        Assert.NotNull(model);
    }

    [Fact]
    public void Any_text_is_a_model_or_a_printable_error()
    {
        Gen<string> word = Gen.Frequency(
            (9, OneOf(
                "state ", "param ", "let ", "require ", "group ", "forcing ", "angle ", " in ", " mod ", " and ", "x", "x1", "n", "e", "if", "max", "exp",
                "1", "0.5", "1e", "+", "-", "*", "/", "^", "(", ")", "[", "}", "|", "<", "=", ",", ":", ";", ".", "'", "(n+1)", "\n", " ", "#", "²", "ⁿ", "₁", "𝑥", "\u0304")),
            (1, Gen.Char.Select(character => character.ToString())));
        Gen<string> noise = word.Array[0, 8].Select(words => string.Concat(words));
        Gen<string> original = OneOf([.. Model.Catalog.Select(name => string.Join('\n', Model.FromCatalog(name).Text.Split('\n').Select(line => line.Split('#')[0])))]);
        Gen<string> damaged = Gen.Select(original, noise, Gen.Int[0, 999], Gen.Int[0, 4], (text, insert, at, cut) =>
            text.Remove(at % (text.Length - cut), cut).Insert(at % (text.Length - cut), insert));

        Model forced = Model.FromCatalog("ricker-periodic");
        var random = new PCG(1, 2026);
        for (int trial = 0; trial < 1500; trial++)
        {
            string file = damaged.Generate(random, null, out _), text = noise.Generate(random, null, out _);
            AssertNoCrash(file, () => Model.Parse(file).Bind([]));
            AssertNoCrash(text, () => Model.Parse(text));
            AssertNoCrash(text, () => forced.With("rho", text).Bind([], [text]));
            AssertNoCrash(text, () => forced.ParseAxis("x=" + text, 8));
            AssertNoCrash(text, () => forced.With(text, 1));
        }

        static void AssertNoCrash(string text, Func<object> read)
        {
            Exception? error = Record.Exception(read);
            if (error is not null && (error is not InputException || error.Message.Any(c => char.IsControl(c) && c != '\n')))
            {
                Assert.Fail($"{text}\n{error}");
            }
        }
    }

    private static Gen<string> OneOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(index => texts[index]);

    private static string Repeat(int count, Func<int, string> item) => string.Concat(Enumerable.Range(0, count).Select(item));
}
