using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GpuDynamics.Analyses.Modes;

namespace GpuDynamics.Studies;

/// <summary>Writes the JSON of summaries.</summary>
internal static class JsonOutput
{
    /// <summary>One object with the keys that <paramref name="writeKeys"/> writes. Control characters are escaped, and letters of any script are not.</summary>
    public static string Object(Action<Utf8JsonWriter> writeKeys)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>Writes a number, or null for one that JSON cannot hold: NaN and the infinities.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteRealValue(value);
    }

    /// <inheritdoc cref="WriteReal"/>
    public static void WriteRealValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    /// <summary>Writes a list of numbers as a value.</summary>
    public static void WriteRealsValue(this Utf8JsonWriter json, IEnumerable<double> values)
    {
        json.WriteStartArray();
        foreach (double value in values)
        {
            json.WriteRealValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a list under a name; <paramref name="writeValue"/> writes each item as a value.</summary>
    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeValue)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            writeValue(item);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a list of objects under a name; <paramref name="writeKeys"/> writes the keys of each.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeKeys) =>
        json.WriteList(name, items, item =>
        {
            json.WriteStartObject();
            writeKeys(item);
            json.WriteEndObject();
        });

    /// <summary>Writes the keys <c>mode</c>, <c>period</c> (null unless it is a cycle) and <c>extinct</c> (a list of groups).</summary>
    public static void WriteMode(this Utf8JsonWriter json, ModeLabel label, IReadOnlyList<string> groups, string? name = null)
    {
        json.WriteString("mode", name ?? ModeColumns.ModeNames[(int)label.Mode]);
        json.WriteReal("period", label.Mode == Mode.Cycle ? label.Period : double.NaN);
        json.WriteList("extinct", Figures.ModeRegions.Extinct(label, groups), json.WriteStringValue);
    }
}
