using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// The files of a run's store, after version 2 of the Zarr storage specification, with xarray's attribute for the names
/// of dimensions and the CF conventions' attributes for the meanings of codes.
/// </summary>
internal sealed class ZarrLayout(RunRecord run)
{
    public const string Attributes = ".zattrs", ArrayMetadata = ".zarray", Consolidated = ".zmetadata", Notes = ".notes";

    private static readonly string[] WindowsDevices = ["CON", "PRN", "AUX", "NUL"];

    private readonly PlaneHeader header = run.Header;

    /// <summary>The names of x and y. They are also folders, which must stay apart where the file system ignores case.</summary>
    private readonly string[] dimensions = AxisNames.Avoiding(
        run.Header.Plane,
        name => run.Header.Columns.Select(column => column.Name).Concat(WindowsDevices).Contains(name, StringComparer.OrdinalIgnoreCase),
        StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Folders =>
        [.. header.Columns.Select(column => column.Name), .. dimensions, .. header.HasNotes ? [Notes] : Array.Empty<string>()];

    /// <summary>The cells that a tile's chunk holds. Zarr pads the chunks on the plane's edge to the size of the others.</summary>
    public Window ChunkOf(Tile tile) =>
        new(tile.Column, tile.Row, Math.Min(run.TileSide, header.Plane.X.Size), Math.Min(run.TileSide, header.Plane.Y.Size));

    public string KeyOf(string folder, Tile tile) =>
        string.Create(CultureInfo.InvariantCulture, $"{folder}/{tile.Row / run.TileSide}.{tile.Column / run.TileSide}");

    /// <summary>Every file but the tiles. The root's attributes come first, since they mark the folder as ours.</summary>
    public List<(string Key, byte[] Content)> Skeleton()
    {
        var metadata = new JsonObject { [Attributes] = RunAttributes.ToJson(run), [".zgroup"] = new JsonObject { ["zarr_format"] = 2 } };
        foreach (ResultColumn column in header.Columns)
        {
            metadata[$"{column.Name}/{ArrayMetadata}"] = ArrayOf(column);
            metadata[$"{column.Name}/{Attributes}"] = AttributesOf(column);
        }

        List<(string, byte[])> coordinates = [];
        foreach ((Axis axis, string name) in new[] { header.Plane.X, header.Plane.Y }.Zip(dimensions))
        {
            metadata[$"{name}/{ArrayMetadata}"] = Describe([axis.Size], [axis.Size], typeof(double), "NaN", null, null);
            metadata[$"{name}/{Attributes}"] = new JsonObject { ["_ARRAY_DIMENSIONS"] = RunAttributes.Strings([name]), ["long_name"] = axis.Name };
            coordinates.Add(($"{name}/0", ResultColumn.BytesOf(Enumerable.Range(0, axis.Size).Select(axis.Centre).ToArray()).ToArray()));
        }

        return
        [
            .. metadata.Select(file => (file.Key, Ascii(file.Value!))),
            .. coordinates,
            (Consolidated, Ascii(new JsonObject { ["zarr_consolidated_format"] = 1, ["metadata"] = metadata })),
        ];
    }

    /// <summary>zarr-python 2 reads metadata as ASCII, so everything else is escaped.</summary>
    private static byte[] Ascii(JsonNode json)
    {
        using var utf8 = new MemoryStream();
        using (var writer = new Utf8JsonWriter(utf8, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteTo(writer);
        }

        var text = new StringBuilder();
        foreach (char unit in Encoding.UTF8.GetString(utf8.ToArray()))
        {
            _ = char.IsAscii(unit) ? text.Append(unit) : text.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:x4}");
        }

        return Encoding.ASCII.GetBytes(text.Append('\n').ToString());
    }

    private static JsonArray Numbers(IEnumerable<int> numbers) => new([.. numbers.Select(number => (JsonNode)number)]);

    private static JsonObject Describe(int[] shape, int[] chunk, Type type, JsonNode fill, JsonNode? compressor, JsonNode? filters) => new()
    {
        ["zarr_format"] = 2,
        ["shape"] = Numbers(shape),
        ["chunks"] = Numbers(chunk),
        ["dtype"] = RunAttributes.DtypeOf(type),
        ["order"] = "C",
        ["fill_value"] = fill,
        ["compressor"] = compressor,
        ["filters"] = filters,
    };

    private JsonObject ArrayOf(ResultColumn column)
    {
        Window chunk = ChunkOf(run.Tiling[0]);
        JsonNode shuffle = new JsonObject { ["id"] = "shuffle", ["elementsize"] = column.ElementBytes };
        return Describe(
            [header.Plane.Y.Size, header.Plane.X.Size],
            [chunk.Height, chunk.Width],
            column.ElementType,
            double.IsNaN(column.Missing) ? (JsonNode)"NaN" : (int)column.Missing,
            new JsonObject { ["id"] = "gzip", ["level"] = ChunkCodec.Level },
            ChunkCodec.IsShuffled(column.ElementType) ? new JsonArray(shuffle) : null);
    }

    private JsonObject AttributesOf(ResultColumn column)
    {
        var json = new JsonObject { ["_ARRAY_DIMENSIONS"] = RunAttributes.Strings([dimensions[1], dimensions[0]]), ["long_name"] = column.Description };
        if (column.Meanings is { Count: > 0 } meanings)
        {
            json["flag_values"] = Numbers(Enumerable.Range(0, meanings.Count));
            json["flag_meanings"] = string.Join(' ', meanings);
        }
        else if (column.Flags is { Count: > 0 } flags)
        {
            json["flag_masks"] = Numbers(flags.Select((_, bit) => 1 << bit));
            json["flag_meanings"] = string.Join(' ', flags);
        }

        return json;
    }
}
