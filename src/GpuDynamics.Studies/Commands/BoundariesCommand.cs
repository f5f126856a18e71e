using System.Text.Json;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class BoundariesCommand : Analysis
{
    /// <summary>The most curves, and points, in a table for people. JSON and CSV have them all.</summary>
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
            json.WriteString("kind", curve.Kind.Name());
            json.WriteNumber("period", curve.Period);
            json.WriteString("stable", StableShare(curve));
            json.WriteList("ends", [curve.Points[0], curve.Points[^1]], WritePoint);
            json.WriteList("cusps", curve.Cusps, WritePoint);
            foreach (Criticality criticality in Enum.GetValues<Criticality>())
            {
                json.WriteList(criticality.Name(), curve.Stretches(criticality), part =>
                {
                    json.WriteStartArray();
                    WritePoint(part[0]);
                    WritePoint(part[^1]);
                    json.WriteEndArray();
                });
            }
        });
        json.WriteObjects("points", boundaries.Points, point =>
        {
            json.WriteString("kind", point.KindName);
            json.WriteNumber("period", point.Period);
            json.WriteList("at", [point.X, point.Y], json.WriteRealValue);
            json.WriteList("point", point.Point, json.WriteRealValue);
            json.WriteBoolean("stable", point.Stable);
        });
        json.WriteList("notes", boundaries.Notes, json.WriteStringValue);

        void WritePoint(BoundaryPoint point) => json.WriteRealsValue([point.X, point.Y]);
    }

    /// <summary>A value on an axis, or 0 if it differs from that by rounding alone.</summary>
    public static double Rounded(Axis axis, double value) => Math.Abs(value) < 1e-10 * (axis.High - axis.Low) ? 0 : value;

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

    private static string CriticalityOf(BoundaryCurve curve) =>
        Enum.GetValues<Criticality>().Where(criticality => curve.Stretches(criticality).Any()).ToArray() switch
        {
            [] => "",
            [var only] => only.Name(),
            _ => "both",
        };

    private static void Summarize(BoundarySet boundaries, Summary summary)
    {
        string axes = $"({boundaries.Plane.X.Name}, {boundaries.Plane.Y.Name})";
        if (boundaries.Curves.Count > 0)
        {
            summary.Table(
                ["curve", "kind", "period", "stable", $"from {axes}", "to", "criticality"],
                boundaries.Curves.Take(MostRows).Select(string[] (curve, number) =>
                [
                    Summary.Number(number), curve.Kind.Name(), Summary.Number(curve.Period), StableShare(curve),
                    Spell(curve.Points[0].X, curve.Points[0].Y), Spell(curve.Points[^1].X, curve.Points[^1].Y), CriticalityOf(curve),
                ]));
        }

        if (boundaries.Points.Count > 0)
        {
            summary.Line();
            summary.Table(
                ["point", "period", "stable", $"at {axes}"],
                boundaries.Points.Take(MostRows).Select(string[] (point) =>
                    [point.KindName, Summary.Number(point.Period), point.Stable ? "yes" : "no", Spell(point.X, point.Y)]));
            summary.Line(boundaries.Points.Count > MostRows ? $"There are {boundaries.Points.Count} such points; --json lists them all."
                : "");
        }

        string count = boundaries.Curves.Count switch
        {
            1 => "1 curve",
            > MostRows and int many => $"{many} curves; --json lists them all",
            int few => $"{few} curves",
        };
        summary.Line($"Found {count}. The search is numerical and can miss some.");

        string Spell(double x, double y) =>
            $"({Summary.Number(Rounded(boundaries.Plane.X, x), 7)}, {Summary.Number(Rounded(boundaries.Plane.Y, y), 7)})";
    }
}
