using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;

namespace GpuDynamics.Devices.Cpu;

/// <summary>The processor's cores, with one cell in each element of a SIMD vector.</summary>
internal sealed class CpuDevice : IDevice
{
    /// <summary>
    /// The memory of one thread's batch. A larger batch keeps vectors full when few cells stay open, and a smaller
    /// one stays in the cache between stages.
    /// </summary>
    private const int BatchBytes = 20 << 20;

    private readonly ConditionalWeakTable<Kernel, Background<SimdKernel>> compiled = [];
    private readonly ConditionalWeakTable<Subroutine, Lazy<SimdSubroutine>> routines = [];
    private readonly SimdTarget target;

    public CpuDevice(int? vectorBits = null, int? threads = null, long vectorsWorthCompiling = SimdTarget.UsualPatience)
    {
        VectorBits = vectorBits ?? SupportedVectorBits[0];
        target = new SimdTarget(VectorBits / 8, vectorsWorthCompiling);
        Workers = threads ?? Environment.ProcessorCount;
    }

    /// <summary>The widths that this machine has instructions for, widest first.</summary>
    public static IReadOnlyList<int> SupportedVectorBits { get; } =
        Vector512.IsHardwareAccelerated || System.Runtime.Intrinsics.X86.Avx512F.IsSupported ? [512, 256, 128]
        : Vector256.IsHardwareAccelerated ? [256, 128]
        : [128];

    public string Name => "cpu";

    public string Description =>
        $"{RuntimeInformation.ProcessArchitecture}, {Workers} {(Workers == 1 ? "thread" : "threads")}, {VectorBits}-bit vectors";

    public int VectorBits { get; }

    public int Workers { get; }

    public ICellBatch CreateBatch(CellLayout layout, long cells)
    {
        int capacity = (int)Math.Clamp(cells, 1, Math.Max(1024, BatchBytes / layout.Format.Bytes / Math.Max(1, layout.Columns)));
        return layout.Format.IsSingle ? new SimdBatch<float>(this, layout, capacity) : new SimdBatch<double>(this, layout, capacity);
    }

    /// <summary>The code of a kernel, which lives as long as the kernel does.</summary>
    public SimdKernel Compile(Kernel kernel, CancellationToken cancellationToken) =>
        compiled.GetValue(kernel, source => new(() => new SimdKernel(source, target, CodeOf))).Get(cancellationToken);

    public void Dispose()
    {
        compiled.Clear();
        routines.Clear();
    }

    private SimdSubroutine CodeOf(Subroutine routine) => routines.GetValue(routine, source => new(() => new SimdSubroutine(source, target))).Value;
}
