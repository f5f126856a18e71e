using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuDynamics.Tests.Modes;

/// <summary>
/// A mode map from an independent classifier in C, with 300,000 steps a cell. Its first line gives the axes; then come
/// the rows of labels, lowest first. A cell marked ? depends on rounding or on a very long transient, and is not scored.
/// </summary>
internal sealed partial record ReferencePlane(Plane Plane, string[] Labels)
{
    public static ReferencePlane Read(string path)
    {
        string[] lines = File.ReadAllLines(path);
        GroupCollection header = Header().Match(lines[0]).Groups;
        double Number(int group) => double.Parse(header[group].Value, CultureInfo.InvariantCulture);
        Axis AxisAt(int group) => new(header[group].Value, Number(group + 1), Number(group + 2), (int)Number(7));
        return new ReferencePlane(new Plane(AxisAt(1), AxisAt(4)), [.. lines.Skip(1).SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))]);
    }

    /// <summary>The scored cells, and those among them that got another label.</summary>
    public (int Scored, List<Miss> Misses) Score(Func<int, int, string> labelAt)
    {
        int size = Plane.X.Size;
        int[] scored = [.. Enumerable.Range(0, Labels.Length).Where(cell => Labels[cell] != "?")];
        return (scored.Length, [.. scored
            .Select(cell => new Miss(Plane.X.Centre(cell % size), Plane.Y.Centre(cell / size), Labels[cell], labelAt(cell % size, cell / size)))
            .Where(miss => miss.Found != miss.Expected)]);
    }

    [GeneratedRegex(@"-x (\w+)=(\S+):(\S+) -y (\w+)=(\S+):(\S+) --size (\d+)")]
    private static partial Regex Header();

    public sealed record Miss(double X, double Y, string Expected, string Found)
    {
        /// <summary>Whether a period was claimed that the orbit does not have.</summary>
        public bool IsWrongPeriod => char.IsAsciiDigit(Found[0]) && Found.Split('/')[0] != Expected.Split('/')[0];
    }
}
