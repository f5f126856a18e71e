using GpuDynamics.Tests.Basins;
using static GpuDynamics.Tests.Misleading.Trials;

namespace GpuDynamics.Tests.Misleading;

/// <summary>Sets that repel, on which rounding would hold an orbit.</summary>
public class RepellerTests
{
    /// <summary>Rock, paper, scissors. Its heteroclinic cycle attracts where a loss outweighs a win, b &gt; a.</summary>
    private const string Replicator = """
        state x = 0.5, y = 0.3, z = 0.2
        param a = 1, b = 1.5
        let p = x*exp(a*y - b*z)
        let q = y*exp(a*z - b*x)
        let s = z*exp(a*x - b*y)
        x' = p/(p + q + s)
        y' = q/(p + q + s)
        z' = s/(p + q + s)
        """;

    /// <summary>Matching pennies, whose centre repels in discrete time.</summary>
    private const string Pennies = """
        state p = 0.4, q = 0.45
        param a = 1, b = 1
        p' = p/(p + (1 - p)*exp(a*(1 - 2*q)))
        q' = q/(q + (1 - q)*exp(b*(2*p - 1)))
        """;

    [Theory]
    [InlineData("nicholson-bailey", "R=1.05:4", "a=0.01:0.2")]
    [InlineData("matching-alleles", "s=0:1", "t=0:1")]
    [InlineData(Pennies, "a=0.05:3", "b=0.05:3")]
    public void An_orbit_that_spirals_out_gets_no_attractor(string model, string x, string y) =>
        Assert.All(Cells(model, x, y), cell => Assert.True(cell.Mode is Mode.Divergent or Mode.Unresolved && cell.Reason != Reason.LongCycle, $"{cell}"));

    [Fact]
    public void May_Leonard_has_a_heteroclinic_cycle_and_keeps_its_other_labels()
    {
        Cell[] cells = Cells("may-leonard", "a=0:1", "b=1:2.5");

        Assert.All(cells.Where(cell => cell.X + cell.Y > 2.01), cell => Assert.Equal(Reason.Saddle, cell.Reason));

        // The multipliers of the inner point are 1 − r and 1 − r(1 + aω + bω²)/(1 + a + b), with ω a cube root of 1.
        var omega = System.Numerics.Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);
        double Radius(Cell cell) => (1 - (0.5 * (1 + (cell.X * omega) + (cell.Y * omega * omega)) / (1 + cell.X + cell.Y))).Magnitude;
        Assert.All(cells.Where(cell => Radius(cell) < 0.999), cell => Assert.Equal((Mode.Cycle, 1), (cell.Mode, cell.Label.Period)));
        Assert.All(cells.Where(cell => Radius(cell) > 1.001 && cell.X + cell.Y < 1.97), cell => Assert.Equal(Mode.Quasiperiodic, cell.Mode));
    }

    [Fact]
    public void So_has_the_replicator() =>
        Assert.All(Cells(Replicator, "a=0.2:2", "b=0.2:2", 8).Where(cell => cell.Y > cell.X), cell => Assert.Equal(Reason.Saddle, cell.Reason));

    [Fact]
    public void A_heteroclinic_cycle_has_no_basins_and_is_not_multistable()
    {
        Model model = ModelOf("may-leonard");
        var starts = new CoexistenceSettings { Samples = 4, Starts = ["x=0:1", "y=0:1"] };

        Assert.Empty(Maps.Engine.Basins(model, Maps.PlaneOf(model, "x=0:1", "y=0:1", 8)).Attractors);
        Assert.Equal(0, Maps.Engine.Coexistence(model, Maps.PlaneOf(model, "a=0:1", "b=1:2.5", 6), starts).MultistableFraction);
    }

    [Theory]
    [InlineData("kaplan-yorke", "al=0:0.9", "c=0.1:2")]
    [InlineData("state x = 0.1\nparam c = 1\nx' = 2*min(x, c - x)", "x=0.11:0.9", "c=1:3")]
    [InlineData("state x = 0.1, y = 0.1\nx' = mod(4*x, 1)\ny' = (y + floor(4*x))/4", "x=0.11:0.93", "y=0:1")]
    [InlineData("state x = 0.1, y = 0.1\nangle y mod 1\nx' = mod(2*x, 1)\ny' = y + sqrt(2) + x", "x=0.11:0.93", "y=0:1")]
    public void A_map_that_shifts_its_bits_out_is_captured_by_rounding(string model, string x, string y) =>
        Assert.All(Cells(model, x, y, 7), cell => Assert.True(cell.Mode == Mode.Chaotic || cell.Reason == Reason.Rounding, $"{cell}"));

    [Theory]
    [InlineData("state x = 0.8\nx' = if(x < 0.1, 0, x*exp(4*(1 - x)))", 1)]
    [InlineData("state x = 0.3\nx' = max(0, 4.5*x*(1 - x))", 1)]
    [InlineData("state x = 0.3\nx' = min(3.9*x*(1 - x), 0.9)", 4)]
    [InlineData("state x = 0.5\nx' = 4*x*(1 - x)", 1)]
    [InlineData("state x = 0\nx' = 4*x*(1 - x)", 1)]
    public void An_orbit_that_truly_lands_keeps_its_label(string model, int period) =>
        Assert.Equal((Mode.Cycle, period), Outcome(model).Label is var label ? (label.Mode, label.Period) : default);

    [Fact]
    public void Points_on_the_ridges_between_wells_do_not_attract()
    {
        Model model = ModelOf("wells");
        ILookup<bool, Attractor> found = Maps.Engine.Basins(model, Maps.PlaneOf(model, "x=-2:2", "y=-2:2", 101)).Attractors.ToLookup(attractor => attractor.IsAttracting);

        Assert.Equal((4, 5), (found[true].Count(), found[false].Count()));
        Assert.All(found[true], attractor => Assert.Equal(Math.Log(0.8), attractor.Exponent, 1e-3));
        Assert.All(found[false], attractor => Assert.Equal(Math.Log(1.1), attractor.Exponent, 1e-9));
    }

    /// <summary>The logistic map's fixed point flips at r = 3 and its 2-cycle at 1 + √6 = 3.4495. Just beyond, leaving them takes over the budget.</summary>
    [Theory]
    [InlineData("3.002", "1 - 1/r", "2")]
    [InlineData("3.451", "(r + 1 + sqrt((r - 3)*(r + 1)))/(2*r)", "4")]
    public void An_orbit_that_slowly_leaves_a_cycle_is_not_chaotic(string rate, string point, string label) =>
        Assert.Equal(label, Modes.Settled.Of($"param r = {rate}\nstate x = {point} + 1e-9\nx' = r*x*(1 - x)").Label.ToString());

    [Theory]
    [InlineData(0.15, false)]
    [InlineData(0.4, true)]
    public void Synchronous_chaos_attracts_only_if_the_coupling_outweighs_it(double coupling, bool attracts)
    {
        // Across the diagonal the exponent is 0.495 + ln(1 − 2e).
        Model model = ModelOf("state x = 0.3, y = 0.3\nparam e = 0\nlet f = 3.9*x*(1 - x)\nlet g = 3.9*y*(1 - y)\nx' = f + e*(g - f)\ny' = g + e*(f - g)", ("e", coupling));

        Assert.Equal(attracts, Assert.Single(Maps.Engine.Basins(model, Maps.PlaneOf(model, "x=0:0.45", "y=0:0.45", 12)).Attractors, found => found.Label.Mode == Mode.Chaotic).IsAttracting);
    }

    [Theory]
    [InlineData(0.8, true)]
    [InlineData(1.2, false)]
    public void Chaos_without_a_species_attracts_only_if_that_cannot_invade(double growth, bool attracts)
    {
        Model model = ModelOf("state x = 0.3, y = 0, z = 0\nparam g = 1\nx' = 3.9*x*(1 - x)\ny' = g*y*exp(-y)\nz' = z/2", ("g", growth));

        Assert.Equal(attracts, Assert.Single(Maps.Engine.Basins(model, Maps.PlaneOf(model, "x=0:1", "z=0:1", 8)).Attractors).IsAttracting);
    }
}
