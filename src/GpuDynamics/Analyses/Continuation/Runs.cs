namespace GpuDynamics.Analyses.Continuation;

internal static class Runs
{
    /// <summary>The longest runs of numbers below <paramref name="count"/> that meet a condition.</summary>
    public static IEnumerable<(int First, int Count)> Where(int count, Func<int, bool> holds)
    {
        for (int first = 0, i = 0; i <= count; i++)
        {
            if (i == count || !holds(i))
            {
                if (i > first)
                {
                    yield return (first, i - first);
                }

                first = i + 1;
            }
        }
    }
}
