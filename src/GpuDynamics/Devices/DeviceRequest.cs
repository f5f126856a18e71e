using System.Globalization;
using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

/// <summary>What a user asked for: <c>auto</c>, <c>all</c>, <c>cpu</c>, <c>ilgpu-cpu</c>, <c>cuda[:i]</c> or <c>opencl[:i]</c>.</summary>
internal sealed record DeviceRequest(string Family, int? Index)
{
    public static DeviceRequest Parse(string text)
    {
        string[] parts = text.Trim().ToLowerInvariant().Split(':');
        return parts switch
        {
            ["auto" or "all" or "cpu" or "ilgpu-cpu" or "cuda" or "opencl"] => new DeviceRequest(parts[0], null),
            ["cuda" or "opencl", var digits] when int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int index) => new DeviceRequest(parts[0], index),
            _ => throw new InputException($"There is no device '{text}'. Choose auto, cpu, cuda, cuda:N, opencl, opencl:N, ilgpu-cpu or all."),
        };
    }

    /// <summary>The device that is meant. Without a number it is the first usable one of its family, a GPU if there is one.</summary>
    public DeviceEntry Find(IReadOnlyList<DeviceEntry> entries, NumberFormat format)
    {
        DeviceEntry? match = entries
            .Where(entry => entry.Name == Family || entry.Name == ToString() || (Index is null && entry.Name.StartsWith(Family + ":", StringComparison.Ordinal)))
            .OrderBy(entry => entry.WhyUnusable(format) is not null)
            .ThenBy(entry => entry.Kind != DeviceKind.Gpu)
            .FirstOrDefault();
        string? reason = match is null ? "there is no such device" : match.WhyUnusable(format);
        IEnumerable<string> present = entries.Where(entry => entry.Kind != DeviceKind.Absent).Select(entry => $"{entry.Name} ({entry.Description})");
        return reason is null ? match! : throw new InputException($"The device {this} cannot be used: {reason}. Present are: {string.Join("; ", present)}.");
    }

    public override string ToString() => Index is null ? Family : $"{Family}:{Index}";
}
