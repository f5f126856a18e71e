namespace GpuDynamics.Devices.Cpu;

/// <summary>What code the CPU's kernels become.</summary>
/// <param name="VectorBytes">The size of a vector.</param>
/// <param name="VectorsWorthCompiling">A segment is interpreted until it has run on so many.</param>
internal sealed record SimdTarget(int VectorBytes, long VectorsWorthCompiling)
{
    /// <summary>The JIT takes as long over an instruction as the interpreter over some 4,000 vectors. Code that has run a quarter of that mostly goes on.</summary>
    public const long UsualPatience = 1000;
}
