using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.DeviceChecks;

/// <summary>
/// The full check of a device: the <see cref="DeviceTrial"/>, and then the classifier itself, on orbits whose modes are
/// known and on a coarse mode map. Every number must equal the reference's.
/// </summary>
internal sealed class DeviceCheck(NumberFormat format, IDevice reference)
{
    private const int Side = 16;

    /// <summary>
    /// The logistic map doubles its period at r = 3, 1 + √6 and 3.544, and has a window of period 3 from 1 + √8 to 3.841.
    /// Past r = 4 almost every orbit leaves for −∞.
    /// </summary>
    private static readonly (double Rate, Mode Mode, int Period)[] Logistic =
    [
        (0.5, Mode.Cycle, 1), (2.8, Mode.Cycle, 1), (3.2, Mode.Cycle, 2), (3.5, Mode.Cycle, 4), (3.835, Mode.Cycle, 3),
        (3.9, Mode.Chaotic, 0), (4.5, Mode.Divergent, 0),
    ];

    private readonly DeviceTrial trial = new(format);
    private readonly OrbitClassifier logistic = Classifier("logistic", ["r"], format);
    private readonly OrbitClassifier harvest = Classifier("fox-rodent-harvest", ["w", "r1"], format);

    /// <summary>Whether to stop after the trial.</summary>
    public bool IsQuick { get; init; }

    /// <summary>Whether two orbits agree in every bit, but for those of a NaN.</summary>
    public static bool SameBits(SettledOrbit a, SettledOrbit b) =>
        a.Label == b.Label && a.Step == b.Step && DeviceTrial.SameBits(a.Lyapunov, b.Lyapunov) && a.Point.Zip(b.Point, DeviceTrial.SameBits).All(same => same);

    /// <summary>Starts a device and tells what is wrong with it; null if nothing is.</summary>
    public string? FindFault(DeviceEntry entry, CancellationToken cancellationToken)
    {
        try
        {
            using IDevice device = entry.Open();
            return trial.Compare(device, reference)
                ?? (IsQuick ? null : CheckKnownOrbits(device, cancellationToken) ?? CheckModeMap(device, cancellationToken));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return error.Message.TrimEnd('.');
        }
    }

    private static OrbitClassifier Classifier(string model, string[] inputs, NumberFormat format) => new(Model.FromCatalog(model).Bind(inputs), new OrbitSettings(), format);

    private string? CheckKnownOrbits(IDevice device, CancellationToken cancellationToken)
    {
        double[][] rates = [Array.ConvertAll(Logistic, known => known.Rate)];
        SettledOrbit[] found = logistic.Classify(device, rates, cancellationToken);
        int wrong = Logistic.Zip(found).Count(pair => (pair.First.Mode, pair.First.Period) != (pair.Second.Mode, pair.Second.Period));
        return wrong > 0
            ? $"{wrong} of {found.Length} known orbits of the logistic map get a wrong mode"
            : Difference(found, logistic.Classify(reference, rates, cancellationToken));
    }

    private string? CheckModeMap(IDevice device, CancellationToken cancellationToken)
    {
        Axis w = new("w", 0, 4, Side), r1 = new("r1", 0, 30, Side);
        IEnumerable<int> cells = Enumerable.Range(0, Side * Side);
        double[][] inputs = [[.. cells.Select(cell => w.Centre(cell % Side))], [.. cells.Select(cell => r1.Centre(cell / Side))]];
        return Difference(harvest.Classify(device, inputs, cancellationToken), harvest.Classify(reference, inputs, cancellationToken));
    }

    private static string? Difference(SettledOrbit[] found, SettledOrbit[] expected) =>
        found.Zip(expected, SameBits).Count(same => !same) is > 0 and int wrong ? $"{wrong} of {found.Length} classified orbits differ from the CPU's" : null;
}
