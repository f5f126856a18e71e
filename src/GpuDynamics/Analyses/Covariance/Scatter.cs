using GpuDynamics.Compilation;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Covariance;

/// <summary>The scatter of the states about one point of a cycle.</summary>
/// <param name="Covariance">That of the states.</param>
/// <param name="WithNext">That of the next states, by row, with these, by column.</param>
internal sealed record PointScatter(double[][] Covariance, double[][] WithNext);

/// <summary>
/// The scatter that weak noise causes round a stable cycle. A step turns a covariance W into JWJᵀ + GGᵀ, where J holds the slopes by
/// the states and G those by the noises, each in units of its deviation. The scatter is the W that comes back after a lap.
/// </summary>
internal sealed class Scatter(Model model)
{
    /// <summary>A stable multiplier is at most 1 − 10⁻⁷, so 2⁴⁰ laps leave nothing of a start.</summary>
    private const int Doublings = 40;

    private readonly Lazy<HostMap> map = new(() => new HostMap(model.BindWeakNoise()));

    /// <summary>
    /// One for each point; none if the cycle is not stable or there is no noise. A point that meets several phases of a forcing gets their
    /// mean.
    /// </summary>
    public PointScatter[] Round(Cycle cycle, CancellationToken cancellationToken)
    {
        if (!cycle.Stable || model.Noises.Count == 0)
        {
            return [];
        }

        int states = model.States.Count;
        int laps = Enumerable.Range(1, model.Forcing).First(lap => (long)lap * cycle.Period % model.Forcing == 0);
        double[][] Zero() => Matrix(states, states, (_, _) => 0);
        (double[][] lap, double[][] covariance) = (Matrix(states, states, (i, j) => i == j ? 1 : 0), Zero());
        foreach ((_, double[][] slopes, double[][] added) in Steps(cycle, laps, cancellationToken))
        {
            (lap, covariance) = (Product(slopes, lap), Carried(slopes, covariance, added));
        }

        // After k doublings the sum holds what 2ᵏ laps have added (Smith 1968).
        for (int k = 0; k < Doublings; k++)
        {
            Scheduler.GiveWay(cancellationToken);
            (lap, covariance) = (Product(lap, lap), Carried(lap, covariance, covariance));
        }

        PointScatter[] points = [.. cycle.Points.Select(_ => new PointScatter(Zero(), Zero()))];
        double[][] Plus(double[][] sum, double[][] term) => Matrix(states, states, (i, j) => sum[i][j] + (term[i][j] / laps));
        foreach ((int point, double[][] slopes, double[][] added) in Steps(cycle, laps, cancellationToken))
        {
            points[point] = new(Plus(points[point].Covariance, covariance), Plus(points[point].WithNext, Product(slopes, covariance)));
            covariance = Carried(slopes, covariance, added);
        }

        return points;
    }

    private static double[][] Matrix(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())];

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static double[][] Product(double[][] a, double[][] b)
    {
        double[][] columns = Matrix(b.Length, b.Length, (i, j) => b[j][i]);
        return Matrix(a.Length, a.Length, (i, j) => Dot(a[i], columns[j]));
    }

    /// <summary>JWJᵀ + Q, symmetric to the bit.</summary>
    private static double[][] Carried(double[][] slopes, double[][] covariance, double[][] added)
    {
        double[][] half = Product(slopes, covariance);
        return Matrix(slopes.Length, slopes.Length, (i, j) => Dot(half[Math.Min(i, j)], slopes[Math.Max(i, j)]) + added[i][j]);
    }

    /// <summary>J and GGᵀ at each step of so many laps.</summary>
    private IEnumerable<(int Point, double[][] Slopes, double[][] Added)> Steps(Cycle cycle, int laps, CancellationToken cancellationToken)
    {
        HostMap host = map.Value;
        (int states, int columns) = (host.States, host.Columns);
        double[] jacobian = new double[states * columns], next = new double[states], noNoise = new double[host.Inputs];
        ReadOnlySpan<double> ByNoises(int state) => jacobian.AsSpan((state * columns) + states, host.Inputs);
        for (int step = 0; step < laps * cycle.Period; step++)
        {
            Scheduler.GiveWay(cancellationToken);
            host.Linearize([.. cycle.Points[step % cycle.Period]], (cycle.Step + step) % model.Forcing, noNoise, next, jacobian);
            yield return (
                step % cycle.Period,
                Matrix(states, states, (i, j) => jacobian[(i * columns) + j]),
                Matrix(states, states, (i, j) => Dot(ByNoises(i), ByNoises(j))));
        }
    }
}
