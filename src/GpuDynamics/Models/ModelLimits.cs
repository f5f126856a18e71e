namespace GpuDynamics.Models;

/// <summary>The most that a model may have of each thing. The size of its file is limited by <see cref="Text.TextFile"/>.</summary>
internal static class ModelLimits
{
    /// <summary>The members of indexed states count, and so does each step of a delay.</summary>
    public const int States = 1024;

    /// <summary>For what costs the cube of the states at each step of one orbit: Newton's method, and all exponents.</summary>
    public const int MatrixStates = 128;

    /// <summary>For what needs the whole Jacobian at every point of a curve, or in every cell.</summary>
    public const int DenseStates = 64;

    public const int Groups = 16;

    public const int Forcing = 4096;

    /// <summary>Brackets, signs and powers inside one another. It bounds the parser's recursion.</summary>
    public const int Nesting = 200;

    /// <summary>Different numbers, names and operations. It bounds the time that compiling takes.</summary>
    public const int GraphNodes = 30_000;

    /// <summary>Terms that indices, sums, delays and functions expand to, equal ones included. It bounds the time that reading takes.</summary>
    public const int ExpandedTerms = 200_000;

    /// <summary>The indices of one name.</summary>
    public const int Indices = 2;

    /// <summary>The indices that one statement or sum runs over.</summary>
    public const int Loops = 4;

    public const int Arguments = 32;

    public const int NameLength = 64;
}
