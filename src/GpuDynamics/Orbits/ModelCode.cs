using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>The owner of all kernels and host code of one <see cref="MapShape"/>. Each is recorded when it is first run.</summary>
internal sealed class ModelCode(BoundMap shape, int values)
{
    /// <summary>The settings that are built into kernels seldom change, so a few sets of each kind, plain and wide, are plenty.</summary>
    private const int MostSets = 6;

    private readonly RecentlyUsed<(int, double?, NumberFormat, bool), ClassifierCode> classifiers = new(MostSets);
    private readonly RecentlyUsed<(int, double?, NumberFormat, bool), ExponentCode> exponents = new(MostSets);
    private readonly RecentlyUsed<(string, double?, NumberFormat, bool), TallyCode> tallies = new(MostSets);
    private readonly RecentlyUsed<(NumberFormat, bool), MapSource> maps = new(MostSets);

    public HostCode Host { get; } = new(shape, values);

    public ClassifierCode Classifier(int maxPeriod, double? escape, NumberFormat format, bool isWide) => classifiers.Get((maxPeriod, escape, format, isWide), () =>
    {
        IReadOnlyList<int>[] groups = [.. shape.Groups.Select(group => group.States)];
        var problem = new OrbitProblem(MapOf(format, isWide), shape.Inputs.Count, values, shape.States.Count, groups, shape.Forcing, maxPeriod, escape);
        return new ClassifierCode(new OrbitColumns(problem, new CellLayout(format)));
    });

    public ExponentCode Exponents(int count, double? escape, NumberFormat format, bool isWide) => exponents.Get((count, escape, format, isWide), () =>
        new ExponentCode(new LyapunovKernels(format, (shape.Inputs.Count, values, shape.States.Count, count), escape, MapOf(format, isWide), isWide)));

    public TallyCode Tallies(Statistic[] statistics, double? escape, NumberFormat format, bool isWide) =>
        tallies.Get((string.Join(' ', statistics), escape, format, isWide), () =>
        {
            ILaneMap Reader(IReadOnlyList<Lane> inputs) => new LaneMap(shape, inputs, isWide ? format : null);
            var problem = new TallyProblem(
                MapOf(format, isWide), Reader, shape.Inputs.Count, values, shape.States.Count, shape.Forcing, shape.IsNoisy);
            return new TallyCode(new TallyKernels(problem, statistics, escape, format, isWide));
        });

    private MapSource MapOf(NumberFormat format, bool isWide) => maps.Get((format, isWide), () =>
        new MapSource(format, shape.Inputs.Count + values, shape.States.Count, inputs => new LaneMap(shape, inputs, isWide ? format : null)));
}

/// <summary>The kernels of an <see cref="OrbitClassifier"/>.</summary>
internal sealed class ClassifierCode(OrbitColumns cell)
{
    public OrbitColumns Cell => cell;

    public Background<Kernel> Start { get; } = new(() => new StartKernel(cell).Record());

    public Background<Kernel> Advance { get; } = new(() => new AdvanceKernel(cell).Record());

    public Background<Kernel> Average { get; } = new(() => new AverageKernel(cell).Record());

    public Background<Kernel> Cycle { get; } = new(() => new CycleKernel(cell).Record());

    public Background<Kernel> Survey { get; } = new(() => new SurveyKernel(cell).Record());

    public Background<Kernel> Verdict { get; } = new(() => new VerdictKernel(cell).Record());
}

/// <summary>The kernels of a <see cref="LyapunovBatch"/>.</summary>
internal sealed class ExponentCode(LyapunovKernels cell)
{
    public LyapunovKernels Cell => cell;

    public Background<Kernel> Start { get; } = new(cell.RecordStart);

    public Background<Kernel> Advance { get; } = new(cell.RecordAdvance);

    public Background<Kernel> Measure { get; } = new(() => cell.RecordMeasure(isWeighted: false));

    public Background<Kernel> Weigh { get; } = new(() => cell.RecordMeasure(isWeighted: true));
}

/// <summary>The kernels of a <see cref="TallyBatch"/>.</summary>
internal sealed class TallyCode(TallyKernels cell)
{
    public TallyKernels Cell => cell;

    public Background<Kernel> Start { get; } = new(cell.RecordStart);

    public Background<Kernel> Advance { get; } = new(() => cell.RecordAdvance(sharesDraws: false));

    public Background<Kernel> Observe { get; } = new(() => cell.RecordObserve(sharesDraws: false));

    public Background<Kernel> AdvanceSharing { get; } = new(() => cell.RecordAdvance(sharesDraws: true));

    public Background<Kernel> ObserveSharing { get; } = new(() => cell.RecordObserve(sharesDraws: true));

    public Background<Kernel> Lap { get; } = new(cell.RecordLap);
}
