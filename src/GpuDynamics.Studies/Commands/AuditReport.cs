using System.Text.Json;
using GpuDynamics.Analyses.Audits;
using GpuDynamics.Planes;

namespace GpuDynamics.Studies;

/// <summary>The audit of a plane. It belongs to a result's view, so it changes nothing in a store, and <c>render</c> has it too.</summary>
internal static class AuditReport
{
    /// <summary>The most kinds of change in the summary for people. JSON lists them all.</summary>
    private const int MostChanges = 5;

    public static Setting Cells { get; } =
        new("audit", "N", "Repeat N cells with 20 times the steps and a nudged start, and say what share changed");

    /// <summary>Checks the setting now, and returns a view that also audits its result if that is asked for.</summary>
    public static PlaneView WithAudit(this PlaneView view, Func<PlaneResult, Auditor> auditorOf, Request request, Session session)
    {
        if (request.Integer(Cells, 1, Audit.MostCells) is not int cells)
        {
            return view;
        }

        Engine engine = session.EngineFor(request);
        return view with
        {
            Describe = result =>
            {
                Audit audit = session.WithProgress("audit", progress => engine.RunAudit(auditorOf(result), cells, progress, session.Cancellation));
                return view.Describe(result).Adding(summary => Write(audit, summary), json => Write(audit, json));
            },
        };
    }

    private static void Write(Audit audit, Utf8JsonWriter json)
    {
        json.WriteStartObject("audit");
        json.WriteNumber("cells", audit.Cells);
        json.WriteNumber("changed", audit.Changed);
        json.WriteNumber("low", audit.Low);
        json.WriteNumber("high", audit.High);
        json.WriteNumber("steps", audit.Steps);
        json.WriteObjects("changes", audit.Changes, change =>
        {
            json.WriteString("from", change.From);
            json.WriteString("to", change.To);
            json.WriteNumber("cells", change.Cells);
        });
        json.WriteEndObject();
    }

    private static void Write(Audit audit, Summary summary)
    {
        summary.Line(
            $"Audit: {Summary.Percent(audit.Changed)} of {audit.Cells} {(audit.Cells == 1 ? "cell" : "cells")} changed with {audit.Steps} steps " +
            $"and a nudged start (95% interval {Summary.Percent(audit.Low)} to {Summary.Percent(audit.High)}).");
        if (audit.Changes.Count > 0)
        {
            IEnumerable<string> changes = audit.Changes.Take(MostChanges).Select(change => $"{change.From} to {change.To} in {change.Cells}");
            string rest = audit.Changes.Count > MostChanges ? $", and {audit.Changes.Count - MostChanges} rarer; --json lists them" : "";
            summary.Line($"Changes: {string.Join(", ", changes)}{rest}.");
        }
    }
}
