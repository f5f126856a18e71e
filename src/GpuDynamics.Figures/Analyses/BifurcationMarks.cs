using GpuDynamics.Analyses.Bifurcation;

namespace GpuDynamics.Figures;

/// <summary>Marks the bifurcations on branches. The shape tells the kind, and a subcritical one is open.</summary>
internal static class BifurcationMarks
{
    /// <summary>The marks where a stable branch ends, and smaller grey ones where the cycle is unstable on both sides.</summary>
    public static IEnumerable<Markers> Of(BifurcationDiagram diagram, string quantity, bool labelled)
    {
        var sampler = new BranchSampler(diagram, [quantity]);
        return
            from point in diagram.Bifurcations
            group point by (point.Stable, point.Kind, point.Criticality) into alike
            orderby alike.Key
            let look = alike.Key
            select new Markers(
                [.. alike.SelectMany(point => sampler.ValuesOn(point.Cycle).Select(value => new Point(point.Parameter, value)))],
                !look.Stable ? Palette.Guide : look.Kind == BifurcationKind.Pitchfork ? Palette.Series(3) : Ink.Black)
            {
                Shape = ShapeOf(look.Kind),
                Size = look.Stable ? 5 : 3.2,
                Open = look.Criticality == Criticality.Subcritical,
                Label = !labelled ? null : look.Stable ? NameOf(look.Kind, look.Criticality) : "on an unstable branch",
                IsAnnotation = true,
            };
    }

    /// <summary>The kind as a legend spells it.</summary>
    public static string NameOf(BifurcationKind kind, Criticality? criticality = null) =>
        (kind == BifurcationKind.NeimarkSacker ? "Neimark–Sacker" : kind.Name()) + (criticality is { } known ? $", {known.Name()}" : "");

    private static MarkerShape ShapeOf(BifurcationKind kind) => kind switch
    {
        BifurcationKind.Fold => MarkerShape.Square,
        BifurcationKind.Flip => MarkerShape.Circle,
        BifurcationKind.NeimarkSacker => MarkerShape.Triangle,
        _ => MarkerShape.Diamond,
    };
}
