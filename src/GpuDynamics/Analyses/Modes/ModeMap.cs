using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>A mode of a <see cref="ModeMap"/> and how much of the plane it covers.</summary>
public sealed record ModeShare
{
    internal ModeShare(ModeLabel label, long cells, double fraction) => (Label, Cells, Fraction) = (label, cells, fraction);

    /// <summary>The mode, its period and its extinct groups.</summary>
    public ModeLabel Label { get; }

    /// <summary>The exact number of its cells.</summary>
    public long Cells { get; }

    /// <summary>Its share of all cells, from 0 to 1.</summary>
    public double Fraction { get; }
}

/// <summary>The dynamic mode of every cell of a plane. It never changes, and may be read from any thread.</summary>
public sealed class ModeMap
{
    internal const string AnalysisName = "modes";

    internal ModeMap(PlaneResult result) => (Result, Plane) = (result, result.Plane);

    /// <summary>The map that was iterated.</summary>
    public Model Model => Result.Header.Model;

    /// <summary>The axes and their cells.</summary>
    public Plane Plane { get; }

    /// <summary>How long the orbits were followed.</summary>
    public OrbitSettings Settings => Result.Header.Settings;

    /// <summary>The labels that occur, the commonest first.</summary>
    public IReadOnlyList<ModeShare> Modes => field ??= Shares(CancellationToken.None);

    /// <summary>Why cells are unresolved, the commonest reason first.</summary>
    public IReadOnlyList<ReasonShare> Reasons => field ??= ReasonColumn.Shares(Result, CancellationToken.None);

    /// <summary>How much was computed and how well the rest was filled in, if the run was adaptive; otherwise null.</summary>
    public Filling? Filling => Result.Filling(CancellationToken.None);

    /// <summary>How cells are labelled in any result that begins with the columns of a mode map.</summary>
    internal static Labelling<ModeLabel> Labelling { get; } = new([ModeColumns.Mode, ModeColumns.Period, ModeColumns.Extinct], ModeColumns.LabelAt);

    internal PlaneResult Result { get; }

    /// <summary>The label of a cell.</summary>
    /// <param name="column">Its place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public ModeLabel this[int column, int row] => ModeColumns.LabelAt(Result.ReadCell(column, row, Labelling.Columns, out int cell), cell);

    /// <summary>The largest Lyapunov exponent of a cell's orbit, per step; NaN where there is none, as in a filled cell.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public double ExponentAt(int column, int row) =>
        Result.ReadCell(column, row, [ModeColumns.Lyapunov], out int cell).Column<float>(ModeColumns.Lyapunov)[cell];

    /// <summary>Why a cell is unresolved; <see cref="Reason.None"/> if it is not.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public Reason ReasonAt(int column, int row) => ReasonColumn.At(Result, column, row);

    /// <summary>Whether an adaptive run gave a cell the label of the cells round it, without following its orbit.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public bool IsFilled(int column, int row) => FillColumns.IsFilled(Result, column, row);

    /// <summary>Writes the CSV file that <c>gpudyn modes</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        PlaneCsv.Save(Result, path, ReasonColumn.OtherFields(Result.Header), cancellationToken);

    internal IReadOnlyList<ModeShare> Shares(CancellationToken cancellationToken) =>
        [.. Labelling.Count(Result, cancellationToken).Select(count => new ModeShare(count.Label, count.Cells, (double)count.Cells / Plane.Cells))];
}
