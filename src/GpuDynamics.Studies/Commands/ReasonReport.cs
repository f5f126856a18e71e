using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

/// <summary>What every command whose cells can be unresolved says of the reasons.</summary>
internal static class ReasonReport
{
    public static Setting Reasons { get; } = Setting.Flag("reasons", "Add a last CSV column that says why a cell is unresolved");

    /// <summary>Warns of common reasons, adds all to the summary and to JSON, and writes the CSV file.</summary>
    /// <param name="report">The command's own report.</param>
    /// <param name="result">What it is of.</param>
    /// <param name="fields">The columns of the CSV file, without the reason.</param>
    /// <param name="request">What was asked.</param>
    /// <param name="session">Where warnings go.</param>
    public static LazyReport WithReasons(this LazyReport report, PlaneResult result, IReadOnlyList<CsvField> fields, Request request, Session session)
    {
        PlaneHeader header = result.Header;
        IReadOnlyList<ReasonShare> shares = ReasonColumn.Shares(result, session.Cancellation);
        foreach (string warning in Remedies.Warnings(shares, header))
        {
            session.Warn(warning);
        }

        if (request.Has(Reasons) && ReasonColumn.In(header) is [])
        {
            session.Warn("This store was made before reasons were kept, so the column 'reason' is empty. Compute it again to fill it.");
        }

        return report with
        {
            Csv = stream =>
                PlaneCsv.Write(result, stream, request.Has(Reasons) ? [.. fields, ReasonColumn.Field(header)] : fields, session.Cancellation),
            Json = json =>
            {
                report.Json(json);
                json.WriteObjects("reasons", shares, share =>
                {
                    json.WriteString("reason", ReasonColumn.NameOf(share.Reason));
                    json.WriteNumber("fraction", share.Fraction);
                    json.WriteNumber("cells", share.Cells);
                });
            },
            Summary = summary =>
            {
                report.Summary(summary);
                foreach (ReasonShare share in shares)
                {
                    string name = ReasonColumn.NameOf(share.Reason);
                    summary.Line($"? is {name} in {Summary.Percent(share.Fraction)} of the cells: {Remedies.Cause(share.Reason, header.Settings)}.");
                }
            },
        };
    }
}
