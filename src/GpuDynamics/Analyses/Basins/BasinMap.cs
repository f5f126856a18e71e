using GpuDynamics.Analyses.Basins;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Attractors;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>The attractor that the orbit of every cell of a plane reaches. It never changes, and may be read from any thread.</summary>
public sealed class BasinMap
{
    internal const string AnalysisName = "basins";

    private readonly Lazy<IReadOnlyList<LabelCount<BasinCell>>> counts;

    internal BasinMap(PlaneResult result, CancellationToken cancellationToken)
    {
        PlaneHeader header = result.Header;
        (Result, Plane, Numbered) = (result, result.Plane, BasinFindings.Read(result.Findings));
        Tracer = new Tracer(CompiledModel.Of(header.Model.Bind([Plane.X.Name, Plane.Y.Name])), header.Settings, header.Format);
        Axes = new BasinPlane(Tracer.Map, Plane);
        HasTooManyAttractors = BasinFindings.HasTooMany(result.Findings);
        counts = new(() => BasinColumns.ByPhase.Count(result, cancellationToken));
        Names = SeriesNames.Of([.. Numbered.Select(attractor => (attractor.Typical.Label, attractor.Series))], Axes.ParameterAxes > 0);
    }

    /// <summary>The map that was iterated.</summary>
    public Model Model => Result.Header.Model;

    /// <summary>The axes and their cells.</summary>
    public Plane Plane { get; }

    /// <summary>How long the orbits were followed.</summary>
    public OrbitSettings Settings => Result.Header.Settings;

    /// <summary>The attractors that cells reach, in the order of their numbers.</summary>
    public IReadOnlyList<Attractor> Attractors => field ??=
        [.. Counts.Where(count => count.Label.Attractor is not null).GroupBy(count => count.Label.Attractor!.Value).OrderBy(basin => basin.Key)
            .Select(basin => Describe(Numbered[basin.Key - 1], basin.Sum(count => count.Cells)))];

    /// <summary>The modes that occur, infeasible and divergent among them, the commonest first.</summary>
    public IReadOnlyList<ModeShare> Modes => field ??=
        [.. Counts.GroupBy(count => count.Label.Label, (label, parts) => (Label: label, Cells: parts.Sum(count => count.Cells)))
            .OrderByDescending(mode => mode.Cells).Select(mode => new ModeShare(mode.Label, mode.Cells, (double)mode.Cells / Plane.Cells))];

    /// <summary>Why cells are unresolved, the commonest reason first.</summary>
    public IReadOnlyList<ReasonShare> Reasons => field ??= ReasonColumn.Shares(Result, CancellationToken.None);

    /// <summary>How much was computed and how well the rest was filled in, if the run was adaptive; otherwise null.</summary>
    public Filling? Filling => Result.Filling(CancellationToken.None);

    /// <summary>
    /// Whether there were more attractors than are told apart, as in an area-preserving map: over 1000, or over 100 that
    /// are no cycles; at one value of a parameter axis, 100 and 16. The cells then have their modes alone.
    /// </summary>
    public bool HasTooManyAttractors { get; }

    internal PlaneResult Result { get; }

    internal Tracer Tracer { get; }

    internal BasinPlane Axes { get; }

    /// <summary>The attractors of the whole plane, of which a window may show fewer.</summary>
    internal IReadOnlyList<NumberedAttractor> Numbered { get; }

    /// <summary>Their <see cref="Attractor.Name"/>s.</summary>
    internal IReadOnlyList<string> Names { get; }

    /// <summary>Whether each of them attracts.</summary>
    internal IReadOnlyList<Attraction> Attractions => field ??= [.. Numbered.Select(attractor => Attraction.Of(Tracer, attractor.Typical))];

    /// <summary>The cells of each phase of each attractor, and of each mode that has none.</summary>
    internal IReadOnlyList<LabelCount<BasinCell>> Counts => counts.Value;

    /// <summary>The fate of a cell.</summary>
    /// <param name="column">Its place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public BasinCell this[int column, int row] => BasinColumns.ByPhase.LabelAt(Result.ReadCell(column, row, BasinColumns.ByPhase.Columns, out int cell), cell);

    /// <summary>Why a cell is unresolved; <see cref="Reason.None"/> if it is not.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public Reason ReasonAt(int column, int row) => ReasonColumn.At(Result, column, row);

    /// <summary>Whether an adaptive run gave a cell the label of the cells round it, without following its orbit.</summary>
    /// <param name="column">The cell's place along x, from 0.</param>
    /// <param name="row">Its place along y, from 0 at the lowest.</param>
    public bool IsFilled(int column, int row) => FillColumns.IsFilled(Result, column, row);

    /// <summary>
    /// The basin entropy, the boundary entropy, the uncertainty exponent and the Wada share; NaN if there are too many attractors.
    /// </summary>
    /// <param name="box">The side of the entropies' boxes, from 2 to 1024 cells.</param>
    /// <param name="byPhase">Whether each phase of a cycle counts as a basin.</param>
    /// <param name="cancellationToken">Stops the pass over the cells.</param>
    /// <exception cref="InputException">The box is out of range.</exception>
    public BasinMeasures Measure(int box = BasinMeasures.UsualBox, bool byPhase = false, CancellationToken cancellationToken = default) =>
        box is < BasinMeasures.SmallestBox or > BasinMeasures.LargestBox
            ? throw new InputException($"The side of a box must be from {BasinMeasures.SmallestBox} to {BasinMeasures.LargestBox} cells, not {box}.")
            : HasTooManyAttractors || !Result.IsComplete ? new BasinMeasures(box, double.NaN, double.NaN, double.NaN)
            : BoundaryScan.Measure(Result, box, byPhase, Basins(), cancellationToken);

    /// <summary>Writes the CSV file that <c>gpudyn basins</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        PlaneCsv.Save(Result, path, ReasonColumn.OtherFields(Result.Header), cancellationToken);

    /// <summary>
    /// The labels whose cells fill an area: those of sets that attract, and the infeasible and the divergent ones if they are more than
    /// a line across the plane holds. A pole or an invariant axis that cells happen to lie on is no basin.
    /// </summary>
    private IEnumerable<BasinCell> Basins()
    {
        int line = Plane.IsLine ? 1 : Math.Max(Plane.X.Size, Plane.Y.Size);
        bool IsBasin(BasinCell cell, long cells) =>
            cell.Attractor is int id ? Attractions[id - 1].Attracts : cell.Label.Mode is Mode.Infeasible or Mode.Divergent && cells > line;
        return Counts.Where(count => IsBasin(count.Label, count.Cells)).Select(count => count.Label);
    }

    private Attractor Describe(NumberedAttractor attractor, long cells)
    {
        OrbitEnd end = attractor.Typical;
        (Axis Axis, bool Varies)[] axes = [(Plane.X, Axes.AlongX), (Plane.Y, Axes.AlongY)];
        return new Attractor(() => KnownAttractor.Of(Tracer, end).ListedPoints())
        {
            Id = attractor.Id,
            Series = attractor.Series,
            Name = Names[attractor.Id - 1],
            Label = end.Label,
            Exponent = Attractions[attractor.Id - 1].Exponent,
            IsAttracting = Attractions[attractor.Id - 1].Attracts,
            IsTransient = attractor.IsTransient,
            At = axes.Index().Where(axis => axis.Item.Varies).ToDictionary(axis => axis.Item.Axis.Name, axis => end.Inputs[axis.Index]),
            Cells = cells,
            Fraction = (double)cells / Plane.Cells,
        };
    }
}
