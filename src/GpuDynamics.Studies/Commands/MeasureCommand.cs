using GpuDynamics.Analyses.Measures;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

internal sealed class MeasureCommand : PlaneCommand
{
    private static readonly Setting Of = new(
        "of", "[NAME=]MEASURE",
        "mean, sd, min or max of (q); rotation(theta) or (a, b); exponent(k); dimension; ever or first of (condition); repeatable")
    {
        Repeatable = true,
    };

    private static readonly Setting Transient =
        new("transient", "N", "The first steps, which count only for ever and first (default: a fifth of the steps)");
    private static readonly Setting Limits =
        new("limits", "LOW:HIGH", "The ends of the colour scale, or of the axis of the curves (default: fitted)");
    private static readonly Setting NoContours = Setting.Flag("no-contours", "Leave out the contour lines of a chart of measures");

    public override string Name => MeasureChart.AnalysisName;

    public override string Purpose => "Means, extremes, rotation numbers and risks along the orbit: as numbers, curves or a chart";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn measure henon --of \"mean(x)\" --of dimension",
        "gpudyn measure delayed-logistic -x r=2:2.27 --of \"rotation(x, y)\" --of \"min(x)\"",
        "gpudyn measure fox-rodent-harvest -x h1=0:1 -y h2=0:1 --size 256 --of \"foxes=mean(y1 + y2)\"",
    ];

    public override IReadOnlyList<Setting> JobSettings =>
        [Of, .. Shared.Plane, .. Shared.Model, Shared.Steps, Transient, .. NoiseOptions.Settings, Shared.Escape, .. Shared.Engine];

    public override IReadOnlyList<Setting> ViewSettings => [Limits, NoContours];

    public override PlaneJob Plan(Request request, Engine engine)
    {
        Plane plane = request.ReadPlane();
        return engine.MeasureJob(request.Model, plane, ReadSettings(request, [plane.X.Name, plane.Y.Name]));
    }

    public override PlaneView View(PlaneHeader header, Request request, Session session)
    {
        var view = new MeasureView { Limits = request.ReadRange(Limits, header.Model), Contours = !request.Has(NoContours) };
        return new PlaneView(result => Describe(new MeasureChart(result), view, session), result =>
        {
            float[] sample = ReducedValues.Of(result, 0, Contours.Side, Contours.Side, session.Cancellation).Pixels;
            ColourScale scale =
                MeasureFigures.ScaleOf(sample, MeasureRange.Of(new MeasureChart(result), session.Cancellation).Ranges[0], view.Limits);
            return window => MeasureFigures.RasterOf(window, 0, scale, Axis.MaxSize, session.Cancellation);
        });
    }

    internal override bool DrawsUnasked(Request request) => HasAxis(request);

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        if (HasAxis(request))
        {
            return base.Prepare(request, session);
        }

        if (request.Outputs.WantsFigure || request.Outputs.Of(OutputFormat.Zarr).Count > 0 || request.Has(PlaneRun.Share))
        {
            throw new InputException(
                $"Without an axis the result is a few numbers, with no figure or store. "
                + $"Give {request.NameOf(Shared.X)}, or ask for CSV or JSON.");
        }

        Engine engine = session.EngineFor(request);
        request.Model.Bind([]);
        var plan = new MeasurePlan(request.Model, null, ReadSettings(request, []), engine.Bench);
        return () =>
        {
            Measurement found = session.WithProgress(Name, progress => engine.Take(plan, progress, session.Cancellation));
            MeasureReport.WarnOfSurvivors(found.Failed, plan.Span.Noise, session);
            return MeasureReport.Of(found);
        };
    }

    private static bool HasAxis(Request request) => request.Has(Shared.X) || request.Has(Shared.Y);

    private static MeasureSettings ReadSettings(Request request, string[] inputs)
    {
        request.Required(Of);
        request.Blame(Of, () => Measure.Read(request.All(Of), request.Model, inputs));
        OrbitSettings budget = request.ReadOrbitSettings();
        return new MeasureSettings(request.All(Of))
        {
            Span = new LyapunovSettings
            {
                Steps = budget.Steps,
                ChosenEscape = budget.ChosenEscape,
                Transient = request.ReadTransient(Transient, budget),
                Noise = request.ReadNoise(),
            },
        };
    }

    private static LazyReport Describe(MeasureChart chart, MeasureView view, Session session)
    {
        (MeasureRange[] ranges, long failed) = MeasureRange.Of(chart, session.Cancellation);
        MeasureReport.WarnOfSurvivors(failed, chart.Settings.Noise, session);
        return MeasureReport.Of(chart, ranges, failed) with
        {
            Csv = stream => PlaneCsv.Write(chart.Result, stream, chart.CsvFields, session.Cancellation),
            Figure = () => MeasureFigures.Of(chart, ranges, view, session.Cancellation),
        };
    }
}
