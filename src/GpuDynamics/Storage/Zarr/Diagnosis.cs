using System.Text.Json.Nodes;
using GpuDynamics.Planes;
using GpuDynamics.Text;

namespace GpuDynamics.Storage.Zarr;

/// <summary>Says what has happened to a store that other programs have handled.</summary>
internal static class Diagnosis
{
    public const string BrokenLink = "is a link to something that does not exist.";

    private const string Version3 = "zarr.json";

    /// <summary>A store has a dozen folders, and some other folder may have thousands.</summary>
    private const int MostFoldersSeen = 64;

    /// <summary>Why something that exists has no record of a run, to follow its name; null if it never was a store of ours.</summary>
    public static string? OfMissingRecord(StoreFiles files)
    {
        if (files.IsFile(""))
        {
            return files.IsBrokenLink("") ? BrokenLink : IsZip(files.PathOf("")) ? "is a zip archive, and a store is a folder. Unpack it first, with its hidden files." : null;
        }

        if (MetadataJson.Parse(files.Read(Version3)) is { } group)
        {
            return group["attributes"] is JsonObject attributes && attributes.ContainsKey(RunAttributes.FormatKey)
                ? "is a copy in Zarr version 3, and gpudyn reads version 2. Use the original, or copy it with to_zarr(path, zarr_format=2)."
                : null;
        }

        string[] folders = [.. files.List("").Where(files.IsFolder).Take(MostFoldersSeen)];
        if (Array.Exists(folders, folder => ChunkCodec.IsOfAnyRun(files.ReadAnyChunk(folder))))
        {
            return files.Exists(ZarrLayout.Group)
                ? "has the chunks of a gpudyn store, but the record of their run is gone from its root attributes, " +
                  "as after xarray's to_zarr(mode=\"a\") on a store of format 1. xarray still reads the cells. " +
                  $"Restore {ZarrLayout.Attributes} from a backup to use it here."
                : "has the chunks of a gpudyn store, but not its hidden files, whose names begin with a dot. " +
                  "Copy the folder itself, as with cp -r or rsync -a, and not its visible content.";
        }

        return Array.Find(folders, folder => files.Exists($"{folder}/{ZarrLayout.Record}")) is { } inner
            ? $"is not a gpudyn store, but the folder {Printable.Quoted(inner)} in it is one."
            : null;
    }

    /// <summary>How another program has changed the shape or the encoding of a column; null if it has not.</summary>
    public static string? OfArrays(StoreFiles files, RunRecord run)
    {
        JsonObject metadata = new ZarrLayout(run).Metadata();
        foreach (ResultColumn column in run.Header.Columns)
        {
            string key = $"{column.Name}/{ZarrLayout.ArrayMetadata}";
            if (MetadataJson.Parse(files.Read(key)) is not { } stored)
            {
                continue;
            }

            foreach (string field in (string[])["shape", "chunks", "dtype", "order", "compressor", "filters", "dimension_separator"])
            {
                (JsonNode? now, JsonNode? before) = (Essence(stored, field), Essence(metadata[key]!.AsObject(), field));
                if (!JsonNode.DeepEquals(now, before))
                {
                    return $"its array '{column.Name}' has the {field} {Show(now)} in place of {Show(before)}";
                }
            }
        }

        return null;

        static string Show(JsonNode? value) => Printable.Quoted((value is JsonValue ? value.ToString() : value?.ToJsonString()) ?? "none");
    }

    /// <summary>The error for a store whose cells are no longer known to be its run's.</summary>
    public static RewrittenStoreException Rewritten(StoreFiles files, string how) =>
        new($"The store '{files.Name}' was written anew by another program, such as xarray's to_zarr, and {how}.");

    private static JsonNode? Essence(JsonObject array, string field) => (field, array[field]) switch
    {
        ("compressor", JsonObject codec) => codec["id"],
        ("filters", JsonArray { Count: 0 }) => null,
        ("dimension_separator", null) => ".",
        var (_, value) => value,
    };

    private static bool IsZip(string file)
    {
        Span<byte> start = stackalloc byte[4];
        if (new FileInfo(file).Length < start.Length)
        {
            return false;
        }

        using FileStream stream = File.OpenRead(file);
        return stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length && start.SequenceEqual("PK\x03\x04"u8);
    }
}

/// <summary>Another program has written a store's cells, and they cannot be shown to be those of its run.</summary>
internal sealed class RewrittenStoreException(string message) : InputException(message);
