namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// What a search waits for: pushes to be tried, or other searches to end. A search is an iterator of steps, and reads the outcomes
/// when it is resumed. So each is written as if it were alone, and yet the pushes of many fill one batch.
/// </summary>
internal sealed class Step
{
    private IReadOnlyList<Push> pushes = [];
    private IEnumerable<IEnumerable<Step>> searches = [];

    public static Step Try(params IReadOnlyList<Push> pushes) => new() { pushes = pushes };

    /// <summary>Runs searches side by side, until all have ended.</summary>
    public static Step Run(params IEnumerable<IEnumerable<Step>> searches) => new() { searches = searches };

    /// <summary>The lists of pushes that must be tried, each before the next is asked for.</summary>
    public IEnumerable<IReadOnlyList<Push>> Rounds()
    {
        if (pushes.Count > 0)
        {
            yield return pushes;
        }

        List<IEnumerator<IReadOnlyList<Push>>> open =
            [.. searches.Select(search => search.SelectMany(step => step.Rounds()).GetEnumerator())];
        while ((open = open.FindAll(search => search.MoveNext())).Count > 0)
        {
            yield return open.Count == 1 ? open[0].Current : [.. open.SelectMany(search => search.Current)];
        }
    }
}
