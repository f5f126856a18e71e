using GpuDynamics.Analyses.Bifurcation;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

internal sealed class BifurcationCommand : Analysis
{
    private const int UsualSize = 1024;

    private static readonly Setting Size = Shared.Size.WithHelp("Cells along the axis (default 1024); H is the rows of pixels in a panel");
    private static readonly Setting Inherit = new("inherit", "up|down|both", "Start each orbit where its neighbour ended; both shows hysteresis");
    private static readonly Setting Transient = new("transient", "N", "The first steps, which are not shown (default: three fifths of the steps)");
    private static readonly Setting Keep = new("keep", "N", $"The steps of each orbit in a CSV file (default {BifurcationDiagram.UsualKept})");
    private static readonly Setting Exponent = Setting.Flag("exponent", "Add the largest Lyapunov exponent below", alias: "--lyapunov");
    private static readonly Setting Spectrum = Setting.Flag("spectrum", "Add all Lyapunov exponents below");
    private static readonly Setting Replicates =
        NoiseOptions.Replicates.WithHelp("Add the exponent as a mean over N runs of the noise, with its standard error");
    private static readonly Setting Branches = Setting.Flag("branches", "Add the branches of fixed points, dashed where unstable, and their bifurcations");
    private static readonly Setting BranchesOnly = Setting.Flag("branches-only", "The branches without the orbits, in the figure and in a CSV file");
    private static readonly Setting Strobe = Setting.Flag("strobe", "Show a forced model once in each period of its forcing, at the phase of its start");
    private static readonly Setting Limits = new("limits", "LOW:HIGH", "The vertical range of the quantities' panels (default: fitted to each)");

    private static readonly Setting Plot =
        new("plot", "EXPR[,EXPR]", "A panel for each state, let or expression (default: the states); repeatable") { Repeatable = true };

    public override string Name => "bifurcation";

    public override string Purpose => "A bifurcation diagram along one axis";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn bifurcation logistic -x r=2.8:4 --exponent",
        "gpudyn bifurcation fox-rodent-harvest -x r1=15:30 --set w=0.9 --plot x1,y2 --inherit both",
        "gpudyn bifurcation fox-rodent -x xstar=0.1:4 --set w=2.7 --plot W+c --branches-only",
    ];

    internal override IReadOnlyList<Setting> AnalysisSettings =>
    [
        Shared.X, Size, .. Shared.Model, Plot, Limits, Inherit, Strobe, Exponent, Spectrum, Branches, BranchesOnly, .. Search.Settings,
        Shared.Steps, Transient, Keep, Replicates, NoiseOptions.Seed, Shared.Escape, .. Shared.Engine,
    ];

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        Model model = request.Model;
        (int Width, int Height)? size = request.ReadSize();
        Axis axis = request.ReadAxis(Shared.X, size?.Width ?? UsualSize);
        BifurcationSettings settings = ReadSettings(request);
        BifurcationAnalysis.Bind(model, axis, settings);
        BifurcationView view = new BifurcationView
        {
            Quantities = [.. request.All(Plot).SelectMany(text => request.ReadQuantities(Plot, text, [axis.Name]))],
            Limits = request.ReadRange(Limits, model),
            Rows = request.Text(Size)?.Trim().All(char.IsAsciiDigit) == false ? size?.Height : null,
        }.For(model, axis);
        int kept = request.Integer(Keep, 1, BifurcationDiagram.MostKept) ?? BifurcationDiagram.UsualKept;
        Engine engine = session.EngineInDouble(request, Name);
        return () =>
        {
            BifurcationDiagram diagram = session.WithProgress(Name, progress => engine.Bifurcation(model, axis, settings, progress, session.Cancellation));
            session.Tell(diagram.Notes);
            if (settings.Branches is not null && model.Noises.Count > 0)
            {
                session.Notice("The branches are those of the model with each noise at its mean.");
            }

            return Describe(diagram) with
            {
                Csv = stream => diagram.WriteCsv(stream, view.Quantities, kept, session.Cancellation),
                Figure = () => diagram.ToFigure(view, session.Cancellation),
            };
        };
    }

    private static BifurcationSettings ReadSettings(Request request)
    {
        OrbitSettings budget = request.ReadOrbitSettings();
        return new BifurcationSettings
        {
            Steps = budget.Steps,
            ChosenEscape = budget.ChosenEscape,
            Transient = request.ReadTransient(Transient, budget),
            Inherit = Enum.Parse<Inheritance>(request.Choice(Inherit, "up", "down", "both") ?? "none", ignoreCase: true),
            Strobe = request.Has(Strobe),
            Exponent = request.Has(Exponent),
            Spectrum = request.Has(Spectrum),
            Noise = request.ReadNoise(),
            Branches = request.Has(Branches) || request.Has(BranchesOnly) || Search.Settings.Any(request.Has) ? request.ReadSearch(request.Model) : null,
            Orbits = !request.Has(BranchesOnly),
        };
    }

    private static (double From, double To) Reach(Branch branch) => (branch.Points.Min(point => point.Value), branch.Points.Max(point => point.Value));

    private static LazyReport Describe(BifurcationDiagram diagram) => new()
    {
        Summary = summary =>
        {
            summary.WriteNoise(diagram.Settings.Noise, diagram.Map.Map.IsNoisy);
            foreach (Sweep sweep in diagram.Sweeps)
            {
                string start = sweep.Direction == Inheritance.None ? "From the initial values" : $"Going {sweep.Name}";
                summary.Line($"{start}: {diagram.Axis.Size} orbits, {sweep.Failures} of them infeasible or divergent.");
            }

            if (diagram.Branches.All.Count > 0)
            {
                summary.Table(["period", "stability", $"{diagram.Axis.Name} from", "to"], diagram.Branches.All.Select(IReadOnlyList<string> (branch) =>
                    [Summary.Number(branch.Period), branch.Stable ? "stable" : "unstable", Summary.Number(Reach(branch).From), Summary.Number(Reach(branch).To)]));
            }

            BifurcationPointReport.Write(diagram, summary);
        },
        Json = json =>
        {
            json.WriteString("axis", diagram.Axis.Name);
            json.WriteNumber("cells", diagram.Axis.Size);
            json.WriteObjects("sweeps", diagram.Sweeps, sweep =>
            {
                json.WriteString("inherit", sweep.Name);
                json.WriteNumber("failed", sweep.Failures);
            });
            json.WriteObjects("branches", diagram.Branches.All, branch =>
            {
                json.WriteNumber("period", branch.Period);
                json.WriteBoolean("stable", branch.Stable);
                json.WriteReal("from", Reach(branch).From);
                json.WriteReal("to", Reach(branch).To);
            });
            BifurcationPointReport.Write(diagram, json);
            json.WriteList("notes", diagram.Notes, json.WriteStringValue);
            json.WriteNoise(diagram.Settings.Noise, diagram.Map.Map.IsNoisy);
            json.WriteString("device", diagram.Device);
        },
    };
}
