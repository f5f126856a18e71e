using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Orbits;
using GpuDynamics.Compilation;
using GpuDynamics.Storage;

namespace GpuDynamics.Analyses.Bifurcation;

/// <summary>Reads quantities along the branches of a diagram.</summary>
internal sealed class BranchSampler(BifurcationDiagram diagram, IReadOnlyList<string> quantities)
{
    private readonly HostMap reader = new(diagram.Model.Bind([diagram.Axis.Name], quantities));

    /// <summary>One curve of the first quantity for each step of each cycle, cut where an angle wraps.</summary>
    public IEnumerable<BranchCurve> Curves()
    {
        foreach ((Branch branch, int step) in Tracks())
        {
            List<(double, double)> points = [];
            foreach ((int i, BranchPoint point) in branch.Points.Index())
            {
                if (i > 0 && Wraps(branch.Points[i - 1], point, step))
                {
                    yield return new BranchCurve(branch.Period, branch.Stable, points);
                    points = [];
                }

                points.Add((point.Value, Read(point, step)[0]));
            }

            yield return new BranchCurve(branch.Period, branch.Stable, points);
        }
    }

    /// <summary>The first quantity at each step of a cycle that the diagram shows.</summary>
    public IEnumerable<double> ValuesOn(BranchPoint cycle) => StepsOf(cycle).Select(step => Read(cycle, step)[0]);

    /// <summary>Writes one line for each point: the axis, the quantities, and the curve with its period and stability.</summary>
    public void WriteCsv(Stream stream)
    {
        string[] columns = [diagram.Axis.Name, .. quantities], further = ["curve", "period", "stable"];
        using var csv = new CsvWriter(stream);
        csv.Line([.. columns, .. further.Select(name => Headings.Free(name, columns))]);
        foreach ((int curve, (Branch branch, int step)) in Tracks().Index())
        {
            foreach (BranchPoint point in branch.Points)
            {
                csv.Number(point.Value);
                Array.ForEach(Read(point, step), csv.Number);
                csv.Number(curve);
                csv.Number(branch.Period);
                csv.Text(branch.Stable ? "true" : "false");
                csv.EndLine();
            }
        }
    }

    private IEnumerable<(Branch Branch, int Step)> Tracks() =>
        diagram.Branches.All.SelectMany(branch => StepsOf(branch.Points[0]).Select(step => (branch, step)));

    private IEnumerable<int> StepsOf(BranchPoint cycle) =>
        Enumerable.Range(0, cycle.Orbit.Length).Where(step => !diagram.Settings.Strobe || step % reader.Map.Forcing == 0);

    private double[] Read(BranchPoint point, int step)
    {
        double[] values = new double[quantities.Count];
        reader.Quantities(point.Orbit[step], (reader.Map.FirstStep + step) % reader.Map.Forcing, [point.Value], values);
        return values;
    }

    private static bool Wraps(BranchPoint before, BranchPoint point, int step) =>
        point.Moduli.Where((modulus, i) => modulus > 0 && Math.Abs(point.Orbit[step][i] - before.Orbit[step][i]) > modulus / 2).Any();
}
