using System.Text.Json.Nodes;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// The files of a run's store, after version 2 of the Zarr storage specification, with xarray's attribute for the names
/// of dimensions and the CF conventions' attributes for the meanings of codes.
/// </summary>
internal sealed class ZarrLayout(RunRecord run)
{
    public const string Attributes = ".zattrs", ArrayMetadata = ".zarray", Group = ".zgroup", Consolidated = ".zmetadata";

    /// <summary>Our own files, which other Zarr programs leave alone: the record of the run, and the folder of the tiles' notes.</summary>
    public const string Record = ".gpudyn", Notes = ".notes";

    /// <summary>How the name of a folder begins that keeps the tiles of another version.</summary>
    public const string Earlier = ".earlier-";

    /// <summary>Names that no folder can have on Windows. Format 1 avoided the first four alone.</summary>
    private static readonly string[] WindowsDevices =
        ["CON", "PRN", "AUX", "NUL", .. Enumerable.Range(0, 10).SelectMany(port => (string[])[$"COM{port}", $"LPT{port}"])];

    private readonly PlaneHeader header = run.Header;

    /// <summary>The names of x and y. They are also folders, which must stay apart where the file system ignores case.</summary>
    private readonly string[] dimensions = AxisNames.Avoiding(
        run.Header.Plane,
        name => run.Header.Columns.Select(column => column.Name).Concat(run.Format == 1 ? WindowsDevices[..4] : WindowsDevices)
            .Contains(name, StringComparer.OrdinalIgnoreCase),
        StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Folders =>
        [.. header.Columns.Select(column => column.Name), .. dimensions, .. header.HasNotes ? [Notes] : Array.Empty<string>()];

    private (Axis Axis, string Name)[] Axes => [.. header.Plane.Axes.Zip(dimensions)];

    /// <summary>The cells that a tile's chunk holds. Zarr pads the chunks on the plane's edge to the size of the others.</summary>
    public Window ChunkOf(Tile tile) =>
        new(tile.Column, tile.Row, Math.Min(run.TileSide, header.Plane.X.Size), Math.Min(run.TileSide, header.Plane.Y.Size));

    public string KeyOf(string folder, Tile tile) =>
        $"{folder}/{string.Join('.', InOrder(tile.Row / run.TileSide, tile.Column / run.TileSide))}";

    /// <summary>The cells along a dimension; null if it is not one of the plane's.</summary>
    public int? SizeOf(string dimension) => Axes.FirstOrDefault(axis => axis.Name == dimension).Axis?.Size;

    /// <summary>The metadata of the group and of its arrays, by their keys, without the root's attributes.</summary>
    public JsonObject Metadata()
    {
        var metadata = new JsonObject { [Group] = new JsonObject { ["zarr_format"] = 2 } };
        foreach (ResultColumn column in header.Columns)
        {
            metadata[$"{column.Name}/{ArrayMetadata}"] = ArrayOf(column);
            metadata[$"{column.Name}/{Attributes}"] = AttributesOf(column);
        }

        foreach ((Axis axis, string name) in Axes)
        {
            metadata[$"{name}/{ArrayMetadata}"] = Describe([axis.Size], [axis.Size], typeof(double), "NaN", null, null);
            metadata[$"{name}/{Attributes}"] = new JsonObject { ["_ARRAY_DIMENSIONS"] = RunAttributes.Strings([name]), ["long_name"] = axis.Name };
        }

        return metadata;
    }

    /// <summary>The one chunk of each axis.</summary>
    public IEnumerable<(string Key, byte[] Content)> Coordinates() => Axes.Select(along =>
        ($"{along.Name}/0", ResultColumn.BytesOf(Enumerable.Range(0, along.Axis.Size).Select(along.Axis.Centre).ToArray()).ToArray()));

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

    /// <summary>One value for each dimension of a column's array.</summary>
    private T[] InOrder<T>(T y, T x) => header.Plane.IsLine ? [x] : [y, x];

    private JsonObject ArrayOf(ResultColumn column)
    {
        Window chunk = ChunkOf(run.Tiling[0]);
        JsonNode shuffle = new JsonObject { ["id"] = "shuffle", ["elementsize"] = column.ElementBytes };
        return Describe(
            InOrder(header.Plane.Y.Size, header.Plane.X.Size),
            InOrder(chunk.Height, chunk.Width),
            column.ElementType,
            double.IsNaN(column.Missing) ? (JsonNode)"NaN" : (int)column.Missing,
            new JsonObject { ["id"] = "gzip", ["level"] = ChunkCodec.Level },
            ChunkCodec.IsShuffled(column.ElementType) ? new JsonArray(shuffle) : null);
    }

    private JsonObject AttributesOf(ResultColumn column)
    {
        var json = new JsonObject { ["_ARRAY_DIMENSIONS"] = RunAttributes.Strings(InOrder(dimensions[^1], dimensions[0])), ["long_name"] = column.Description };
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
