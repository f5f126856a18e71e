namespace GpuDynamics.Figures;

/// <summary>Marks the points of codimension two of a plane, each with its short name.</summary>
internal sealed class CodimensionTwoMarks
{
    /// <summary>Of more points only the stable ones are named, and of more stable ones none.</summary>
    private const int MostNames = 24;

    public CodimensionTwoMarks(IReadOnlyList<CodimensionTwoPoint> points)
    {
        CodimensionTwoPoint[] stable = [.. points.Where(point => point.Stable)], unstable = [.. points.Except(stable)];
        CodimensionTwoPoint[] named = points.Count <= MostNames ? [.. stable, .. unstable] : stable.Length <= MostNames ? stable : [];
        Layers =
        [
            .. unstable.Length > 0 ? [new Markers(Array.ConvertAll(unstable, At), Palette.Guide) { Size = 3.2, IsAnnotation = true }]
                : (Layer[])[],
            .. stable.Length > 0 ? [new Markers(Array.ConvertAll(stable, At), Ink.Black) { IsAnnotation = true }] : (Layer[])[],
            .. named.Select(point => new Note(At(point), NamesOf(point.Kind).Short) { IsBeside = true }),
        ];
        string[] keys =
            [.. named.Select(point => NamesOf(point.Kind)).Distinct().Order().Select(names => $"{names.Short}:\u00A0{names.Long}")];
        Key = string.Concat(keys.Select(key => $" {key}.")) + (named.Length < points.Count ? " Dots are points of codimension two." : "");

        static Point At(CodimensionTwoPoint point) => new(point.X, point.Y);
    }

    public Layer[] Layers { get; }

    /// <summary>What the short names stand for, as sentences with a space before each.</summary>
    public string Key { get; }

    private static (string Short, string Long) NamesOf(CodimensionTwoKind kind) => kind switch
    {
        CodimensionTwoKind.Cusp => ("CP", "cusp"),
        CodimensionTwoKind.GeneralisedFlip => ("GF", "generalised flip"),
        CodimensionTwoKind.Chenciner => ("CH", "Chenciner point"),
        CodimensionTwoKind.Resonance1To1 => ("R1", "resonance 1:1"),
        CodimensionTwoKind.Resonance1To2 => ("R2", "resonance 1:2"),
        CodimensionTwoKind.Resonance1To3 => ("R3", "resonance 1:3"),
        CodimensionTwoKind.Resonance1To4 => ("R4", "resonance 1:4"),
        CodimensionTwoKind.FoldFlip => ("FF", "fold and flip"),
        CodimensionTwoKind.FoldNeimarkSacker => ("FN", "fold and Neimark–Sacker"),
        CodimensionTwoKind.FlipNeimarkSacker => ("PN", "flip and Neimark–Sacker"),
        CodimensionTwoKind.DoubleNeimarkSacker => ("NN", "double Neimark–Sacker"),
        CodimensionTwoKind.TranscriticalFlip => ("TF", "transcritical and flip"),
        _ => ("TN", "transcritical and Neimark–Sacker"),
    };
}
