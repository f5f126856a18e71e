using GpuDynamics.Planes;

namespace GpuDynamics.Storage;

/// <summary>A column of the CSV of a plane: a stored column, or something derived from stored ones.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Columns">The stored columns that it reads.</param>
/// <param name="Write">Writes the one field of a cell of a tile. Several threads call it at once.</param>
internal sealed record CsvField(string Name, int[] Columns, Action<CsvWriter, TileResult, int> Write)
{
    /// <summary>A stored column. Codes become their meanings, flags their names joined by +, and a missing value an empty field.</summary>
    public static CsvField Stored(PlaneHeader header, int column)
    {
        ResultColumn stored = header.Columns[column];
        return new CsvField(stored.Name, [column], Type.GetTypeCode(stored.ElementType) switch
        {
            TypeCode.Single => (csv, tile, cell) => csv.Number(tile.Column<float>(column)[cell]),
            TypeCode.Double => (csv, tile, cell) => csv.Number(tile.Column<double>(column)[cell]),
            TypeCode.Byte => Whole(stored, (tile, cell) => tile.Column<byte>(column)[cell]),
            TypeCode.UInt16 => Whole(stored, (tile, cell) => tile.Column<ushort>(column)[cell]),
            _ => Whole(stored, (tile, cell) => tile.Column<int>(column)[cell]),
        });
    }

    private static Action<CsvWriter, TileResult, int> Whole(ResultColumn column, Func<TileResult, int, int> read)
    {
        int missing = (int)column.Missing;
        byte[][] meanings = [.. column.Meanings?.Select(CsvWriter.Encode) ?? []];
        return (csv, tile, cell) =>
        {
            int value = read(tile, cell);
            if ((uint)value < meanings.Length)
            {
                csv.Encoded(meanings[value]);
            }
            else if (value == missing || (value == 0 && column.Flags is not null))
            {
                csv.None();
            }
            else if (column.Flags is not null)
            {
                csv.Text(Names(column.Flags, value));
            }
            else
            {
                csv.Number(value);
            }
        };
    }

    private static string Names(IReadOnlyList<string> flags, int bits) =>
        int.IsPow2(bits) && int.Log2(bits) < flags.Count
            ? flags[int.Log2(bits)]
            : string.Join('+', flags.Where((_, bit) => ((bits >> bit) & 1) != 0));
}
