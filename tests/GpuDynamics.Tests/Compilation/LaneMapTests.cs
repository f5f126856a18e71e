using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Tests.Functions;

namespace GpuDynamics.Tests.Compilation;

public class LaneMapTests
{
    [Theory]
    [InlineData("sqrt(y) + 3*x", 3)]
    [InlineData("y^0.5 + 3*x", 3)]
    [InlineData("y^0.3*x + 3*x", 3)]
    [InlineData("y^x + 3*x", 3)]
    [InlineData("exp(2*log(y)) + 3*x", 3)]
    [InlineData("atan2(y, y) + 3*x", 3)]
    [InlineData("if(y > 0, x/y, 3*x)", 3)]
    [InlineData("(x - 2)^1.5", 0)]
    [InlineData("(x - 2)*sqrt(x - 2)", 0)]
    public void A_singular_term_that_does_not_move_leaves_the_slope_finite(string next, double slope)
    {
        LaneMap map = Lanes($"state x = 2, y = 0\nx' = {next}\ny' = y");

        double[][] pushed = LaneRunner.Run(NumberFormat.Binary64, [[2, 0, 1, 0]], v => map.Step(v[..2], 0).Push(v[2..]));

        Assert.Equal([slope, 0], pushed[0]);
    }

    [Theory]
    [InlineData("max(log(x), 0)")]
    [InlineData("max(0, log(x))")]
    [InlineData("min(log(x), x)")]
    [InlineData("min(x, log(x))")]
    public void Min_and_max_do_not_hide_NaN(string next) =>
        Assert.Equal(double.NaN, LaneRunner.Run(NumberFormat.Binary64, [[-1]], x => Lanes($"state x = 1\nx' = {next}").Step(x, 0).Next)[0][0]);

    [Fact]
    public void The_users_arithmetic_is_not_fused()
    {
        LaneMap map = Lanes("state x = 0.1, y = 0.3\nx' = x*y - y*x\ny' = y");

        Assert.Equal(0, LaneRunner.Run(NumberFormat.Binary64, [[0.1, 0.3]], x => map.Step(x, 0).Next)[0][0]);
    }

    [Fact]
    public void Angles_are_wrapped_and_differ_the_short_way_round()
    {
        LaneMap map = Lanes("state a = -1\nangle a mod 10\na' = a + 3");

        Assert.Equal(9, map.Start[0].Value);
        Assert.Equal(2, map.Step(map.Start, 0).Next[0].Value);
        Assert.Equal(3, map.Difference(0, 2, 9).Value);
        Assert.Equal(-3, HostMap.Difference(9, 2, 10));
    }

    [Fact]
    public void The_step_number_runs_round_the_forcing_period()
    {
        LaneMap map = Lanes("state x = 0\nforcing 3\nx' = (-1)^n");

        Assert.Equal([1, 2, 0], Enumerable.Range(0, 3).Select(n => map.After(n).Value));
        Assert.Equal([1, -1, 1], Enumerable.Range(0, 3).Select(n => map.Step([0], n).Next[0].Value));
    }

    [Fact]
    public void The_Jacobian_of_Henons_map_has_columns_for_its_states_and_inputs()
    {
        var henon = new HostMap(Model.FromCatalog("henon").Bind(["a", "b"], []));
        double[] next = new double[2], jacobian = new double[8];

        henon.Linearize([0.5, 0.25], 0, [1.5, 0.25], next, jacobian);

        Assert.Equal([0.875, 0.125], next);
        Assert.Equal([-1.5, 1, -0.25, 0, 0.25, 0, 0, 0.5], jacobian);
    }

    private static LaneMap Lanes(string text) => new(Model.Parse(text).Bind([], []), []);
}
