using GpuDynamics.Analyses.Audits;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

internal sealed class ModesCommand : PlaneCommand
{
    /// <summary>The most modes in the table for people. JSON lists them all.</summary>
    private const int MostRows = 16;

    public static readonly Setting NoNumbers = Setting.Flag("no-numbers", "Write no periods inside the regions");
    private static readonly Setting Boundaries = Setting.Flag("boundaries", "Draw the curves on which fixed points, and cycles up to --period, lose their stability");

    public override string Name => ModeMap.AnalysisName;

    public override string Purpose => "Map what the orbit settles on over a plane of parameters or initial values";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn modes fox-rodent-harvest -x w=0:4 -y r1=0:30",
        "gpudyn modes fox-rodent-harvest -x w -y r1 --set h1=0.2 --size 2048 -o map.pdf -o map.csv",
        "gpudyn modes henon -x a=0:1.5 -y b=-0.5:0.5 --width 85mm --greyscale -o henon.svg",
    ];

    public override IReadOnlyList<Setting> JobSettings => [.. Shared.Plane, .. Shared.Model, .. Shared.Orbit, AdaptiveReport.Adaptive, .. Shared.Engine];

    public override IReadOnlyList<Setting> ViewSettings =>
        [ReasonReport.Reasons, AdaptiveReport.Filled, AuditReport.Cells, NoNumbers, Boundaries, .. Search.Settings];

    public override PlaneJob Plan(Request request, Engine engine) =>
        engine.ModesJob(request.Model, request.ReadPlane(), request.ReadOrbitSettings(), request.Has(AdaptiveReport.Adaptive));

    public override PlaneView View(PlaneHeader header, Request request, Session session)
    {
        CancellationToken cancellation = session.Cancellation;
        Func<PlaneResult, LazyReport> describe = WithBoundaries(result => Describe(result, !request.Has(NoNumbers), cancellation), header, request, session);
        CsvField[] fields = AdaptiveReport.FieldsOf(header, request);
        return new PlaneView(
            result => describe(result).WithReasons(result, fields, request, session).WithFilling(result, session),
            _ => window => ModeFigures.RasterOf(window, ModeFigures.Reduce(window, cancellation), withMarks: false))
        {
            Columns = [.. ModeMap.Labelling.Columns, .. ReasonColumn.In(header), .. FillColumns.In(header)],
        }.WithAudit(result => new ModeAuditor(result), request, session);
    }

    private static Func<PlaneResult, LazyReport> WithBoundaries(Func<PlaneResult, LazyReport> describe, PlaneHeader header, Request request, Session session)
    {
        if (!request.Has(Boundaries))
        {
            return Search.Settings.FirstOrDefault(request.Has) is { } idle ? throw request.Invalid(idle, $"goes with {request.NameOf(Boundaries)}.") : describe;
        }

        Func<Plane, BoundarySet> trace = BoundariesCommand.Tracer(header.Model, header.Plane, request, session);
        return result =>
        {
            (LazyReport report, var boundaries) = (describe(result), new Lazy<BoundarySet>(() => trace(result.Plane).StableParts()));
            LazyReport drawn = report with { Figure = () => BoundaryFigures.Over(report.Figure!(), boundaries.Value) };
            return drawn.Adding(lines: null, json => BoundariesCommand.WriteJson(boundaries.Value, json));
        };
    }

    private static LazyReport Describe(PlaneResult result, bool withMarks, CancellationToken cancellationToken)
    {
        // Drawing counts the labels too, so a summary that follows it needs no second pass over the cells.
        IReadOnlyList<LabelCount<Explained<ModeLabel>>>? counts = null;
        IReadOnlyList<LabelCount<ModeLabel>> Counts() =>
            WithoutReasons(counts ??= ReasonColumn.Explain(ModeMap.Labelling, result.Header).Count(result, cancellationToken));
        IReadOnlyList<string> groups = result.Header.Model.Groups;
        double cells = result.Plane.Cells;
        return new LazyReport
        {
            Figure = () =>
            {
                ReducedLabels<Explained<ModeLabel>> labels = ModeFigures.Reduce(result, cancellationToken);
                counts = labels.Labels;
                return ModeFigures.Of(result, labels, withMarks, cancellationToken);
            },
            Json = json => json.WriteObjects("modes", Counts(), count =>
            {
                json.WriteMode(count.Label, groups);
                json.WriteNumber("fraction", count.Cells / cells);
                json.WriteNumber("cells", count.Cells);
            }),
            Summary = summary => summary.Table(["mode", "share", "meaning"], Rows(Counts(), cells, groups)),
        };
    }

    /// <summary>A mode is listed once, whatever the reasons of its cells.</summary>
    private static LabelCount<ModeLabel>[] WithoutReasons(IReadOnlyList<LabelCount<Explained<ModeLabel>>> counts) =>
    [
        .. counts.GroupBy(count => count.Label.Label, (label, parts) => new LabelCount<ModeLabel>(label, parts.Sum(part => part.Cells)))
            .OrderByDescending(count => count.Cells),
    ];

    private static IEnumerable<string[]> Rows(IReadOnlyList<LabelCount<ModeLabel>> counts, double cells, IReadOnlyList<string> groups)
    {
        // What could not be decided or was not computed is never hidden among the rest.
        LabelCount<ModeLabel>[] shown = [.. counts.Where((count, i) => counts.Count <= MostRows + 1 || i < MostRows || count.Label.Mode is Mode.Unresolved or Mode.Missing)];
        foreach ((ModeLabel label, long count) in shown.OrderBy(count => ModeRegions.Rank(count.Label)))
        {
            yield return [label.ToString(), Summary.Percent(count / cells), ModeRegions.Meaning(label, groups)];
        }

        if (shown.Length < counts.Count)
        {
            yield return ["rest", Summary.Percent(counts.Except(shown).Sum(count => count.Cells) / cells), $"{counts.Count - shown.Length} rarer modes; --json lists them"];
        }
    }
}
