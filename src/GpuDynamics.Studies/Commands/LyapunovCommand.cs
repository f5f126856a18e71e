using GpuDynamics.Analyses.Audits;
using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Figures;
using GpuDynamics.Planes;

namespace GpuDynamics.Studies;

internal sealed class LyapunovCommand : PlaneCommand
{
    private static readonly Setting Spectrum = Setting.Flag("spectrum", "All exponents, and not the largest alone");
    private static readonly Setting Transient = new("transient", "N", "The first steps, which do not count (default: a fifth of the steps)");
    private static readonly Setting Limits = new("limits", "LOW:HIGH", "The ends of the colour scale of exponents, or of the axis of their curves (default: fitted to the chart)");

    public override string Name => LyapunovChart.AnalysisName;

    public override string Purpose => "Chart the Lyapunov exponents over a plane";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn lyapunov fox-rodent-harvest -x w=0:4 -y r1=0:30",
        "gpudyn lyapunov henon -x a -y b --spectrum --size 512 -o henon.pdf -o henon.csv",
    ];

    public override IReadOnlyList<Setting> JobSettings => [.. Shared.Plane, .. Shared.Model, Spectrum, Shared.Steps, Transient, Shared.Escape, .. Shared.Engine];

    public override IReadOnlyList<Setting> ViewSettings => [Limits, AuditReport.Cells];

    public override PlaneJob Plan(Request request, Engine engine)
    {
        OrbitSettings budget = request.ReadOrbitSettings();
        return engine.LyapunovJob(request.Model, request.ReadPlane(), new LyapunovSettings
        {
            Steps = budget.Steps,
            ChosenEscape = budget.ChosenEscape,
            Transient = request.ReadTransient(Transient, budget),
            Spectrum = request.Has(Spectrum),
        });
    }

    public override PlaneView View(PlaneHeader header, Request request, Session session)
    {
        (double, double)? limits = request.Blame(Limits, () => LyapunovFigures.CheckLimits(request.ReadRange(Limits, header.Model)));
        return new PlaneView(result => Describe(new LyapunovChart(result), limits, session.Cancellation), result =>
        {
            ColourScale scale = LyapunovFigures.ScaleOf(result, 0, limits, session.Cancellation);
            return window => LyapunovFigures.RasterOf(window, 0, scale, Axis.MaxSize, session.Cancellation);
        }).WithAudit(result => new LyapunovAuditor(new LyapunovChart(result)), request, session);
    }

    private static LazyReport Describe(LyapunovChart chart, (double, double)? limits, CancellationToken cancellationToken)
    {
        (string Name, ExponentTally Tally)[] exponents = [.. chart.Result.Header.Columns.Select(column => column.Name).Zip(ExponentTally.Of(chart, cancellationToken))];
        double cells = chart.Plane.Cells, band = ExponentTally.ZeroBand(chart.Settings);
        double computed = cells - chart.Result.MissingCells;
        double[] Shares(ExponentTally tally) =>
            [tally.Negative / cells, tally.Zero / cells, tally.Positive / cells, (computed - tally.Negative - tally.Zero - tally.Positive) / cells];
        string[] signs = ["negative", "zero", "positive", "none"];
        static string Extreme(double value) => double.IsNaN(value) ? "" : Summary.Number(value, 4);
        return new LazyReport
        {
            Summary = summary =>
            {
                summary.Table(["exponent", "min", "max", .. signs], exponents.Select(IReadOnlyList<string> (exponent) =>
                    [exponent.Name, Extreme(exponent.Tally.Least), Extreme(exponent.Tally.Greatest), .. Shares(exponent.Tally).Select(Summary.Percent)]));
                summary.Line($"Zero is within ±{Summary.Number(band, 2)}. An infeasible or divergent orbit has none.");
                if (exponents[0].Tally.Greatest == double.PositiveInfinity)
                {
                    summary.Line("An exponent is infinite where the orbit keeps meeting an infinite slope of the map.");
                }

                if (computed < cells)
                {
                    summary.Line($"{Summary.Percent(1 - (computed / cells))} of the cells are not computed.");
                }
            },
            Json = json =>
            {
                json.WriteObjects("exponents", exponents, exponent =>
                {
                    json.WriteString("name", exponent.Name);
                    json.WriteReal("min", exponent.Tally.Least);
                    json.WriteReal("max", exponent.Tally.Greatest);
                    foreach ((string sign, double share) in signs.Zip(Shares(exponent.Tally)))
                    {
                        json.WriteNumber(sign, share);
                    }
                });
                json.WriteNumber("zeroBand", band);
            },
            Figure = () => chart.ToFigure(new LyapunovView { Limits = limits }, cancellationToken),
        };
    }
}
