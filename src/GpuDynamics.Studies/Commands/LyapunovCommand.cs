using GpuDynamics.Analyses.Audits;
using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Analyses.Measures;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

internal sealed class LyapunovCommand : PlaneCommand
{
    private static readonly Setting Spectrum = Setting.Flag("spectrum", "All exponents, and not the largest alone");
    private static readonly Setting Signatures = Setting.Flag("signature", "Label each cell periodic, curve, torus, chaos or hyperchaos");
    private static readonly Setting Transient = new("transient", "N", "The first steps, which do not count (default: a fifth of the steps)");
    private static readonly Setting Limits = new("limits", "LOW:HIGH", "The ends of the colour scale of exponents, or of the axis of their curves (default: fitted to the chart)");

    public override string Name => LyapunovChart.AnalysisName;

    public override string Purpose => "Chart the Lyapunov exponents over a plane";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn lyapunov fox-rodent-harvest -x w=0:4 -y r1=0:30",
        "gpudyn lyapunov henon -x a -y b --spectrum --size 512 -o henon.pdf -o henon.csv",
    ];

    public override IReadOnlyList<Setting> JobSettings =>
        [.. Shared.Plane, .. Shared.Model, Spectrum, Signatures, Shared.Steps, Transient, .. NoiseOptions.Settings, Shared.Escape,
            .. Shared.Engine];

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
            Signature = request.Has(Signatures),
            Noise = request.ReadNoise(),
        });
    }

    public override PlaneView View(PlaneHeader header, Request request, Session session)
    {
        (double, double)? limits = request.Blame(Limits, () => LyapunovFigures.CheckLimits(request.ReadRange(Limits, header.Model)));
        if (request.Has(AuditReport.Cells))
        {
            LyapunovAuditor.Check(header);
        }

        return new PlaneView(result => WithExtras(new LyapunovChart(result), limits, session), result =>
        {
            if (header.Options.ContainsKey(LyapunovChart.SignatureOption))
            {
                return window => LyapunovFigures.SignatureRasterOf(new LyapunovChart(window), Axis.MaxSize, session.Cancellation);
            }

            ColourScale scale = LyapunovFigures.ScaleOf(result, 0, limits, session.Cancellation);
            return window => LyapunovFigures.RasterOf(window, 0, scale, Axis.MaxSize, session.Cancellation);
        }).WithAudit(result => new LyapunovAuditor(new LyapunovChart(result)), request, session);
    }

    /// <summary>The report of the exponents, and of their signatures or their noise.</summary>
    private static LazyReport WithExtras(LyapunovChart chart, (double, double)? limits, Session session)
    {
        (PlaneHeader header, NoiseSettings noise) = (chart.Result.Header, chart.Settings.Noise);
        LazyReport report = Describe(chart, limits, session.Cancellation) with
        {
            Csv = stream => PlaneCsv.Write(chart.Result, stream, chart.CsvFields, session.Cancellation),
        };
        if (chart.Settings.Signature)
        {
            (string Name, long Cells)[] kinds = [.. chart.Signatures.Count(chart.Result, session.Cancellation)
                .Where(count => count.Label != Signature.None).OrderBy(count => count.Label)
                .Select(count => (LyapunovChart.NameOf(count.Label), count.Cells))];
            double Share(long cells) => (double)cells / chart.Plane.Cells;
            return report.Adding(
                summary => summary.Table(["signature", "share", "cells"],
                    kinds.Select(kind => (string[])[kind.Name, Summary.Percent(Share(kind.Cells)), $"{kind.Cells}"])),
                json => json.WriteObjects("signatures", kinds, kind =>
                {
                    json.WriteString("signature", kind.Name);
                    json.WriteNumber("fraction", Share(kind.Cells));
                    json.WriteNumber("cells", kind.Cells);
                }));
        }

        long failed = 0;
        if (noise.Replicates > 1)
        {
            int last = header.Columns.Count - 1;
            chart.Result.Scan(
                [last], tile => Interlocked.Add(ref failed, MeasureRange.Failures(tile.Column<int>(last))), session.Cancellation);
        }

        MeasureReport.WarnOfSurvivors(failed, noise, session);
        return report.Adding(
            summary => summary.WriteNoise(noise, header.Seed is not null), json => json.WriteNoise(noise, header.Seed is not null));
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
                string narrower = chart.Settings.Signature ? " here, and far narrower in a signature" : "";
                summary.Line($"Zero is within ±{Summary.Number(band, 2)}{narrower}. An infeasible or divergent orbit has none.");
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
