using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>What the starts of one cell of a <see cref="CoexistenceMap"/> reach.</summary>
public sealed class CoexistingModes
{
    internal CoexistingModes(IReadOnlyList<ModeLabel> modes, int? count, IReadOnlyList<Mode> failures) => (Modes, Count, Failures) = (modes, count, failures);

    /// <summary>The mode of each attractor: periods ascending, then Q, then C. Without a <see cref="Count"/>, each mode comes once.</summary>
    public IReadOnlyList<ModeLabel> Modes { get; }

    /// <summary>The number of distinct attractors; null if there are over 100, or over 8 that are no cycles.</summary>
    public int? Count { get; }

    /// <summary>The modes of the starts that reach no attractor: infeasible, divergent or unresolved; missing in an unfinished store.</summary>
    public IReadOnlyList<Mode> Failures { get; }

    /// <summary>The modes as CSV gives them, such as 2+4+C; empty if there are none.</summary>
    public override string ToString() => string.Join('+', Modes);

    internal static CoexistingModes Of(Combination combination, int remarks) => new(
        combination.Modes,
        (remarks & CoexistenceColumns.TooMany) == 0 ? combination.Modes.Count : null,
        [.. CoexistenceColumns.Failures.Where((_, bit) => ((remarks >> bit) & 1) != 0)]);
}

/// <summary>A set of coexisting modes and how much of the plane has it.</summary>
public sealed record CoexistenceShare
{
    internal CoexistenceShare(CoexistingModes modes, long cells, double fraction) => (Modes, Cells, Fraction) = (modes, cells, fraction);

    /// <summary>The set. Its failures are those that occur in any of its cells.</summary>
    public CoexistingModes Modes { get; }

    /// <summary>The exact number of its cells.</summary>
    public long Cells { get; }

    /// <summary>Its share of all cells, from 0 to 1.</summary>
    public double Fraction { get; }
}

/// <summary>The attractors that coexist in every cell of a plane of parameters. It never changes, and may be read from any thread.</summary>
public sealed class CoexistenceMap
{
    internal const string AnalysisName = "coexistence";

    private readonly Combination[] combinations;
    private readonly Lazy<IReadOnlyList<LabelCount<(int, int)>>> counts;

    internal CoexistenceMap(PlaneResult result, CancellationToken cancellationToken)
    {
        (Result, Plane, combinations) = (result, result.Plane, Combination.Read(result.Findings?["combinations"]));
        counts = new(() => Labelling.Count(result, cancellationToken));
    }

    /// <summary>The map that was iterated.</summary>
    public Model Model => Result.Header.Model;

    /// <summary>The axes and their cells.</summary>
    public Plane Plane { get; }

    /// <summary>The starts that were tried, each as NAME=LOW:HIGH, and how long they were followed.</summary>
    public CoexistenceSettings Settings => new()
    {
        Starts = [.. Result.Header.Options["starts"]!.AsArray().Select(start => (string)start!)],
        Samples = (int)Result.Header.Options["samples"]!,
        OrbitSettings = Result.Header.Settings,
    };

    /// <summary>The sets of modes that occur, the commonest first.</summary>
    public IReadOnlyList<CoexistenceShare> Combinations => field ??=
    [
        .. Counts.Where(count => count.Label.Number > 0).GroupBy(count => (count.Label.Number, count.Label.Remarks & CoexistenceColumns.TooMany))
            .Select(group => (Modes: ModesOf(group.Key.Number, group.Aggregate(0, (all, count) => all | count.Label.Remarks)), Cells: group.Sum(count => count.Cells)))
            .OrderByDescending(share => share.Cells).Select(share => new CoexistenceShare(share.Modes, share.Cells, (double)share.Cells / Plane.Cells)),
    ];

    /// <summary>The share of the cells that have more than one attractor; NaN while a stored result is unfinished.</summary>
    public double MultistableFraction => Result.Findings is null ? double.NaN : (double)Combinations.Where(share => share.Modes.Count is null or > 1).Sum(share => share.Cells) / Plane.Cells;

    /// <summary>The cells of each <see cref="ReasonAt"/>, the commonest reason first.</summary>
    public IReadOnlyList<ReasonShare> Reasons => field ??= ReasonColumn.Shares(Result, CancellationToken.None);

    /// <summary>Cells by the number of their combination, which is 0 until the result is finished, and by their remarks.</summary>
    internal static Labelling<(int Number, int Remarks)> Labelling { get; } = new([CoexistenceColumns.Modes, CoexistenceColumns.Remarks], (tile, cell) =>
        tile.Column<int>(CoexistenceColumns.Modes)[cell] is > 0 and int number ? (number, tile.Column<byte>(CoexistenceColumns.Remarks)[cell]) : (0, 0));

    internal PlaneResult Result { get; }

    internal IReadOnlyList<LabelCount<(int Number, int Remarks)>> Counts => counts.Value;

    /// <summary>The columns of the CSV file.</summary>
    internal IReadOnlyList<CsvField> Fields
    {
        get
        {
            byte[][] texts = [[], .. combinations.Select(combination => CsvWriter.Encode(combination.ToString()))];
            var modes = new CsvField("modes", [CoexistenceColumns.Modes], (csv, tile, cell) => csv.Encoded(texts[tile.Column<int>(CoexistenceColumns.Modes)[cell]]));
            return [CsvField.Stored(Result.Header, CoexistenceColumns.Count), modes];
        }
    }

    /// <summary>The attractors of a cell.</summary>
    /// <param name="column">Its place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public CoexistingModes this[int column, int row]
    {
        get
        {
            (int number, int remarks) = Labelling.LabelAt(Result.ReadCell(column, row, Labelling.Columns, out int cell), cell);
            return ModesOf(number, remarks);
        }
    }

    /// <summary>The commonest reason among a cell's unresolved starts; <see cref="Reason.None"/> if it has none.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public Reason ReasonAt(int column, int row) => ReasonColumn.At(Result, column, row);

    /// <summary>Writes the CSV file that <c>gpudyn coexistence</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) => PlaneCsv.Save(Result, path, Fields, cancellationToken);

    internal CoexistingModes ModesOf(int number, int remarks) =>
        number == 0 ? new CoexistingModes([], null, [Mode.Missing]) : CoexistingModes.Of(combinations[number - 1], remarks);
}
