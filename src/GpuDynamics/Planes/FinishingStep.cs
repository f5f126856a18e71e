using System.Text.Json.Nodes;

namespace GpuDynamics.Planes;

/// <summary>
/// The part of an analysis that needs every tile, such as giving attractors the same numbers across the plane. It reads
/// <see cref="PlaneStore.Header"/>, <see cref="PlaneStore.ReadNote"/> and <see cref="PlaneStore.ReadDraft"/>, and must
/// depend on nothing else. A store on disk keeps notes and drafts for good, so the step may run again after a kill, or
/// in several processes at once, and always writes the same bytes.
/// </summary>
internal delegate Conclusion FinishingStep(PlaneStore store, CancellationToken cancellationToken);

/// <summary>What a <see cref="FinishingStep"/> concluded.</summary>
/// <param name="Findings">What holds for the plane as a whole. It becomes <see cref="PlaneResult.Findings"/>.</param>
/// <param name="Revise">
/// Turns the drafts of a tile into final values, in place. It gets the provisional columns alone, and is called for
/// every tile, from several threads at once.
/// </param>
internal sealed record Conclusion(JsonObject Findings, Action<TileResult> Revise);
