using GpuDynamics.Analyses.Measures;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>The measures of every cell of a plane or a line. It never changes, and may be read from any thread.</summary>
public sealed class MeasureChart
{
    internal const string AnalysisName = "measure";

    internal MeasureChart(PlaneResult result) =>
        (Result, Plane, Settings, Measures) = (result, result.Plane, SettingsOf(result.Header), MeasuresOf(result.Header));

    /// <summary>The map that was iterated.</summary>
    public Model Model => Result.Header.Model;

    /// <summary>The axes and their cells.</summary>
    public Plane Plane { get; }

    /// <summary>What was measured, and over which steps.</summary>
    public MeasureSettings Settings { get; }

    /// <summary>The name of each measure, or its text if it has none.</summary>
    public IReadOnlyList<string> Names => Array.ConvertAll(Measures, measure => measure.Name);

    internal PlaneResult Result { get; }

    internal Measure[] Measures { get; }

    internal bool HasErrors => Settings.Noise.Replicates > 1;

    internal int FailedColumn => Result.Header.Columns.Count - 1;

    /// <summary>The values and then their errors, under their own names.</summary>
    internal CsvField[] CsvFields =>
    [
        .. Enumerable.Range(0, FailedColumn).Select(column => CsvField.Stored(Result.Header, column) with
        {
            Name = Measures[column % Measures.Length].Name + (column < Measures.Length ? "" : Replication.ErrorSuffix),
        }),
    ];

    /// <summary>A measure of a cell, as the mean over the replicates that have a value; NaN if none has.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    /// <param name="measure">The measure's place in <see cref="Names"/>.</param>
    public double ValueAt(int column, int row, int measure = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(measure);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(measure, Measures.Length);
        return Read<double>(column, row, measure);
    }

    /// <summary>The standard error of <see cref="ValueAt"/>; NaN if fewer than two replicates have a value.</summary>
    /// <inheritdoc cref="ValueAt" path="/param"/>
    public double ErrorAt(int column, int row, int measure = 0) =>
        !double.IsNaN(ValueAt(column, row, measure)) && HasErrors ? Read<double>(column, row, Measures.Length + measure) : double.NaN;

    /// <summary>How many of a cell's orbits were infeasible, divergent or lost to rounding; −1 if the cell was not computed.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public int FailedAt(int column, int row) => Read<int>(column, row, FailedColumn);

    /// <summary>Writes the CSV file that <c>gpudyn measure</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        PlaneCsv.Save(Result, path, CsvFields, cancellationToken);

    internal static MeasureSettings SettingsOf(PlaneHeader header) =>
        new([.. header.Options["of"]!.AsArray().Select(text => (string)text!)])
        {
            Span = new LyapunovSettings
            {
                Steps = header.Settings.Steps,
                ChosenEscape = header.Settings.ChosenEscape,
                Transient = (int)header.Options["transient"]!,
                Noise = NoiseSettings.Of(header),
            },
        };

    internal static Measure[] MeasuresOf(PlaneHeader header) =>
        Measure.Read(SettingsOf(header).Of, header.Model, [header.Plane.X.Name, header.Plane.Y.Name]);

    private T Read<T>(int column, int row, int array) => Result.ReadCell(column, row, [array], out int cell).Column<T>(array)[cell];
}
