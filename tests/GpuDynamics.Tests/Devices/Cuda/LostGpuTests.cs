using GpuDynamics.Analyses.DeviceChecks;
using GpuDynamics.Devices;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Devices.Cuda;

/// <summary>A GPU is lost in mid-run: a launch fails, and from then on its driver refuses everything, even to free memory.</summary>
public class LostGpuTests
{
    private const int TileSide = 6;

    private static readonly PlaneJob Job = PlaneRun.ModeJob(
        Model.FromCatalog("logistic"), new Plane(new Axis("r", 2.5, 4.1, 30), new Axis("x", 0, 1, 30)), new OrbitSettings { Steps = 200 });

    private readonly List<string> warnings = [];

    [SkippableTheory]
    [InlineData(0, "cpu")]
    [InlineData(150, "cuda:1 cpu")]
    public void The_CPU_finishes_what_a_named_GPU_began(int launches, string contributors)
    {
        using var engine = new Engine(new EngineOptions { OnWarning = warnings.Add }, Doomed(launches));
        IReadOnlyList<IDevice> used = [];

        string[] csv = Job.Csv(TileSide, store => used = engine.Compute(Job, store, [.. store.Tiling.Tiles], null, CancellationToken.None));

        Assert.Equal(Job.Csv(TestDevices.Reference), csv);
        Assert.Equal(contributors, string.Join(' ', used.Select(device => device.Name)));
        Assert.Matches("cuda:1 failed: CUDA_ERROR_LAUNCH_FAILED.*redone", Assert.Single(warnings));
    }

    [SkippableFact]
    public void Another_GPU_on_the_same_queue_takes_over()
    {
        using IDevice doomed = Doomed(launches: 3), sound = SimulatedCuda.Entry(SimulatedDriver.Cramped).Open();
        IReadOnlyList<IDevice> used = [];

        string[] csv = Job.Csv(TileSide, store =>
            used = new PlaneRunner(Job.Analysis, store, TestDevices.Reference, warnings.Add, null).Run([.. store.Tiling.Tiles], [doomed, sound], CancellationToken.None));

        Assert.Equal(Job.Csv(TestDevices.Reference), csv);
        Assert.Equal([sound], used);
        Assert.Single(warnings);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void Orbits_and_diagrams_fall_back_too_and_the_GPU_stays_out(bool orbitFirst)
    {
        IDevice gpu = Doomed(launches: 0);
        using var engine = new Engine(new EngineOptions { OnWarning = warnings.Add }, gpu);
        Model model = Model.FromCatalog("logistic");
        Action[] jobs =
        [
            () => Assert.Equal(2, engine.Orbit(model.With("r", 3.2)).Outcome.Label.Period),
            () => Assert.Equal("cpu", engine.Bifurcation(model, new Axis("r", 2.8, 4, 5), new BifurcationSettings { Steps = 100 }).Device),
        ];

        jobs[orbitFirst ? 0 : 1]();
        Assert.Contains("cuda:1 failed", Assert.Single(warnings));
        jobs[orbitFirst ? 1 : 0]();
        Assert.Single(warnings);
    }

    [SkippableFact]
    public void The_check_reports_the_drivers_error()
    {
        DeviceEntry entry = SimulatedCuda.Entry() with { Open = () => Doomed(launches: 1) };

        Assert.Equal("CUDA_ERROR_LAUNCH_FAILED", new DeviceCheck(Precision.Double.Format(), TestDevices.Reference).FindFault(entry, CancellationToken.None));
    }

    /// <summary>Its small memory makes it take a few tiles at a time.</summary>
    private static IDevice Doomed(int launches)
    {
        IDevice gpu = SimulatedCuda.Entry(SimulatedDriver.Cramped).Open();
        SimulatedCuda.ContextOf(gpu).LaunchesToLive = launches;
        return gpu;
    }
}
