namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>The assertions and measures that several claims share.</summary>
internal static class Expect
{
    /// <summary>The items, of which there must be some, so that what is asserted of all of them means something.</summary>
    public static T[] Some<T>(IEnumerable<T> items)
    {
        T[] all = [.. items];
        Assert.NotEmpty(all);
        return all;
    }

    public static void Every<T>(IEnumerable<T> items, Action<T> assert) => Assert.All(Some(items), assert);

    public static void Rising(params IEnumerable<double> values)
    {
        double[] all = [.. values];
        Assert.True(all.Length > 1 && all.Zip(all.Skip(1)).All(pair => pair.First < pair.Second), $"These do not rise: {string.Join(", ", all)}.");
    }

    public static void Falling(params IEnumerable<double> values) => Rising(values.Reverse());

    /// <summary>The items without repeats of the one before.</summary>
    public static T[] Runs<T>(this IEnumerable<T> items)
    {
        T[] all = [.. items];
        return [.. all.Where((item, i) => i == 0 || !Equals(item, all[i - 1]))];
    }

    /// <summary>The modes that a line of cells passes through, as "2 1 3". Unresolved cells are passed over.</summary>
    public static string Passage(this IEnumerable<Cell> cells) => string.Join(' ', cells.Select(cell => cell.Label).Where(label => label != "?").Runs());

    public static double Swing(this double[] values) => values.Max() - values.Min();

    /// <summary>The steps at which a series has a local maximum.</summary>
    public static int[] Peaks(this double[] series) =>
        [.. Enumerable.Range(1, series.Length - 2).Where(n => series[n] > series[n - 1] && series[n] > series[n + 1])];

    /// <summary>The mean number of steps from one peak to the next.</summary>
    public static double Wavelength(this double[] series) => (double)series.Length / series.Peaks().Length;
}
