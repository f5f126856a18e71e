using GpuDynamics.Analyses.Noise;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>The first exponents of each orbit and, if the settings ask for it, then the code of its signature.</summary>
internal sealed class LyapunovValues(
    CompiledModel model, int exponents, LyapunovSettings settings, NumberFormat format, IDevice device, long orbits)
    : IOrbitValues
{
    private readonly LyapunovBatch batch = model.Exponents(exponents, settings.ChosenEscape, format, device, orbits);

    public int Capacity => batch.Capacity;

    public SignatureJudge Judge => new(batch, model.Host, settings.Skipped, settings.Steps - settings.Skipped);

    public double[][] Compute(int count, double[][] inputs, double? sharedReplicate, CancellationToken cancellationToken)
    {
        batch.Begin(count, inputs, model.Map.FirstStep);
        double[][] values = batch.Measure(settings.Skipped, settings.Steps - settings.Skipped, cancellationToken);
        double[][] codes = !settings.Signature ? []
            : [Array.ConvertAll(Judge.Judge(count, inputs, values, cancellationToken), verdict => (double)verdict.Signature)];
        return [.. values, .. codes, Array.ConvertAll(values[0], exponent => double.IsNaN(exponent) ? 1.0 : 0)];
    }

    public void Dispose() => batch.Dispose();
}
