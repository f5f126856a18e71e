using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Analyses.Resilience;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class ResilienceCommand : Analysis
{
    private static readonly Setting X = Shared.X.WithHelp("A parameter along which the attractors are followed: NAME or NAME=LOW:HIGH");
    private static readonly Setting Size = new("size", "N", $"The values along -x (default {ResilienceAnalysis.UsualCells})");
    private static readonly Setting Samples =
        new("samples", "N", $"The starts, at each value of -x (default {ResilienceSettings.UsualSamples})");
    private static readonly Setting Scale =
        new("scale", "absolute|relative", "Measure shocks in the model's units (default), or as shares of the states");
    private static readonly Setting Reach =
        new("reach", "X", "The largest shock that is tried (default: the diagonal of the states' ranges)");
    private static readonly Setting Plot = new("plot", "STATE,STATE", "Without -x, the states of the figure (default: the first two)");

    private static readonly Setting After =
        new("after", "NAME=EXPR", "A parameter that jumps, as in h=2*h: where do the basins go? Repeatable") { Repeatable = true };

    public override string Name => ResilienceSurvey.AnalysisName;

    public override string Purpose => "How much each attractor can take: its share of the starts, its smallest fatal shock, its recovery";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn resilience fox-rodent-harvest --set w=0.9 --set r1=24",
        "gpudyn resilience fox-rodent-harvest -x h2=0:0.3 --set w=0.9 --set r1=24 --size 60",
        "gpudyn resilience fox-rodent-harvest --set w=0.9 --set r1=24 --after h2=0.1 --scale relative",
    ];

    internal override IReadOnlyList<Setting> AnalysisSettings =>
        [X, Size, CoexistenceCommand.Starts, Samples, Scale, Reach, After, Plot, .. Shared.Model, .. Shared.Orbit, .. Shared.Engine];

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        Model model = request.Model;
        int cells = request.ReadSize()?.Width ?? ResilienceAnalysis.UsualCells;
        Axis? axis = request.Has(X) ? request.ReadAxis(X, cells) : null;

        // A study's size serves all its panels, but on the command line it tells of a forgotten axis.
        if (axis is null && request.Has(Size) && !request.AsKeys)
        {
            throw request.Invalid(Size, $"counts the values along -x, which is missing. {Samples.Option} sets the number of starts.");
        }

        var settings = new ResilienceSettings
        {
            Starts = request.All(CoexistenceCommand.Starts),
            Samples = request.Integer(Samples, 1, ResilienceSettings.MostSamples) ?? ResilienceSettings.UsualSamples,
            Scale = request.Choice(Scale, "absolute", "relative") == "relative" ? ShockScale.Relative : ShockScale.Absolute,
            After = request.All(After),
            OrbitSettings = request.ReadOrbitSettings(),
        };
        settings = request.Real(Reach) is double reach ? request.Blame(Reach, () => settings with { Reach = reach }) : settings;
        request.Blame(CoexistenceCommand.Starts, () => StartPattern.Ranges(model, settings.Starts, []));
        request.Blame(After, () => settings.After.Select(text => ParameterJump.Read(model, text)).ToList());
        (int across, int up) = ReadPlot(request, hasAxis: axis is not null);
        Engine engine = session.EngineInDouble(request, Name);
        var analysis = new ResilienceAnalysis(model, axis, settings, engine.Bench);
        return () =>
        {
            ResilienceSurvey survey =
                session.WithProgress(Name, progress => engine.RunResilience(analysis, progress, session.Cancellation));
            return new LazyReport
            {
                Summary = new ResilienceSummary(survey).Write,
                Json = json => ResilienceJson.Write(survey, json),
                Csv = stream => survey.WriteCsv(stream, session.Cancellation),
                Figure = () => ResilienceFigures.Of(survey, across, up),
            };
        };
    }

    private static (int X, int Y) ReadPlot(Request request, bool hasAxis)
    {
        Model model = request.Model;
        if (request.Text(Plot) is not { } text)
        {
            return (0, Math.Min(1, model.States.Count - 1));
        }

        List<string> states = [.. model.States];
        int[] places = [.. request.ReadQuantities(Plot, text, [])
            .Select(name => states.IndexOf(request.Blame(Plot, () => model.DeclaredName(name))))];
        return hasAxis ? throw request.Invalid(Plot, "picks the states of the figure without an axis. Leave out one of the two.")
            : places is [>= 0 and int x, >= 0 and int y] && x != y ? (x, y)
            : throw request.Invalid(Plot, $"must be two different states with a comma between them, not '{text}'.");
    }
}
