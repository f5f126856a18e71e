using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>A cell of a mode map has changed if its label has. One that is unresolved for another reason has not.</summary>
internal class ModeAuditor : Auditor
{
    private readonly OrbitClassifier classifier;

    public ModeAuditor(PlaneResult result)
        : base(result) => classifier = new OrbitClassifier(Nudged(Map), Settings, Header.Format);

    public override Difference?[] Repeat(IDevice device, SampledCell[] cells, CancellationToken cancellationToken) =>
        Repeat(device, cells, out _, cancellationToken);

    protected Difference?[] Repeat(IDevice device, SampledCell[] cells, out SettledOrbit[] orbits, CancellationToken cancellationToken)
    {
        orbits = classifier.Classify(device, Centres(cells), cancellationToken);
        ModeLabel[] labels = Stored(cells, ModeMap.Labelling.Columns, ModeMap.Labelling.LabelAt);
        return [.. labels.Zip(orbits, (label, orbit) => label == orbit.Label ? null : new Difference($"{label}", $"{orbit.Label}"))];
    }
}
