using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>The dynamic mode map: each cell of a plane is labelled by the orbit from its centre.</summary>
internal sealed class ModeAnalysis(Model model, Plane plane, OrbitSettings settings, NumberFormat format) : IPlaneAnalysis
{
    public OrbitClassifier Classifier { get; } = new(model.Bind([plane.X.Name, plane.Y.Name]), settings, format);

    public IReadOnlyList<ResultColumn> Columns { get; } = [.. ModeColumns.All(model.Groups), ReasonColumn.Column];

    public ITileWorker CreateWorker(IDevice device, long cells) =>
        new BatchWorker(plane, device.CreateBatch(Classifier.Cell.Layout, cells), Classifier.Cell.Inputs.Columns, Classifier.LabelColumns, Columns, Classifier.Settle);
}
