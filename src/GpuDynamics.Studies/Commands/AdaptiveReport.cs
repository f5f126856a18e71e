using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

/// <summary>The settings of an adaptive run, and what its report says of the filled cells.</summary>
internal static class AdaptiveReport
{
    public static Setting Adaptive { get; } =
        Setting.Flag(PlaneHeader.Adaptive, "Compute a coarse lattice, refine it only where labels differ, and fill in the rest");

    public static Setting Filled { get; } = Setting.Flag("filled", "Add a CSV column that is 1 in the cells which --adaptive filled in");

    /// <summary>The columns of the CSV file, without the reason.</summary>
    public static CsvField[] FieldsOf(PlaneHeader header, Request request) =>
        !request.Has(Filled) ? ReasonColumn.OtherFields(header)
        : FillColumns.In(header) is [int filled, _] ? [.. ReasonColumn.OtherFields(header), CsvField.Stored(header, filled)]
        : throw request.Invalid(Filled, $"goes with {request.NameOf(Adaptive)}. Every cell of this result is computed.");

    /// <summary>Adds to the summary and to JSON how much of an adaptive result was computed, and warns if much was filled wrongly.</summary>
    public static LazyReport WithFilling(this LazyReport report, PlaneResult result, Session session)
    {
        if (result.Filling(session.Cancellation) is not { } filling)
        {
            return report;
        }

        if (filling.Warning is { } warning)
        {
            session.Warn(warning);
        }

        return report.Adding(summary => summary.Line(filling.ToString()), json =>
        {
            json.WriteStartObject(PlaneHeader.Adaptive);
            json.WriteNumber("computed", filling.Computed);
            json.WriteNumber("checked", filling.Checked);
            json.WriteReal("wrong", filling.Wrong);
            json.WriteEndObject();
        });
    }
}
