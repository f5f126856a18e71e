namespace GpuDynamics.Storage;

/// <summary>The names under which a plane's axes are written. A model may well have a parameter called <c>period</c> or <c>phase</c>.</summary>
internal static class AxisNames
{
    /// <summary>The names of x and of y, if there is one, each followed by <c>_axis</c> where it is taken.</summary>
    public static string[] Avoiding(Plane plane, Func<string, bool> isTaken, StringComparer comparer)
    {
        string x = plane.X.Name, y = plane.Y.Name;
        while (isTaken(x) || (x != plane.X.Name && comparer.Equals(x, y)))
        {
            x += "_axis";
        }

        while (isTaken(y) || comparer.Equals(x, y))
        {
            y += "_axis";
        }

        return plane.IsLine ? [x] : [x, y];
    }
}
