using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>The bifurcation curves that a numerical search found in a plane of two parameters. It can miss some.</summary>
public sealed class BoundarySet
{
    internal BoundarySet(Model model, Plane plane, SearchSettings settings, IReadOnlyList<BoundaryCurve> curves, IReadOnlyList<string> notes) =>
        (Model, Plane, Settings, Curves, Notes) = (model, plane, settings, curves, notes);

    internal Scheduler Scheduler { get; } = Scheduler.Current;

    /// <summary>The map.</summary>
    public Model Model { get; }

    /// <summary>The two parameters and their ranges.</summary>
    public Plane Plane { get; }

    /// <summary>What was sought.</summary>
    public SearchSettings Settings { get; }

    /// <summary>Each curve once, by period and then by kind.</summary>
    public IReadOnlyList<BoundaryCurve> Curves { get; }

    /// <summary>The points of codimension two on the curves, each once, by period and then by kind.</summary>
    public IReadOnlyList<CodimensionTwoPoint> Points { get; internal init; } = [];

    /// <summary>Sentences on what the search chose or could not do.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The shortest period whose cycles were too many to follow, if there is one.</summary>
    internal int? FirstIncomplete { get; init; }

    /// <summary>Only the parts of the curves at which a fixed point or cycle loses its stability, each as a curve of its own.</summary>
    public BoundarySet StableParts() => new(
        Model,
        Plane,
        Settings,
        [.. Curves.SelectMany(curve => curve.Stretches(stable: true).Select(part => new BoundaryCurve(curve.Kind, curve.Period, part, [.. curve.Cusps.Intersect(part)])))],
        Notes)
    { FirstIncomplete = FirstIncomplete, Points = [.. Points.Where(point => point.Stable)] };

    /// <summary>Writes the CSV file that <c>gpudyn boundaries</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        OutputFile.Save(path, stream => WriteCsv(stream, cancellationToken));

    internal void WriteCsv(Stream stream, CancellationToken cancellationToken)
    {
        using var csv = new CsvWriter(stream);
        csv.Line(Plane.X.Name, Plane.Y.Name, "curve", "kind", "period");
        foreach ((int number, BoundaryCurve curve) in Curves.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (BoundaryPoint point in curve.Points)
            {
                csv.Number(point.X);
                csv.Number(point.Y);
                csv.Number(number);
                csv.Text(curve.Kind.Name());
                csv.Number(curve.Period);
                csv.EndLine();
            }
        }
    }
}
