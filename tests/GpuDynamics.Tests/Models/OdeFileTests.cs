using System.Text.RegularExpressions;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Tests.Models;

/// <summary>The expected values are those that XPPAUT 6.11 prints for the same files.</summary>
public sealed class OdeFileTests : TemporaryFolder
{
    private const string Ring =
        """
        # A ring with a mean field
        " shown in a window
        PARAM R=3.5, eps=.1 k=2e-1
        number Size=3
        !stay=1-EPS
        f(X)=r*x*(1-x)
        mean=sum(0,size-1)of(shift(u0,i'))/size
        u[0..1]'=stay*F(u[j])+eps*mean+k*(u[j+1]-u[j])
        dU2/dt=stay*f(u2)+eps*mean+ \
           k*(u0-u2)
        u[0..2](0)=([j]+1)/10
        aux P.E=u0^2
        @ total=100, METH=Discrete
        done
        Anything may follow.
        """;

    [Theory]
    [InlineData("2^3^2", 64, true)]
    [InlineData("-2^2+2**3", 4, false)]
    [InlineData("1+2<4", 2, true)]
    [InlineData("-2*3<7", -2, true)]
    [InlineData("3^2<4", 0, false)]
    [InlineData("(1<2&3<2)+2*(1|0&0)+4*(2&3)", 6, false)]
    [InlineData("not(0)*3+NOT(1)", 3, false)]
    [InlineData("if(2>1)then(3)else(4)+1", 4, false)]
    [InlineData("heav(0)+flr(-.5)+mod(-1,3)+log(1)+max(1,2)+1E+1", 14, false)]
    [InlineData("2*sum(1,3)of(i'^2)", 28, false)]
    [InlineData("8-(4-2)-8/(4/2)", 2, false)]
    public void A_formula_has_the_value_that_XPPAUT_gives_it(string formula, double expected, bool warns)
    {
        Model model = Read($"x(t+1)={formula}");
        Assert.Equal([expected], model.After(1));
        Assert.Equal(warns, model.Warnings.Count > 0);
    }

    [Fact]
    public void A_file_becomes_a_model_that_can_be_read_again_and_set_in_any_case()
    {
        Model model = Read(Ring);
        double[] u = [0.1, 0.2, 0.3];
        double[] next = [.. u.Select((x, i) => (0.9 * 3.5 * x * (1 - x)) + (0.1 * 0.2) + (0.2 * (u[(i + 1) % 3] - x)))];

        Assert.Equal(("A ring with a mean field", "u"), (model.Description, Assert.Single(model.IndexedStates).Name.Text));
        Assert.Equal(["R", "eps", "k", "stay"], model.Parameters);
        Assert.Equal(next, model.After(1), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(model.After(9), Model.Parse(model.Text).After(9));
        Assert.Equal(0.5, model.With("EPS", 0.5).ValueOf("stay"));
        Assert.Contains("let P_E = u0^2", model.Text, StringComparison.Ordinal);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("x(t+1)=delay(x,tau)+1\npar tau=2\ninit x=5\n@ delay=4", new[] { 1.0, 1, 6 })]
    [InlineData("x(t+1)=delay(x,2)+1\nx(0)=5\n@ delay=4", new[] { 6.0, 6, 6 })]
    [InlineData("n(t+1)=mod(t,3)+10*(-1)^t", new[] { 10.0, -9, 12 })]
    [InlineData("%[1..2]\nx[j](t+1)=y[j]+[j*2]\ny[j]'=x[j]\n%\ni y1=1", new[] { 3.0, 2, 5 })]
    [InlineData("in(t+1)=floor(in)+p\nfloor(or)=2*or\np = 1\naux in=t", new[] { 1.0, 3, 7 })]
    public void Delays_forcing_blocks_and_our_own_words_are_read(string text, double[] expected) =>
        Assert.Equal(expected, Enumerable.Range(1, 3).Select(steps => Read(text).After(steps)[0]));

    [Theory]
    [InlineData("x'=-x", 1, 1, "differential equation")]
    [InlineData("par a=1\ndx/dt=-x\n@ meth=rk4", 2, 1, "differential equation")]
    [InlineData("x(t+1)=x+w\nwiener w", 2, 1, "'wiener' is not read")]
    [InlineData("x(t+1)=x\n  table h h.tab", 2, 3, "'table' is not read")]
    [InlineData("x(t+1)=x\nglobal 1 x-1 {x=0}", 2, 1, "'global' is not read")]
    [InlineData("x(t+1)=x\n#include more.ode", 2, 1, "'#include' is not read")]
    [InlineData("x(t)=int{x}", 1, 1, "Volterra")]
    [InlineData("x(t+1)=x+ran(1)", 1, 10, "'ran'")]
    [InlineData("x(t+1)=erf(x)", 1, 8, "'erf'")]
    [InlineData("x(t+1)=sin(t)", 1, 12, "mod(t,12)")]
    [InlineData("x[8..10](t+1)=x[j]+x[j+1]", 1, 20, "Unknown name 'x11'")]
    [InlineData("x(t+1)=1+\\\n  betta\npar beta=1", 2, 3, "Did you mean 'beta'")]
    [InlineData("x(t+1)=a\npar a=1/3", 2, 7, "plain number")]
    [InlineData("x(t+1)=a\npar a=0,5", 2, 9, "decimal point")]
    [InlineData("x(t+1)=a\npar a=1,A=2", 2, 9, "declared twice")]
    [InlineData("x(t+1)=u\nu=v\nv=x", 2, 3, "before it is defined")]
    [InlineData("x(t+1)=f(x)\n\nf(u)=f(u)", 3, 1, "calls itself")]
    [InlineData("x[1..999999999](t+1)=0", 1, 2, "200000 characters")]
    [InlineData("x(t+1)=sum(1,1e9)of(x)", 1, 8, "200000 characters")]
    public void What_is_no_map_is_refused_by_name_at_its_place(string text, int line, int column, string cause)
    {
        var error = Assert.Throws<ModelException>(() => Read(text));
        Assert.Contains(cause, error.Message.Split('\n')[0], StringComparison.Ordinal);
        Assert.Equal((line, column), (error.Line, error.Column));
    }

    [Fact]
    public void A_changed_file_is_refused_or_gives_a_model_that_can_be_read_again()
    {
        string[] pieces = [.. @"par init aux t j i' if then else sum of shift delay mod ( ) [ ] [j] [1..2] % \ # ! @ = , ' - ^ < & | 0 1e999 . u1 é".Split(' '), " ", "\n", "\u001b"];
        Seeds.Try(200, random =>
        {
            string text = random.Reword(Regex.Replace(Ring, "[#\"].*\n", ""), pieces);
            Model? model = null;
            Exception? error = Record.Exception(() => model = Read(text));
            Assert.True(error is null || (error is InputException && !error.Message.Any(letter => char.IsControl(letter) && letter != '\n')), $"{text}\n{error}");
            Assert.Equal(model?.States, model is null ? null : Model.Parse(model.Text).States);
        });
    }

    private Model Read(string text)
    {
        File.WriteAllText(PathOf("map.ode"), text);
        return Model.FromFile(PathOf("map.ode"));
    }
}
