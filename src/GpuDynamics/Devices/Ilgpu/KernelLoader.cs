using System.Reflection;
using System.Runtime.CompilerServices;
using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Compiles a method and hands it to a driver. A driver's refusal carries its log, which ILGPU only traces.</summary>
internal static class KernelLoader
{
    private const string ExactSingle = "-cl-fp32-correctly-rounded-divide-sqrt";

    public static Kernel Load(Accelerator accelerator, MethodInfo method, int groupSize)
    {
        CompiledKernel compiled = DeviceCode.Compile(accelerator.GetBackend(), method);
        try
        {
            bool isSingle = method.GetParameters()[(int)ThreadParameter.Cells].ParameterType == typeof(ILGPU.ArrayView<float>);
            return DriverCalls.Ask(() => compiled is CLCompiledKernel openCl && isSingle
                ? LoadWithExactSingle((CLAccelerator)accelerator, openCl, groupSize)
                : accelerator.LoadImplicitlyGroupedKernel(compiled, groupSize));
        }
        catch (AcceleratorException error)
        {
            throw new InvalidOperationException($"The driver could not build {compiled.Name} ({error.Message}). {BuildLog(accelerator, compiled)}".TrimEnd(), error);
        }
    }

    /// <summary>
    /// OpenCL lets a quotient or root in single precision be off by up to 3 ulp unless the program is built with an option,
    /// and ILGPU passes none. So ILGPU gets an empty kernel of the same name, whose program is then replaced by our own build.
    /// </summary>
    private static CLKernel LoadWithExactSingle(CLAccelerator accelerator, CLCompiledKernel compiled, int groupSize)
    {
        var kernel = (CLKernel)accelerator.LoadImplicitlyGroupedKernel(DeviceCode.WithSource(compiled, $"kernel void {compiled.Name}() {{}}"), groupSize);
        CLAPI api = CLAPI.CurrentAPI;
        CLException.ThrowIfFailed(api.ReleaseKernel(Interlocked.Exchange(ref KernelHandle(kernel), 0)));
        CLException.ThrowIfFailed(api.ReleaseProgram(Interlocked.Exchange(ref ProgramHandle(kernel), 0)));
        CLException.ThrowIfFailed(api.CreateProgram(accelerator.NativePtr, compiled.Source, out ProgramHandle(kernel)));
        CLException.ThrowIfFailed(api.BuildProgram(kernel.ProgramPtr, accelerator.DeviceId, $"-cl-std={compiled.CVersion} {ExactSingle}"));
        CLException.ThrowIfFailed(api.CreateKernel(kernel.ProgramPtr, compiled.Name, out KernelHandle(kernel)));
        return kernel;
    }

    /// <summary>Builds what has just failed again, for the log.</summary>
    private static string? BuildLog(Accelerator accelerator, CompiledKernel compiled)
    {
        string? log = null;
        if (compiled is CLCompiledKernel openCl)
        {
            CLKernel.LoadKernel((CLAccelerator)accelerator, openCl.Name, openCl.Source, openCl.CVersion, out _, out _, out log);
        }
        else if (compiled is PTXCompiledKernel ptx)
        {
            CudaAPI.CurrentAPI.LoadModule(out _, ptx.PTXAssembly, out log);
        }

        return log;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "programPtr")]
    private static extern ref nint ProgramHandle(CLKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "kernelPtr")]
    private static extern ref nint KernelHandle(CLKernel kernel);
}
