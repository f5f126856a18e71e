using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>The languages that drivers compile.</summary>
internal enum CodeTarget
{
    Ptx,
    OpenCl,
}

/// <summary>Generates the code that a driver would be given. It needs no device.</summary>
internal sealed class DeviceCode : IDisposable
{
    private const string PtxEntry = ".visible .entry";

    private readonly Context context = Intrinsics.CreateContext();
    private readonly Backend backend;

    /// <param name="target">The language.</param>
    /// <param name="fp64">Whether an OpenCL device has double precision.</param>
    public DeviceCode(CodeTarget target, bool fp64 = true) => backend = target == CodeTarget.Ptx
        ? new PTXBackend(context, CudaArchitecture.SM_80, CudaInstructionSet.ISA_70, null!)
        : new CLBackend(
            context,
            new CLCapabilityContext(float16: false, float64: fp64, genericAddressSpace: true, int64_Atomics: false, subGroups: false),
            CLDeviceVendor.Other,
            CLCVersion.CL20);

    public static CompiledKernel Compile(Backend backend, MethodInfo method) =>
        backend.Compile(EntryPointDescription.FromImplicitlyGroupedKernel(method), default) switch
        {
            // Every pointer of ours is to global memory, and the generic address space is optional in OpenCL 3.0.
            CLCompiledKernel openCl => WithSource(openCl, "#pragma OPENCL FP_CONTRACT OFF\n" + openCl.Source.Replace("__generic ", "global ")),
            PTXCompiledKernel ptx => NewPtxKernel(ptx.Context, EntryPointOf(ptx), ptx.Info, EntryAlone(ptx.PTXAssembly)),
            var compiled => compiled,
        };

    public static CLCompiledKernel WithSource(CLCompiledKernel kernel, string source) =>
        new(kernel.Context, (SeparateViewEntryPoint)EntryPointOf(kernel), kernel.Info, source, kernel.CVersion);

    public string Of(IEnumerable<Kernels.Kernel> kernels, CancellationToken cancellationToken) =>
        Of(kernels.Select(kernel => ThreadProgram.Of(kernel).Method), cancellationToken);

    /// <summary>Methods as one module. A preamble declares all types that the back end has met so far, so the last serves them all.</summary>
    public string Of(IEnumerable<MethodInfo> methods, CancellationToken cancellationToken)
    {
        (string preamble, var entries) = ("", new StringBuilder());
        foreach (MethodInfo method in methods)
        {
            cancellationToken.ThrowIfCancellationRequested();
            string text = Of(method);
            int entry = text.IndexOf(backend is PTXBackend ? PtxEntry : "kernel void ", StringComparison.Ordinal);
            preamble = text[..entry];
            entries.Append(text.AsSpan(entry));
        }

        return preamble + entries;
    }

    public string Of(MethodInfo method)
    {
        CompiledKernel compiled = Compile(backend, method);
        return compiled is PTXCompiledKernel ptx ? ptx.PTXAssembly : ((CLCompiledKernel)compiled).Source;
    }

    public void Dispose()
    {
        backend.Dispose();
        context.Dispose();
    }

    /// <summary>
    /// ILGPU writes a dummy function for each of <see cref="DeviceOps"/> ahead of the entry. Nothing calls them, and those
    /// that return a mask have a number where PTX wants a predicate.
    /// </summary>
    private static string EntryAlone(string ptx) => string.Concat(
        ptx.AsSpan(0, ptx.IndexOf(".visible", StringComparison.Ordinal)),
        ptx.AsSpan(ptx.IndexOf(PtxEntry, StringComparison.Ordinal)));

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PTXCompiledKernel NewPtxKernel(Context context, EntryPoint entryPoint, CompiledKernel.KernelInfo? info, string ptx);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_EntryPoint")]
    private static extern EntryPoint EntryPointOf(CompiledKernel kernel);
}
