using System.Text.Json.Nodes;
using GpuDynamics.Kernels;

namespace GpuDynamics.Planes;

/// <summary>An analysis of a plane, ready to run, and the record that goes with its result.</summary>
internal sealed class PlaneJob(PlaneHeader header, IPlaneAnalysis analysis)
{
    /// <param name="name">The name of the analysis' command.</param>
    /// <param name="model">The model, with all that was set in it.</param>
    /// <param name="plane">The plane, its axes named as the model declares them.</param>
    /// <param name="settings">How long orbits are followed.</param>
    /// <param name="format">The precision.</param>
    /// <param name="analysis">What computes the tiles.</param>
    /// <param name="options">Every further setting that can change the result; see <see cref="PlaneHeader.Options"/>.</param>
    public PlaneJob(string name, Model model, Plane plane, OrbitSettings settings, NumberFormat format, IPlaneAnalysis analysis, JsonObject? options = null)
        : this(new PlaneHeader(name, model, plane, settings, format, analysis.Columns) { Options = options ?? [], HasNotes = analysis.Finishing is not null }, analysis)
    {
    }

    public PlaneHeader Header => header;

    public IPlaneAnalysis Analysis => analysis;

    /// <summary>About how many times as long a cell takes as one of a mode map with the same settings. It decides whether a GPU is worth starting.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>The steps in the budgets of all its orbits, by which a scheduler ranks it.</summary>
    public double Work => WorkOf(header.Plane.Cells);

    public double WorkOf(long cells) => cells * Cost * header.Settings.Steps;

    /// <summary>This job with the record and the cost of an adaptive run, if its analysis was made for one.</summary>
    public PlaneJob AdaptiveIf(bool isAdaptive) =>
        isAdaptive ? new(header with { Options = new() { [PlaneHeader.Adaptive] = true } }, analysis) { Cost = Cost * AdaptiveWorker.Cost } : this;
}
