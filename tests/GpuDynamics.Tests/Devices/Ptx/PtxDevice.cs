using System.Reflection;
using GpuDynamics.Devices.Ilgpu;

namespace GpuDynamics.Tests.Devices.Ptx;

/// <summary>
/// The CUDA device without CUDA: the same host code and the same PTX, compaction included, with an interpreter in place of
/// the driver and the CPU accelerator's buffers in place of the GPU's memory.
/// </summary>
internal sealed class PtxDevice(long? memory = null) : IlgpuDevice("ptx", "the PTX interpreter", Emulator(threads: 1), memory)
{
    private static readonly DeviceCode Compiler = new(CodeTarget.Ptx);

    /// <summary>The most memory that the views of one launch have spanned.</summary>
    public long MostBytesInOneLaunch { get; private set; }

    protected override Launcher Load(MethodInfo method)
    {
        lock (Compiler)
        {
            var program = new PtxProgram(Compiler.Of(method));
            return (_, threads, arguments) =>
            {
                MostBytesInOneLaunch = Math.Max(MostBytesInOneLaunch, arguments.OfType<ILGPU.IArrayView>().Sum(view => view.LengthInBytes));
                new PtxLaunch(program, threads, arguments).Run();
            };
        }
    }
}
