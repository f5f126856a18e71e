using GpuDynamics.Compilation;
using GpuDynamics.Models;

namespace GpuDynamics.Tests.Models;

public class BindingTests
{
    private static readonly Model Community = Model.FromCatalog("fox-rodent");
    private static readonly Model Ricker = Model.FromCatalog("ricker-periodic");

    [Fact]
    public void A_tie_follows_an_axis_and_later_settings()
    {
        Model tied = Community.With("beta1", "beta2*r1/r2").With("r2", 4);
        Assert.Equal([3, 6], Quantities(tied.Bind(["r1"], ["beta1", "2*beta1"]), 12));
        Assert.Equal(7.5 / 4, tied.ValueOf("beta1"));
        Assert.Equal(1.56, Community.ValueOf("beta1"));
    }

    [Fact]
    public void An_initial_value_may_follow_parameters_and_other_initial_values()
    {
        var map = new HostMap(Community.With("x2", "s*x1").With("y1", "w/10").Bind(["x1", "w"]));
        Assert.Equal([2, 0.3, 0.3, 0.1], map.Start([2, 3]));
    }

    [Fact]
    public void A_tie_need_not_be_defined_at_the_default_of_its_axis()
    {
        Model model = Model.FromCatalog("fox-rodent-harvest").With("v", "1/h1");
        Assert.Equal([4], Quantities(model.Bind(["h1"], ["v"]), 0.25));
        AssertRefused("'v' is not a finite number", () => model.Bind([]));
    }

    [Fact]
    public void Overrides_rebuild_the_model()
    {
        Model model = Ricker.With("rho", 2).With("alpha", "4*rho").With("n", 1).With("rho", 0.1 + 0.2);
        Model rebuilt = Model.Parse(model.Text, model.Name).WithAll(model.Overrides);
        Assert.Equal([("alpha", "4*rho"), ("rho", "0.30000000000000004"), ("x", "1"), ("n", "1")], rebuilt.Settings([]));
        Assert.Equal([("alpha", "4*rho"), ("n", "1")], rebuilt.Settings(["x", "rho"]));
        Assert.Equal(4, rebuilt.Without(["rho"]).ValueOf("alpha"));
    }

    [Fact]
    public void An_axis_takes_its_ends_from_its_text_or_from_the_model()
    {
        Assert.Equal(new Axis("r1", 0, 30, 8), Community.ParseAxis("r₁", 8));
        Assert.Equal(new Axis("x1", -1, 2 * Math.PI, 8), Community.ParseAxis(" x1 = −1 : 2*pi", 8));
    }

    [Fact]
    public void The_ends_of_starts_follow_the_plane()
    {
        (string name, string low, string high) = Ricker.ParseStarts("x=0:ln(alpha + rho)");
        Assert.Equal("x", name);
        Assert.Equal(Math.Log(13), Quantities(Ricker.Bind(["alpha"], [low, high]), 12)[1], 1e-15);
        Assert.Equal(("x", "0", "9"), Ricker.ParseStarts("x"));
    }

    [Fact]
    public void What_cannot_be_set_or_scanned_is_refused()
    {
        AssertRefused("Did you mean 'beta1'", () => Community.With("β1", 1));
        AssertRefused("computed by a 'let'", () => Community.With("u", 1));
        AssertRefused("not finite", () => Community.With("w", double.NaN));
        AssertRefused("decimal comma", () => Community.With("c", "0,33"));
        AssertRefused("'r2' is circular", () => Community.With("r2", "2*r2"));
        AssertRefused("circular", () => Community.With("r1", "r2").With("r2", "r1 + 1"));
        AssertRefused("circular", () => Community.With("x1", "x2").With("x2", "u"));
        AssertRefused("cannot depend on a state", () => Community.With("w", "u"));
        AssertRefused("no forcing", () => Community.With("n", 1));
        AssertRefused("whole number", () => Ricker.With("n", 0.5));
        AssertRefused("step number", () => Ricker.With("x", "n"));
        AssertRefused("both set", () => Community.With("w", 1).Bind(["w"]));
        AssertRefused("twice", () => Community.Bind(["r1", "r₁"]));
        AssertRefused("no range", () => Model.FromCatalog("fox-rodent-harvest").ParseAxis("h1", 8));
        AssertRefused("empty", () => Community.ParseAxis("w=1:1", 8));
        AssertRefused("not a finite", () => Community.ParseAxis("w=0:1/0", 8));
        AssertRefused("':'", () => Community.ParseAxis("w=4", 8));
        AssertRefused("two ends", () => Community.ParseAxis("w=0:4:100", 8));
        AssertRefused("cannot depend on a parameter", () => Ricker.ParseAxis("rho=0:alpha", 8));
        AssertRefused("is a parameter", () => Ricker.ParseStarts("rho=0:1"));
        AssertRefused("empty", () => Ricker.ParseStarts("x=1:0"));
        AssertRefused("Did you mean 'henon'", () => Model.Load("Hénon"));
    }

    private static void AssertRefused(string cause, Func<object> action) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(action).Message, StringComparison.Ordinal);

    private static double[] Quantities(BoundMap bound, double input)
    {
        var map = new HostMap(bound);
        var values = new double[bound.Quantities.Count];
        map.Quantities(map.Start([input]), 0, [input], values);
        return values;
    }
}
