using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>The dynamic mode map: each cell of a plane is labelled by the orbit from its centre.</summary>
internal sealed class ModeAnalysis(Model model, Plane plane, OrbitSettings settings, NumberFormat format) : IPlaneAnalysis
{
    public OrbitClassifier Classifier { get; } = new(model.Bind([plane.X.Name, plane.Y.Name]), settings, format);

    public IReadOnlyList<ResultColumn> Columns { get; } = [.. ModeColumns.All(model.Groups), ReasonColumn.Column];

    public ITileWorker CreateWorker(IDevice device, long cells)
    {
        TwoPassBatch batch = Classifier.CreateBatch(device, cells);
        return new BatchWorker(plane, batch, Classifier.Cell.Inputs.Columns, Classifier.LabelColumns, Columns, token => Classifier.Settle(batch, null, token));
    }
}
