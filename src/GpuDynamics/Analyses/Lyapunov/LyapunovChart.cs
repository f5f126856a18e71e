using System.Text.Json.Nodes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>The Lyapunov exponents of every cell of a plane. It never changes, and may be read from any thread.</summary>
public sealed class LyapunovChart
{
    internal const string AnalysisName = "lyapunov";

    internal LyapunovChart(PlaneResult result)
    {
        PlaneHeader header = result.Header;
        (Result, Plane) = (result, result.Plane);
        Settings = new LyapunovSettings
        {
            Steps = header.Settings.Steps,
            ChosenEscape = header.Settings.ChosenEscape,
            Spectrum = header.Columns.Count > 1,
            Transient = header.Options["transient"] is JsonValue stored && stored.TryGetValue(out int transient) ? transient : null,
        };
    }

    /// <summary>The map that was iterated.</summary>
    public Model Model => Result.Header.Model;

    /// <summary>The axes and their cells.</summary>
    public Plane Plane { get; }

    /// <summary>The steps over which the exponents were measured.</summary>
    public LyapunovSettings Settings { get; }

    /// <summary>How many exponents each cell has: 1, or as many as the model has states.</summary>
    public int ExponentCount => Result.Header.Columns.Count;

    internal PlaneResult Result { get; }

    /// <summary>An exponent of a cell, per step; NaN where the orbit is infeasible or divergent.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    /// <param name="exponent">Which exponent, from 0 for the largest.</param>
    public double ExponentAt(int column, int row, int exponent = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(exponent);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(exponent, ExponentCount);
        return Result.ReadCell(column, row, [exponent], out int cell).Column<float>(exponent)[cell];
    }

    /// <summary>Writes the CSV file that <c>gpudyn lyapunov</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) => PlaneCsv.Save(Result, path, fields: null, cancellationToken);

    /// <summary>The <see cref="PlaneHeader.Options"/> of a chart.</summary>
    internal static JsonObject OptionsOf(LyapunovSettings settings) => new() { ["transient"] = settings.Skipped, ["spectrum"] = settings.Spectrum };
}
