using GpuDynamics.Tests.Basins;
using static GpuDynamics.Tests.Misleading.Trials;

namespace GpuDynamics.Tests.Misleading;

public class BlindSpotTests
{
    [Theory]
    [InlineData("pulse-17")]
    [InlineData("state x = 0.3, A = 0\nforcing 7\nx' = 3.9*x*(1 - x)\nA' = if(n == 2, x, 0)\ngroup adults = A")]
    [InlineData("state x = 0.3, A = 0\nforcing 119\nx' = 3.9*x*(1 - x)\nA' = if(n == 40, x, 0)\ngroup adults = A")]
    [InlineData("state x = 0.3, A = 0\nx' = 3.9*x*(1 - x)\nA' = max(0, x - 0.9745)\ngroup adults = A")]
    public void A_group_that_is_alive_in_few_steps_is_not_extinct(string model) => Assert.All(Enum.GetValues<Precision>(), precision =>
        Assert.Equal("C", GpuDynamics.Tests.Modes.Settled.Of(ModelOf(model), precision: precision).Label.ToString()));

    [Fact]
    public void A_rotation_near_a_multiple_of_one_seventeenth_is_quasiperiodic() =>
        Assert.All(Cells("circle", "w=0.29402:0.29409", "eps=0:1e-4", 6), cell => Assert.Equal(Mode.Quasiperiodic, cell.Mode));

    [Fact]
    public void A_conserved_total_gives_the_attractors_of_the_map_without_it()
    {
        const string Reduced = """
            state S = 0.3, I = 0.01
            param be = 3, eps = 0.3, w = 0.01
            forcing 12
            let inf = S*(1 - exp(-be*(1 + eps*cos(2*pi*n/12))*I))
            S' = S - inf + w*(1 - S - I)
            I' = I + inf - 0.8*I
            """;
        static double Multistable(Model model) =>
            Maps.Engine.Coexistence(model, Maps.PlaneOf(model, "be=1:12", "eps=0:0.6", 24), new CoexistenceSettings { Starts = ["S=0.1:0.9"] }).MultistableFraction;

        double whole = Multistable(ModelOf("seasonal-sirs").With("R", "1-S-I"));

        Assert.Equal(Multistable(ModelOf(Reduced)), whole, 0.002);
        Assert.Equal(0.043, whole, 0.003);
    }

    [Fact]
    public void A_cycle_stays_on_its_total() => Assert.All(
        Maps.Engine.Orbit(ModelOf("seasonal-sirs", ("be", 2))).Outcome.Points.DefaultIfEmpty([]), point => Assert.Equal(1, point.Sum(), 1e-8));

    [Theory]
    [InlineData("recessive-allele", "s=0.01:1", "q=0:1")]
    [InlineData("state x = 0.5\nparam a = 1, c = 1\nx' = x/(1 + a*x^c)", "a=0.1:2", "c=1:3")]
    [InlineData("state x = 0.5\nparam c = 1\nx' = c*sin(x/c)", "c=0.5:2", "x=0.1:1")]
    public void Convergence_like_a_power_of_n_is_a_fixed_point(string model, string x, string y) =>
        Assert.All(Cells(model, x, y), cell => Assert.Equal("1", cell.Label.ToString()));

    [Theory]
    [InlineData("recessive-allele", 0)]
    [InlineData("state x = 0.5\nx' = x*(1 - x)", 0)]
    [InlineData("state x = 0.3\nx' = 3*x*(1 - x)", 2.0 / 3)]
    [InlineData("state x = 0.1\nx' = x^2 + 0.25", 0.5)]
    public void Its_limit_is_found(string model, double limit) => Assert.Equal(limit, Assert.Single(Outcome(model).Points)[0], 1e-6);

    [Theory]
    [InlineData("state x = 0.1\nx' = x^2 + 0.25 + 1e-10")]
    [InlineData("state x = 0.01, y = 0\nx' = 0.8*x - 0.6*y\ny' = 0.6*x + 0.8*y")]
    public void A_bottleneck_or_a_centre_is_not_such_a_limit(string model) => Assert.NotEqual(Mode.Cycle, Outcome(model).Label.Mode);

    [Theory]
    [InlineData("large-units", "K=1e11:2e12")]
    [InlineData("state x = 1e-21\nparam r = 1, K = 1e-20\nx' = x*exp(r*(1 - x/K))", "K=1e-20:2e-20")]
    [InlineData("state x = 10\nparam r = 1, a = 1e-15\nx' = x*exp(r*(1 - a*x))", "a=1e-15:2e-15")]
    public void Units_do_not_change_the_modes(string model, string units)
    {
        Dictionary<double, ModeLabel> ricker = Cells("ricker", "r=0.5:3.5", "x=0.3:0.4").DistinctBy(cell => cell.X).ToDictionary(cell => cell.X, cell => cell.Label);

        Assert.All(Cells(model, "r=0.5:3.5", units), cell => Assert.Equal(ricker[cell.X], cell.Label));
    }

    [Fact]
    public void A_weekly_forcing_has_its_two_year_cycle()
    {
        Cell[] cells = Cells("weekly-measles", "R0=5:25", "eps=0:0.3");

        Assert.InRange(cells.Count(cell => cell.Label.Period == 104), cells.Length / 5, cells.Length);
        Assert.All(cells.Where(cell => cell.Mode == Mode.Unresolved), cell => Assert.Equal(Reason.LongCycle, cell.Reason));
    }

    [Fact]
    public void A_long_neutral_cycle_is_not_quasiperiodic()
    {
        Model model = ModelOf("gingerbread", ("x", 5.42), ("y", 7.94));

        Assert.Equal(Reason.LongCycle, Maps.Engine.Orbit(model).Outcome.Reason);
        Assert.Equal(114, Maps.Engine.Orbit(model, new OrbitSettings { MaxPeriod = 128 }).Outcome.Label.Period);
    }

    [Theory]
    [InlineData("state x = 1, y = 0\nlet t = 2*pi*37/101\nx' = cos(t)*x - sin(t)*y\ny' = sin(t)*x + cos(t)*y")]
    [InlineData("state x = 0.1\nangle x mod 1\nx' = x + 100/311")]
    public void Nor_is_a_rational_rotation(string model) => Assert.Equal(Reason.LongCycle, Outcome(model).Reason);

    [Fact]
    public void A_strange_nonchaotic_attractor_is_Q()
    {
        Cell[] cells = Cells("strange-nonchaotic", "s=1.05:3", "th=0:1");

        Assert.All(cells, cell => Assert.True(cell.Mode is Mode.Quasiperiodic or Mode.Unresolved));
        Assert.InRange(cells.Count(cell => cell.Mode == Mode.Quasiperiodic), 0.98 * cells.Length, cells.Length);
    }
}
