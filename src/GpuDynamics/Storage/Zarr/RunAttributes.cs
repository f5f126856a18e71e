using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>A <see cref="RunRecord"/> as the attributes of a store's root group. docs/large-runs.md lists them.</summary>
internal static class RunAttributes
{
    /// <summary>Rises only when an older program would misread a store. Every earlier format stays readable.</summary>
    public const int Format = 1;

    private const string FormatKey = "gpudyn_format";
    private const int LeastTileSide = 8, GreatestTileSide = 1024, MostTiles = 1 << 20, MostBytes = 64 << 20;

    private static readonly Type[] Types = [typeof(byte), typeof(ushort), typeof(int), typeof(float), typeof(double)];
    private static readonly string[] Dtypes = ["|u1", "<u2", "<i4", "<f4", "<f8"];

    /// <summary>The NumPy name of an element type.</summary>
    public static string DtypeOf(Type type) => Dtypes[Array.IndexOf(Types, type)];

    public static JsonArray Strings(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    public static JsonObject ToJson(RunRecord run)
    {
        PlaneHeader header = run.Header;
        var overrides = new JsonObject();
        foreach ((string name, string expression) in header.Model.Overrides)
        {
            overrides[name] = expression;
        }

        var json = new JsonObject
        {
            [FormatKey] = Format,
            ["gpudyn_version"] = run.Version,
            ["complete"] = run.IsComplete,
            ["analysis"] = header.Analysis,
            ["model_name"] = header.Model.Name,
            ["model_text"] = header.Model.Text,
            ["overrides"] = overrides,
            ["ignore_requires"] = header.Model.IgnoresRequires,
            ["x_axis"] = ToJson(header.Plane.X),
            ["y_axis"] = ToJson(header.Plane.Y),
            ["steps"] = header.Settings.Steps,
            ["max_period"] = header.Settings.MaxPeriod,
            ["escape"] = header.Settings.Escape,
            ["precision"] = header.Format.IsSingle ? "single" : "double",
            ["options"] = header.Options.DeepClone(),
            ["tile_size"] = run.TileSide,
            ["run"] = run.Id.ToString("x16", CultureInfo.InvariantCulture),
            ["has_notes"] = header.HasNotes,
            ["columns"] = new JsonArray([.. header.Columns.Select(ToJson)]),
        };
        if (run.Findings is not null)
        {
            json["findings"] = run.Findings.DeepClone();
        }

        return json;
    }

    /// <summary>Reads the record of the store in a folder; null if the folder is no store of ours.</summary>
    /// <exception cref="InputException">The store is ours, but damaged or of a later format.</exception>
    public static RunRecord? Read(string folder)
    {
        try
        {
            // The consolidated metadata hold a copy, which stands in for a file that is lost or cut short.
            JsonNode? attributes = Parse(folder, ZarrLayout.Attributes) ?? Parse(folder, ZarrLayout.Consolidated)?["metadata"]?[ZarrLayout.Attributes];
            if (attributes is not JsonObject json || !json.ContainsKey(FormatKey))
            {
                return null;
            }

            int format = (int)Get(json, FormatKey);
            return format <= Format
                ? FromJson(json)
                : throw new InputException($"it has format {format}, and this version reads formats up to {Format}. Use a newer gpudyn.");
        }
        catch (InputException error)
        {
            throw new InputException($"Cannot use the store '{folder}': {error.Message}", error);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException or OverflowException)
        {
            throw new InputException($"Cannot use the store '{folder}': its file {ZarrLayout.Attributes} is damaged. {error.Message}", error);
        }
    }

    /// <summary>The object in a file, or null if there is none.</summary>
    private static JsonObject? Parse(string folder, string name)
    {
        var file = new FileInfo(Path.Join(folder, name));
        try
        {
            return file is { Exists: true, Length: > 0 and < MostBytes } ? JsonNode.Parse(File.ReadAllText(file.FullName)) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static JsonObject ToJson(Axis axis) => new() { ["name"] = axis.Name, ["low"] = axis.Low, ["high"] = axis.High, ["size"] = axis.Size };

    private static JsonObject ToJson(ResultColumn column) => new()
    {
        ["name"] = column.Name,
        ["dtype"] = DtypeOf(column.ElementType),
        ["description"] = column.Description,
        ["none"] = column.None,
        ["meanings"] = column.Meanings is null ? null : Strings(column.Meanings),
        ["flags"] = column.Flags is null ? null : Strings(column.Flags),
        ["provisional"] = column.IsProvisional,
    };

    private static RunRecord FromJson(JsonObject json)
    {
        var header = new PlaneHeader(
            Text(json, "analysis"),
            ModelFrom(json),
            new Plane(AxisFrom(Get(json, "x_axis")), AxisFrom(Get(json, "y_axis"))),
            new OrbitSettings { Steps = (int)Get(json, "steps"), MaxPeriod = (int)Get(json, "max_period"), Escape = (double)Get(json, "escape") },
            Text(json, "precision") == "single" ? NumberFormat.Binary32 : NumberFormat.Binary64,
            [.. Get(json, "columns").AsArray().Select(ColumnFrom)])
        {
            Options = Get(json, "options").AsObject(),
            HasNotes = (bool)Get(json, "has_notes"),
        };
        var run = new RunRecord(header, (int)Get(json, "tile_size"), Text(json, "gpudyn_version"))
        {
            Id = ulong.Parse(Text(json, "run"), NumberStyles.HexNumber, CultureInfo.InvariantCulture),
            IsComplete = (bool)Get(json, "complete"),
            Findings = json["findings"]?.AsObject(),
        };
        return run.TileSide is >= LeastTileSide and <= GreatestTileSide && run.Tiling.Count <= MostTiles && header.Columns.Count > 0
            ? run
            : throw new FormatException("Its tiles or columns are not possible.");
    }

    private static Model ModelFrom(JsonObject json)
    {
        Model model = Model.Parse(Text(json, "model_text"), Text(json, "model_name"))
            .WithAll(Get(json, "overrides").AsObject().Select(pair => (pair.Key, (string?)pair.Value ?? "")));
        return (bool)Get(json, "ignore_requires") ? model.IgnoringRequires() : model;
    }

    private static Axis AxisFrom(JsonNode json) => new(NameFrom(json), (double)Get(json, "low"), (double)Get(json, "high"), (int)Get(json, "size"));

    private static ResultColumn ColumnFrom(JsonNode? json)
    {
        int type = Array.IndexOf(Dtypes, Text(json, "dtype"));
        return new ResultColumn(NameFrom(json), type >= 0 ? Types[type] : throw new FormatException("A column has an unknown type."), Text(json, "description"))
        {
            None = (int?)json!["none"],
            Meanings = json["meanings"]?.AsArray().Select(text => (string?)text ?? "").ToArray(),
            Flags = json["flags"]?.AsArray().Select(text => (string?)text ?? "").ToArray(),
            IsProvisional = (bool)Get(json, "provisional"),
        };
    }

    /// <summary>Names become folders, which may be deleted from, so none may lead out of the store.</summary>
    private static string NameFrom(JsonNode? json) =>
        Text(json, "name") is [not '.', ..] name && !name.AsSpan().ContainsAny("/\\:\0") ? name : throw new FormatException("An array has an impossible name.");

    private static string Text(JsonNode? json, string key) => Get(json, key).GetValue<string>();

    private static JsonNode Get(JsonNode? json, string key) => json?[key] ?? throw new FormatException($"It lacks '{key}'.");
}
