using System.Text.Json;
using GpuDynamics.Devices;

namespace GpuDynamics.Studies;

/// <summary>What the summary of every plane says of where it was computed and kept.</summary>
/// <param name="Devices">Those that computed tiles in this run; none if all were stored already.</param>
internal sealed record PlaneStatus(IReadOnlyList<IDevice> Devices)
{
    public StoreStatus? Store { get; init; }

    private string? DeviceNames => Devices.Count == 0 ? null : string.Join('+', Devices.Select(device => device.Name));

    public LazyReport AddTo(LazyReport report) => report.Adding(summary => Store?.Describe(summary, DeviceNames), json =>
    {
        json.WriteString("device", DeviceNames);
        Store?.Write(json);
    });
}

/// <summary>The state in which a run left a store.</summary>
/// <param name="Path">Its folder.</param>
/// <param name="IsComplete">Whether every cell has its final values.</param>
/// <param name="Tiles">The tiles of the whole plane.</param>
/// <param name="Computed">Those that this run computed.</param>
internal sealed record StoreStatus(string Path, bool IsComplete, int Tiles, int Computed)
{
    public Shard? Shard { get; init; }

    public void Describe(Summary summary, string? devices) => summary.Line(
        $"{(Shard is null ? "Computed" : $"Shard {Shard} computed")} {Computed} of {Tiles} tiles{(devices is null ? "" : $" on {devices}")}. " +
        $"The store is {(IsComplete ? "complete" : "unfinished")}.");

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("store");
        json.WriteString("path", Path);
        json.WriteBoolean("complete", IsComplete);
        json.WriteNumber("tiles", Tiles);
        json.WriteNumber("computed", Computed);
        json.WriteString("shard", Shard?.ToString());
        json.WriteEndObject();
    }
}
