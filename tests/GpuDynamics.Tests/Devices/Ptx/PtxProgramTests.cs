using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Devices.Ptx;

/// <summary>What passes through the interpreter is free of ILGPU's known faults only if the interpreter refuses them.</summary>
public class PtxProgramTests
{
    private static readonly Lazy<string> Sound = new(() =>
    {
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable x = layout.Add();
        var k = new KernelBuilder("sound", layout.Format);
        k[x] = Lane.Select(k[x] < k[x] * 3, (k[x] * 3) + 1, k[x] - 2);
        using var code = new DeviceCode(CodeTarget.Ptx);
        return code.Of([k.Build()], CancellationToken.None);
    });

    [Theory]
    [InlineData("add.rn.f64", "add.f64", "Unknown PTX instruction add.f64")]
    [InlineData("sub.rn.f64", "sub.f64", "Unknown PTX instruction sub.f64")]
    [InlineData("mul.rn.f64", "mul.f64", "Unknown PTX instruction mul.f64")]
    [InlineData("mul.rn.f64", "call.uni", "Unknown PTX instruction call.uni")]
    [InlineData("setp.lt.f64", "setp.ltu.f64", "Unknown PTX instruction setp.ltu.f64")]
    [InlineData(".visible .entry", ".extern .func fma;\n.visible .entry", "Unknown PTX directive .extern")]
    [InlineData("add.rn.f64", "add.rn.f32", "is no register of type f")]
    [InlineData("@%p1 ret;", "L: \n@%p1 bra.uni L;", "threads of a warp")]
    [InlineData("%fd<", "%other<", "is no register of type d")]
    public void Faulty_code_is_refused(string right, string wrong, string complaint)
    {
        Assert.NotEmpty(new PtxProgram(Sound.Value).Code);

        Exception error = Assert.ThrowsAny<Exception>(() => new PtxProgram(Sound.Value.Replace(right, wrong)));

        Assert.Contains(complaint, error.Message);
    }
}
