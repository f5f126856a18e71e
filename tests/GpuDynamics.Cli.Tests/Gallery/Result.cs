using System.Globalization;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>A cell of a plane, with its mode as figures write it: 2, 3/0, Q, C, IV, D or ?.</summary>
internal readonly record struct Cell(double X, double Y, string Label);

/// <summary>What one panel or overlay of a study computed, read from its JSON and its CSV file.</summary>
internal sealed class Result(JsonNode json, Func<string[][]> readCsv)
{
    public JsonNode Json => json;

    /// <summary>The first overlay that runs a command. Overlays have no CSV file.</summary>
    public Result Overlay => new(json["overlays"]![0]!, () => []);

    /// <summary>The mode of an orbit.</summary>
    public string Label => LabelOf((string)json["mode"]!, $"{json["period"]}", json["extinct"]!.AsArray().Count > 0);

    /// <summary>The cells of a plane, the lowest row first.</summary>
    public Cell[] Cells => field ??= [.. Rows.Select(row => new Cell(Number(row[0]), Number(row[1]), LabelOf(row[2], row[3], row[4].Length > 0)))];

    private string[][] Csv => field ??= readCsv();

    private IEnumerable<string[]> Rows => Csv.Skip(1);

    /// <summary>A column of the CSV file; an empty field is NaN.</summary>
    public double[] this[string column] => [.. Texts(column).Select(Number)];

    public string[] Texts(string column)
    {
        int index = Array.IndexOf(Csv[0], column);
        Assert.True(index >= 0, $"There is no column '{column}' among {string.Join(", ", Csv[0])}.");
        return [.. Rows.Select(row => row[index])];
    }

    /// <summary>The values of one state along the cycle of an orbit.</summary>
    public double[] Cycle(string state)
    {
        int index = json["states"]!.AsArray().Select(name => (string)name!).ToList().IndexOf(state);
        return [.. json["points"]!.AsArray().Select(point => (double)point![index]!)];
    }

    /// <summary>The cells that have one of the labels. There must be some.</summary>
    public Cell[] Region(params string[] labels) => Expect.Some(Cells.Where(cell => labels.Contains(cell.Label)));

    /// <summary>The part of the plane that has one of the labels.</summary>
    public double Share(params string[] labels) => (double)Cells.Count(cell => labels.Contains(cell.Label)) / Cells.Length;

    /// <summary>The row of cells nearest to a height, from the left.</summary>
    public Cell[] Row(double y) => [.. Cells.GroupBy(cell => cell.Y).MinBy(row => Math.Abs(row.Key - y))!];

    /// <summary>The column of cells nearest to a place, from below.</summary>
    public Cell[] Column(double x) => [.. Cells.GroupBy(cell => cell.X).MinBy(column => Math.Abs(column.Key - x))!];

    public string At(double x, double y) => Row(y).MinBy(cell => Math.Abs(cell.X - x)).Label;

    /// <summary>The distinct values, to six decimals, of a quantity in each column of a bifurcation diagram.</summary>
    public (double At, double[] Values)[] Diagram(string quantity) =>
        [.. this[Csv[0][0]].Zip(this[quantity]).GroupBy(pair => pair.First, pair => Math.Round(pair.Second, 6)).Select(column => (column.Key, column.Distinct().ToArray()))];

    /// <summary>The points of the bifurcation curves of one kind. There must be some.</summary>
    public (double X, double Y)[] Curves(string kind) =>
        Expect.Some(Rows.Zip(Texts("kind")).Where(pair => pair.Second == kind).Select(pair => (Number(pair.First[0]), Number(pair.First[1]))));

    private static double Number(string text) => text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    private static string LabelOf(string mode, string period, bool extinct) =>
        mode switch { "cycle" => period, "quasiperiodic" => "Q", "chaotic" => "C", "infeasible" => "IV", "divergent" => "D", _ => "?" } + (extinct ? "/0" : "");
}
