using GpuDynamics.Analyses.Orbits;
using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>What the points of a <see cref="ManifoldCurve"/> have in common.</summary>
public enum ManifoldKind
{
    /// <summary>Their orbits tend to the saddle.</summary>
    Stable,

    /// <summary>They lie on orbits that come from the saddle.</summary>
    Unstable,

    /// <summary>The Jacobian is singular there, or they are images of such points.</summary>
    Critical,
}

/// <summary>An unbroken piece of a curve within the window.</summary>
public sealed class ManifoldCurve
{
    internal ManifoldCurve(ManifoldKind kind, int? saddle, int? rank, IReadOnlyList<IReadOnlyList<double>> points) =>
        (Kind, Saddle, Rank, Points) = (kind, saddle, rank, points);

    /// <summary>What it is a piece of.</summary>
    public ManifoldKind Kind { get; }

    /// <summary>Its place in <see cref="ManifoldSet.Saddles"/>; null for a critical curve.</summary>
    public int? Saddle { get; }

    /// <summary>For a critical curve, 0 where the Jacobian is singular and k for the k-th image of that; null for the others.</summary>
    public int? Rank { get; }

    /// <summary>The points in order along it. Each lists the states in the model's order.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Points { get; }

    /// <summary>The kind as tables spell it.</summary>
    internal string KindName => Kind.ToString().ToLowerInvariant();
}

/// <summary>A point at which an unstable curve crosses a stable one at an angle. It is homoclinic if both belong to one saddle.</summary>
public sealed class ManifoldCrossing
{
    internal ManifoldCrossing(int from, int to, IReadOnlyList<double> point) => (From, To, Point) = (from, to, point);

    /// <summary>The place in <see cref="ManifoldSet.Saddles"/> of the saddle that its orbit comes from.</summary>
    public int From { get; }

    /// <summary>That of the saddle that its orbit tends to.</summary>
    public int To { get; }

    /// <summary>The states, in the model's order.</summary>
    public IReadOnlyList<double> Point { get; }
}

/// <summary>The one-dimensional stable and unstable manifolds of the saddles that a numerical search found, within a window.</summary>
public sealed class ManifoldSet
{
    internal ManifoldSet(Model model, ManifoldSettings settings, StateRange x, StateRange y, IReadOnlyList<Cycle> saddles) =>
        (Model, Settings, X, Y, Saddles) = (model, settings, x, y, saddles);

    /// <summary>The map.</summary>
    public Model Model { get; }

    /// <summary>What was sought.</summary>
    public ManifoldSettings Settings { get; }

    /// <summary>The horizontal side of the window.</summary>
    public StateRange X { get; }

    /// <summary>Its vertical side.</summary>
    public StateRange Y { get; }

    /// <summary>The saddles and saddle cycles, by period and then by first point.</summary>
    public IReadOnlyList<Cycle> Saddles { get; }

    /// <summary>
    /// The pieces, by saddle and then by kind, the critical ones last. Under forcing they lie in the phase of the model's start.
    /// </summary>
    public IReadOnlyList<ManifoldCurve> Curves { get; internal init; } = [];

    /// <summary>The transversal crossings within the window, along its horizontal side. A map of more than two states has none.</summary>
    public IReadOnlyList<ManifoldCrossing> Crossings { get; internal init; } = [];

    /// <summary>Sentences on what the search chose, left out or cut short.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal Scheduler Scheduler { get; } = Scheduler.Current;

    /// <summary>Each saddle's points in the starting phase of the forcing, with angles on the window's turn of their circles.</summary>
    internal IReadOnlyList<double[][]> SaddlePoints { get; init; } = [];

    /// <summary>Whether the crossings were not too many to list.</summary>
    internal bool HasAllCrossings { get; init; }

    /// <summary>Whether a bound ended some curve.</summary>
    internal bool IsCutShort { get; init; }

    /// <summary>Whether some saddle or manifold has no curves.</summary>
    internal bool HasOmissions { get; init; }

    /// <summary>Writes the CSV file that <c>gpudyn manifolds</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        OutputFile.Save(path, stream => WriteCsv(stream, cancellationToken));

    /// <summary>The dimension of a saddle's stable or unstable manifold. A multiplier on the unit circle counts for neither.</summary>
    internal static int DimensionOf(Cycle saddle, ManifoldKind kind) =>
        saddle.Multipliers.Count(mu => kind == ManifoldKind.Stable ? mu.Magnitude < 1 - Cycle.Margin : mu.Magnitude > 1 + Cycle.Margin);

    internal void WriteCsv(Stream stream, CancellationToken cancellationToken)
    {
        using var csv = new CsvWriter(stream);
        csv.Line([.. ((string[])["saddle", "kind", "curve"]).Select(name => Headings.Free(name, Model.States)), .. Model.States]);
        foreach ((int number, ManifoldCurve curve) in Curves.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            byte[] kind = CsvWriter.Encode(curve.KindName);
            foreach (IReadOnlyList<double> point in curve.Points)
            {
                csv.Number(curve.Saddle ?? double.NaN);
                csv.Encoded(kind);
                csv.Number(number);
                foreach (double value in point)
                {
                    csv.Number(value);
                }

                csv.EndLine();
            }
        }
    }
}
