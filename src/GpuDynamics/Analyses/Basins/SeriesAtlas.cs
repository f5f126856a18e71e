using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>
/// The series of a plane of two parameters, where every cell has a map of its own. They are followed across a coarse
/// lattice, and a cell belongs to that of the nearest attractor at the four stations round it.
/// </summary>
internal sealed class SeriesAtlas
{
    private const int Points = 64;

    /// <summary>An attractor with another label counts as this many times as far away.</summary>
    private const double Unlike = 4;

    /// <summary>Among attractors this near the nearest station decides, which keeps the seam between two series clean.</summary>
    private const double Near = 0.03;

    private readonly Tracer tracer;
    private readonly double[] xs, ys;
    private readonly Mark[][] marks;

    private SeriesAtlas(Tracer tracer, double[] xs, double[] ys, AttractorTracker tracker)
    {
        var series = new Series(tracker);
        (this.tracer, this.xs, this.ys) = (tracer, xs, ys);
        marks = [.. Enumerable.Range(0, xs.Length * ys.Length).Select(station => tracker.At(station).Select(MarkOf).ToArray())];

        Mark MarkOf(Node node) => new(series.Of(node) + 1, node.Attractor.End.Label, node.Attractor.PointsInPhase(Points), node.Attractor.Moduli, node.Attractor.Unit);
    }

    /// <summary>The atlas, given the orbit of each station, x fastest; null if a station has too many attractors.</summary>
    public static SeriesAtlas? Of(Tracer tracer, IDevice device, double[] xs, double[] ys, OrbitEnd[] ends, CancellationToken cancellationToken)
    {
        var tracker = new AttractorTracker(tracer, device, xs, ys);
        foreach ((int station, OrbitEnd end) in ends.Index().Where(orbit => OrbitEnd.IsAttractor(orbit.Item.Label.Mode)))
        {
            tracker.Add(station, end);
        }

        return tracker.TryFollow(cancellationToken) ? new SeriesAtlas(tracer, xs, ys, tracker) : null;
    }

    /// <summary>The series of a cell's orbit; 0 if the stations round it have no attractor.</summary>
    public int SeriesOf(OrbitEnd end)
    {
        HostOrbit orbit = tracer.From(end);
        orbit.AdvanceToPhase();
        (int column, int row) = (Before(xs, end.Inputs[0]), Before(ys, end.Inputs[1]));
        (int series, double nearest) = (0, double.PositiveInfinity);
        for (int corner = 0; corner < 4; corner++)
        {
            (int x, int y) = (Math.Min(column + (corner % 2), xs.Length - 1), Math.Min(row + (corner / 2), ys.Length - 1));
            double remoteness = 1 + Share(end.Inputs[0] - xs[x], xs) + Share(end.Inputs[1] - ys[y], ys);
            foreach (Mark mark in marks[(y * xs.Length) + x])
            {
                double distance = Math.Max(Near, mark.DistanceTo(orbit.State)) * remoteness * (mark.Label == end.Label ? 1 : Unlike);
                (series, nearest) = distance < nearest ? (mark.Series, distance) : (series, nearest);
            }
        }

        return series;
    }

    private static double Share(double difference, double[] values) => values.Length == 1 ? 0 : Math.Abs(difference) / (values[^1] - values[0]);

    private static int Before(double[] values, double value) => Array.BinarySearch(values, value) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    private sealed record Mark(int Series, ModeLabel Label, double[][] Points, double[] Moduli, double[] Unit)
    {
        public double DistanceTo(double[] state)
        {
            double nearest = double.PositiveInfinity;
            foreach (double[] point in Points)
            {
                double sum = 0;
                for (int i = 0; i < state.Length; i++)
                {
                    sum += Math.Abs(HostMap.Difference(state[i], point[i], Moduli[i])) / (Math.Abs(state[i]) + Unit[i] + 1e-300);
                }

                nearest = sum < nearest ? sum : nearest;
            }

            return nearest;
        }
    }
}
