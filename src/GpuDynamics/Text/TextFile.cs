using System.Text;

namespace GpuDynamics.Text;

/// <summary>Reads a text file however an editor saved it.</summary>
internal static class TextFile
{
    /// <summary>The largest file that is read.</summary>
    public const int MaxBytes = 1 << 20;

    /// <summary>Stands for bytes that are not UTF-8, such as a comment in a legacy code page.</summary>
    public const char Undecodable = '\uFFFD';

    /// <summary>The text of a UTF-8, UTF-16 or UTF-32 file, with no byte-order mark and with LF line ends.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What to call the file in messages, such as "model".</param>
    /// <exception cref="InputException">The file cannot be read, is too large or is not text.</exception>
    public static string Read(string path, string kind)
    {
        string subject = $"The {kind} file '{Printable.Line(path)}'";
        byte[] bytes = ReadBytes(path, subject);
        if (bytes.Length > MaxBytes)
        {
            throw new InputException($"{subject} is larger than the limit of {MaxBytes >> 20} MiB.");
        }

        string text = EncodingOf(bytes).GetString(bytes);
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException($"{subject} is not plain text. Save it as text in UTF-8.")
            : Normalize(text);
    }

    /// <summary>Drops the byte-order mark and turns every line end into LF.</summary>
    public static string Normalize(string text)
    {
        text = text.TrimStart('\uFEFF');

        // Two letters of a legacy code page can decode as a Unicode line separator, which would end their comment.
        return text.Contains(Undecodable, StringComparison.Ordinal)
            ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
            : text.ReplaceLineEndings("\n");
    }

    // A pipe has no length, so the limit is found by reading one byte past it.
    private static byte[] ReadBytes(string path, string subject)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{subject} is a folder.");
        }

        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var buffer = new byte[MaxBytes + 1];
            return buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{subject} does not exist.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{subject} cannot be read: {Printable.Line(error.Message)}", error);
        }
    }

    private static Encoding EncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };
}
