using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GpuDynamics.Planes;

namespace GpuDynamics.Storage.Zarr;

/// <summary>
/// A checksum of the cells of each column. It depends on the values alone, not on their chunks' bytes or padding, so it
/// shows whether a copy that another program wrote still holds the run's result.
/// </summary>
internal sealed class CellChecksums(PlaneHeader header, int tiles)
{
    private const int KeptBytes = 8;

    private readonly uint[][] sums = [.. header.Columns.Select(_ => new uint[tiles])];

    public void Note(Tile tile, int column, Array values) => sums[column][tile.Index] = Of(values);

    public bool Matches(Tile tile, int column, Array values) => sums[column][tile.Index] == Of(values);

    /// <summary>By the columns' names, once every tile has been noted.</summary>
    public Dictionary<string, string> Totals() => header.AllColumns.ToDictionary(
        column => header.Columns[column].Name,
        column => Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(sums[column].AsSpan())), 0, KeptBytes));

    /// <summary>CRC-32C. Every NaN counts as the same, since .NET and NumPy give theirs opposite signs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Of(Array values)
    {
        uint sum = uint.MaxValue;
        switch (values)
        {
            case float[] reals:
                foreach (float value in reals)
                {
                    sum = BitOperations.Crc32C(sum, float.IsNaN(value) ? uint.MaxValue : BitConverter.SingleToUInt32Bits(value));
                }

                return sum;
            case double[] reals:
                foreach (double value in reals)
                {
                    sum = BitOperations.Crc32C(sum, double.IsNaN(value) ? ulong.MaxValue : BitConverter.DoubleToUInt64Bits(value));
                }

                return sum;
        }

        Span<byte> bytes = ResultColumn.BytesOf(values);
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (byte last in bytes[^(bytes.Length % sizeof(ulong))..])
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return sum;
    }
}
