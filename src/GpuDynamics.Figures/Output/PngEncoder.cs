using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuDynamics.Threads;

namespace GpuDynamics.Figures.Output;

/// <summary>Fills <paramref name="pixels"/> with whole rows of an image as bytes R, G, B, A, from row <paramref name="top"/> down.</summary>
internal delegate void BandPainter(int top, Span<uint> pixels);

/// <summary>
/// Writes a PNG file band by band, the bands painted and compressed on all cores. Skia's encoder needs the whole image
/// in memory and uses one core. Each band is a run of deflate blocks that ends on a byte, so they join into one stream.
/// </summary>
internal static class PngEncoder
{
    private const int PixelsPerBand = 1 << 19;
    private const uint AdlerModulus = 65521;

    private static readonly uint[] CrcTable = MakeCrcTable();

    /// <param name="stream">Where the file goes.</param>
    /// <param name="size">The image's size in pixels.</param>
    /// <param name="dpi">The resolution to record; null for an image that keeps its transparency and has no physical size.</param>
    /// <param name="paint">Called from several threads.</param>
    /// <param name="cancellationToken">Stops between bands.</param>
    public static void Write(Stream stream, (int Width, int Height) size, double? dpi, BandPainter paint, CancellationToken cancellationToken)
    {
        (int width, int height) = size;
        int channels = dpi is null ? 4 : 3, rows = Math.Clamp(PixelsPerBand / width, 1, height);
        var bands = new Band[(height + rows - 1) / rows];
        Scheduler.Current.For(bands.Length, () =>
        {
            uint[] buffer = new uint[rows * width];
            return band =>
            {
                Span<uint> pixels = buffer.AsSpan(0, Math.Min(rows, height - (band * rows)) * width);
                paint(band * rows, pixels);
                bands[band] = Compress(pixels, width, channels);
            };
        }, cancellationToken);

        stream.Write([0x89, .. "PNG\r\n\x1A\n"u8]);
        WriteChunk(stream, "IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)height), 8, (byte)(channels == 4 ? 6 : 2), 0, 0, 0]);
        if (dpi is not null)
        {
            byte[] perMetre = BigEndian((uint)Math.Round(dpi.Value / 0.0254));
            WriteChunk(stream, "pHYs"u8, [.. perMetre, .. perMetre, 1]);
        }

        WriteImageData(stream, bands);
        WriteChunk(stream, "IEND"u8, []);
    }

    private static void WriteImageData(Stream stream, Band[] bands)
    {
        WriteChunk(stream, "IDAT"u8, [0x78, 0x5E]);

        // The Adler-32 sums (RFC 1950) of the whole follow from those of its parts.
        ulong a = 1, b = 0;
        foreach (Band band in bands)
        {
            WriteChunk(stream, "IDAT"u8, band.Blocks);
            b = (b + (band.Adler >> 16) + ((ulong)band.Length * (a + AdlerModulus - 1))) % AdlerModulus;
            a = (a + (band.Adler & 0xFFFF) + AdlerModulus - 1) % AdlerModulus;
        }

        // An empty last block, then the sums.
        WriteChunk(stream, "IDAT"u8, [0x03, 0x00, .. BigEndian((uint)((b << 16) | a))]);
    }

    private static Band Compress(ReadOnlySpan<uint> pixels, int width, int channels)
    {
        const byte NoFilter = 0, UpFilter = 2;
        int rows = pixels.Length / width, length = 1 + (width * channels), flushed;
        byte[] line = new byte[length + Vector128<byte>.Count];
        uint[] blank = new uint[width];
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            for (int row = 0; row < rows; row++)
            {
                line[0] = row == 0 ? NoFilter : UpFilter;
                ReadOnlySpan<uint> above = row == 0 ? blank : pixels.Slice((row - 1) * width, width);
                Subtract(MemoryMarshal.AsBytes(pixels.Slice(row * width, width)), MemoryMarshal.AsBytes(above), line.AsSpan(1), channels);
                zlib.Write(line, 0, length);
            }

            zlib.Flush();
            flushed = (int)packed.Length;
        }

        ReadOnlySpan<byte> whole = packed.GetBuffer().AsSpan(0, (int)packed.Length);
        return new Band(whole[2..flushed].ToArray(), BinaryPrimitives.ReadUInt32BigEndian(whole[^4..]), rows * length);
    }

    /// <summary>The bytewise difference of two rows of pixels, with only the first <paramref name="channels"/> of each four bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, Span<byte> result, int channels)
    {
        int from = 0, to = 0;
        for (; from + 16 <= row.Length; from += 16, to += 4 * channels)
        {
            Vector128<byte> difference = Vector128.Create(row[from..]) - Vector128.Create(above[from..]);
            (channels == 4 ? difference : Vector128.Shuffle(difference, Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0)))
                .CopyTo(result[to..]);
        }

        for (; from < row.Length; from++)
        {
            if (from % 4 < channels)
            {
                result[to++] = (byte)(row[from] - above[from]);
            }
        }
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        stream.Write(BigEndian((uint)data.Length));
        stream.Write(type);
        stream.Write(data);
        stream.Write(BigEndian(~Crc(Crc(uint.MaxValue, type), data)));
    }

    private static byte[] BigEndian(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    private static uint Crc(uint crc, ReadOnlySpan<byte> data)
    {
        uint[] table = CrcTable;
        foreach (byte value in data)
        {
            crc = table[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        return crc;
    }

    private static uint[] MakeCrcTable()
    {
        uint[] table = new uint[256];
        for (uint entry = 0; entry < table.Length; entry++)
        {
            table[entry] = entry;
            for (int bit = 0; bit < 8; bit++)
            {
                table[entry] = (table[entry] >> 1) ^ ((table[entry] & 1) * 0xEDB88320);
            }
        }

        return table;
    }

    private sealed record Band(byte[] Blocks, uint Adler, int Length);
}
