using System.Numerics;
using System.Text.Json;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class ManifoldsCommand : Analysis
{
    private static readonly Setting X =
        new("x", "STATE[=LOW:HIGH]", "The horizontal side of the window (default: the first state, in its range)");
    private static readonly Setting Y = new("y", "STATE[=LOW:HIGH]", "Its vertical side (default: the next state)");
    private static readonly Setting Critical =
        new("critical", "N", "Add the curve on which the Jacobian is singular, and its first N images");

    private static readonly Setting Length = new(
        "length",
        "L",
        $"The most length of a saddle's curves of one kind, in sides of the window (default {ManifoldSettings.UsualLength})");

    private static readonly Setting Points = new(
        "points", "N", $"The most points of a saddle's curves of one kind (default {ManifoldSettings.UsualPoints})");

    /// <summary>The settings that <c>basins</c> takes for its curves too.</summary>
    public static IReadOnlyList<Setting> CurveSettings { get; } = [.. Search.Settings, Length, Points];

    public override string Name => "manifolds";

    public override string Purpose => "Grow the stable and unstable curves of saddles, and find where they cross";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn manifolds henon",
        "gpudyn manifolds henon -x x=-1.5:1.5 -y y=-0.5:0.5 --period 2 --length 40 -o tangle.pdf -o curves.csv",
        "gpudyn manifolds delayed-logistic --set r=2.27 --critical 2 --json",
    ];

    internal override IReadOnlyList<Setting> AnalysisSettings => [X, Y, .. CurveSettings, Critical, .. Shared.Model, Shared.Threads];

    /// <summary>Reads the <see cref="CurveSettings"/>.</summary>
    public static ManifoldSettings ReadSettings(Model model, Request request)
    {
        var settings = new ManifoldSettings
        {
            Search = request.ReadSearch(model),
            Points = request.Integer(Points, ManifoldSettings.FewestPoints, ManifoldSettings.MostPoints) ?? ManifoldSettings.UsualPoints,
        };
        return request.Real(Length) is { } length ? request.Blame(Length, () => settings with { Length = length }) : settings;
    }

    public static ManifoldSet Grow(Engine engine, Model model, ManifoldSettings settings, Session session)
    {
        ManifoldSet found =
            session.WithProgress("manifolds", progress => engine.Manifolds(model, settings, progress, session.Cancellation));
        session.Tell(found.Notes);
        return found;
    }

    public static void WriteJson(ManifoldSet found, Utf8JsonWriter json)
    {
        json.WriteList("states", found.Model.States, json.WriteStringValue);
        json.WriteObjects("window", [found.X, found.Y], side =>
        {
            json.WriteString("state", side.State);
            json.WriteList("range", [side.Low, side.High], json.WriteRealValue);
        });
        json.WriteObjects("saddles", found.Saddles.Index(), numbered =>
        {
            json.WriteNumber("saddle", numbered.Index);
            json.WriteNumber("period", numbered.Item.Period);
            json.WriteList("points", numbered.Item.Points, json.WriteRealsValue);
            json.WriteList("multipliers", EquilibriumSet.Fields(numbered.Item), json.WriteRealsValue);
            json.WriteNumber("stableDimension", ManifoldSet.DimensionOf(numbered.Item, ManifoldKind.Stable));
            json.WriteNumber("unstableDimension", ManifoldSet.DimensionOf(numbered.Item, ManifoldKind.Unstable));
        });
        json.WriteObjects("curves", found.Curves.Index(), numbered =>
        {
            json.WriteNumber("curve", numbered.Index);
            json.WriteReal("saddle", numbered.Item.Saddle ?? double.NaN);
            json.WriteString("kind", numbered.Item.KindName);
            json.WriteReal("rank", numbered.Item.Rank ?? double.NaN);
            json.WriteNumber("count", numbered.Item.Points.Count);
        });
        if (!found.Settings.StableOnly)
        {
            json.WriteList("crossings", found.Crossings, crossing => json.WriteRealsValue(crossing.Point));
            json.WriteList("connections", found.Crossings, crossing => json.WriteRealsValue([crossing.From, crossing.To]));
        }

        json.WriteList("notes", found.Notes, json.WriteStringValue);
    }

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        Model model = request.Model;
        model.Bind([]);
        ManifoldSettings settings = ReadSettings(model, request);
        settings.Check(model);
        settings = settings with { Critical = request.Integer(Critical, 0, ManifoldSettings.MostCritical) };
        request.Blame(Critical, () => settings.Check(model));
        foreach (Setting side in ((Setting[])[X, Y]).Where(request.Has))
        {
            string text = request.Required(side), state = text.Split('=')[0].Trim();
            Axis[] range = text.Contains('=', StringComparison.Ordinal) ? [request.ReadAxis(side, 1)] : [];
            settings = (side == X ? settings with { X = state } : settings with { Y = state }) with
            {
                Window = [.. settings.Window, .. range.Select(axis => new StateRange(axis.Name, axis.Low, axis.High))],
            };
            request.Blame(side, () => settings.Check(model));
        }

        Engine engine = session.EngineFor(request);
        return () =>
        {
            ManifoldSet found = Grow(engine, model, settings, session);
            return new LazyReport
            {
                Summary = summary => Summarize(found, summary),
                Json = json => WriteJson(found, json),
                Csv = stream => found.WriteCsv(stream, session.Cancellation),
                Figure = found.ToFigure,
            };
        };
    }

    private static void Summarize(ManifoldSet found, Summary summary)
    {
        if (found.Saddles.Count > 0)
        {
            summary.Table(
                ["saddle", "period", .. found.Model.States, "multipliers", "stable", "unstable"],
                found.Saddles.Select(string[] (saddle, number) =>
                [
                    Summary.Number(number), Summary.Number(saddle.Period), .. saddle.Points[0].Select(value => Summary.Number(value, 7)),
                    string.Join(", ", saddle.Multipliers.Where(multiplier => multiplier.Imaginary >= 0).Select(Spell)),
                    Pieces(number, ManifoldKind.Stable), Pieces(number, ManifoldKind.Unstable),
                ]));
        }

        if (found.Saddles.Count > 0 && found.Model.States.Count == 2)
        {
            int homoclinic = found.Crossings.Count(crossing => crossing.From == crossing.To), others = found.Crossings.Count - homoclinic;
            summary.Line(found.Crossings.Count == 0
                ? "As far as they were grown, the curves have no transversal crossing in the window."
                : !found.HasAllCrossings ? $"The curves cross more than {found.Crossings.Count} times in the window; --json lists so many."
                : $"Transversal crossings in the window: {homoclinic} homoclinic and {others} heteroclinic; --json lists them.");
        }

        if (found.Settings.Critical is not null)
        {
            summary.Line($"Critical curves: {Counted(found.Curves.Count(curve => curve.Kind == ManifoldKind.Critical), "piece")}.");
        }

        summary.Line($"Found {Counted(found.Saddles.Count, "saddle")}. The search is numerical and can miss some.");

        string Pieces(int saddle, ManifoldKind kind) => ManifoldSet.DimensionOf(found.Saddles[saddle], kind) is > 1 and int dimension
            ? $"{dimension} dimensions, left out"
            : Counted(found.Curves.Count(curve => curve.Saddle == saddle && curve.Kind == kind), "piece");

        static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

        static string Spell(Complex value) =>
            Summary.Number(value.Real) + (value.Imaginary > 0 ? $" ± {Summary.Number(value.Imaginary)}i" : "");
    }
}
