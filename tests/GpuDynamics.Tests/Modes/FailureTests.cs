using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

public class FailureTests
{
    [Theory]
    [InlineData("state x = 2\nx' = 2*x - x^3", Mode.Divergent)]
    [InlineData("state x = 0.5\nx' = log(x)", Mode.Divergent)]
    [InlineData("state x = 1e13\nx' = 0", Mode.Divergent)]
    [InlineData("state x = 0\nx' = if(x == 7, 1e13, if(x > 7, 8, x + 1))", Mode.Divergent)]
    [InlineData("state x = 0\nx' = min(x + 1, 20)\nrequire x != 7", Mode.Infeasible)]
    [InlineData("state x = 2\nx' = x^2\nrequire x < 100", Mode.Infeasible)]
    [InlineData("state x = 2\nx' = x^2\nrequire x < 1e15", Mode.Divergent)]
    public void The_first_failure_decides_however_brief_it_is(string model, Mode mode) =>
        Assert.Equal(mode, Settled.Of(model, new OrbitSettings { Escape = 1e12 }).Mode);

    [Theory]
    [InlineData(0)]
    [InlineData(47)]
    [InlineData(48)]
    [InlineData(3500)]
    [InlineData(5010)]
    [InlineData(30_000)]
    public void A_failure_is_found_at_its_step_in_every_kind_of_stage(int step)
    {
        SettledOrbit orbit = Settled.Of($"state x = 0\nx' = x + 1\nrequire x < {step}");
        Assert.Equal((Mode.Infeasible, step, step), (orbit.Mode, orbit.Step, orbit.Point[0]));
    }

    [Fact]
    public void The_escape_bound_is_the_users()
    {
        const string Large = "state x = 1\nx' = x/2 + 1e14";
        Assert.Equal(Mode.Cycle, Settled.Of(Large).Mode);
        Assert.Equal(Mode.Divergent, Settled.Of(Large, new OrbitSettings { Escape = 1.9e14 }).Mode);
        Assert.Equal(Mode.Cycle, Settled.Of(Large, new OrbitSettings { Escape = 2.1e14 }).Mode);
        Assert.Equal(Mode.Cycle, Settled.Of("state x = 1\nx' = x/2 + 1e200", new OrbitSettings { Escape = 1e300 }).Mode);
    }
}
