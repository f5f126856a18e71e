using System.Text.Json;
using GpuDynamics.Analyses;
using GpuDynamics.Analyses.Resilience;
using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Tests.Basins;
using GpuDynamics.Tests.Devices;
using static GpuDynamics.Tests.Resilience.Surveys;

namespace GpuDynamics.Tests.Resilience;

public class SurveyTests
{
    /// <summary>A chaotic band for starts above 0, beside a fixed point.</summary>
    private static readonly Model Band = Model.Parse("state x = 0.3 in -0.5:1; x' = if(x < 0, (x - 1)/4, 3.9*x*(1 - x))");

    /// <summary>
    /// Each state ends at ±1 with the sign of its start. The samples alone are taken here, without the searches for shocks.
    /// </summary>
    [Fact]
    public void Eight_switches_have_all_the_attractors_that_the_sample_reaches_with_their_shares()
    {
        const int Samples = 16_384;
        Model model = Model.Parse("size N = 8; state x[i] = 1 in -1:3 for i in 1..N; x[i]' = 2*x[i]/sqrt(1 + 3*x[i]^2) for i in 1..N");
        Workbench bench = Precision.Double.Bench();
        var box = new StartBox(model, null, new ResilienceSettings { Samples = Samples }, bench.Models);
        using var settler = new Settler(box.Tracer, new JobDevice(bench.Cpu, bench), default);
        var sample = new BasinSample(box, 0, null);
        sample.Take(settler, null, default);

        static string Signs(double[] state) => string.Concat(state.Select(value => value > 0 ? '+' : '-'));
        Dictionary<string, int> found =
            sample.Attractors.ToDictionary(fate => Signs(sample.Fates[fate].End.Point), fate => sample.Counts[fate]);
        Assert.Equal(box.StartsAt(0, 0, Samples).CountBy(start => Signs(start.State)).ToDictionary(), found);
        Assert.InRange(found.Count, 230, 256);
        Assert.All(found, basin =>
        {
            double share = basin.Key.Aggregate(1.0, (product, sign) => product * (sign == '+' ? 0.75 : 0.25));
            Assert.Equal(share * Samples, basin.Value, 1 + (4 * Math.Sqrt(share * Samples)));
        });
    }

    [Fact]
    public void Along_a_harvest_the_population_grows_fragile_and_then_vanishes()
    {
        ResilienceSurvey survey = Maps.Engine.Resilience(Allee, new Axis("h", 0, 0.2, 20), new ResilienceSettings { Samples = 200 });

        Assert.Equal(2, survey.Attractors.DistinctBy(attractor => attractor.Series).Count());
        Assert.Single(survey.Profiles.Select(profile => profile.Attractors.Near(0).Series).Distinct());
        Assert.All(survey.Profiles, profile =>
        {
            double gap = 2 * Math.Sqrt((0.35 * 0.35) - profile.At!.Value);
            Assert.Equal(double.IsNaN(gap) ? 1 : 2, profile.Attractors.Count);
            Assert.Equal(gap, profile.Attractors.Near(1).Shock?.Size ?? double.NaN, 1e-5);
            Assert.Equal(1, profile.Attractors.Sum(attractor => attractor.Fraction), 1e-12);
        });
    }

    /// <summary>Beyond p = 1 the box holds no start of the right basin, x > y² + p.</summary>
    [Fact]
    public void An_attractor_is_followed_when_its_basin_has_left_the_box()
    {
        ResilienceSurvey survey = Maps.Engine.Resilience(Parabola, new Axis("p", 0, 2, 10), new ResilienceSettings { Samples = 1024 });

        Assert.All(survey.Profiles, profile =>
        {
            AttractorResilience right = profile.Attractors.Near(9);
            Assert.Equal((2, 2), (profile.Attractors.Count, right.Series));
            Assert.Equal(Math.Pow(Math.Max(0, 1 - profile.At!.Value), 1.5) / 3, right.Fraction, 0.01);
            Assert.Equal(Math.Sqrt(3) / 2, right.Shock!.Size, 1e-5);
        });
    }

    [Theory]
    [InlineData(0, "p=0.5")]
    [InlineData(0.25, "p = p + 0.5")]
    public void A_jump_tips_the_part_of_a_basin_that_the_boundary_passes(double before, string jump)
    {
        AttractorResilience right = Of(Parabola.With("p", before), new ResilienceSettings { After = [jump] }).Attractors.Near(9);

        double kept = Math.Pow((0.5 - before) / (1 - before), 1.5);
        right.TipsTo.Select(share => share.Fraction).IsNear(0.01, 1 - kept, kept);
        right.TipsTo.Select(share => share.Fate.Points[0][0]).IsNear(1e-9, before - 0.5, before + 1.5);
        Assert.Same(right.TipsTo[1].Fate, Assert.Single(right.PointsTipTo).Fate);
    }

    [Fact]
    public void The_axis_itself_can_jump_and_a_tied_parameter_follows()
    {
        Model model = Model.Parse("state x = 1 in 0:2; param h = 0, effort = 0; x' = x*exp((1 - x)*(x - 0.3) - h)").With("h", "effort/10");
        var settings = new ResilienceSettings { Samples = 64, After = ["effort=2*effort"] };
        ResilienceSurvey survey = Maps.Engine.Resilience(model, new Axis("effort", 0, 1, 2), settings);

        // At h = 0.05 the capacity is 0.65 + √0.0725, and at h = 0.15 there is none.
        survey.Profiles.Select(profile => Assert.Single(profile.Attractors.Near(1).PointsTipTo).Fate.Points[0][0])
            .IsNear(1e-8, 0.65 + Math.Sqrt(0.0725), 0);
    }

    [Theory]
    [InlineData("x' = x + (y - x)/4; y' = y + (x - y)/4", 4096)]
    [InlineData("x' = x + (y - x)/4; y' = y + (x - y)/4", 20)]
    [InlineData("x' = cos(1)*x - sin(1)*y; y' = sin(1)*x + cos(1)*y", 4096)]
    public void A_continuum_of_attractors_is_refused(string equations, int samples)
    {
        string model = $"state x = 1 in 0:1, y = 0 in 0:1; {equations}";
        InputException refusal = Assert.Throws<InputException>(() => Of(model, new ResilienceSettings { Samples = samples }));
        Assert.Contains("continuum", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_continuum_at_one_value_leaves_out_that_value_alone()
    {
        List<string> warnings = [];
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", OnWarning = warnings.Add });
        Model model = Model.Parse("state x = 1 in -1:1; param a = 0; x' = x*(1 - abs(a))");
        ResilienceSurvey survey = engine.Resilience(model, new Axis("a", -0.75, 0.75, 3), new ResilienceSettings { Samples = 64 });

        Assert.Equal([(1, false), (0, true), (1, false)],
            survey.Profiles.Select(profile => (profile.Attractors.Count, profile.HasTooManyAttractors)));
        Assert.Contains("continuum", Assert.Single(warnings), StringComparison.Ordinal);
    }

    /// <summary>
    /// At a = 3(1 − b)²/4 the fixed point flips. It is still the only attractor, and the edge of its basin is over 2 away.
    /// </summary>
    [Fact]
    public void Right_on_a_bifurcation_slow_orbits_are_not_taken_for_attractors_a_tiny_shock_apart()
    {
        var settings = new ResilienceSettings { Samples = 600 };
        ResilienceProfile profile = Of(Model.FromCatalog("henon").With("a", 0.3675), settings).Profiles[0];

        Assert.DoesNotContain(profile.Attractors, attractor => attractor.Name != "1" || attractor.Shock?.Size < 2);
        Assert.Equal(1, profile.Attractors.Sum(one => one.Fraction) + Assert.Single(profile.Failures).Fraction, 1e-12);
    }

    /// <summary>At r = 2 the curve is born from the fixed point, and has no size yet.</summary>
    [Fact]
    public void Right_on_a_Neimark_Sacker_bifurcation_a_slow_spiral_is_no_curve()
    {
        Workbench bench = Precision.Double.Bench();
        var box = new StartBox(Model.FromCatalog("delayed-logistic").With("r", 2), null, new() { Samples = 64 }, bench.Models);
        using var settler = new Settler(box.Tracer, new JobDevice(bench.Cpu, bench), default);
        var sample = new BasinSample(box, 0, null);
        sample.Take(settler, null, default);

        Assert.Equal(new ModeLabel(Mode.Cycle, 1, 0), sample.Fates.LabelOf(Assert.Single(sample.Attractors)));
    }

    [SkippableFact]
    public void Another_vector_width_and_one_thread_give_the_same_bits()
    {
        var settings = new ResilienceSettings { Samples = 100, OrbitSettings = new OrbitSettings { Steps = 500 } };
        IDevice device = TestDevices.Get("cpu-128");
        var analysis = new ResilienceAnalysis(Band, null, settings, Precision.Double.Bench() with { DevicesFor = _ => [device] });

        ResilienceSurvey expected = Of(Band, settings);
        ResilienceSurvey actual = new Threads.Scheduler(1).Run(0, () => analysis.Run(null, default), default);

        Assert.Equal(["C", "1"], actual.Attractors.Select(attractor => attractor.Name));
        Assert.Equal(JsonSerializer.Serialize(expected.Profiles), JsonSerializer.Serialize(actual.Profiles));
    }

    /// <summary>The budget is too short for any verdict of chaos, so only an orbit that was stopped on the band has that mode.</summary>
    [SkippableTheory]
    [InlineData("cpu-128")]
    [InlineData("opencl")]
    public void Orbits_are_stopped_on_a_known_set_on_every_device(string name)
    {
        Workbench bench = Precision.Double.Bench() with { Warn = Assert.Fail };
        var settings = new ResilienceSettings { Samples = 30, OrbitSettings = new OrbitSettings { Steps = 200 } };
        var box = new StartBox(Band, null, settings, bench.Models);
        KnownSet[] band = [new(box.Tracer, new OrbitEnd([0.3], [0.3]) { Label = new ModeLabel(Mode.Chaotic, 0, 0) })];
        Start[] starts = [.. box.StartsAt(0, 0, 30).Select(start => start with { Expected = band })];
        using var settler = new Settler(box.Tracer, new JobDevice(TestDevices.Get(name), bench), default);

        Assert.Equal(starts.Select(start => start.State[0] < 0 ? "1" : "C"), settler.Settle(starts).Select(end => $"{end.Label}"));
    }

    [Fact]
    public void The_CPU_takes_over_from_a_device_that_fails()
    {
        List<string> warnings = [];
        Workbench bench = Precision.Double.Bench() with { DevicesFor = _ => [new BrokenDevice()], Warn = warnings.Add };

        ResilienceSurvey survey = new ResilienceAnalysis(Allee, null, new ResilienceSettings { Samples = 20 }, bench).Run(null, default);

        Assert.Equal(0.7, survey.Attractors[0].Shock!.Size, 1e-7);
        Assert.Contains("broken failed: lost", Assert.Single(warnings), StringComparison.Ordinal);
    }

    private sealed class BrokenDevice : IDevice
    {
        public string Name => "broken";

        public string Description => Name;

        public int Workers => 1;

        public ICellBatch CreateBatch(CellLayout layout, long cells) => throw new InvalidOperationException("lost");

        public void Dispose()
        {
        }
    }
}
