namespace GpuDynamics.Tests.Models;

public class DelayTests
{
    [Theory]
    [InlineData("state x = 1\nx' = x + x(n-1)")]
    [InlineData("state x(0) = 1, x(-1) = 1\nx(t+1) = x(t) + x(t - 1)")]
    [InlineData("size T = 1\nstate x = 1\nx[n+1] = sum(x[n-k] for k in 0..T)")]
    [InlineData("state x = 1\nlet twice = 2*x, before(u) = u(n-1)\nx' = x + twice(n-1) - before(x)")]
    public void The_past_equals_the_start_in_every_spelling_of_Fibonaccis_rabbits(string text)
    {
        Model model = Model.Parse(text);
        Assert.Equal(["x", "x(-1)"], model.States);
        Assert.Equal([144, 89], model.After(10));
    }

    [Fact]
    public void The_past_can_be_given_set_and_scanned_and_follows_its_state_otherwise()
    {
        Model model = Model.Parse("state x = 1 in 0:9, y = 5, x(-2) = 3\nx' = x(n-1) + y(n-1) + x(n-3)\ny' = y");
        Assert.Equal(["x", "y", "x(-1)", "x(-2)", "x(-3)", "y(-1)"], model.States);
        Assert.Equal([2, 5, 2, 3, 7, 5], model.With("x", 2).With("x( −3 )", "x(-2) + 4").After(0));
        Assert.Equal([7, 5, 1, 1, 3, 5], model.After(1));
        Assert.Equal(("x(-3)", 0, 9), model.ParseRange("x(-3)"));
        Assert.Equal([("x", "1"), ("y", "5"), ("x(-2)", "3")], model.Settings([]));
        Assert.Contains("no further back than x(-3)", Assert.Throws<ModelException>(() => model.With("x(-4)", 1)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_delayed_let_sees_the_forcing_of_its_own_step() =>
        Assert.Equal([2, 0, 1], Enumerable.Range(1, 3).Select(steps => Model.Parse("forcing 3\nstate x = 0\nlet u = n\nx' = u(n-4)").After(steps)[0]));

    /// <summary>Levin and May (1976): the fixed point is stable up to r = 2 cos(Tπ/(2T + 1)).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_delayed_Ricker_map_loses_its_fixed_point_where_Levin_and_May_say(int delay)
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        Model model = Model.FromCatalog("delayed-ricker").With("T", delay);
        double critical = 2 * Math.Cos(delay * Math.PI / ((2 * delay) + 1));

        Assert.Equal(delay + 1, model.States.Count);
        Assert.Equal(1, engine.Orbit(model.With("r", 0.97 * critical)).Outcome.Label.Period);
        Assert.InRange(Enumerable.Range(0, 20).Max(step => model.With("r", 1.03 * critical).After(3000 + step)[0]), 1.1, 2);
    }
}
