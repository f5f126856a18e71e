using GpuDynamics.Analyses.Audits;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Audits;

public sealed class AuditTests : IDisposable
{
    private static readonly Plane Square = new(new Axis("a", 0, 1, 6), new Axis("b", 0, 1, 6));

    private readonly Engine engine = Engine.Create(new EngineOptions { Device = "cpu" });

    public void Dispose() => engine.Dispose();

    [Fact]
    public void Transient_chaos_changes_as_often_as_its_escape_rate_says()
    {
        // At r = 4 + ε the hole round x = ½ has the width √ε/2 and the density 2/π, so orbits escape at the rate √ε/π = 10⁻⁴.
        // After 5,000 steps e^−0.5 of them are left, and after 100,000 none.
        Model model = Model.Parse("state x = a/2 + b/7; param a = 0, b = 0; x' = (4 + (pi*1e-4)^2)*x*(1 - x)");
        var plane = new Plane(new Axis("a", 0.1, 1, 50), new Axis("b", 0, 0.9, 41));
        Audit modes = engine.AuditModes(engine.Modes(model, plane), 1000), signs = engine.AuditLyapunov(engine.Lyapunov(model, plane), 1000);

        Assert.All([modes, signs], audit => Assert.Equal(Math.Exp(-0.5), audit.Changed, 0.05));
        Assert.Equal(("C", "D", "positive", "none"), (modes.Changes[0].From, modes.Changes[0].To, signs.Changes[0].From, signs.Changes[0].To));
    }

    [Theory]
    [InlineData(Precision.Double)]
    [InlineData(Precision.Single)]
    public void Settled_cells_do_not_change_and_a_start_stays_in_its_invariant_subspace(Precision precision)
    {
        // The predator y would invade, the patches u and v would drift apart, and p may not pass 1.
        Model model = Model.Parse("""
            state x = 0.2 in 0.1:0.9, y = 0, u = 0.3, v = 0.3, p = 1; param a = 0, b = 0
            x' = (3.1 + a/4)*x*(1 - x); y' = y*exp(1 - y); u' = 0.5 + 2*(u - v); v' = 0.5; p' = b
            require p <= 1
            group predator = y
            """);
        using var own = Engine.Create(new EngineOptions { Device = "cpu", Precision = precision });
        Audit[] audits =
        [
            own.AuditModes(own.Modes(model, Square), 100),
            own.AuditBasins(own.Basins(model, Square), 100),
            own.AuditCoexistence(own.Coexistence(model, Square, new CoexistenceSettings { Samples = 4 }), 100),
        ];
        Assert.All(audits, audit => Assert.Equal((36, 0, 0), (audit.Cells, audit.Changed, audit.Low)));
    }

    [Fact]
    public void One_chaotic_attractor_is_not_taken_for_another()
    {
        var plane = new Plane(new Axis("x", -0.3, 0.3, 8), new Axis("y", -0.1, 0.1, 8));
        BasinMap map = engine.Basins(Model.FromCatalog("henon"), plane);
        Assert.Equal(Mode.Chaotic, Assert.Single(map.Attractors).Label.Mode);
        Assert.Empty(engine.AuditBasins(map, 64).Changes);
    }

    [Fact]
    public void Another_attractor_of_the_same_mode_is_a_change_in_basins_alone()
    {
        Model model = Model.Parse("state x = 1; param a = 0, b = 0; x' = if(x >= 1 or a < 0.5, 2, -2 - b)");
        Assert.Empty(engine.AuditModes(engine.Modes(model, Square), 36).Changes);
        AuditChange change = Assert.Single(engine.AuditBasins(engine.Basins(model, Square), 36).Changes);
        Assert.Equal(("1", "another 1", 18), (change.From, change.To, change.Cells));
    }

    /// <summary>
    /// The lattice has a line in every fourth cell, and misses a stripe of one cell that leads to the other fixed point. Most of it is
    /// filled with the wrong attractor, under the right mode.
    /// </summary>
    [Theory]
    [InlineData("x", "y")]
    [InlineData("x", "b")]
    [InlineData("a", "b")]
    public void A_filled_cell_has_changed_if_its_own_orbit_reaches_another_attractor(string x, string y)
    {
        Model model = Model.Parse($"""
            state x = 1, y = 1, s = if((abs({x} - 42.5) < 0.5 and {y} > 8 and {y} < 24) or {x} > 100, -1, 1); param a = 0, b = 0
            x' = 0; y' = 0; s' = (s + sign(s))/2 + (a + b)/1e4
            """);
        var plane = new Plane(new Axis(x, 0, 128, 128), new Axis(y, 0, 32, 32));
        (BasinMap filled, BasinMap whole) = (engine.AdaptiveBasins(model, plane), engine.Basins(model, plane));
        int wrong = (from column in Enumerable.Range(0, 128)
                     from row in Enumerable.Range(0, 32)
                     where filled[column, row].Attractor != whole[column, row].Attractor
                     select column).Count();

        Assert.InRange(wrong, 1, 16);
        AuditChange change = Assert.Single(engine.AuditBasins(filled, 128 * 32).Changes);
        Assert.Equal(("1", "another 1", wrong), (change.From, change.To, change.Cells));
    }

    [Fact]
    public void The_budget_stays_within_the_limit_and_a_bad_number_is_refused()
    {
        ModeMap map = engine.Modes(Model.Parse("state x = 1; param a = 0, b = 0; x' = a + b"), Square, new OrbitSettings { Steps = 90_000_000 });
        Assert.Equal(100_000_000, engine.AuditModes(map, 1).Steps);
        Assert.All([0, -1, 100_001], cells => Assert.Throws<InputException>(() => engine.AuditModes(map, cells)));
    }

    /// <summary>The bounds solve |changed/cells − p| = 1.96·√(p(1 − p)/cells).</summary>
    [Theory]
    [InlineData(0, 20)]
    [InlineData(1, 29)]
    [InlineData(81, 263)]
    [InlineData(7, 7)]
    public void The_interval_is_that_of_Wilson(int changed, int cells)
    {
        var audit = new Audit(cells, 1, [new AuditChange("C", "D", changed)]);
        Assert.True(audit.Low < audit.High);
        Assert.All([audit.Low, audit.High], p => Assert.Equal(1.959964 * Math.Sqrt(p * (1 - p) / cells), Math.Abs(audit.Changed - p), 1e-7));
    }

    [Fact]
    public void A_sample_has_the_number_of_distinct_cells_that_was_asked_for()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            var window = new Window(0, 0, random.Next(1, 40), random.Next(1, 40));
            int wanted = random.Next(1, (int)window.Cells + 10);
            SampledCell[] sample = AuditSample.Of(window, wanted);
            Assert.Equal(Math.Min(wanted, window.Cells), sample.Length);
            Assert.Distinct(sample);
            Assert.True(sample.All(cell => (uint)cell.Column < window.Width && (uint)cell.Row < window.Height));
        }
    }

    /// <summary>A random sample would scatter by 25 ± 5 cells in each of the 16 parts.</summary>
    [Theory]
    [InlineData(32, 32)]
    [InlineData(1024, 1024)]
    [InlineData(262_144, 4)]
    [InlineData(4, 262_144)]
    [InlineData(262_144, 262_144)]
    public void A_sample_is_spread_more_evenly_than_by_chance(int width, int height)
    {
        int[] parts = [.. AuditSample.Of(new Window(0, 0, width, height), 400)
            .CountBy(cell => (4 * cell.Column / width, 4 * cell.Row / height)).Select(part => part.Value)];
        Assert.Equal(16, parts.Length);
        Assert.All(parts, cells => Assert.InRange(cells, 23, 27));
    }
}
