using System.Text.Json.Nodes;
using GpuDynamics.Kernels;

namespace GpuDynamics.Planes;

/// <summary>All that is needed to repeat the analysis of a plane, and to read its result.</summary>
/// <param name="Analysis">The name of the analysis, which is that of its command.</param>
/// <param name="Model">The model, with all that was set in it.</param>
/// <param name="Plane">The whole plane.</param>
/// <param name="Settings">How long orbits are followed.</param>
/// <param name="Format">The precision of the computation.</param>
/// <param name="Columns">What each cell holds.</param>
internal sealed record PlaneHeader(
    string Analysis,
    Model Model,
    Plane Plane,
    OrbitSettings Settings,
    NumberFormat Format,
    IReadOnlyList<ResultColumn> Columns)
{
    /// <summary>The name of the one option of an adaptive run.</summary>
    public const string Adaptive = "adaptive";

    public const string SeedOption = "seed", ReplicatesOption = "replicates";

    /// <summary>The analysis' own settings, by the names of their options. Runs that differ in one do not share a store.</summary>
    public JsonObject Options { get; init; } = [];

    /// <summary>Whether the analysis has a <see cref="FinishingStep"/>, so that its tiles carry notes.</summary>
    public bool HasNotes { get; init; }

    /// <summary>Whether most cells are filled in from a <see cref="Lattice"/>. The columns then end with the <see cref="FillColumns"/>.</summary>
    public bool IsAdaptive => Options.ContainsKey(Adaptive);

    /// <summary>The seed, if the analysis drew the model's noise.</summary>
    public int? Seed => (int?)Options[SeedOption];

    /// <summary>How many runs of the noise each cell averages.</summary>
    public int Replicates => (int?)Options[ReplicatesOption] ?? 1;

    public int[] AllColumns => [.. Enumerable.Range(0, Columns.Count)];

    public int[] ProvisionalColumns => Array.FindAll(AllColumns, column => Columns[column].IsProvisional);

    public int BytesPerCell(int[] columns)
    {
        int bytes = 0;
        foreach (int column in columns)
        {
            bytes += Columns[column].ElementBytes;
        }

        return bytes;
    }
}
