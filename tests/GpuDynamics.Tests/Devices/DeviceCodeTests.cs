using System.Text.RegularExpressions;
using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using ILGPU.Runtime.OpenCL;

namespace GpuDynamics.Tests.Devices;

/// <summary>The text that <c>gpudyn kernel</c> prints. The interpreter holds the PTX of every catalog model to the same rules.</summary>
public partial class DeviceCodeTests
{
    [Theory]
    [InlineData(Precision.Double, "f64", "f32")]
    [InlineData(Precision.Single, "f32", "f64")]
    public void PTX_is_one_module_that_calls_nothing_and_rounds_every_operation(Precision precision, string type, string otherType)
    {
        IReadOnlyList<Kernel> kernels = KernelsOf("ikeda", precision);
        using var code = new DeviceCode(CodeTarget.Ptx);

        string ptx = code.Of(kernels, CancellationToken.None);

        Assert.Equal((1, kernels.Count), (ptx.Split(".version").Length - 1, ptx.Split(".entry").Length - 1));
        Assert.All((string[])[".extern", ".func", "call", ".local", ".ftz", ".approx", "." + otherType], word => Assert.DoesNotContain(word, ptx));
        Assert.Equal(
            ((string[])["add", "div", "fma", "mul", "sub"]).Select(operation => $"{operation}.rn.{type}"),
            Arithmetic().Matches(ptx).Select(match => match.Value).Distinct().Order(StringComparer.Ordinal));
    }

    [SkippableFact]
    public void OpenCL_is_one_program_that_a_driver_builds()
    {
        var accelerator = (CLAccelerator)((IlgpuDevice)TestDevices.Get("opencl")).Accelerator;
        IReadOnlyList<Kernel> kernels = KernelsOf("logistic", Precision.Double);
        using var code = new DeviceCode(CodeTarget.OpenCl);

        string source = code.Of(kernels, CancellationToken.None);
        CLError error = CLKernel.LoadKernel(accelerator, $"Kernel_{kernels[^1].Name}", source, accelerator.CLStdVersion, out _, out _, out string? log);

        Assert.True(error == CLError.CL_SUCCESS, $"{error}: {log}");
        Assert.StartsWith("#pragma OPENCL FP_CONTRACT OFF\n", source);
        Assert.Equal(kernels.Count, source.Split("kernel void ").Length - 1);
    }

    [Fact]
    public void OpenCL_in_single_precision_needs_no_fp64()
    {
        using var code = new DeviceCode(CodeTarget.OpenCl, fp64: false);

        string source = code.Of(KernelsOf("ricker", Precision.Single), CancellationToken.None) + code.Of(Compaction<float>.RankKernel) + code.Of(Compaction<float>.MoveKernel);

        Assert.Contains("float", source);
        Assert.DoesNotMatch("double|fp64", source);
    }

    private static IReadOnlyList<Kernel> KernelsOf(string name, Precision precision)
    {
        Model model = Model.FromCatalog(name);
        return new OrbitClassifier(model.Bind([model.Parameters[0]]), new OrbitSettings(), precision.Format()).Kernels;
    }

    [GeneratedRegex(@"\b(add|sub|mul|mad|fma|div)(\.\w+)*\.f\d\d")]
    private static partial Regex Arithmetic();
}
