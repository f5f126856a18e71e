using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>A cell of a mode map has changed if its label has. One that is unresolved for another reason has not.</summary>
internal class ModeAuditor(PlaneResult result) : Auditor(result)
{
    public override Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken) =>
        Repeat(bench, device, cells, out _, cancellationToken);

    protected Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, out SettledOrbit[] orbits, CancellationToken cancellationToken)
    {
        orbits = bench.Models.Compile(Nudged(Map)).Classifier(Settings, bench.Format).Classify(device, Centres(cells), cancellationToken);
        ModeLabel[] labels = Stored(cells, ModeMap.Labelling.Columns, ModeMap.Labelling.LabelAt);
        return [.. labels.Zip(orbits, (label, orbit) => label == orbit.Label ? null : new Difference($"{label}", $"{orbit.Label}"))];
    }
}
