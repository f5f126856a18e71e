using System.Reflection;
using GpuDynamics.Analyses.DeviceChecks;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Studies;

internal sealed class KernelCommand : Command
{
    private static readonly Setting Target = new("target", "T", "The language: ptx, for CUDA, or opencl");

    private static readonly Setting Whole = new("analysis", "NAME", "Every kernel of an analysis, such as basins, or of all (default: the classifier's)");

    public override string Name => "kernel";

    public override string Purpose => "Print the code that a GPU would be given for a model; needs no GPU";

    public override IReadOnlyList<string> Examples =>
        ["gpudyn kernel henon --target ptx", "gpudyn kernel fox-rodent-harvest -x w -y r1 --target opencl --analysis all"];

    public override Operand Operand => Operand.Model;

    public override IReadOnlyList<Setting> Settings => [Target, Whole, Shared.X, Shared.Y, .. Shared.Model, .. Shared.Orbit, Shared.Precision];

    internal override bool Run(Request request, Session session)
    {
        request.Required(Target);
        CodeTarget target = request.Choice(Target, "ptx", "opencl") == "ptx" ? CodeTarget.Ptx : CodeTarget.OpenCl;
        session.WarnOf(request.Model);
        string[] inputs = [.. ((Setting[])[Shared.X, Shared.Y]).Where(request.Has).Select(axis => InputOf(request, axis))];
        (OrbitSettings settings, NumberFormat format) = (request.ReadOrbitSettings(), Engine.FormatOf(request.ReadEngineOptions().Precision));
        string? analysis = request.Choice(Whole, KernelList.Analyses);
        IEnumerable<Kernel> kernels = analysis is null
            ? new OrbitClassifier(request.Model.Bind(inputs), settings, format).Kernels
            : new KernelList(request.Model, inputs, settings, format).Of(analysis).Append(new DeviceTrial(format).Kernel);
        MethodInfo[] compaction = analysis is null ? [] : format.IsSingle ? Compaction<float>.Kernels : Compaction<double>.Kernels;

        // The code holds none of the user's text, and its tabs must stay tabs.
        using var code = new DeviceCode(target);
        session.Output.Write(code.Of(kernels.Select(kernel => ThreadProgram.Of(kernel).Method).Concat(compaction), session.Cancellation));
        return true;
    }

    /// <summary>The code does not depend on an axis' range, so none is needed.</summary>
    private static string InputOf(Request request, Setting axis)
    {
        (Model model, string text) = (request.Model, request.Required(axis));
        return text.Contains('=') ? request.ReadAxis(axis, size: 1).Name : request.Blame(axis, () => model.DeclaredName(text.Trim()));
    }
}
