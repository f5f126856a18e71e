using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>The Lyapunov exponents of every cell of a plane. It never changes, and may be read from any thread.</summary>
public sealed class LyapunovChart
{
    internal const string AnalysisName = "lyapunov", SignatureOption = "signature";

    internal LyapunovChart(PlaneResult result)
    {
        PlaneHeader header = result.Header;
        (Result, Plane) = (result, result.Plane);
        ExponentCount = header.Columns.Index().TakeWhile(column => column.Item.Name == $"lambda{column.Index + 1}").Count();
        Settings = new LyapunovSettings
        {
            Steps = header.Settings.Steps,
            ChosenEscape = header.Settings.ChosenEscape,
            Spectrum = ExponentCount > 1 && ExponentCount == header.Model.States.Count,
            Signature = header.Options.ContainsKey(SignatureOption),
            Noise = NoiseSettings.Of(header),
            Transient = header.Options["transient"] is JsonValue stored && stored.TryGetValue(out int transient) ? transient : null,
        };
    }

    /// <summary>The map that was iterated.</summary>
    public Model Model => Result.Header.Model;

    /// <summary>The axes and their cells.</summary>
    public Plane Plane { get; }

    /// <summary>The steps over which the exponents were measured.</summary>
    public LyapunovSettings Settings { get; }

    /// <summary>How many exponents each cell has: 1, up to 4 for a signature, or as many as the model has states.</summary>
    public int ExponentCount { get; }

    internal PlaneResult Result { get; }

    /// <summary>How the cells of a chart with signatures get their labels.</summary>
    internal Labelling<Signature> Signatures => new([ExponentCount], (tile, cell) => SignatureOf(tile.Column<byte>(ExponentCount)[cell]));

    /// <summary>The stored columns, with an empty field for no signature.</summary>
    internal CsvField[] CsvFields =>
    [
        .. Result.Header.AllColumns.Select(column => CsvField.Stored(Result.Header, column)).Select((stored, column) =>
            !Settings.Signature || column < ExponentCount ? stored : stored with
            {
                Write = (csv, tile, cell) => csv.Text(NameOf(Signatures.LabelAt(tile, cell))),
            }),
    ];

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

    /// <summary>The standard error of <see cref="ExponentAt"/> over the replicates; NaN if there are fewer than two.</summary>
    /// <inheritdoc cref="ExponentAt" path="/param"/>
    public double ErrorAt(int column, int row, int exponent = 0) =>
        double.IsNaN(ExponentAt(column, row, exponent)) || Settings.Noise.Replicates == 1 ? double.NaN
        : Result.ReadCell(column, row, [ExponentCount + exponent], out int cell).Column<float>(ExponentCount + exponent)[cell];

    /// <summary>The kind of attractor in a cell.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    /// <exception cref="InvalidOperationException">The chart was computed without <see cref="LyapunovSettings.Signature"/>.</exception>
    public Signature SignatureAt(int column, int row) => Settings.Signature
        ? Signatures.LabelAt(Result.ReadCell(column, row, [ExponentCount], out int cell), cell)
        : throw new InvalidOperationException("The chart was computed without signatures.");

    /// <summary>Writes the CSV file that <c>gpudyn lyapunov</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        PlaneCsv.Save(Result, path, CsvFields, cancellationToken);

    /// <summary>The <see cref="PlaneHeader.Options"/> of a chart.</summary>
    internal static JsonObject OptionsOf(LyapunovSettings settings)
    {
        var options = new JsonObject { ["transient"] = settings.Skipped, ["spectrum"] = settings.Spectrum };
        if (settings.Signature)
        {
            options[SignatureOption] = true;
        }

        return options;
    }

    /// <summary>A signature as CSV and JSON name it; empty for none.</summary>
    internal static string NameOf(Signature signature) =>
        signature == Signature.None ? "" : SignatureJudge.Column.Meanings![(int)signature];

    private static Signature SignatureOf(byte code) => code <= (byte)Signature.Hyperchaos ? (Signature)code : Signature.None;
}
