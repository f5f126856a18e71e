using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>A <see cref="RunRecord"/> as JSON: a store's own file, and the attributes of its root group. docs/stores.md lists them.</summary>
internal static class RunAttributes
{
    /// <summary>Rises only when an older program would misread a store. Every earlier format stays readable.</summary>
    public const int Format = 2;

    public const string FormatKey = "gpudyn_format";

    /// <summary>The defaults of format 1, which does not record whether a setting was given.</summary>
    public const double FirstEscape = 1e12, FirstMaxPeriod = 64;

    private const string FindingsKey = "findings", ChecksumsKey = "checksums";
    private const int LeastTileSide = 8, GreatestTileSide = 1024, MostTiles = 1 << 20, MostColumns = 256;

    private static readonly Type[] Types = [typeof(byte), typeof(ushort), typeof(int), typeof(float), typeof(double)];
    private static readonly string[] Dtypes = ["|u1", "<u2", "<i4", "<f4", "<f8"];

    /// <summary>The NumPy name of an element type.</summary>
    public static string DtypeOf(Type type) => Dtypes[Array.IndexOf(Types, type)];

    public static JsonArray Strings(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    /// <summary>Whether an attribute is one that only some records have.</summary>
    public static bool IsOptional(string name) => name is FindingsKey or ChecksumsKey;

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
            [FormatKey] = run.Format,
            ["gpudyn_version"] = run.Version,
            ["complete"] = run.IsComplete,
            ["analysis"] = header.Analysis,
            ["model_name"] = header.Model.Name,
            ["model_text"] = header.Model.Text,
            ["overrides"] = overrides,
            ["ignore_requires"] = header.Model.IgnoresRequires,
            ["x_axis"] = ToJson(header.Plane.X),
            ["y_axis"] = header.Plane.IsLine ? null : ToJson(header.Plane.Y),
            ["steps"] = header.Settings.Steps,
            ["max_period"] = header.Settings.MaxPeriod,
            ["escape"] = header.Settings.Escape,
            ["escape_given"] = header.Settings.HasEscape,
            ["precision"] = header.Format.IsSingle ? "single" : "double",
            ["options"] = header.Options.DeepClone(),
            ["tile_size"] = run.TileSide,
            ["run"] = run.Id.ToString("x16", CultureInfo.InvariantCulture),
            ["has_notes"] = header.HasNotes,
            ["columns"] = new JsonArray([.. header.Columns.Select(ToJson)]),
        };
        if (run.Findings is not null)
        {
            json[FindingsKey] = run.Findings.DeepClone();
        }

        if (run.Checksums is not null)
        {
            json[ChecksumsKey] = new JsonObject(run.Checksums.Select(sum => KeyValuePair.Create(sum.Key, (JsonNode?)sum.Value)));
        }

        return json;
    }

    /// <summary>Reads the record of the store in a folder; null if the folder is no store of ours.</summary>
    /// <exception cref="InputException">The store is ours, but damaged or of a later format.</exception>
    public static RunRecord? Read(StoreFiles files)
    {
        // Format 1, and a copy that xarray wrote, have the attributes alone. The consolidated metadata hold them once more.
        foreach (string key in (string[])[ZarrLayout.Record, ZarrLayout.Attributes, ZarrLayout.Consolidated])
        {
            JsonObject? json = MetadataJson.Parse(files.Read(key));
            json = key == ZarrLayout.Consolidated ? (json?["metadata"] as JsonObject)?[ZarrLayout.Attributes] as JsonObject : json;
            if (json is not null && json.ContainsKey(FormatKey))
            {
                return Read(json, files.Name, key);
            }
        }

        return null;
    }

    private static RunRecord Read(JsonObject json, string store, string key)
    {
        try
        {
            int format = (int)Get(json, FormatKey);
            return format < 1 ? throw new FormatException("Its format is not possible.")
                : format <= Format ? FromJson(json, format)
                : throw new InputException($"it has format {format}, and this version reads formats up to {Format}. Use a newer gpudyn.");
        }
        catch (InputException error)
        {
            throw new InputException($"Cannot use the store '{store}': {error.Message}", error);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException or OverflowException)
        {
            throw new InputException($"Cannot use the store '{store}': its file {key} is damaged. {error.Message}", error);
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

    private static RunRecord FromJson(JsonObject json, int format)
    {
        var header = new PlaneHeader(
            Text(json, "analysis"),
            ModelFrom(json),
            PlaneFrom(json),
            SettingsFrom(json, format),
            Text(json, "precision") == "single" ? NumberFormat.Binary32 : NumberFormat.Binary64,
            [.. Get(json, "columns").AsArray().Select(ColumnFrom)])
        {
            Options = Get(json, "options").AsObject(),
            HasNotes = (bool)Get(json, "has_notes"),
        };
        var run = new RunRecord(header, (int)Get(json, "tile_size"), Text(json, "gpudyn_version"))
        {
            Id = ulong.Parse(Text(json, "run"), NumberStyles.HexNumber, CultureInfo.InvariantCulture),
            Format = format,
            IsComplete = (bool)Get(json, "complete"),
        };
        if (run.IsComplete)
        {
            run = run with
            {
                Findings = header.HasNotes ? Get(json, FindingsKey).AsObject() : null,
                Checksums = format == 1 ? null : Get(json, ChecksumsKey).AsObject().ToDictionary(sum => sum.Key, sum => (string?)sum.Value ?? ""),
            };
        }

        return run.TileSide is >= LeastTileSide and <= GreatestTileSide && run.Tiling.Count <= MostTiles
            && header.Columns.Count is > 0 and <= MostColumns
            && header.Columns.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase).Count() == header.Columns.Count
            ? run
            : throw new FormatException("Its tiles or columns are not possible.");
    }

    /// <summary>Format 1 does not say whether the escape bound was given, so the default counts as not given.</summary>
    private static OrbitSettings SettingsFrom(JsonObject json, int format)
    {
        var settings = new OrbitSettings { Steps = (int)Get(json, "steps"), MaxPeriod = (int)Get(json, "max_period") };
        double escape = (double)Get(json, "escape");
        return (format == 1 ? escape != FirstEscape : (bool)Get(json, "escape_given")) ? settings with { Escape = escape } : settings;
    }

    private static Model ModelFrom(JsonObject json)
    {
        Model model = Model.Parse(Text(json, "model_text"), Text(json, "model_name"))
            .WithAll(Get(json, "overrides").AsObject().Select(pair => (pair.Key, (string?)pair.Value ?? "")));
        return (bool)Get(json, "ignore_requires") ? model.IgnoringRequires() : model;
    }

    private static Plane PlaneFrom(JsonObject json) => json.ContainsKey("y_axis") && json["y_axis"] is null
        ? new Plane(AxisFrom(Get(json, "x_axis")))
        : new Plane(AxisFrom(Get(json, "x_axis")), AxisFrom(Get(json, "y_axis")));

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
        Text(json, "name") is [not '.', ..] name && !name.AsSpan().ContainsAny('/', '\\', ':') && !name.Any(char.IsControl)
            ? name
            : throw new FormatException("An array has an impossible name.");

    private static string Text(JsonNode? json, string key) => Get(json, key).GetValue<string>();

    private static JsonNode Get(JsonNode? json, string key) => json?[key] ?? throw new FormatException($"It lacks '{key}'.");
}
