using System.Runtime.InteropServices;

namespace GpuDynamics.Planes;

/// <summary>One value for each cell of a plane: an array in a store and a column in CSV.</summary>
/// <param name="Name">The name of both.</param>
/// <param name="ElementType"><see cref="byte"/>, <see cref="ushort"/>, <see cref="int"/>, <see cref="float"/> or <see cref="double"/>.</param>
/// <param name="Description">What the values mean, in a phrase.</param>
internal sealed record ResultColumn(string Name, Type ElementType, string Description)
{
    /// <summary>The value that stands for "none". NaN always does.</summary>
    public int? None { get; init; }

    /// <summary>For a column of codes, the meaning of each code from 0 up.</summary>
    public IReadOnlyList<string>? Meanings { get; init; }

    /// <summary>For a column of bit masks, the meaning of each bit from the lowest up.</summary>
    public IReadOnlyList<string>? Flags { get; init; }

    /// <summary>
    /// Whether workers give only a draft of the values, which the analysis' <see cref="FinishingStep"/> turns into the
    /// final ones. Until then the column reads as missing.
    /// </summary>
    public bool IsProvisional { get; init; }

    public int ElementBytes => Type.GetTypeCode(ElementType) switch
    {
        TypeCode.Byte => 1,
        TypeCode.UInt16 => 2,
        TypeCode.Double => 8,
        _ => 4,
    };

    /// <summary>
    /// What a cell that was not computed reads as: <see cref="None"/>, the code that means "missing", NaN, or else a
    /// value with every bit set. Where that would be a possible set of flags, it is no flag.
    /// </summary>
    public double Missing => None ?? Type.GetTypeCode(ElementType) switch
    {
        _ when Meanings is ["missing", ..] || Flags?.Count == 8 * ElementBytes => 0,
        TypeCode.Byte => byte.MaxValue,
        TypeCode.UInt16 => ushort.MaxValue,
        TypeCode.Int32 => -1,
        _ => double.NaN,
    };

    /// <summary>The memory of an array of a column's values.</summary>
    public static Span<byte> BytesOf(Array values) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(values), Buffer.ByteLength(values));

    /// <summary>Whether computed values are possible: a code must have a meaning.</summary>
    public bool Admits(Array values) =>
        Meanings is not { Count: > 0 and <= byte.MaxValue } || values is not byte[] codes
        || !codes.AsSpan().ContainsAnyInRange((byte)Meanings.Count, byte.MaxValue);

    public Array Allocate(int cells) => Array.CreateInstance(ElementType, cells);

    /// <summary>The values of cells that were not computed.</summary>
    public Array AllocateMissing(int cells)
    {
        return Type.GetTypeCode(ElementType) switch
        {
            TypeCode.Byte => Filled((byte)Missing),
            TypeCode.UInt16 => Filled((ushort)Missing),
            TypeCode.Int32 => Filled((int)Missing),
            TypeCode.Single => Filled(float.NaN),
            _ => Filled(double.NaN),
        };

        Array Filled<T>(T value)
        {
            T[] values = GC.AllocateUninitializedArray<T>(cells);
            values.AsSpan().Fill(value);
            return values;
        }
    }
}
