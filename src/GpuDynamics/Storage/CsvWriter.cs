using System.Buffers;
using System.Globalization;
using System.Text;

namespace GpuDynamics.Storage;

/// <summary>
/// Writes CSV as RFC 4180 has it, in UTF-8 with LF line ends: numbers in the invariant culture with the fewest digits
/// that round-trip, an empty field for "none", and text that stays text. Disposing it flushes; the stream stays open.
/// </summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    private byte[] buffer = new byte[1 << 16];
    private int used;
    private bool inLine;

    /// <summary>
    /// The bytes of a text field, to pass to <see cref="Encoded"/> many times. Text that a spreadsheet would run as a
    /// formula gets a leading apostrophe.
    /// </summary>
    public static byte[] Encode(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
        {
            text = "'" + text;
        }

        return Encoding.UTF8.GetBytes(
            text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    /// <summary>The bytes of a finite number, to pass to <see cref="Encoded"/> many times.</summary>
    public static byte[] Encode(double value) => Encoding.UTF8.GetBytes(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Writes a whole line of text fields, such as the header.</summary>
    public void Line(params IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            Text(text);
        }

        EndLine();
    }

    public void Text(string text) => Encoded(Encode(text));

    public void Encoded(ReadOnlySpan<byte> field)
    {
        field.CopyTo(BeginField(field.Length));
        used += field.Length;
    }

    /// <summary>Writes a number. NaN is "none", and the infinities are <c>Infinity</c> and <c>-Infinity</c>.</summary>
    public void Number(double value) => Format(value, double.IsNaN(value));

    /// <inheritdoc cref="Number(double)"/>
    public void Number(float value) => Format(value, float.IsNaN(value));

    public void Number(long value) => Format(value, isNone: false);

    public void None() => BeginField(0);

    public void EndLine()
    {
        Reserve(1);
        buffer[used++] = (byte)'\n';
        inLine = false;
    }

    public void Dispose() => Flush();

    private void Format<T>(T value, bool isNone)
        where T : IUtf8SpanFormattable
    {
        Span<byte> field = BeginField(LongestNumber);
        if (!isNone && value.TryFormat(field, out int length, default, CultureInfo.InvariantCulture))
        {
            used += length;
        }
    }

    private Span<byte> BeginField(int length)
    {
        Reserve(length + 1);
        if (inLine)
        {
            buffer[used++] = (byte)',';
        }

        inLine = true;
        return buffer.AsSpan(used);
    }

    private void Reserve(int length)
    {
        if (used + length <= buffer.Length)
        {
            return;
        }

        Flush();
        if (length > buffer.Length)
        {
            buffer = new byte[length];
        }
    }

    private void Flush()
    {
        int length = used;
        used = 0;
        stream.Write(buffer, 0, length);
    }
}
