using System.Globalization;
using GpuDynamics.Text;

namespace GpuDynamics.Studies;

/// <summary>Prints a result for people: lines and plain tables.</summary>
internal sealed class Summary(TextWriter output)
{
    /// <summary>A share from 0 to 1 as a percentage. One that is not zero never reads as zero.</summary>
    public static string Percent(double share) =>
        share is > 0 and < 0.00005 ? "<0.01%" : (100 * share).ToString("0.00", CultureInfo.InvariantCulture) + "%";

    /// <summary>A number to so many significant digits.</summary>
    public static string Number(double value, int digits = 6) => (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    public void Line(string text = "") => output.WriteLine(Printable.Line(text));

    /// <summary>Prints aligned columns; those that hold only numbers are aligned on the right.</summary>
    public void Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        string[][] lines = [.. rows.Prepend(headers).Select(row => row.Select(Printable.Line).ToArray())];
        int[] widths = [.. headers.Select((_, column) => lines.Max(line => line[column].Length))];
        bool[] numeric = [.. headers.Select((_, column) => lines.Skip(1).All(line => IsNumber(line[column])))];
        foreach (string[] line in lines)
        {
            Line(string.Join("  ", line.Select((cell, column) => numeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    private static bool IsNumber(string cell) => cell.Length == 0 || double.TryParse(cell.Trim('<', '%'), CultureInfo.InvariantCulture, out _);
}
