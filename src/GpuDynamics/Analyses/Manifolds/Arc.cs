using GpuDynamics.Analyses.Continuation;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>An unbroken curve as a smooth function of the length along it.</summary>
internal sealed class Arc
{
    /// <param name="scene">Where it lies.</param>
    /// <param name="points">At least two different points.</param>
    /// <param name="isClosed">Whether the last point is the first.</param>
    /// <param name="origin">The number of the point from which it was traced.</param>
    public Arc(Scene scene, List<CurvePoint> points, bool isClosed = false, int origin = 0)
    {
        (Points, IsClosed, Origin, Chords, Mileage) = (points, isClosed, origin, new Chord[points.Count - 1], new double[points.Count]);
        for (int i = 0; i < Chords.Length; i++)
        {
            Chords[i] = scene.ChordOf(points[i], points[i + 1]);
            Mileage[i + 1] = Mileage[i] + Chords[i].Length;
            Visible += scene.VisibleLength(points[i].Point, points[i + 1].Point);
        }
    }

    public List<CurvePoint> Points { get; }

    public Chord[] Chords { get; }

    public bool IsClosed { get; }

    public int Origin { get; }

    /// <summary>For its first and last point, whether it ends there only because that point or an image of it leaves the domain.</summary>
    public (bool First, bool Last) Leaves { get; init; }

    /// <summary>The length up to each point.</summary>
    public double[] Mileage { get; }

    public double Length => Mileage[^1];

    /// <summary>The length within the window, in its sides.</summary>
    public double Visible { get; }

    /// <summary>The number of the chord that holds a place. A closed arc repeats itself, and an open one goes on straight.</summary>
    public int ChordAt(double place) =>
        Math.Clamp(Array.BinarySearch(Mileage, Wrapped(place)) is var found && found < 0 ? ~found - 1 : found, 0, Chords.Length - 1);

    /// <summary>The point at a place, and its derivative by the place.</summary>
    public void At(double place, Span<double> point, Span<double> velocity)
    {
        int i = ChordAt(place);
        double share = (Wrapped(place) - Mileage[i]) / Chords[i].Length, within = Math.Clamp(share, 0, 1);
        Chords[i].At(within, point, velocity);
        for (int k = 0; k < point.Length; k++)
        {
            point[k] += (share - within) * velocity[k];
            velocity[k] /= Chords[i].Length;
        }
    }

    /// <summary>
    /// The length of so many whole chords ahead of a place or behind it, plus the rest of its own. It is ∞ past an open end.
    /// </summary>
    public double Span(double place, bool ahead, int chords)
    {
        int i = ChordAt(place);
        double span = ahead ? Mileage[i + 1] - Wrapped(place) : Wrapped(place) - Mileage[i];
        for (int k = 1; k <= chords; k++)
        {
            int next = ahead ? i + k : i - k;
            span += IsClosed || (next >= 0 && next < Chords.Length)
                ? Chords[((next % Chords.Length) + Chords.Length) % Chords.Length].Length
                : double.PositiveInfinity;
        }

        return span;
    }

    private double Wrapped(double place) => IsClosed ? place - (Length * Math.Floor(place / Length)) : place;
}
