using GpuDynamics.Analyses.DeviceChecks;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Devices;

/// <summary>
/// The real classifier on every catalog model, against the CPU. Each device has a class of its own, so that they run
/// side by side.
/// </summary>
/// <param name="device">Its name in <see cref="TestDevices"/>.</param>
/// <param name="columns">The width of the mode map.</param>
/// <param name="steps">The step budget.</param>
public abstract class CatalogOnDevices(string device, int columns, int steps)
{
    /// <summary>Not a number, infinite, overflowing at the first product, subnormal, about to be so, and zero of either sign.</summary>
    private static readonly double[] Extremes = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e11, 5e-324, -3e-310, 1e-306, 0, -0.0];

    /// <summary>Between them these have requires, groups, a forcing and angles. Each function has a test of its own on every device.</summary>
    private static readonly string[] Sample = ["fox-rodent-harvest", "grebogi", "ricker-periodic"];

    /// <summary>A driver takes many seconds to compile each, so the whole catalog is run only with GPUDYN_WHOLE_CATALOG=1.</summary>
    public static TheoryData<string> Models => [.. IsWhole ? Model.Catalog : Sample];

    private static bool IsWhole => Environment.GetEnvironmentVariable("GPUDYN_WHOLE_CATALOG") == "1";

    /// <summary>One test does both, since compiling the kernels takes longer than running them.</summary>
    [SkippableTheory]
    [MemberData(nameof(Models))]
    public void A_mode_map_and_extreme_orbits_have_the_bits_of_the_CPU(string name)
    {
        Skip.If(device == "opencl" && name != Sample[^1] && !IsWhole, "OpenCL compiles this model only with GPUDYN_WHOLE_CATALOG=1.");
        IDevice tested = TestDevices.Get(device);
        Model model = Model.FromCatalog(name);
        string across = model.Parameters.Concat(model.States.Skip(1)).First(symbol => model.RangeOf(symbol) is not null), up = model.States[0];
        PlaneJob job = PlaneRun.ModeJob(model, new Plane(model.ParseAxis(across, columns), model.ParseAxis(up, 3)), new OrbitSettings { Steps = steps });
        OrbitClassifier classifier = ((ModeAnalysis)job.Analysis).Classifier;
        double[][] extremes =
        [
            [.. Extremes, .. Extremes.Select(_ => model.ValueOf(across))],
            [.. Extremes.Select(_ => model.ValueOf(up)), .. Extremes],
        ];

        string[] csv = job.Csv(tested);
        SettledOrbit[] orbits = classifier.Classify(tested, extremes, CancellationToken.None);

        Assert.Equal(job.Csv(TestDevices.Reference), csv);
        Assert.Contains("cycle", PlaneRun.Modes(csv));
        Assert.Equal(classifier.Classify(TestDevices.Reference, extremes, CancellationToken.None), orbits, DeviceCheck.SameBits);
        Assert.Equal(Mode.Divergent, orbits[Extremes.Length].Mode);
    }

    public class OpenCl() : CatalogOnDevices("opencl", columns: 101, steps: 5000);

    public class RealCuda() : CatalogOnDevices("cuda", columns: 1001, steps: 5000);

    public class InterpretedPtx() : CatalogOnDevices("simulated-cuda", columns: 7, steps: 500);

    public class Emulator() : CatalogOnDevices("ilgpu-cpu", columns: 23, steps: 1000);

    public class NarrowestVectors() : CatalogOnDevices("cpu-128", columns: 101, steps: 5000);
}
