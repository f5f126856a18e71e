using GpuDynamics.Attractors;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>Where a state usually lies, and whether a shock may make it negative.</summary>
/// <param name="Range">What holds its range in the model and that of its starts, if it has either.</param>
/// <param name="IsPopulation">Whether it is kept at or above 0.</param>
internal sealed record StateExtent((double Low, double High)? Range, bool IsPopulation)
{
    /// <summary>Refining a cycle can leave an absent state below 0 by this share of its unit.</summary>
    private const double Rounding = 1e-9;

    /// <summary>
    /// A state is a population if its range begins at 0 or above, and no attractor makes it negative. One without a range is taken
    /// for one if it is in a group, or if all that have a range are. An angle is none.
    /// </summary>
    public static StateExtent[] Of(StartBox box, BasinSample sample)
    {
        (double Low, double High)?[] ranges = box.ExtentsAt(sample.Cell);
        (KnownAttractor Known, double[][] Points)[] attractors =
            [.. sample.Attractors.Select(fate => (sample.Fates[fate], sample.Fates[fate].ListedPoints()))];
        bool IsAngle(int state) => box.Tracer.Map.States[state].Modulus is not null;
        bool IsNegative(int state) =>
            attractors.Any(attractor => attractor.Points.Any(point => point[state] < -Rounding * attractor.Known.Unit[state]));

        int[] ranged = [.. Enumerable.Range(0, ranges.Length).Where(state => ranges[state] is not null && !IsAngle(state))];
        bool areAllPopulations = ranged.Length > 0 && ranged.All(state => ranges[state]!.Value.Low >= 0 && !IsNegative(state));
        return [.. ranges.Select((range, state) =>
        {
            bool isInGroup = box.Tracer.Map.Groups.Any(group => group.States.Contains(state));
            bool seemsPopulation = range is var (low, _) ? low >= 0 : areAllPopulations || isInGroup;
            return new StateExtent(range, seemsPopulation && !IsAngle(state) && !IsNegative(state));
        })];
    }
}
