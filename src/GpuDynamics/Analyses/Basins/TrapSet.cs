using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>What a trap's code stands for: an orbit on the attractor, and the phase of a cycle or −1.</summary>
internal sealed record Catch(OrbitEnd End, int Phase);

/// <summary>
/// The traps round the attractors that a preview found. They only save time: an orbit that none of them catches is
/// classified in full, so an attractor that the preview missed is still found.
/// </summary>
internal sealed class TrapSet : IStageExtension
{
    /// <summary>Every open orbit is held against every point in every stage.</summary>
    private const int MostPoints = 48;

    private const int MostSets = 4;

    private readonly OrbitClassifier classifier;
    private readonly List<CycleTrap> cycles = [];
    private readonly List<SetTrap> sets = [];
    private readonly List<Catch> catches = [];
    private readonly Kernel kernel;

    /// <param name="classifier">The classifier whose stages are extended.</param>
    /// <param name="tracer">The same map on the host.</param>
    /// <param name="attractors">Those with the largest basins first.</param>
    /// <param name="cancellationToken">Stops the probing.</param>
    public TrapSet(OrbitClassifier classifier, Tracer tracer, IReadOnlyList<KnownAttractor> attractors, CancellationToken cancellationToken)
    {
        this.classifier = classifier;
        foreach (KnownCycle cycle in attractors.OfType<KnownCycle>().Take(TrapKernel.MostCycles))
        {
            if (catches.Count + cycle.Period <= MostPoints && CycleProbes.TrapOf(tracer, cycle, catches.Count) is { } trap)
            {
                cycles.Add(trap);
                catches.AddRange(Enumerable.Range(0, cycle.Period).Select(phase => new Catch(cycle.End, phase)));
            }
        }

        foreach (KnownSet set in attractors.OfType<KnownSet>().Take(MostSets))
        {
            if (SetCover.Of(tracer, set, catches.Count, Table.Length, cancellationToken) is { } cover)
            {
                sets.Add(cover.Trap);
                Table = [.. Table, .. cover.Slots];
                catches.Add(new Catch(set.End, -1));
            }
        }

        kernel = new TrapKernel(classifier.Cell, cycles, sets).Record();
    }

    /// <summary>What the batch's table must hold.</summary>
    public double[] Table { get; } = [];

    /// <summary>By their codes.</summary>
    public IReadOnlyList<Catch> Catches => catches;

    public int[] Kept => [];

    public void AfterSteps(ICellBatch batch, Stage stage, CancellationToken cancellationToken) =>
        batch.Run(kernel, TrapKernel.Arguments(classifier.PhaseAt(stage.End), stage.End, cycles), 4 + (sets.Count * TrapKernel.Stay), cancellationToken);

    public void BeforeRetiring(ICellBatch batch, Stage stage, CancellationToken cancellationToken)
    {
    }
}
