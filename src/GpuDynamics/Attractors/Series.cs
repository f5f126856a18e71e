
namespace GpuDynamics.Attractors;

/// <summary>
/// Joins the nodes of a <see cref="AttractorTracker"/> into series. Nodes that are each other's heirs are joined first,
/// whatever their periods, and then the rest to their heirs; but two that coexist at a station never share a series.
/// That parts a cycle which ends in a fold from the attractor that its orbits then fall on.
/// </summary>
internal sealed class Series
{
    private readonly int[] parents;
    private readonly HashSet<int>?[] stations;

    public Series(AttractorTracker tracker)
    {
        IReadOnlyList<Node> nodes = tracker.Nodes;
        parents = [.. Enumerable.Range(0, nodes.Count)];
        stations = [.. nodes.Select(node => new HashSet<int> { node.Station })];
        foreach ((Node set, Node cycle) in tracker.Transients())
        {
            // A transient does not coexist with the cycle that it leads to.
            stations[set.Number]!.Clear();
            Join(Of(set), Of(cycle));
        }

        (Node From, Node To)[] links = [.. nodes.SelectMany(node => node.Heirs.Distinct().Select(heir => (node, heir)))];
        IEnumerable<(Node From, Node To)> mutual = links.Where(link => link.From.Station < link.To.Station && link.To.Heirs.Contains(link.From));
        foreach ((Node from, Node to) in mutual.GroupBy(link => (link.From.Station, link.To.Station)).SelectMany(Uncrossed).Concat(links))
        {
            Join(Of(from), Of(to));
        }
    }

    /// <summary>A number that the nodes of one series share.</summary>
    public int Of(Node node)
    {
        int root = node.Number;
        while (parents[root] != root)
        {
            root = parents[root];
        }

        return root;
    }

    /// <summary>
    /// Where the amplitude of a forcing changes sign, the cycle that followed it and the one that opposed it exchange
    /// their points. Shlufman, Neverova and Frisman (2018) keep the points in a series, and not the phase; so does this.
    /// </summary>
    private static IEnumerable<(Node From, Node To)> Uncrossed(IEnumerable<(Node From, Node To)> between)
    {
        (Node From, Node To)[] links = [.. between];
        for (int i = 0; i < links.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                ((Node a, Node heirOfA), (Node b, Node heirOfB)) = (links[i], links[j]);
                if (Distance(a, heirOfB) + Distance(b, heirOfA) < Distance(a, heirOfA) + Distance(b, heirOfB))
                {
                    (links[i], links[j]) = ((a, heirOfB), (b, heirOfA));
                }
            }
        }

        return links;
    }

    /// <summary>How far apart two forced cycles of one period are, whatever their phases; NaN for any other pair.</summary>
    private static double Distance(Node a, Node b) =>
        (a.Attractor, b.Attractor) is (KnownCycle { IsForced: true } first, KnownCycle second) && first.Period == second.Period
            ? first.Points.Zip(second.Points, first.Distance).Sum()
            : double.NaN;

    private void Join(int a, int b)
    {
        (int small, int large) = stations[a]!.Count < stations[b]!.Count ? (a, b) : (b, a);
        if (a != b && !stations[large]!.Overlaps(stations[small]!))
        {
            stations[large]!.UnionWith(stations[small]!);
            (parents[small], stations[small]) = (large, null);
        }
    }
}
