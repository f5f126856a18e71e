using GpuDynamics.Analyses.Orbits;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class OrbitCommand : Analysis
{
    private const int UsualIntervention = 100;

    private static readonly Setting Plot =
        new("plot", "EXPR[,EXPR]", "A panel of time series: states, lets or expressions, or one indexed name; repeatable") { Repeatable = true };

    private static readonly Setting Portrait = new("portrait", "EXPR,EXPR", "A phase portrait of two quantities");
    private static readonly Setting Cobweb = Setting.Flag("cobweb", "A cobweb, for a map with one state");
    private static readonly Setting Show = new("show", "FROM:TO", "The steps that the figure shows (default: 50 of them, and the settled orbit in a portrait)");
    private static readonly Setting At = new("at", "STEP", $"The step of a perturbation or shift (default {UsualIntervention})");

    private static readonly Setting Perturb =
        new("perturb", "NAME=EXPR", "A new value for a state or parameter at that step, such as x=x+0.5; repeatable") { Repeatable = true };

    private static readonly Setting Shift = new("shift", "K", "Shift the phase of the forcing by K steps at that step");

    private static readonly Setting Replicates =
        NoiseOptions.Replicates.WithHelp("Show the median and the central 90% of N runs of the noise");

    public override string Name => "orbit";

    public override string Purpose => "One orbit: its mode, exponents, time series and phase portrait";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn orbit henon -o henon.png",
        "gpudyn orbit fox-rodent --set r1=15 --plot x1,x2 --plot u,born --show 0:60 -o series.png",
        "gpudyn orbit ricker-periodic --set rho=0.1 --at 40 --perturb x=x+2 -o kicked.png",
    ];

    internal override bool DrawsByDefault => false;

    internal override IReadOnlyList<Setting> AnalysisSettings =>
        [.. Shared.Model, .. Shared.Orbit, Plot, Portrait, Cobweb, Show, At, Perturb, Shift, Replicates, NoiseOptions.Seed,
            .. Shared.Engine];

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        (Model model, OrbitSettings settings) = (request.Model, request.ReadOrbitSettings());
        NoiseSettings noise = request.ReadNoise(Ensemble.MostReplicates);
        Ensemble.Check(model, noise);
        OrbitView view = ReadView(request, settings).For(model, settings, noise);
        Intervention? intervention = ReadIntervention(request, settings);
        intervention?.Check(model, settings);
        Engine engine = session.EngineInDouble(request, Name);
        return () =>
        {
            Orbit orbit = engine.NoisyOrbit(model, noise, settings, intervention, session.Cancellation);
            MeasureReport.WarnOfSurvivors(orbit.Outcome.FailedReplicates, noise, session);
            if (intervention is not null && orbit.Intervention is null)
            {
                session.Warn($"The orbit fails before step {intervention.Step}, so it is never perturbed.");
            }

            if (orbit.Outcome.IsTransient || orbit.Undisturbed.IsTransient)
            {
                session.Warn($"The mode does not last: the orbit changes after its {settings.Steps} steps. Raise {request.NameOf(Shared.Steps)}.");
            }

            return new LazyReport
            {
                Summary = summary => OrbitReport.Summarize(orbit, summary),
                Json = json => OrbitReport.WriteKeys(orbit, json),
                Csv = stream => orbit.WriteCsv(stream, view.QuantitiesIn(model), session.Cancellation),
                Figure = () => orbit.ToFigure(view, session.Cancellation),
            };
        };
    }

    private static OrbitView ReadView(Request request, OrbitSettings settings) => new()
    {
        Series = [.. request.All(Plot).Select(text => request.Model.FamilyNamed(text) is null ? request.ReadQuantities(Plot, text, []) : [text])],
        Portrait = request.Text(Portrait) is not { } pair ? null
            : request.ReadQuantities(Portrait, pair, []) is [string x, string y] ? (x, y)
            : throw request.Invalid(Portrait, $"must be two quantities, such as x,y, not '{pair}'."),
        Cobweb = request.Has(Cobweb),
        Steps = request.ReadRange(Show, request.Model) is not var (from, to) ? null
            : double.IsInteger(from) && double.IsInteger(to) && from >= 0 && to <= settings.Steps ? ((int)from, (int)to)
            : throw request.Invalid(Show, $"must be whole steps from 0 to {settings.Steps}, the budget that {request.NameOf(Shared.Steps)} sets."),
    };

    private static Intervention? ReadIntervention(Request request, OrbitSettings settings)
    {
        if (!request.Has(Perturb) && !request.Has(Shift))
        {
            return request.Has(At) ? throw request.Invalid(At, $"needs {request.NameOf(Perturb)} or {request.NameOf(Shift)}.") : null;
        }

        var changes = new Dictionary<string, string>();
        foreach (string text in request.All(Perturb))
        {
            string[] sides = text.Split('=', 2);
            string name = sides.Length == 2
                ? request.Blame(Perturb, () => request.Model.DeclaredName(sides[0]))
                : throw request.Invalid(Perturb, $"must be NAME=EXPR, such as x=x+0.5, not '{text}'.");
            request.Blame(Perturb, () => request.Model.Bind([], [sides[1]]));
            if (!changes.TryAdd(name, sides[1]))
            {
                throw request.Invalid(Perturb, $"names '{name}' twice.");
            }
        }

        return new Intervention(request.Integer(At, 0, settings.Steps - 1) ?? Math.Min(UsualIntervention, settings.Steps - 1))
        {
            Changes = changes,
            PhaseShift = request.Integer(Shift, -OrbitSettings.MostSteps, OrbitSettings.MostSteps) ?? 0,
        };
    }
}
