using GpuDynamics.Devices;

namespace GpuDynamics.Orbits;

/// <summary>Kernels that an analysis adds to each stage of the classifier, over columns that it added to the layout.</summary>
internal interface IStageExtension
{
    /// <summary>Its own columns that an open cell needs in the next stage.</summary>
    int[] Kept { get; }

    /// <summary>The orbits stand at the stage's end and are not yet tested. A cell that is given a mode now is spared the tests.</summary>
    void AfterSteps(ICellBatch batch, Stage stage, CancellationToken cancellationToken);

    /// <summary>The cells that have a mode are about to leave the batch.</summary>
    void BeforeRetiring(ICellBatch batch, Stage stage, CancellationToken cancellationToken);
}
