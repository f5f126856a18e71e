using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Tests.Storage;

public sealed class ChunkCodecTests
{
    private readonly ChunkCodec codec = new(run: 7);

    [Theory]
    [InlineData(typeof(byte))]
    [InlineData(typeof(ushort))]
    [InlineData(typeof(int))]
    [InlineData(typeof(float))]
    [InlineData(typeof(double))]
    public void Any_bits_come_back(Type type)
    {
        foreach (int length in (int[])[1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 100, 65536])
        {
            Array values = Array.CreateInstance(type, length), back = Array.CreateInstance(type, length);
            new Random(length).NextBytes(ResultColumn.BytesOf(values));

            Assert.True(codec.TryDecode(codec.Encode(values), back));
            Assert.True(ResultColumn.BytesOf(values).SequenceEqual(ResultColumn.BytesOf(back)));
        }
    }

    [Fact]
    public void No_cut_and_no_flipped_bit_gives_other_values()
    {
        byte[] values = [.. Enumerable.Range(0, 4096).Select(cell => (byte)(cell * cell / 40_000))], chunk = codec.Encode(values);
        Assert.All(Enumerable.Range(0, chunk.Length), length => Assert.False(codec.TryDecode(chunk[..length], new byte[values.Length])));
        Assert.All(Enumerable.Range(0, 8 * chunk.Length), bit =>
        {
            byte[] damaged = [.. chunk];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.True(codec.Decode(damaged) is not { } decoded || decoded.AsSpan().SequenceEqual(values));
        });
    }

    [Fact]
    public void A_chunk_of_another_run_or_size_is_not_sound()
    {
        byte[] chunk = codec.Encode(new byte[100]);
        Assert.Equal((true, false, false), (codec.TryDecode(chunk, new byte[100]), codec.TryDecode(chunk, new byte[99]), new ChunkCodec(run: 8).TryDecode(chunk, new byte[100])));
    }
}
