using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Audits;

/// <summary>A cell of a basin map has also changed if it reaches another attractor of the same mode. Its phase is not compared.</summary>
internal sealed class BasinAuditor(BasinMap map) : ModeAuditor(map.Result)
{
    public override Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken)
    {
        Difference?[] differences = Repeat(bench, device, cells, out SettledOrbit[] repeats, cancellationToken);
        if (map.HasTooManyAttractors)
        {
            return differences;
        }

        // The result does not keep where each orbit ended, so the orbits are followed once more as they were.
        double[][] centres = Centres(cells);
        SettledOrbit[] orbits = bench.Compile(Header.Model, Header.Plane).Classifier(Header.Settings, bench.Format).Classify(device, centres, cancellationToken);
        for (int i = 0; i < cells.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (differences[i] is null && OrbitEnd.IsAttractor(repeats[i].Mode) && OrbitEnd.IsAttractor(orbits[i].Mode))
            {
                double[] inputs = [centres[0][i], centres[1][i]];
                var census = new Census(map.Tracer, CensusLimit.None);
                bool same = census.Identify(OrbitEnd.Of(inputs, orbits[i]), out _) == census.Identify(OrbitEnd.Of(inputs, repeats[i]), out _);
                differences[i] = same ? null : new Difference($"{repeats[i].Label}", $"another {repeats[i].Label}");
            }
        }

        return differences;
    }
}
