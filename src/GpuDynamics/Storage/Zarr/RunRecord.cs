using System.Text.Json.Nodes;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>What a store says of the run that made it.</summary>
/// <param name="Header">The analysis, the model and the settings.</param>
/// <param name="TileSide">The side of a tile, which is a chunk.</param>
/// <param name="Version">The version of the program.</param>
internal sealed record RunRecord(PlaneHeader Header, int TileSide, string Version)
{
    public int Format { get; init; } = RunAttributes.Format;

    /// <summary>The mark in every chunk of the run. Processes with the same settings arrive at the same one.</summary>
    public ulong Id { get; init; }

    public bool IsComplete { get; init; }

    public JsonObject? Findings { get; init; }

    /// <summary>The <see cref="CellChecksums"/> of a complete result, by column. Format 1 has none.</summary>
    public IReadOnlyDictionary<string, string>? Checksums { get; init; }

    public Tiling Tiling => new(Header.Plane, TileSide);

    /// <summary>The record of a run by this program.</summary>
    public static RunRecord Begin(PlaneHeader header)
    {
        var run = new RunRecord(header, Tiling.Of(header).Side, typeof(RunRecord).Assembly.GetName().Version!.ToString(3));
        return run with { Id = new RunFacts(run).Hash };
    }

    public bool IsOfVersionOf(RunRecord other) => (Version, Format) == (other.Version, other.Format);

    public bool IsLaterThan(RunRecord own) => System.Version.TryParse(Version, out Version? version) && version > System.Version.Parse(own.Version);

    /// <inheritdoc cref="RunFacts.DifferencesFrom"/>
    public List<string> DifferencesFrom(RunRecord asked) => new RunFacts(this).DifferencesFrom(new RunFacts(asked));
}
