namespace GpuDynamics.Models;

/// <summary>The most that a model may have of each thing. The size of its file is limited by <see cref="Text.TextFile"/>.</summary>
internal static class ModelLimits
{
    public const int States = 64;

    public const int Groups = 16;

    public const int Forcing = 4096;

    /// <summary>Brackets, signs and powers inside one another. It bounds the parser's recursion.</summary>
    public const int Nesting = 200;

    /// <summary>Different numbers, names and operations. It bounds the time that compiling takes.</summary>
    public const int GraphNodes = 10_000;

    public const int NameLength = 64;
}
