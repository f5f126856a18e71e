using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GpuDynamics.Storage.Zarr;

/// <summary>JSON as zarr-python reads and writes it: in ASCII, and with bare NaN and Infinity, which a user's attributes may hold.</summary>
internal static partial class MetadataJson
{
    /// <summary>A noncharacter. It begins the string that stands for a bare word while the JSON is in memory.</summary>
    private const string Bare = @"\ufdd0";

    private const int Deepest = 200;

    /// <summary>The object in a file; null if it holds none, or is cut short.</summary>
    public static JsonObject? Parse(byte[] content)
    {
        if (content.Length == 0)
        {
            return null;
        }

        string text = StringOrBareWord().Replace(
            Encoding.UTF8.GetString(content).TrimStart('\uFEFF'), match => match.ValueSpan[0] == '"' ? match.Value : $"\"{Bare}{match.Value}\"");
        try
        {
            var json = JsonNode.Parse(text, documentOptions: new() { MaxDepth = Deepest, AllowDuplicateProperties = false }) as JsonObject;

            // Strings are decoded only when they are used, and one with half a surrogate pair would throw then.
            _ = json is null ? null : Utf8(json);
            return json;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    public static byte[] Format(JsonNode json)
    {
        var text = new StringBuilder();
        foreach (char unit in Encoding.UTF8.GetString(Utf8(json)))
        {
            _ = char.IsAscii(unit) ? text.Append(unit) : text.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:x4}");
        }

        return Encoding.ASCII.GetBytes(StandIn().Replace(text.Append('\n').ToString(), "$1"));
    }

    private static byte[] Utf8(JsonNode json)
    {
        using var utf8 = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(utf8, options))
        {
            json.WriteTo(writer);
        }

        return utf8.ToArray();
    }

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity
        """)]
    private static partial Regex StringOrBareWord();

    [GeneratedRegex("""
        (?<!\\)"\\u(?:fdd0|FDD0)(NaN|-?Infinity)"
        """)]
    private static partial Regex StandIn();
}
