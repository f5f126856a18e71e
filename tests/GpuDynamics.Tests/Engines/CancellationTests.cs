using GpuDynamics.Tests.Basins;
using GpuDynamics.Threads;

namespace GpuDynamics.Tests.Engines;

/// <summary>Each job would take many minutes, so one that ignores its token fails here. The benchmarks measure how soon it stops.</summary>
public class CancellationTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Sixteen chaotic populations, whose kernels and searches are slow too.</summary>
    private static readonly Model Ring = Model.Parse("param r = 2.9, d = 0.01\n" + string.Concat(Enumerable.Range(0, 16).Select(i =>
        $"state x{i} = {50 + (3 * i)}/100 in 0:3\nx{i}' = x{i}*exp(r*(1 - x{i})) + d*x{(i + 1) % 16}/100\n")));

    public static TheoryData<string, int> Jobs
    {
        get
        {
            var data = new TheoryData<string, int>();
            foreach (string analysis in (string[])["modes", "basins", "coexistence", "resilience", "lyapunov", "orbit", "bifurcation",
                "inheritance", "equilibria", "boundaries"])
            {
                data.Add(analysis, 10);
                data.Add(analysis, 500);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(Jobs))]
    public async Task Every_analysis_stops_while_it_compiles_and_while_it_computes(string analysis, int milliseconds)
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        using var stop = new CancellationTokenSource(milliseconds);
        Plane plane = Maps.PlaneOf(Ring, "r=2.9:3", "d=0:0.01", 64);
        var budget = new OrbitSettings { Steps = 100_000_000 };
        var search = new SearchSettings { Period = 32, Effort = 100 };
        Task<object> job = SchedulerTests.OnThread<object>(() => analysis switch
        {
            "modes" => engine.Modes(Ring, plane, budget, null, stop.Token),
            "basins" => engine.Basins(Ring, plane, budget, null, stop.Token),
            "coexistence" => engine.Coexistence(Ring, plane, new CoexistenceSettings { OrbitSettings = budget }, null, stop.Token),
            "resilience" => engine.Resilience(Ring, plane.X, new ResilienceSettings { OrbitSettings = budget }, null, stop.Token),
            "lyapunov" => engine.Lyapunov(Ring, plane, new LyapunovSettings { Steps = budget.Steps, Spectrum = true }, null, stop.Token),
            "orbit" => engine.Orbit(Ring, budget, null, stop.Token),
            "bifurcation" => engine.Bifurcation(Ring, plane.X, new BifurcationSettings { Steps = budget.Steps }, null, stop.Token),
            "inheritance" => engine.Bifurcation(Ring, plane.X, new BifurcationSettings { Steps = budget.Steps, Inherit = Inheritance.Both }, null, stop.Token),
            "equilibria" => engine.Equilibria(Ring, search, stop.Token),
            _ => engine.Boundaries(Ring, plane, search, null, stop.Token),
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => job.WaitAsync(Patience));
        Assert.Equal(1, (await SchedulerTests.OnThread(() => engine.Orbit(Model.FromCatalog("logistic").With("r", 2.5))).WaitAsync(Patience)).Outcome.Label.Period);
    }

    [Fact]
    public async Task Manifolds_stop_while_they_grow()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        using var stop = new CancellationTokenSource(500);
        Model slow = Model.Parse("state x = 0 in -1:1, y = 0 in -1:1; x' = 1.000001*x; y' = 0.999999*y");
        Task<ManifoldSet> job = SchedulerTests.OnThread(() => engine.Manifolds(slow, new() { Points = 2_000_000 }, null, stop.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => job.WaitAsync(Patience));
    }

    [Fact]
    public void A_compilation_that_cannot_be_interrupted_is_left_and_serves_the_next_call()
    {
        using var stop = new CancellationTokenSource();
        using var driver = new SemaphoreSlim(0);
        int compilations = 0;
        var code = new Background<int>(() =>
        {
            stop.Cancel();
            driver.Wait(Patience);
            return ++compilations;
        });

        Assert.Throws<OperationCanceledException>(() => code.Get(stop.Token));
        driver.Release();
        Assert.Equal((1, 1), (code.Get(default), code.Get(default)));
    }
}
