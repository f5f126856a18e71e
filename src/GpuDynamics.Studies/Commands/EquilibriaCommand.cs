using System.Numerics;
using System.Text.Json;
using GpuDynamics.Analyses.Covariance;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class EquilibriaCommand : Analysis
{
    private static readonly Setting X = new("x", "STATE", "The state along the horizontal axis of the figure (default: the first)");
    private static readonly Setting Y = new("y", "STATE", "The state along its vertical axis (default: the next)");

    public override string Name => "equilibria";

    public override string Purpose => "Find fixed points and cycles, stable and unstable, with their multipliers";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn equilibria fox-rodent",
        "gpudyn equilibria logistic --set r=3.9 --period 3 --json",
        "gpudyn equilibria henon --period 6 --range x=-3:3 -o cycles.csv -o cycles.png",
    ];

    internal override IReadOnlyList<Setting> AnalysisSettings => [.. Search.Settings, .. Shared.Model, X, Y, Shared.Threads];

    internal override bool DrawsByDefault => false;

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        Model model = request.Model;
        EquilibriumSearch.Check(model);
        model.Bind([]);
        SearchSettings settings = request.ReadSearch(model);
        int x = StateOf(request, X) ?? 0, y = StateOf(request, Y) ?? ((x + 1) % model.States.Count);
        Engine engine = session.EngineFor(request);
        return () =>
        {
            EquilibriumSet found = engine.Equilibria(model, settings, session.Cancellation);
            session.Tell(found.Notes);
            var scatter = new Scatter(model);
            var scatters = found.Cycles.ToDictionary(cycle => cycle, cycle => scatter.Round(cycle, session.Cancellation));
            return new LazyReport
            {
                Summary = summary =>
                {
                    Summarize(found, summary);
                    SummarizeNoise(found, scatters, summary);
                },
                Json = json => WriteJson(found, scatters, json),
                Csv = stream => found.WriteCsv(stream, session.Cancellation),
                Figure = () => EquilibriumFigures.Of(found, x, y),
            };
        };
    }

    // An overlay in a study gets its panel's axes, ranges included.
    private static int? StateOf(Request request, Setting setting) => request.Text(setting) is not { } text ? null
        : request.Model.States.ToList().IndexOf(request.Blame(setting, () => request.Model.DeclaredName(text.Split('=')[0]))) is >= 0 and int state ? state
        : throw request.Invalid(setting, $"must be a state, not '{text}'. To follow fixed points along a parameter, use bifurcation or boundaries.");

    private static void Summarize(EquilibriumSet found, Summary summary)
    {
        bool forced = found.Model.Forcing > 1;
        if (found.Cycles.Count > 0)
        {
            summary.Table(
                ["period", "stability", .. forced ? ["n"] : Array.Empty<string>(), .. found.Model.States, "multipliers"],
                found.Cycles.SelectMany(cycle => cycle.Points.Select(string[] (point, i) =>
                [
                    i == 0 ? Summary.Number(cycle.Period) : "",
                    i == 0 ? cycle.Verdict : "",
                    .. forced ? [Summary.Number((cycle.Step + i) % found.Model.Forcing)] : Array.Empty<string>(),
                    .. point.Select(value => Summary.Number(value, 7)),
                    i > 0 ? "" : cycle.WhyNoMultipliers is { } cause ? $"none: {cause}"
                        : string.Join(", ", cycle.Multipliers.Where(multiplier => multiplier.Imaginary >= 0).Select(Spell)),
                ])));
        }

        string ranges = string.Join(", ", found.Ranges.Select(range => $"{range.State}={Summary.Number(range.Low)}:{Summary.Number(range.High)}"));
        summary.Line($"Found {found.Cycles.Count} in {ranges}. The search is numerical and can miss some.");
        if (found.IncompletePeriods.Count > 0)
        {
            summary.Line($"The list is incomplete for {found.IncompleteInWords}.");
        }

        static string Spell(Complex value) =>
            Summary.Number(value.Real) + (value.Imaginary > 1e-7 * value.Magnitude ? $" ± {Summary.Number(value.Imaginary)}i" : value.Imaginary > 0 ? " twice" : "");
    }

    private static void SummarizeNoise(EquilibriumSet found, Dictionary<Cycle, PointScatter[]> scatters, Summary summary)
    {
        string[][] rows =
        [
            .. found.Cycles.SelectMany(cycle => scatters[cycle].Select(string[] (point, i) =>
                [i == 0 ? Summary.Number(cycle.Period) : "",
                    .. point.Covariance.Select((row, j) => Summary.Number(Math.Sqrt(row[j]), 4))])),
        ];
        if (rows.Length > 0)
        {
            summary.Line("Standard deviations about the stable points, if the noise is weak. The JSON summary has the covariances.");
            summary.Table(["period", .. found.Model.States], rows);
        }
    }

    private static void WriteJson(EquilibriumSet found, Dictionary<Cycle, PointScatter[]> scatters, Utf8JsonWriter json)
    {
        json.WriteList("states", found.Model.States, json.WriteStringValue);
        json.WriteObjects("cycles", found.Cycles, cycle =>
        {
            json.WriteNumber("period", cycle.Period);
            json.WriteList("points", cycle.Points, json.WriteRealsValue);
            json.WriteList("multipliers", EquilibriumSet.Fields(cycle), json.WriteRealsValue);
            json.WriteBoolean("stable", cycle.Stable);
            json.WriteString("stability", cycle.Verdict);
            json.WriteNumber("n", cycle.Step);
            if (scatters[cycle].Length > 0)
            {
                json.WriteList("covariance", scatters[cycle], point =>
                {
                    json.WriteStartArray();
                    Array.ForEach(point.Covariance, json.WriteRealsValue);
                    json.WriteEndArray();
                });
            }
        });
        json.WriteList("ranges", found.Ranges, range => json.WriteRealsValue([range.Low, range.High]));
        json.WriteList("incomplete", found.IncompletePeriods, json.WriteNumberValue);
        json.WriteList("notes", found.Notes, json.WriteStringValue);
    }
}
