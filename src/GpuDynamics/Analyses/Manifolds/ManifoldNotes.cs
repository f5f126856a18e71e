namespace GpuDynamics.Analyses.Manifolds;

/// <summary>Sentences on what a search for manifolds left out or cut short.</summary>
/// <param name="length">The bound on the length of one set of curves.</param>
/// <param name="points">That on its points.</param>
internal sealed class ManifoldNotes(double length, int points)
{
    public static IEnumerable<string> OnSaddles(int found, int kept) =>
        found == 0 ? ["No saddle was found. There may be saddle cycles of a longer period, or saddles in wider ranges."]
        : kept < found ? [$"Of {found} saddles only the first {kept} get curves. Ask for a shorter period or narrower ranges."]
        : [];

    public static IEnumerable<string> OnLeftOut(IEnumerable<(int Saddle, ManifoldKind Kind, int Dimension)> manifolds) =>
        from manifold in manifolds
        group manifold.Saddle by (manifold.Kind, manifold.Dimension) into alike
        orderby alike.Key
        select $"The {NameOf(alike.Key.Kind)} manifold of {Listed("saddle", alike)} has {alike.Key.Dimension} dimensions, and is left out.";

    public static IEnumerable<string> OnCrossings(bool areAll) =>
        areAll ? [] : [$"The search for crossings ended at {CurveCrossings.Most}. Ask for shorter curves or a smaller window."];

    public IEnumerable<string> OnBounds(IEnumerable<(int Saddle, ManifoldKind Kind, Bound Bound)> ends) =>
        from end in ends
        where end.Bound != Bound.None
        group end.Saddle by (end.Bound, end.Kind) into alike
        orderby alike.Key
        select Explain(alike.Key.Bound, $"{NameOf(alike.Key.Kind)} curves of {Listed("saddle", alike)}");

    public IEnumerable<string> OnCritical(List<Growth> ranks) => ranks is [{ Curves: [] }, ..]
        ? ["The determinant of the Jacobian changes its sign nowhere near the window, so there are no critical curves."]
        : from rank in ranks.Index()
          where rank.Item.Bound != Bound.None
          group rank.Index by rank.Item.Bound into alike
          select Explain(alike.Key, $"critical curves of {Listed("rank", alike)}");

    private static string NameOf(ManifoldKind kind) => kind == ManifoldKind.Stable ? "stable" : "unstable";

    private static string Listed(string noun, IEnumerable<int> numbers) => numbers.ToArray() switch
    {
        [var only] => $"{noun} {only}",
        var several => $"{noun}s {string.Join(", ", several[..^1])} and {several[^1]}",
    };

    private string Explain(Bound bound, string curves) => bound switch
    {
        Bound.Length => FormattableString.Invariant($"The bound on the length, {length:g6} sides of the window, ended the {curves}."),
        Bound.Points => $"The bound of {points} points ended the {curves}.",
        Bound.Work => $"The bound on the work, which grows with that on the points, ended the {curves}.",
        Bound.Domain => $"Some {curves} end where their orbits go far outside the ranges. Wider ranges follow them further.",
        _ => $"The {curves} are left out: the multiplier is too large to follow them in double precision.",
    };
}
