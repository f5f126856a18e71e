using GpuDynamics.Compilation;
using GpuDynamics.Kernels;

namespace GpuDynamics.Orbits;

/// <summary>The Jacobians round a cycle of packed states, in units that keep them within the range of doubles. Units do not change multipliers.</summary>
internal static class CycleJacobians
{
    /// <summary>The points from one on, until the Jacobians repeat: that is only when both the states and the forcing do.</summary>
    public static List<double[]> Round(HostMap map, double[] inputs, double[] point, int time, int period)
    {
        List<double[]> points = [];
        for (int n = time; points.Count == 0 || points.Count % period != 0 || n != time; n = map.After(n))
        {
            double[] next = new double[map.States];
            map.StepPacked(point, n, inputs, next);
            points.Add(point);
            point = next;
        }

        return points;
    }

    /// <summary>For each point in turn, the derivatives by the states, row by row. The first point has the step number <paramref name="time"/>.</summary>
    public static List<double[]> Of(HostMap map, double[] inputs, IReadOnlyList<double[]> points, int time)
    {
        int states = map.States;
        bool isDeep = points.Any(point => HostMap.HasDeep(point));
        double[] peaks = [.. Enumerable.Range(0, states).Select(i => points.Max(point => Math.Abs(point[i])))];
        double Unit(int point, int i) => isDeep && points[point % points.Count][i] is not 0 and var value
            ? Math.Min(DeepLows.Doubling(value, NumberFormat.Binary64).Value / (peaks[i] * DeepLows.Crashed), 1)
            : 1;

        List<double[]> jacobians = [];
        double[] next = new double[states], slopes = new double[states * map.Columns];
        for (int point = 0; point < points.Count; point++, time = map.After(time))
        {
            (isDeep ? map.Wide : map).Linearize(points[point], time, inputs, next, slopes);
            double[] jacobian = new double[states * states];
            for (int i = 0; i < states; i++)
            {
                for (int j = 0; j < states; j++)
                {
                    jacobian[(i * states) + j] = slopes[(i * map.Columns) + j] * Unit(point, j) / Unit(point + 1, i);
                }
            }

            jacobians.Add(jacobian);
        }

        return jacobians;
    }
}
