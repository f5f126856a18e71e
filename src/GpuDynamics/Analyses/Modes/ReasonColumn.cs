using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Analyses.Modes;

/// <summary>A label together with the reason that goes with it, if it is unresolved.</summary>
internal readonly record struct Explained<TLabel>(TLabel Label, Reason Reason);

/// <summary>
/// The last of an analysis' own columns, if its cells can be unresolved. It is found by its name, because stores of format 1 lack it;
/// their cells have <see cref="Reason.None"/>.
/// </summary>
internal static class ReasonColumn
{
    /// <summary>The names of the reasons in CSV, JSON and stores, by their code.</summary>
    public static IReadOnlyList<string> Names { get; } = ["none", "long-cycle", "slow", "saddle", "rounding"];

    public static ResultColumn Column { get; } = new("reason", typeof(byte), "why an orbit is unresolved") { Meanings = Names, None = 0 };

    public static string NameOf(Reason reason) => Names[(int)reason];

    /// <summary>The column's place in a result: one number, or none.</summary>
    public static int[] In(PlaneHeader header) => Array.FindAll(header.AllColumns, column => header.Columns[column].Name == Column.Name);

    public static Reason At(PlaneResult result, int column, int row)
    {
        int[] place = In(result.Header);
        return Read(result.ReadCell(column, row, place, out int cell), place, cell);
    }

    /// <summary>A labelling that also keeps apart cells which are unresolved for different reasons.</summary>
    public static Labelling<Explained<TLabel>> Explain<TLabel>(Labelling<TLabel> labelling, PlaneHeader header)
        where TLabel : notnull
    {
        int[] place = In(header);
        return new([.. labelling.Columns, .. place], (tile, cell) => new(labelling.LabelAt(tile, cell), Read(tile, place, cell)));
    }

    /// <summary>The CSV fields of the analysis' other columns. Released commands write no more unless they are asked to.</summary>
    public static CsvField[] OtherFields(PlaneHeader header) =>
        [.. header.AllColumns.Except([.. In(header), .. FillColumns.In(header)]).Select(column => CsvField.Stored(header, column))];

    /// <summary>The CSV field, which is empty where there is no reason.</summary>
    public static CsvField Field(PlaneHeader header)
    {
        int[] place = In(header);
        byte[][] texts = [[], .. Names.Skip(1).Select(CsvWriter.Encode)];
        return new CsvField(Column.Name, place, (csv, tile, cell) => csv.Encoded(texts[(int)Read(tile, place, cell)]));
    }

    /// <summary>The reasons that occur in a result, the commonest first.</summary>
    public static IReadOnlyList<ReasonShare> Shares(PlaneResult result, CancellationToken cancellationToken)
    {
        long[] cells = new long[Names.Count];
        if (In(result.Header) is [int column])
        {
            result.Scan([column], tile => Add(tile.Column<byte>(column)), cancellationToken);
        }

        List<ReasonShare> shares = [];
        for (int code = 1; code < cells.Length; code++)
        {
            shares.Add(new ReasonShare((Reason)code, cells[code], (double)cells[code] / result.Window.Cells));
        }

        return [.. shares.Where(share => share.Cells > 0).OrderByDescending(share => share.Cells)];

        void Add(ReadOnlySpan<byte> codes)
        {
            for (byte code = 1; code < cells.Length; code++)
            {
                Interlocked.Add(ref cells[code], codes.Count(code));
            }
        }
    }

    /// <summary>A code that this version does not know is no reason.</summary>
    private static Reason Read(TileResult tile, int[] place, int cell) =>
        place is [int column] && tile.Column<byte>(column)[cell] is var code && code < Names.Count ? (Reason)code : Reason.None;
}
