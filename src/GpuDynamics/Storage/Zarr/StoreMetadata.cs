using System.Text.Json.Nodes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>Brings a store's metadata and coordinates in line with a run's record, and keeps all that its user has added.</summary>
internal sealed class StoreMetadata(StoreFiles files, RunRecord run)
{
    private const string Dimensions = "_ARRAY_DIMENSIONS";
    private const int DeepestGroup = 16;

    private readonly ZarrLayout layout = new(run);

    /// <summary>The user's arrays and groups at the store's root.</summary>
    public IEnumerable<string> Additions => Members("").Except(layout.Folders).Where(name => !name.StartsWith(ZarrLayout.Earlier, StringComparison.Ordinal));

    /// <summary>Writes the files that are not as they should be.</summary>
    public void Write(Lease lease)
    {
        foreach ((string key, byte[] content) in Outdated())
        {
            lease.Write(key, content, flushToDisk: true);
        }
    }

    /// <summary>Makes every reader see an unfinished store, before its result is cleared away.</summary>
    public void Withdraw(Lease lease)
    {
        JsonObject record = RunAttributes.ToJson(run with { IsComplete = false, Findings = null, Checksums = null });
        JsonObject attributes = RootAttributes(record, Stored(ZarrLayout.Attributes, Consolidated()));
        lease.Write(ZarrLayout.Attributes, MetadataJson.Format(attributes), flushToDisk: true);
        lease.Delete(ZarrLayout.Consolidated);
        lease.Write(ZarrLayout.Record, MetadataJson.Format(record), flushToDisk: true);
    }

    /// <summary>The files that need writing. The record comes first, since it marks the folder as ours.</summary>
    public IEnumerable<(string Key, byte[] Content)> Outdated()
    {
        JsonObject? consolidated = Consolidated();
        JsonObject record = RunAttributes.ToJson(run), metadata = layout.Metadata();
        metadata.Insert(0, ZarrLayout.Attributes, RootAttributes(record, Stored(ZarrLayout.Attributes, consolidated)));
        foreach ((string key, JsonNode? ours) in metadata.Where(file => file.Key.EndsWith($"/{ZarrLayout.Attributes}", StringComparison.Ordinal)))
        {
            foreach ((string name, JsonNode? value) in (Stored(key, consolidated) ?? []).Where(attribute => attribute.Key != Dimensions))
            {
                ours![name] = value?.DeepClone();
            }
        }

        List<(string Key, JsonNode Json)> wanted = [(ZarrLayout.Record, record), .. metadata.Select(file => (file.Key, file.Value!))];
        foreach (string member in Additions.Where(Fits))
        {
            Gather(member, metadata, DeepestGroup);
        }

        var all = new JsonObject { ["zarr_consolidated_format"] = 1, ["metadata"] = metadata };
        return
        [
            .. wanted.Where(file => Differs(file.Key, file.Json)).Select(file => (file.Key, MetadataJson.Format(file.Json))),
            .. layout.Coordinates().Where(file => !file.Content.AsSpan().SequenceEqual(files.Read(file.Key))),
            .. Differs(ZarrLayout.Consolidated, all) ? [(ZarrLayout.Consolidated, MetadataJson.Format(all))] : Array.Empty<(string, byte[])>(),
        ];
    }

    private static JsonObject RootAttributes(JsonObject record, JsonObject? stored)
    {
        JsonObject attributes = record.DeepClone().AsObject();
        foreach ((string name, JsonNode? value) in (stored ?? []).Where(attribute => !RunAttributes.IsOptional(attribute.Key)))
        {
            attributes.TryAdd(name, value?.DeepClone());
        }

        return attributes;
    }

    private JsonObject? Parse(string key) => MetadataJson.Parse(files.Read(key));

    private bool Differs(string key, JsonNode json) => !JsonNode.DeepEquals(MetadataJson.Parse(MetadataJson.Format(json)), Parse(key));

    private JsonObject? Consolidated() => Parse(ZarrLayout.Consolidated)?["metadata"] as JsonObject;

    /// <summary>The consolidated copy stands in for a file that is lost or cut short.</summary>
    private JsonObject? Stored(string key, JsonObject? consolidated) => Parse(key) ?? consolidated?[key] as JsonObject;

    private IEnumerable<string> Members(string group) => files.List(group).Select(name => group.Length == 0 ? name : $"{group}/{name}")
        .Where(key => files.IsFolder(key) && (files.Exists($"{key}/{ZarrLayout.ArrayMetadata}") || files.Exists($"{key}/{ZarrLayout.Group}")));

    /// <summary>An array that was made for an earlier plane of another size would keep xarray from opening the store.</summary>
    private bool Fits(string member) =>
        Parse($"{member}/{ZarrLayout.ArrayMetadata}")?["shape"] is not JsonArray shape
        || Parse($"{member}/{ZarrLayout.Attributes}")?[Dimensions] is not JsonArray names
        || names.Zip(shape).All(side => layout.SizeOf($"{side.First}") is not int size || JsonNode.DeepEquals(size, side.Second));

    private void Gather(string member, JsonObject metadata, int depth)
    {
        foreach (string name in (string[])[ZarrLayout.Group, ZarrLayout.ArrayMetadata, ZarrLayout.Attributes])
        {
            if (Parse($"{member}/{name}") is { } json)
            {
                metadata[$"{member}/{name}"] = json;
            }
        }

        if (depth > 0 && metadata.ContainsKey($"{member}/{ZarrLayout.Group}") && !files.IsLink(member))
        {
            Members(member).ToList().ForEach(inner => Gather(inner, metadata, depth - 1));
        }
    }
}
