using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage;

/// <summary>
/// Packs values as one gzip member (RFC 1952), which every Zarr reader knows and whose CRC-32 and length show any damage.
/// The member's extra field, which other readers skip, names the run, so a chunk of another run never passes for ours.
/// </summary>
internal sealed class ChunkCodec
{
    public const int Level = 1;

    private const int PlainHeaderBytes = 10, TrailerBytes = 8;

    /// <summary>Deflate cannot shrink data more than this, so a greater claim is damage.</summary>
    private const int GreatestRatio = 1032;

    private readonly byte[] header = [.. HeaderStart, .. new byte[sizeof(ulong)]];

    public ChunkCodec(ulong run) => BinaryPrimitives.WriteUInt64BigEndian(header.AsSpan(^sizeof(ulong)), run);

    /// <summary>Magic, deflate, "has an extra field", no time, no hints, unknown system; 12 bytes of extra: field "gd" of 8.</summary>
    private static ReadOnlySpan<byte> HeaderStart => [0x1F, 0x8B, 8, 4, 0, 0, 0, 0, 0, 255, 12, 0, (byte)'g', (byte)'d', 8, 0];

    /// <summary>Real values are shuffled: the first bytes of all come first, and so on, which sets their like exponents side by side.</summary>
    public static bool IsShuffled(Type elementType) => elementType == typeof(float) || elementType == typeof(double);

    public byte[] Encode(Array values)
    {
        Span<byte> bytes = ResultColumn.BytesOf(values);
        if (!IsShuffled(values.GetType().GetElementType()!))
        {
            return Compress(bytes);
        }

        byte[] shuffled = ArrayPool<byte>.Shared.Rent(bytes.Length);
        Shuffle(bytes, shuffled, bytes.Length / values.Length, back: false);
        byte[] chunk = Compress(shuffled.AsSpan(0, bytes.Length));
        ArrayPool<byte>.Shared.Return(shuffled);
        return chunk;
    }

    /// <summary>Fills <paramref name="values"/> from a chunk, unless it is damaged, of another size, or of another run.</summary>
    public bool TryDecode(byte[] chunk, Array values) => chunk.AsSpan().StartsWith(header) && TryDecodeAny(chunk, values);

    /// <summary>The bytes in a chunk of any size, or null if it is damaged or of another run.</summary>
    public byte[]? Decode(byte[] chunk) => chunk.AsSpan().StartsWith(header) ? Decompress(chunk) : null;

    /// <summary>Fills <paramref name="values"/> from a chunk that any program wrote, unless it is damaged or of another size.</summary>
    public static bool TryDecodeAny(byte[] chunk, Array values)
    {
        Span<byte> bytes = ResultColumn.BytesOf(values);
        if (!IsShuffled(values.GetType().GetElementType()!))
        {
            return TryDecompress(chunk, bytes);
        }

        byte[] shuffled = ArrayPool<byte>.Shared.Rent(bytes.Length);
        bool sound = TryDecompress(chunk, shuffled.AsSpan(0, bytes.Length));
        Shuffle(bytes, shuffled, bytes.Length / values.Length, back: true);
        ArrayPool<byte>.Shared.Return(shuffled);
        return sound;
    }

    /// <summary>Whether a chunk begins as those of every run do.</summary>
    public static bool IsOfAnyRun(byte[] chunk) => chunk.AsSpan().StartsWith(HeaderStart);

    /// <summary>Whether a chunk is sound gzip without an extra field, as other Zarr programs write it.</summary>
    public static bool IsUnmarked(byte[] chunk) => chunk is [0x1F, 0x8B, 8, 0, ..] && Decompress(chunk) is not null;

    /// <summary>Copies between values of <paramref name="size"/> bytes and their shuffled form, in the direction given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shuffle(Span<byte> values, Span<byte> shuffled, int size, bool back)
    {
        int count = values.Length / size;
        if (size == sizeof(float) && count % 4 == 0)
        {
            ShuffleFours(MemoryMarshal.Cast<byte, Vector128<byte>>(values), MemoryMarshal.Cast<byte, uint>(shuffled), back);
            return;
        }

        for (int place = 0; place < size; place++)
        {
            Span<byte> plane = shuffled.Slice(place * count, count);
            for (int i = 0; i < plane.Length; i++)
            {
                ref byte value = ref values[(i * size) + place];
                _ = back ? value = plane[i] : plane[i] = value;
            }
        }
    }

    /// <summary>Four floats are a matrix of 4 by 4 bytes, which one instruction transposes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ShuffleFours(Span<Vector128<byte>> fours, Span<uint> planes, bool back)
    {
        static Vector128<byte> Transpose(Vector128<byte> matrix) =>
            Vector128.Shuffle(matrix, Vector128.Create((byte)0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));

        for (int i = 0, n = fours.Length; i < n; i++)
        {
            if (back)
            {
                fours[i] = Transpose(Vector128.Create(planes[i], planes[n + i], planes[(2 * n) + i], planes[(3 * n) + i]).AsByte());
            }
            else
            {
                Vector128<uint> rows = Transpose(fours[i]).AsUInt32();
                (planes[i], planes[n + i], planes[(2 * n) + i], planes[(3 * n) + i]) = (rows[0], rows[1], rows[2], rows[3]);
            }
        }
    }

    private byte[] Compress(ReadOnlySpan<byte> bytes)
    {
        int most = header.Length + bytes.Length + (bytes.Length / 4) + 64;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(most);
        using var packed = new MemoryStream(buffer) { Position = header.Length - PlainHeaderBytes };
        using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = Level }, leaveOpen: true))
        {
            gzip.Write(bytes);
        }

        header.CopyTo(buffer, 0);
        byte[] chunk = buffer[..(int)packed.Position];
        ArrayPool<byte>.Shared.Return(buffer);
        return chunk;
    }

    /// <summary>The length that the trailer claims, or a negative number.</summary>
    private static int LengthOf(ReadOnlySpan<byte> chunk)
    {
        int length = chunk.Length >= PlainHeaderBytes + TrailerBytes ? BinaryPrimitives.ReadInt32LittleEndian(chunk[^4..]) : -1;
        return length / GreatestRatio > chunk.Length ? -1 : length;
    }

    private static byte[]? Decompress(byte[] chunk)
    {
        int length = LengthOf(chunk);
        byte[]? bytes = length < 0 ? null : new byte[length];
        return bytes is not null && TryDecompress(chunk, bytes) ? bytes : null;
    }

    /// <remarks>GZipStream checks the CRC when it reaches it, but takes an early end of its input in silence.</remarks>
    private static bool TryDecompress(byte[] chunk, Span<byte> bytes)
    {
        if (LengthOf(chunk) != bytes.Length)
        {
            return false;
        }

        try
        {
            using var gzip = new GZipStream(new MemoryStream(chunk), CompressionMode.Decompress);
            return gzip.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length && gzip.ReadByte() < 0;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
