using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// Collects a curve point by point, and keeps only as many as resolve it. Where the map contracts, images lie ever closer.
/// </summary>
internal sealed class Track(Scene scene)
{
    /// <summary>The most that a curve turns, in radians, over a chord that stands for several.</summary>
    private const double SharpestTurn = 0.1;

    private List<CurvePoint> piece = [];
    private double length, turn;

    public List<List<CurvePoint>> Pieces { get; } = [];

    public int Count { get; private set; }

    /// <summary>The whole length so far.</summary>
    public double Length { get; private set; }

    /// <summary>The length within the window, in its sides.</summary>
    public double Visible { get; private set; }

    /// <summary>
    /// Adds points, of which null breaks the curve, until it is so long within the window or has so many, and tells which.
    /// </summary>
    public Bound Add(IEnumerable<CurvePoint?> points, double mostVisible, int mostPoints)
    {
        foreach (CurvePoint? point in points)
        {
            double gain = point is null || piece.Count == 0 ? 0 : scene.VisibleLength(piece[^1].Point, point.Point);
            if (Visible + gain > mostVisible || Count >= mostPoints)
            {
                return Count >= mostPoints ? Bound.Points : Bound.Length;
            }

            Visible += gain;
            Add(point);
        }

        return Bound.None;
    }

    private void Add(CurvePoint? point)
    {
        if (point is null || piece.Count == 0)
        {
            (piece, length) = (point is null ? [] : [point], double.PositiveInfinity);
            Pieces.AddRange(point is null ? [] : [piece]);
            Count += piece.Count;
            return;
        }

        double step = Vectors.Norm(scene.Between(piece[^1].Point, point.Point)), grain = scene.Grain(point.Point);
        double bend = Vectors.Norm(Vectors.Along(point.Tangent, -1, piece[^1].Tangent));
        (Length, length, turn) = (Length + step, length + step, turn + bend);
        if (length <= Scene.Stride * grain && length * turn <= 8 * Scene.Sag * grain && turn <= SharpestTurn)
        {
            piece[^1] = point;
        }
        else if (step > 0)
        {
            piece.Add(point);
            (length, turn, Count) = (step, bend, Count + 1);
        }
    }
}
