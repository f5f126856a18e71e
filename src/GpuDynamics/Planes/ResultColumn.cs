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
}
