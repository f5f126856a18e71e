using GpuDynamics.Analyses.Audits;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

internal sealed class BasinsCommand : PlaneCommand
{
    private static readonly Setting Phases = Setting.Flag("phases", "Shade the basin of a cycle by the phase in which the cycle is entered");
    private static readonly Setting Box = new("box", "N", $"The side of the boxes of the basin entropy, in cells (default {BasinMeasures.UsualBox})");
    private static readonly Setting NoAttractors = Setting.Flag("no-attractors", "Do not mark the attractors on the plane");

    private static readonly Setting Manifolds =
        Setting.Flag("manifolds", "Draw the stable curves of saddles, and of saddle cycles up to --period, which bound the basins");

    public override string Name => BasinMap.AnalysisName;

    public override string Purpose => "Find the attractors and map the basin of each, over initial values or along a parameter";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn basins fox-rodent-harvest -x x1=0:3 -y x2=0:3 --set w=2.7 --set r1=24",
        "gpudyn basins ricker-periodic -x x=0:9 -y rho=0:4 --set alpha=12 --phases -o phases.pdf",
        "gpudyn basins grebogi -x theta -y x --size 300 --box 6 --json",
    ];

    public override IReadOnlyList<Setting> JobSettings => [.. Shared.Plane, .. Shared.Model, .. Shared.Orbit, AdaptiveReport.Adaptive, .. Shared.Engine];

    public override IReadOnlyList<Setting> ViewSettings =>
    [
        ReasonReport.Reasons, AdaptiveReport.Filled, AuditReport.Cells, Phases, Box, NoAttractors, ModesCommand.NoNumbers,
        Manifolds, .. ManifoldsCommand.CurveSettings,
    ];

    public override PlaneJob Plan(Request request, Engine engine) =>
        engine.BasinsJob(request.Model, request.ReadPlane(), request.ReadOrbitSettings(), request.Has(AdaptiveReport.Adaptive));

    public override PlaneView View(PlaneHeader header, Request request, Session session)
    {
        int? box = request.Integer(Box, BasinMeasures.SmallestBox, BasinMeasures.LargestBox);
        if (box > header.Plane.Axes.Min(axis => axis.Size))
        {
            throw request.Invalid(Box, $"is {box}, and no such box fits in {string.Join(" x ", header.Plane.Axes.Select(axis => axis.Size))} cells.");
        }

        (bool byPhase, CancellationToken cancellation) = (request.Has(Phases), session.Cancellation);
        CsvField[] fields = AdaptiveReport.FieldsOf(header, request);
        return new PlaneView(WithManifolds(Describe, header, request, session), result =>
        {
            var regions = new BasinRegions(new BasinMap(result, cancellation), byPhase);
            return window => regions.RasterOf(window, withMarks: false, cancellation);
        }).WithAudit(result => new BasinAuditor(new BasinMap(result, cancellation)), request, session);

        LazyReport Describe(PlaneResult result)
        {
            var map = new BasinMap(result, cancellation);
            var report = new BasinReport(map, box ?? BasinMeasures.UsualBox, byPhase, cancellation);
            if (map.HasTooManyAttractors)
            {
                session.Warn(report.TooMany);
            }

            return new LazyReport
            {
                Summary = report.Write,
                Json = report.Write,
                Figure = () => map.ToFigure(new BasinView { Phases = byPhase, Numbers = !request.Has(ModesCommand.NoNumbers), Attractors = !request.Has(NoAttractors) }, cancellation),
            }.WithReasons(result, fields, request, session).WithFilling(result, session);
        }
    }

    private static Func<PlaneResult, LazyReport> WithManifolds(
        Func<PlaneResult, LazyReport> describe, PlaneHeader header, Request request, Session session)
    {
        if (!request.Has(Manifolds))
        {
            return ManifoldsCommand.CurveSettings.FirstOrDefault(request.Has) is { } idle
                ? throw request.Invalid(idle, $"goes with {request.NameOf(Manifolds)}.")
                : describe;
        }

        ManifoldSettings settings = ManifoldsCommand.ReadSettings(header.Model, request) with { StableOnly = true };
        request.Blame(Manifolds, () => settings.Over(header.Model, header.Plane).Check(header.Model));
        Engine engine = session.EngineFor(request);
        return result =>
        {
            LazyReport report = describe(result);
            var curves = new Lazy<ManifoldSet>(() =>
                ManifoldsCommand.Grow(engine, header.Model, settings.Over(header.Model, result.Plane), session));
            return (report with { Figure = () => ManifoldFigures.Over(report.Figure!(), curves.Value) }).Adding(lines: null, json =>
            {
                json.WriteStartObject(Manifolds.Name);
                ManifoldsCommand.WriteJson(curves.Value, json);
                json.WriteEndObject();
            });
        };
    }
}
