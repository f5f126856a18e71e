using System.Runtime.CompilerServices;
using GpuDynamics.Planes;
using GpuDynamics.Threads;

namespace GpuDynamics.Storage;

/// <summary>Streams a result as CSV: one line a cell, lowest y first, x fastest, in memory that does not grow with the plane.</summary>
internal static class PlaneCsv
{
    /// <summary>Rows are read a strip at a time. Where a row of tiles is larger than this, its tiles are read again for each strip.</summary>
    private const int StripBytes = 48 << 20;

    /// <summary>About so many lines are formatted by one thread in one go.</summary>
    private const int LinesPerPart = 1 << 15;

    /// <summary>Writes the axes and then <paramref name="fields"/>, or every column as it is stored.</summary>
    public static void Write(PlaneResult result, Stream stream, IReadOnlyList<CsvField>? fields, CancellationToken cancellationToken)
    {
        fields ??= Array.ConvertAll(result.Header.AllColumns, column => CsvField.Stored(result.Header, column));
        Plane plane = result.Header.Plane;
        string[] names = [.. fields.Select(field => field.Name)];
        using (var csv = new CsvWriter(stream))
        {
            csv.Line([.. AxisNames.Avoiding(plane, names.Contains, StringComparer.Ordinal), .. names]);
        }

        Window window = result.Window;
        byte[][]? ys = plane.IsLine ? null : Centres(plane.Y, window.Row, window.Height);
        var lines = new Lines(result.Scheduler, [.. fields], Centres(plane.X, window.Column, window.Width), ys);
        int[] columns = [.. fields.SelectMany(field => field.Columns).Distinct()];
        int mostRows = Math.Max(1, StripBytes / (result.Header.BytesPerCell(columns) * window.Width));
        for (int row = 0, rows; row < window.Height; row += rows)
        {
            rows = Math.Min(Math.Min(mostRows, window.Height - row), result.TileSide - ((window.Row + row) % result.TileSide));
            PlaneResult strip = result.Crop(new Window(0, row, window.Width, rows));
            var tiles = new TileResult[strip.Tiles.Count];
            int first = strip.Tiles[0].Index;
            strip.Scan(columns, tile => tiles[tile.Tile.Index - first] = tile, cancellationToken);
            lines.Write(stream, tiles, row, cancellationToken);
        }
    }

    /// <summary>Writes a file that appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public static void Save(PlaneResult result, string path, IReadOnlyList<CsvField>? fields, CancellationToken cancellationToken) =>
        OutputFile.Save(path, stream => Write(result, stream, fields, cancellationToken));

    private static byte[][] Centres(Axis axis, int first, int cells) =>
        [.. Enumerable.Range(first, cells).Select(cell => CsvWriter.Encode(axis.Centre(cell)))];

    /// <summary>Formats the rows of a strip on all cores, and writes them in order.</summary>
    private sealed class Lines(Scheduler scheduler, CsvField[] fields, byte[][] xs, byte[][]? ys)
    {
        private readonly MemoryStream[] parts = [.. Enumerable.Range(0, scheduler.ThreadsOfPass).Select(_ => new MemoryStream())];

        public void Write(Stream stream, TileResult[] tiles, int firstRow, CancellationToken cancellationToken)
        {
            // A segment is one row of one tile.
            int segments = tiles[0].Tile.Height * tiles.Length, perPart = LinesPerPart / tiles.Max(tile => tile.Tile.Width);
            for (int start = 0; start < segments; start += perPart * parts.Length)
            {
                int count = Math.Min(parts.Length, ((segments - start - 1) / perPart) + 1);
                scheduler.For(count, FormatPart, cancellationToken);
                Array.ForEach(parts[..count], part => part.WriteTo(stream));

                void FormatPart(int part)
                {
                    parts[part].SetLength(0);
                    using var csv = new CsvWriter(parts[part]);
                    for (int segment = start + (part * perPart); segment < Math.Min(segments, start + ((part + 1) * perPart)); segment++)
                    {
                        Format(csv, tiles[segment % tiles.Length], segment / tiles.Length, firstRow);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Format(CsvWriter csv, TileResult tile, int row, int firstRow)
        {
            for (int column = 0; column < tile.Tile.Width; column++)
            {
                csv.Encoded(xs[tile.Tile.Column + column]);
                if (ys is not null)
                {
                    csv.Encoded(ys[firstRow + row]);
                }

                foreach (CsvField field in fields)
                {
                    field.Write(csv, tile, (row * tile.Tile.Width) + column);
                }

                csv.EndLine();
            }
        }
    }
}
