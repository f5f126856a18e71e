using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

/// <summary>
/// A command that gives every cell of a plane a result. It says what to compute and how a result is shown, and gets
/// stores, resume, shards, CSV and <c>render</c> from <see cref="PlaneRun"/> and <see cref="RenderCommand"/>. Its line in
/// <see cref="Command.All"/> is all the registration that it needs.
/// </summary>
internal abstract class PlaneCommand : Analysis
{
    internal sealed override IReadOnlyList<Setting> AnalysisSettings => [.. JobSettings, .. ViewSettings, .. PlaneRun.Settings];

    internal sealed override OutputFormat Formats => OutputFormat.Figure | OutputFormat.Csv | OutputFormat.Zarr;

    /// <summary>The settings that <see cref="Plan"/> reads, the shared ones among them.</summary>
    public abstract IReadOnlyList<Setting> JobSettings { get; }

    /// <summary>The settings that <see cref="View"/> reads. They change no stored value, and <c>render</c> takes them too.</summary>
    public virtual IReadOnlyList<Setting> ViewSettings => [];

    /// <summary>Reads and checks the <see cref="JobSettings"/>, without computing anything.</summary>
    public abstract PlaneJob Plan(Request request, Engine engine);

    /// <summary>Reads and checks the <see cref="ViewSettings"/>. The model is the header's: under <c>render</c> the request has none.</summary>
    public abstract PlaneView View(PlaneHeader header, Request request, Session session);

    internal override Func<LazyReport> Prepare(Request request, Session session)
    {
        Engine engine = session.EngineFor(request);
        PlaneJob job = Plan(request, engine);
        return new PlaneRun(job, View(job.Header, request, session), engine, request, session).Execute;
    }
}

/// <summary>How the results of a <see cref="PlaneCommand"/> are shown. A result may be a window, and may be unfinished, and then has no findings.</summary>
/// <param name="Describe">
/// The summary, JSON keys and figure of a result. <c>device</c> and the state of the store are added, and so is a CSV of
/// the stored columns unless the report has its own.
/// </param>
/// <param name="Painter">
/// For <c>render --raw</c>. Given a result, it returns what paints any small window of it, one entry a cell, in colours
/// that are the same for every window.
/// </param>
internal sealed record PlaneView(Func<PlaneResult, LazyReport> Describe, Func<PlaneResult, Func<PlaneResult, Raster>> Painter)
{
    /// <summary>The columns that the summary and the figure read, if not all. Unless CSV or a store is asked for, no others are kept.</summary>
    public int[]? Columns { get; init; }

    public LazyReport Show(PlaneResult result, CancellationToken cancellationToken)
    {
        LazyReport report = Describe(result);
        return report with { Csv = report.Csv ?? (stream => PlaneCsv.Write(result, stream, fields: null, cancellationToken)) };
    }
}
