using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// A seeded stream of starts for Newton's method. Even ones alone would miss much, so they also crowd towards 0, lie on the
/// faces where species are absent, and are carried along by the map towards attractors and the cycles within them.
/// </summary>
internal sealed class StartingPoints(ReturnMap map, int seed)
{
    private const int Settling = 200;

    private readonly Random random = new(seed);
    private readonly double[] nearestZero = [.. map.Box.Ranges.Select(range => Math.Clamp(0, range.Low, range.High))];

    public double[] Next(int index) => map.Scaled(index switch
    {
        0 => nearestZero,
        1 => Carried(map.Host.Start(map.Inputs), Settling),
        2 => map.Host.Start(map.Inputs),
        _ => Carried(OnFace(InBox()), random.Next(8) switch { 0 => Settling, < 4 => random.Next(3 * map.Length), _ => 0 }),
    });

    private double[] InBox()
    {
        double common = random.NextDouble(), shrink = Shrink();
        (bool diagonal, int crowding) = (random.Next(8) == 0, random.Next(4));
        return [.. map.Box.Ranges.Select((range, i) => double.Lerp(
            nearestZero[i],
            double.Lerp(range.Low, range.High, diagonal ? common : random.NextDouble()),
            crowding switch { 0 => shrink, 1 => Shrink(), _ => 1 }))];

        double Shrink() => double.Exp10(-5 * random.NextDouble() * random.NextDouble());
    }

    private double[] OnFace(double[] state)
    {
        IReadOnlyList<Models.StateGroup> groups = map.Host.Map.Groups;
        IEnumerable<int> absent = random.Next(6) switch
        {
            0 when groups.Count > 0 => groups.Where(_ => random.Next(groups.Count) == 0).SelectMany(group => group.States),
            < 2 when state.Length > 1 => Enumerable.Range(0, state.Length).Where(_ => random.Next(2) == 0),
            _ => [],
        };
        foreach (int i in absent)
        {
            state[i] = nearestZero[i];
        }

        return state;
    }

    /// <summary>The state after about so many steps, or the state itself if its orbit runs away.</summary>
    private double[] Carried(double[] state, int steps)
    {
        HostMap host = map.Host;
        double[] moved = [.. state];
        int rounds = (steps + host.Map.Forcing - 1) / host.Map.Forcing;
        host.Iterate(moved, host.Map.FirstStep, map.Inputs, rounds * host.Map.Forcing);
        return Array.TrueForAll(moved, double.IsFinite) && map.Box.IsWithinReach(moved) ? moved : state;
    }
}
