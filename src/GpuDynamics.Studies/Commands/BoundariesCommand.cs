using System.Text.Json;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class BoundariesCommand : Analysis
{
    /// <summary>The most curves in the table for people. JSON and CSV have them all.</summary>
    private const int MostRows = 40;

    private static readonly Setting StableOnly = Setting.Flag("stable-only", "Keep only the parts of curves at which a region of stability ends");

    public override string Name => "boundaries";

    public override string Purpose => "Trace fold, transcritical, flip and Neimark–Sacker curves across a plane of parameters";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn boundaries fox-rodent -x w -y r1",
        "gpudyn boundaries ricker-periodic -x alpha -y rho=-6:6 -o portrait.pdf -o curves.csv",
        "gpudyn boundaries henon -x a=-0.6:2 -y b --period 4 --stable-only",
    ];

    internal override IReadOnlyList<Setting> AnalysisSettings =>
        [Shared.X, Shared.Y.WithHelp("The vertical axis; both must be parameters"), .. Search.Settings, StableOnly, .. Shared.Model, Shared.Threads];

    /// <summary>Checks the settings against the model and the axes, and returns what traces the curves of those axes or of a window of them.</summary>
    public static Func<Plane, BoundarySet> Tracer(Model model, Plane plane, Request request, Session session)
    {
        if (plane.IsLine)
        {
            throw new SettingException(Shared.Y, $"{request.NameOf(Shared.Y)} is missing. Bifurcation curves need two axes; along one, 'bifurcation' finds the branches.");
        }

        SearchSettings settings = request.ReadSearch(model);
        Branches.Check(model, settings, plane.X, plane.Y);
        Engine engine = session.EngineFor(request);
        return window =>
        {
            BoundarySet boundaries = session.WithProgress("boundaries", progress => engine.Boundaries(model, window, settings, progress, session.Cancellation));
            session.Tell(boundaries.Notes);
            return boundaries;
        };
    }

    public static void WriteJson(BoundarySet boundaries, Utf8JsonWriter json)
    {
        json.WriteObjects("curves", boundaries.Curves.Index(), numbered =>
        {
            BoundaryCurve curve = numbered.Item;
            json.WriteNumber("curve", numbered.Index);
            json.WriteString("kind", curve.KindName);
            json.WriteNumber("period", curve.Period);
            json.WriteString("stable", StableShare(curve));
            json.WriteList("ends", [curve.Points[0], curve.Points[^1]], WritePoint);
            json.WriteList("cusps", curve.Cusps, WritePoint);
        });
        json.WriteList("notes", boundaries.Notes, json.WriteStringValue);

        void WritePoint(BoundaryPoint point) => json.WriteRealsValue([point.X, point.Y]);
    }

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        Plane plane = request.ReadPlane();
        Func<Plane, BoundarySet> trace = Tracer(request.Model, plane, request, session);
        return () =>
        {
            BoundarySet boundaries = request.Has(StableOnly) ? trace(plane).StableParts() : trace(plane);
            return new LazyReport
            {
                Summary = summary => Summarize(boundaries, summary),
                Json = json => WriteJson(boundaries, json),
                Csv = stream => boundaries.WriteCsv(stream, session.Cancellation),
                Figure = boundaries.ToFigure,
            };
        };
    }

    private static string StableShare(BoundaryCurve curve) => !curve.Stretches(stable: true).Any() ? "none" : curve.Stretches(stable: false).Any() ? "part" : "all";

    private static void Summarize(BoundarySet boundaries, Summary summary)
    {
        if (boundaries.Curves.Count > 0)
        {
            summary.Table(
                ["curve", "kind", "period", "stable", $"from ({boundaries.Plane.X.Name}, {boundaries.Plane.Y.Name})", "to", boundaries.Curves.Any(curve => curve.Cusps.Count > 0) ? "cusps" : ""],
                boundaries.Curves.Take(MostRows).Select(string[] (curve, number) =>
                [
                    Summary.Number(number), curve.KindName, Summary.Number(curve.Period), StableShare(curve),
                    Spell(curve.Points[0]), Spell(curve.Points[^1]), string.Join(" ", curve.Cusps.Select(Spell)),
                ]));
        }

        string count = boundaries.Curves.Count switch
        {
            1 => "1 curve",
            > MostRows and int many => $"{many} curves; --json lists them all",
            int few => $"{few} curves",
        };
        summary.Line($"Found {count}. The search is numerical and can miss some.");

        string Spell(BoundaryPoint point) => $"({Along(boundaries.Plane.X, point.X)}, {Along(boundaries.Plane.Y, point.Y)})";

        static string Along(Axis axis, double value) => Summary.Number(Math.Abs(value) < 1e-10 * (axis.High - axis.Low) ? 0 : value, 7);
    }
}
