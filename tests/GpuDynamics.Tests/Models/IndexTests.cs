using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Models;

public class IndexTests
{
    [Theory]
    [InlineData("x[i]' = x[i-1] + 10*x[i+1] for i in 1..N", 23, 31, 12)]
    [InlineData("x[i](n+1) = x[i - 1](n) + 10*x[i+4](n), for i in 1...N.", 23, 31, 12)]
    [InlineData("x[k]' = x[k-1] + 10*x[k+1]", 23, 31, 12)]
    [InlineData("x[i]' = x[i-1] for i in 1..N\nx[1]' = 7", 7, 1, 2)]
    [InlineData("x1' = x3 + x₂\nx[i+1]' = x[i] for i in 1:N-1", 5, 1, 2)]
    [InlineData("x[i]' = sum(x[j] for j in 1..i) + sum(100 for j in 2..1)", 1, 3, 6)]
    [InlineData("x[i]' = sum(sum(i*k*x[j] for j in 1..N) for k in -1..2)", 12, 24, 36)]
    [InlineData("let l[i] = 2*l[i+1] for i in 1..N-1, l[N] = x[N]\nx[i]' = l[i]", 12, 6, 3)]
    [InlineData("param s[1] = 4, s[2] = 5, s[3] = 6, a[i] = i, b[i] = -1 for i in 1..N\nx[i]' = s[i]*a[i] + b[i]", 3, 9, 17)]
    [InlineData("next(i) = x[i+1]\nx[i]' = next(2*i) + x[mod(i, 2) + floor(N/2)]", 5, 3, 3)]
    public void Indices_wrap_round_and_a_member_may_have_its_own_equation(string equations, double first, double second, double third) =>
        Assert.Equal([first, second, third], Model.Parse($"size N = 3\nstate x[i] = i for i in 1..N\n{equations}").After(1));

    [Fact]
    public void A_lattice_takes_the_steps_of_two_plain_loops()
    {
        Model model = Model.Parse(
            """
            size R = 3, C = R + 1
            state x[i, j] = (i + 3*j)/20 for i in 0..R-1, j in 1..C
            let f(u) = 3.9*u*(1 - u), mean = sum(x[i,j] for i in 0..R-1 for j in 1..C)/(R*C)
            x[i,j]' = 0.5*f(x[i,j]) + 0.3*x[i-1,j] + 0.1*x[i,j+1](n-1) + 0.1*mean
            x[0,j]' = x[1,j]
            """);
        double[] now = [.. Enumerable.Range(0, 12).Select(k => ((k / 4) + (3 * ((k % 4) + 1))) / 20.0)], before = now;
        for (int step = 0; step < 5; step++)
        {
            (before, now) = (now, [.. now.Select((x, k) =>
                k < 4 ? now[k + 4] : (0.5 * 3.9 * x * (1 - x)) + (0.3 * now[k - 4]) + (0.1 * before[(k / 4 * 4) + ((k + 1) % 4)]) + (0.1 * now.Average()))]);
        }

        Assert.Equal(["x0_1", "x0_2", "x0_3", "x0_4", "x1_1"], model.States.Take(5));
        Assert.Equal(now, model.After(5)[..12], (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void A_size_and_members_can_be_set_in_any_order_and_read_back()
    {
        Model ring = Model.FromCatalog("ricker-ring");
        Model model = ring.With("r", 3).WithAll([("x[i]", "i/N"), ("x[20]", "2"), ("N", "4*5")]);

        Assert.Equal([.. Enumerable.Range(1, 19).Select(i => i / 20.0), 2], model.After(0));
        Assert.Equal([("N", "20"), ("r", "3"), ("d", "0.1"), ("x[i]", "i/N"), ("x20", "2")], model.Settings([]));
        Assert.Equal(model.After(3), Model.Parse(model.Text).WithAll(model.Overrides).After(3));
        Assert.Equal(("x3", 0, 4), model.ParseRange("x[3]"));
        Assert.Equal([0.7, 0.7], ring.With("x", 0.7).With("N", 2).After(0));
        Assert.Contains("cannot be an axis", Assert.Throws<InputException>(() => ring.ParseRange("N=1:9")).Message, StringComparison.Ordinal);
        Assert.Contains("no member [17]", Assert.Throws<ModelException>(() => ring.With("x[17]", 1)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Ranges_angles_requires_and_groups_take_indices()
    {
        Model model = Model.Parse(
            """
            state x[i] = 0 in -i:i^2 for i in 1..3, x[2] = 1, t[i] = 0 for i in 1..2
            x[i]' = x[i]; t[i]' = t[i] + 1 (mod 2*i) for i in 1..2
            require x[i] < 9 for i in 2..3
            group all = x; group some = x[i] for i in 2..3, t[1]
            """);
        BoundMap map = model.Bind([]);

        Assert.Equal((("x2", "-2", "2^2"), ("t2", "0", "2*2")), (model.ParseStarts("x2"), model.ParseStarts("t2")));
        Assert.Equal(2, map.Requires.Count);
        Assert.Equal([[0, 1, 2], [1, 2, 3]], map.Groups.Select(group => group.States));
    }

    [Fact]
    public void A_mean_field_in_every_equation_is_built_once()
    {
        BoundMap map = Model.Parse("size N = 1000\nstate x[i] = 0 for i in 1..N\nx[i]' = x[i] + sum(sin(x[j]) for j in 1..N)").Bind([]);
        Assert.Equal((4 * 1000) - 1, Expression.InOrder(map.States.Select(state => state.Next)).Count);
    }

    /// <summary>Two patches with x' = 4x(1 − x) that exchange a share c synchronise stably where |1 − 2c| &lt; 1/2.</summary>
    [Theory]
    [InlineData(0.3, 0.2, 1, true)]
    [InlineData(0.05, 0.2, 2, true)]
    [InlineData(0.05, 0.1, 1, false)]
    public void Chaotic_patches_form_one_cluster_where_the_coupling_is_strong_enough(double c, double second, int count, bool areStable)
    {
        Model pair = Model.Parse("state x[i] = 0.1 for i in 1..2\nparam c = 0\nf(u) = 4*u*(1 - u)\nx[i]' = (1 - c)*f(x[i]) + c*f(x[i+1])");
        Clusters clusters = ClustersOf(pair.With("c", c).With("x2", second));
        Assert.Equal((count, areStable), (clusters.Count, clusters.AreStable));
    }

    [Fact]
    public void Uncoupled_patches_cluster_by_their_phase_in_every_state()
    {
        Model model = Model.Parse(
            "state x[i] = if(i == 2, 0.8, 0.5) + i/1000, y[i] = if(i == 4, -1, 1) for i in 1..4\nx[i]' = 3.2*x[i]*(1 - x[i])\ny[i]' = tanh(2*y[i])");
        Assert.Equal([1, 2, 1, 3], ClustersOf(model).OfPatch);
    }

    /// <summary>Equal patches stay equal, so the orbit is one patch's, and the uniform wave grows fastest: by 2 − r at the fixed point.</summary>
    [Fact]
    public void A_large_ring_gets_its_largest_exponent_without_a_matrix_and_is_refused_where_one_is_needed()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        Model ring = Model.Parse("state x[i] = 0.3 for i in 1..130\nparam r = 2.8\nf(u) = r*u*(1 - u)\nx[i]' = 0.5*f(x[i]) + 0.5*f(x[i+1])");
        (HostMap resting, HostMap chaotic) = (new(ring.Bind([])), new(ring.With("r", 4).Bind([])));

        Assert.Equal(Math.Log(0.8), LargestExponent.OfCycle(resting, [], [ring.With("x", "1 - 1/r").After(0)], 0, CancellationToken.None), 1e-4);
        Assert.Equal(Math.Log(2), LargestExponent.Of(chaotic, new HostOrbit(chaotic, [], chaotic.Start([]), 0, null), 1000, 5000, CancellationToken.None), 0.005);

        var line = new Plane(new Axis("r", 2, 3, 4));
        Assert.Contains("128 states", Assert.Throws<InputException>(() => engine.Equilibria(ring)).Message, StringComparison.Ordinal);
        Assert.Contains("64 states", Assert.Throws<InputException>(() => engine.Lyapunov(ring, line, new LyapunovSettings { Spectrum = true })).Message, StringComparison.Ordinal);
        Assert.Contains("64 states", Assert.Throws<InputException>(() => Branches.Check(ring, new SearchSettings(), line.X)).Message, StringComparison.Ordinal);
    }

    /// <summary>The start has no symmetry and no empty patch, so no invariant subspace holds its orbit.</summary>
    [Fact]
    public void Chaos_that_hardly_moves_in_some_directions_still_attracts()
    {
        Model ring = Model.FromCatalog("ricker-ring").With("N", 32).With("r", 2.9).With("d", 0.5).With("x1", new Axis("x1", 0.3, 2, 3).Centre(1));
        var tracer = new Tracer(CompiledModel.Of(ring.Bind([])), new OrbitSettings(), NumberFormat.Binary64);

        Assert.True(Attraction.Of(tracer, new OrbitEnd([], ring.After(5000)) { Label = new ModeLabel(Mode.Chaotic, 0, 0) }).Attracts);
    }

    private static Clusters ClustersOf(Model model)
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        return engine.Orbit(model).Outcome.Clusters!;
    }
}
