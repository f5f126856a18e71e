namespace GpuDynamics.Orbits;

internal static class PointOrder
{
    /// <summary>Points by their first state, then by their second, and so on. States that differ only by rounding tie.</summary>
    public static Comparer<IReadOnlyList<double>> ByStates { get; } = Comparer<IReadOnlyList<double>>.Create((a, b) =>
        a.Zip(b, (x, y) => Math.Abs(x - y) <= 1e-11 * Math.Abs(x + y) ? 0 : x.CompareTo(y)).FirstOrDefault(order => order != 0));
}
