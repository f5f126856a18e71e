using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

internal enum DeviceKind
{
    /// <summary>Our own vector code.</summary>
    Cpu,
    Gpu,

    /// <summary>An OpenCL driver that runs on the CPU.</summary>
    CpuDriver,

    /// <summary>ILGPU's CPU accelerator.</summary>
    Emulator,

    /// <summary>Stands for devices that could not be listed.</summary>
    Absent,
}

/// <summary>A device that has been found, and not yet opened.</summary>
/// <param name="Name">What selects it.</param>
/// <param name="Description">The hardware, for people.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Open">Starts it. The caller disposes of the device.</param>
internal sealed record DeviceEntry(string Name, string Description, DeviceKind Kind, Func<IDevice> Open)
{
    public bool HasFp64 { get; init; } = true;

    /// <summary>Whether its single precision has subnormal numbers, and correctly rounded quotients and roots.</summary>
    public bool HasExactSingle { get; init; } = true;

    /// <summary>Whether it is an NVIDIA GPU seen through OpenCL.</summary>
    public bool IsCudaTwin { get; init; }

    /// <summary>Why it cannot be used in any precision.</summary>
    public string? Obstacle { get; init; }

    public static DeviceEntry Absent(string name, string reason) =>
        new(name, "", DeviceKind.Absent, () => throw new InvalidOperationException(reason)) { Obstacle = reason, HasFp64 = false, HasExactSingle = false };

    /// <summary>Why it cannot be used in a precision; null if it can.</summary>
    public string? WhyUnusable(NumberFormat format) =>
        Obstacle
        ?? (!format.IsSingle && !HasFp64 ? "it has no double precision" + (HasExactSingle ? "; --precision single would run on it" : "")
        : format.IsSingle && !HasExactSingle ? "its single precision lacks subnormal numbers or exact division, so its results would differ from the CPU's"
        : null);

    /// <summary>Why <c>auto</c> and <c>all</c> leave it aside without trying it; null if they do not.</summary>
    public string? WhyPassedOver(NumberFormat format, IEnumerable<DeviceEntry> all) =>
        WhyUnusable(format) ?? Kind switch
        {
            DeviceKind.CpuDriver => "it runs on the CPU, where the device cpu is faster",
            DeviceKind.Emulator => "it is an emulator, for testing",
            _ when IsCudaTwin && all.Any(other => other.Name.StartsWith("cuda:", StringComparison.Ordinal) && other.Obstacle is null) =>
                "the same GPU is used through CUDA",
            _ => null,
        };
}
