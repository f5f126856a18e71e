using System.Text.Json;
using GpuDynamics.Analyses.Measures;

namespace GpuDynamics.Studies;

/// <summary>What <c>measure</c> prints.</summary>
internal static class MeasureReport
{
    private const string Failure = "infeasible, divergent or lost to rounding";

    /// <summary>Replicates that fail are no fair sample of all, so a mean of the rest may mislead.</summary>
    public static void WarnOfSurvivors(long failed, NoiseSettings noise, Session session)
    {
        if (failed > 0 && noise.Replicates > 1)
        {
            session.Warn($"{failed} orbits are {Failure}. Means over the replicates leave them out, and may be biased by that.");
        }
    }

    public static LazyReport Of(Measurement found)
    {
        (NoiseSettings noise, bool isDrawn) = (found.Plan.Span.Noise, found.Plan.Replication.IsNoisy);
        string[] names = Array.ConvertAll(found.Plan.Measures, measure => measure.Name);
        int columns = noise.Replicates > 1 ? 4 : 2;
        return new LazyReport
        {
            Summary = summary =>
            {
                summary.Table(((string[])["measure", "value", "error", "replicates"])[..columns], names.Select(name => ((string[])
                    [name, Spell(found.Values[name], isDrawn ? 6 : 10), Spell(found.Errors[name], 2),
                        $"{found.Counts[name]}"])[..columns]));
                summary.WriteNoise(noise, isDrawn);
                if (found.Failed > 0)
                {
                    summary.Line(noise.Replicates == 1
                        ? $"The orbit failed: it is {Failure}." : $"{found.Failed} replicates failed: they are {Failure}.");
                }
            },
            Json = json =>
            {
                WriteByName(json, "values", names, name => found.Values[name]);
                WriteByName(json, "errors", names, name => found.Errors[name]);
                WriteByName(json, "counts", names, name => found.Counts[name]);
                json.WriteNumber("failed", found.Failed);
                json.WriteNoise(noise, isDrawn);
                json.WriteString("device", found.Device);
            },
            Csv = found.WriteCsv,
        };
    }

    public static LazyReport Of(MeasureChart chart, MeasureRange[] ranges, long failed)
    {
        (NoiseSettings noise, bool isDrawn) = (chart.Settings.Noise, chart.Result.Header.Seed is not null);
        long computed = chart.Plane.Cells - chart.Result.MissingCells, orbits = computed * noise.Replicates;
        double[] PlaceOf(Extreme cell) =>
            double.IsNaN(cell.Value) ? [] : [.. chart.Plane.Axes.Select((axis, i) => axis.Centre(i == 0 ? cell.Column : cell.Row))];
        string Where(MeasureRange range) => range.Ties > 1 ? $"{range.Ties} cells"
            : string.Join(", ", chart.Plane.Axes.Zip(PlaceOf(range.Greatest), (axis, value) => $"{axis.Name}={Summary.Number(value)}"));
        int columns = chart.HasErrors ? 6 : 5;
        return new LazyReport
        {
            Summary = summary =>
            {
                summary.Table(((string[])["measure", "min", "max", "max at", "empty", "largest error"])[..columns],
                    chart.Names.Zip(ranges, (name, range) =>
                    ((string[])[
                        name, Spell(range.Least.Value, 6), Spell(range.Greatest.Value, 6), Where(range),
                        Summary.Percent((double)(computed - range.Cells) / chart.Plane.Cells), Spell(range.LargestError, 2),
                    ])[..columns]));
                summary.WriteNoise(noise, isDrawn);
                summary.Line(
                    failed == 0 ? $"None of the {orbits} orbits failed." : $"{failed} of the {orbits} orbits failed: they are {Failure}.");
                if (computed < chart.Plane.Cells)
                {
                    summary.Line($"{Summary.Percent(1 - ((double)computed / chart.Plane.Cells))} of the cells are not computed.");
                }
            },
            Json = json =>
            {
                json.WriteObjects("measures", chart.Measures.Zip(ranges), pair =>
                {
                    json.WriteString("name", pair.First.Name);
                    json.WriteString("of", pair.First.Text);
                    json.WriteReal("min", pair.Second.Least.Value);
                    json.WriteList("minAt", PlaceOf(pair.Second.Least), json.WriteRealValue);
                    json.WriteReal("max", pair.Second.Greatest.Value);
                    json.WriteList("maxAt", PlaceOf(pair.Second.Greatest), json.WriteRealValue);
                    json.WriteNumber("empty", computed - pair.Second.Cells);
                    json.WriteReal("largestError", pair.Second.LargestError);
                });
                json.WriteNumber("cells", chart.Plane.Cells);
                json.WriteNumber("failed", failed);
                json.WriteNoise(noise, isDrawn);
            },
        };
    }

    private static string Spell(double value, int digits) => double.IsNaN(value) ? "" : Summary.Number(value, digits);

    private static void WriteByName(Utf8JsonWriter json, string key, string[] names, Func<string, double> valueOf)
    {
        json.WriteStartObject(key);
        Array.ForEach(names, name => json.WriteReal(name, valueOf(name)));
        json.WriteEndObject();
    }
}
