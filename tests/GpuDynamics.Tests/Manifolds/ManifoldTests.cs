using GpuDynamics.Compilation;
using static GpuDynamics.ManifoldKind;
using static GpuDynamics.Tests.Equilibria.Known;
using static GpuDynamics.Tests.Manifolds.Grown;

namespace GpuDynamics.Tests.Manifolds;

public class ManifoldTests
{
    private const string Plane = "state x = 0.1 in -2:2, y = 0.1 in -2:2; ";

    /// <summary>The manual's bounds for a window 4 wide: on a point, and on a chord.</summary>
    private const double OnCurve = 4e-7, OnChord = 4e-5;

    private static readonly ManifoldSettings Short = new() { Length = 5 };

    [Fact]
    public void A_curved_saddle_has_its_exact_curves_from_edge_to_edge()
    {
        ManifoldSet found = Of("curved-saddle.model");
        AssertOn(found.Pieces(Unstable), (x, y) => x - (y * y), 1e-8);
        AssertOn(found.Pieces(Stable), (x, y) => y - Math.Pow(x - (y * y), 2), OnCurve);
        Assert.All(Enumerable.Range(-28, 49).Select(i => i / 20.0), t =>
        {
            Assert.InRange(found.Pieces(Unstable).DistanceTo(t * t, t), 0, OnChord);
            Assert.InRange(t + Math.Pow(t, 4) > 2 ? 0 : found.Pieces(Stable).DistanceTo(t + Math.Pow(t, 4), t * t), 0, OnChord);
        });
        Assert.Empty(found.Crossings);
        Assert.Empty(found.Notes);
    }

    [Theory]
    [InlineData(1.25)]
    [InlineData(1.02)]
    public void Curves_that_coincide_have_no_crossing(double mu)
    {
        ManifoldSet found = Of("mcmillan.model", FormattableString.Invariant($"mu={mu}"));
        AssertOn(found.Curves, (x, y) => (x * x * y * y) + (x * x) + (y * y) - (2 * mu * x * y), OnCurve);
        Assert.Equal(found.Pieces(Unstable).Length(), found.Pieces(Stable).Length(), 2e-3);
        Assert.Empty(found.Crossings);
        Assert.Empty(found.Notes);
    }

    [Fact]
    public void The_Henon_map_has_the_homoclinic_points_of_an_independent_program()
    {
        ManifoldSet found = Of("henon");
        foreach ((double x, double y) in ((double, double)[])[(0.33885254939, -0.25511262978), (0.34112942523, -0.25256429689)])
        {
            ManifoldCrossing crossing = Assert.Single(found.Crossings, near => double.Hypot(near.Point[0] - x, near.Point[1] - y) < 1e-8);
            Assert.Equal((1, 1), (crossing.From, crossing.To));
        }

        Assert.InRange(found.Curves.Where(curve => curve is { Saddle: 1, Kind: Unstable }).Length(), 79, 80);
        Assert.Contains(found.Notes, note => note.Contains("length, 20 sides of the window, ended the unstable", StringComparison.Ordinal));
    }

    // The first tangency is at a = 1.15356981.
    [Theory]
    [InlineData("a=1.15356", false)]
    [InlineData("a=1.15358", true)]
    public void Its_curves_cross_only_beyond_their_first_tangency(string a, bool cross)
    {
        ManifoldSet found = Of("henon", a, new() { Length = 8, Search = new() { Ranges = [new("x", 0, 2)] } });
        Assert.Single(found.Saddles);
        Assert.Equal(cross, found.Crossings.Count > 0);
    }

    [Fact]
    public void A_stable_set_has_pieces_that_do_not_touch_its_saddle()
    {
        // The line y = 0 tends to the origin, and the circle is mapped onto that line.
        ManifoldSet found = Of(Plane + "x' = x/2; y' = 2*y*(x^2 + (y - 1)^2 - 0.04)/0.96", "", new() { Length = 3, StableOnly = true });
        ManifoldCurve[] ofOrigin = [.. found.Curves.Where(curve => found.Saddles[curve.Saddle!.Value].Points[0][1] == 0)];
        ManifoldCurve circle =
            Assert.Single(ofOrigin, curve => curve.Points.All(point => Math.Abs(double.Hypot(point[0], point[1] - 1) - 0.2) < OnCurve));
        Assert.Equal(0.4 * Math.PI, Grown.Length([circle]), 1e-4);
        Assert.Equal(4, Grown.Length([Assert.Single(ofOrigin, curve => curve.Points.All(point => Math.Abs(point[1]) < OnCurve))]), 1e-6);
    }

    [Fact]
    public void A_curve_that_collapses_onto_its_saddle_is_stable()
    {
        ManifoldSet found = Of(Plane + "x' = 0; y' = 2*(y - x^2)");
        AssertOn(found.Pieces(Stable), (x, y) => y - (x * x), OnCurve);
        Assert.InRange(found.Pieces(Stable).DistanceTo(-1.4, 1.96), 0, OnChord);
    }

    // An orbit from a point of a stable curve comes close to the saddle before the point's error drives it away.
    [Theory]
    [InlineData("henon", "a=1.2", 2)]
    [InlineData(Plane + "x' = 1 - 1.7*abs(x) + y; y' = x/2", "", 1)]
    [InlineData("quadratic.model", "", 2)]
    [InlineData("state t = 1, p = 1 in -4:4; angle t mod 2*pi; t' = t + p/4 + 1.5*sin(t); p' = p/4 + 1.5*sin(t)", "", 1)]
    [InlineData(Plane + "forcing 3; x' = 1 - (0.3 + n/10)*x^2 + y; y' = 0.3*x", "", 3)]
    public void Orbits_from_stable_curves_approach_their_saddle(string text, string values, int period)
    {
        ManifoldSet found = Of(text, values, Short with { Search = new() { Period = period }, StableOnly = true });
        var map = new HostMap(found.Model.Bind([]));
        double[] moduli = map.Moduli([]);
        Assert.All(found.Saddles.Index(), saddle =>
            Assert.InRange(found.Curves.Where(curve => curve.Saddle == saddle.Index).Length(), 2, 40));
        Assert.All(found.Curves, curve => Assert.All(curve.Points.Where((_, i) => i % 7 == 0), point =>
        {
            double[] state = [.. point];
            Assert.Contains(Enumerable.Range(0, 60), step =>
            {
                map.Step(state, step % found.Model.Forcing, [], state);
                return found.Saddles[curve.Saddle!.Value].Points.Any(saddle =>
                    double.Hypot(HostMap.Difference(state[0], saddle[0], moduli[0]), state[1] - saddle[1]) < 0.02);
            });
        }));
    }

    [Fact]
    public void The_curves_of_a_reversible_map_on_a_torus_cross_on_its_line_of_symmetry()
    {
        // Reflecting t and reversing time maps the standard map's unstable curve on its stable one, so they meet where t = π.
        ManifoldSet found = Of("state t = 1, p = 1; angle t mod 2*pi; angle p mod 2*pi; t' = t + p + sin(t); p' = p + sin(t)", "", Short);
        Assert.Contains(found.Crossings, crossing => Math.Abs(crossing.Point[0] - Math.PI) < 1e-7);
        Assert.All(found.Curves, curve => Assert.All(curve.Points.Zip(curve.Points.Skip(1)), chord =>
            Assert.InRange(double.Hypot(chord.First[0] - chord.Second[0], chord.First[1] - chord.Second[1]), 0, 0.07)));
    }

    [Fact]
    public void A_small_window_far_from_the_saddle_is_resolved_in_its_own_size()
    {
        ManifoldSet found = Of("curved-saddle.model", "", new() { Window = [new("x", 0.999, 1.001), new("y", 0.999, 1.001)] });
        AssertOn(found.Curves, (x, y) => x - (y * y), 1e-10);
        Assert.Equal(0.001 * Math.Sqrt(5), found.Curves.Length(), 1e-8);
    }

    [Fact]
    public void A_curve_is_broken_at_a_jump_and_ends_where_a_require_fails()
    {
        ManifoldSet found = Of(Plane + "x' = 2*x + if(x > 0.25, 0.3, 0); y' = y/2; require x > -0.5");
        Assert.Equal(0.15, found.Pieces(Unstable).DistanceTo(0.65, 0), 1e-4);
        Assert.Equal(-1, found.Pieces(Unstable).SelectMany(curve => curve.Points).Min(point => point[0]), 1e-4);
    }

    [Fact]
    public void Critical_curves_are_the_images_of_the_singular_line()
    {
        const double a = 0.5, b = -1.2;
        ManifoldSet found = Of(Plane + "x' = 0.5*x + y; y' = -1.2 + x^2", "", new() { Critical = 2 });
        ILookup<int?, ManifoldCurve> ranks = found.Pieces(Critical).ToLookup(curve => curve.Rank);
        AssertOn(ranks[0], (x, _) => x, 1e-10);
        AssertOn(ranks[1], (_, y) => y - b, 1e-10);
        AssertOn(ranks[2], (x, y) => y - b - ((x - b) * (x - b) / (a * a)), OnCurve);
        AssertClose([4, 4], [ranks[0].Length(), ranks[1].Length()]);
        Assert.InRange(ranks[2].DistanceTo(b + (a * 1.7), b + (1.7 * 1.7)), 0, OnChord);
    }

    [Fact]
    public void A_closed_singular_curve_is_found_whole()
    {
        ManifoldSet found = Of(Plane + "x' = x^3/3 + x*y^2 - x; y' = y", "", new() { Critical = 0 });
        AssertOn(found.Pieces(Critical), (x, y) => double.Hypot(x, y) - 1, 1e-10);
        Assert.Equal(2 * Math.PI, Grown.Length([Assert.Single(found.Pieces(Critical))]), 1e-4);
    }

    [Theory]
    [InlineData("0.5", "2", Unstable, "stable manifold of saddle 0 has 2 dimensions")]
    [InlineData("2", "0.5", Stable, "unstable manifold of saddle 0 has 2 dimensions")]
    public void In_three_states_the_curve_is_grown_and_the_surface_is_named(string across, string along, ManifoldKind kind, string note)
    {
        // The twisted cubic y = x², z = x³ is invariant.
        ManifoldSet found =
            Of(Plane + $"state z = 0 in -3:3; let u = {along}*x; x' = u; y' = u^2 + {across}*(y - x^2); z' = u^3 + {across}*(z - x^3)");
        Assert.Equal(found.Curves, found.Pieces(kind));
        Assert.All(found.Curves.SelectMany(curve => curve.Points), p =>
            AssertClose([p[0] * p[0], p[0] * p[0] * p[0]], [p[1], p[2]], OnCurve));
        Assert.Equal(Math.Sqrt(2), found.Curves.SelectMany(curve => curve.Points).Max(point => point[0]), OnCurve);
        Assert.Contains(note, Assert.Single(found.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_bound_holds_and_is_named()
    {
        ManifoldSet brief = Of("henon", "", new() { Length = 0.3 }), sparse = Of("henon", "", new() { Points = 300 });
        Assert.All(brief.Curves.GroupBy(curve => (curve.Saddle, curve.Kind)), curves => Assert.InRange(curves.Length(), 1.2 / 4, 1.2001));
        Assert.All(sparse.Curves.GroupBy(curve => (curve.Saddle, curve.Kind)), curves =>
            Assert.InRange(curves.Sum(curve => curve.Points.Count), 20, 310));
        Assert.Equal(2, brief.Notes.Count(note => note.Contains("length, 0.3 sides", StringComparison.Ordinal)));
        Assert.Contains(sparse.Notes, note => note.Contains("300 points", StringComparison.Ordinal));
        Assert.Contains(
            "work", Assert.Single(Of(Plane + "x' = 1.00001*x; y' = y/2", "", new() { Points = 1000 }).Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void The_threads_change_no_bit()
    {
        Assert.Equal(Numbers(1), Numbers(3));

        static double[] Numbers(int threads)
        {
            using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = threads });
            return [.. engine.Manifolds(ModelOf("henon"), new() { Length = 2 }).Curves.SelectMany(curve => curve.Points)
                .SelectMany(point => point)];
        }
    }
}
