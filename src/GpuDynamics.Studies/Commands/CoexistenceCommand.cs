using System.Text.Json;
using GpuDynamics.Analyses.Audits;
using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Figures;
using GpuDynamics.Planes;

namespace GpuDynamics.Studies;

internal sealed class CoexistenceCommand : PlaneCommand
{
    /// <summary>The most sets of modes in the table for people. JSON lists them all.</summary>
    private const int MostRows = 20;

    public static readonly Setting Starts =
        new("starts", "AXIS", "A range of initial values, whose ends may use parameters; repeatable (default: the model's ranges)") { Repeatable = true };

    private static readonly Setting Samples = new("samples", "N", $"The starts in each cell (default {CoexistenceAnalysis.UsualSamples})");

    public override string Name => CoexistenceMap.AnalysisName;

    public override string Purpose => "Map which attractors coexist over a plane of parameters, from many starts in each cell";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn coexistence ricker-periodic -x alpha -y rho --starts \"x=0:ln(alpha+rho)\" --size 400",
        "gpudyn coexistence fox-rodent-harvest -x w -y r1 --starts x1=0:3 --starts x2=0:3 --samples 64 --size 256",
    ];

    public override IReadOnlyList<Setting> JobSettings => [.. Shared.Plane, Starts, Samples, .. Shared.Model, .. Shared.Orbit, .. Shared.Engine];

    public override IReadOnlyList<Setting> ViewSettings => [ReasonReport.Reasons, AuditReport.Cells, ModesCommand.NoNumbers];

    public override PlaneJob Plan(Request request, Engine engine)
    {
        (Model model, Plane plane, OrbitSettings settings) = (request.Model, request.ReadPlane(), request.ReadOrbitSettings());
        int samples = request.Integer(Samples, 1, CoexistenceAnalysis.MostSamples) ?? CoexistenceAnalysis.UsualSamples;
        return request.Blame(Starts, () => engine.CoexistenceJob(model, plane, request.All(Starts), samples, settings));
    }

    public override PlaneView View(PlaneHeader header, Request request, Session session)
    {
        CancellationToken cancellation = session.Cancellation;
        return new PlaneView(Describe, result => CoexistenceFigures.Painter(new CoexistenceMap(result, cancellation), withMarks: false, cancellation))
            .WithAudit(result => new CoexistenceAuditor(new CoexistenceMap(result, cancellation)), request, session);

        LazyReport Describe(PlaneResult result)
        {
            var map = new CoexistenceMap(result, cancellation);
            if (ShareWith(map, CoexistenceColumns.TooMany) is > 0 and double share)
            {
                session.Warn(
                    $"{Summary.Percent(share)} of the cells have more than {CoexistenceAnalysis.Limit.Attractors} attractors, or more than {CoexistenceAnalysis.Limit.Sets} " +
                    "that are no cycles. The map may have a continuum of them, as an area-preserving one has. Those cells have no count, and list each mode once.");
            }

            return new LazyReport
            {
                Summary = summary => Write(map, summary),
                Json = json => Write(map, json),
                Figure = () => map.ToFigure(new CoexistenceView { Numbers = !request.Has(ModesCommand.NoNumbers) }, cancellation),
            }.WithReasons(result, map.Fields, request, session);
        }
    }

    private static double ShareWith(CoexistenceMap map, int remark) =>
        (double)map.Counts.Where(count => (count.Label.Remarks & remark) != 0).Sum(count => count.Cells) / map.Plane.Cells;

    private static IEnumerable<(string Mode, double Share)> Failures(CoexistenceMap map) =>
        CoexistenceColumns.Failures.Select((mode, bit) => (ModeColumns.ModeNames[(int)mode], ShareWith(map, 1 << bit)));

    private static void Write(CoexistenceMap map, Utf8JsonWriter json)
    {
        json.WriteList("starts", map.Settings.Starts, json.WriteStringValue);
        json.WriteNumber("samples", map.Settings.Samples);
        json.WriteObjects("combinations", map.Combinations, share =>
        {
            json.WriteString("modes", share.Modes.ToString());
            json.WriteReal("count", share.Modes.Count ?? double.NaN);
            json.WriteNumber("fraction", share.Fraction);
            json.WriteNumber("cells", share.Cells);
        });
        json.WriteReal("multistable", map.MultistableFraction);
        foreach ((string mode, double share) in Failures(map))
        {
            json.WriteReal(mode, map.Result.Findings is null ? double.NaN : share);
        }
    }

    private static void Write(CoexistenceMap map, Summary summary)
    {
        if (map.Result.Findings is null)
        {
            summary.Line("The coexisting modes are known only once every tile is computed.");
            return;
        }

        List<string[]> rows =
        [
            .. map.Combinations.Take(MostRows).OrderBy(share => share.Modes.Count ?? int.MaxValue).Select(share =>
                new[] { share.Modes.Count == 0 ? "none" : CoexistenceFigures.NameOf(share.Modes), $"{share.Modes.Count}", Summary.Percent(share.Fraction) }),
        ];
        if (map.Combinations.Count > MostRows)
        {
            rows.Add([$"{map.Combinations.Count - MostRows} rarer; --json lists them", "", Summary.Percent(map.Combinations.Skip(MostRows).Sum(share => share.Fraction))]);
        }

        summary.Table(["modes", "attractors", "share"], rows);
        summary.Line($"{Summary.Percent(map.MultistableFraction)} of the cells are multistable, from {map.Settings.Samples} starts in each.");
        foreach ((string mode, double share) in Failures(map).Where(failure => failure.Share > 0))
        {
            summary.Line($"{Summary.Percent(share)} have a start that is {mode}.");
        }
    }
}
