namespace GpuDynamics.Figures;

/// <summary>Something drawn in a panel, in the units of its axes. Any layer can be laid over any panel.</summary>
internal abstract record Layer
{
    /// <summary>Its entry in the legend, if any; layers that look alike and have the same label share one. For real values, the title of the colour bar.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// Whether it says something about a line, as a bifurcation's mark does, and so keeps its look when a study restyles that.
    /// </summary>
    public bool IsAnnotation { get; init; }
}

internal enum Dash
{
    Solid,
    Dashed,
    Dotted,
    DashDotted,
}

/// <summary>Points joined in order. Over a raster it gets a white casing, so that it shows on every colour.</summary>
internal sealed record Line(IReadOnlyList<Point> Points, Ink Ink) : Layer
{
    public Dash Dash { get; init; }

    /// <summary>The width in points, beside text of 10 points.</summary>
    public double Width { get; init; } = 1.1;

    /// <summary>Whether it gets that casing. A contour does without, so as not to hide the colours that it follows.</summary>
    public bool IsCased { get; init; } = true;
}

/// <summary>The area between two curves over the same x, in a pale tint of an ink. It breaks where either is not finite.</summary>
internal sealed record Band(IReadOnlyList<Point> Low, IReadOnlyList<Point> High, Ink Ink) : Layer;

internal enum MarkerShape
{
    Circle,
    Square,
    Triangle,
    Diamond,
}

/// <summary>A symbol at each point. Those that would hide each other are drawn once, so a million points are fine.</summary>
internal sealed record Markers(IReadOnlyList<Point> Points, Ink Ink) : Layer
{
    public MarkerShape Shape { get; init; }

    /// <summary>The diameter in points, beside text of 10 points.</summary>
    public double Size { get; init; } = 4;

    /// <summary>Whether the symbol is white inside, as for an unstable point.</summary>
    public bool Open { get; init; }
}

/// <summary>A few words centred on a point, moved as far as is needed to stay inside the panel.</summary>
internal sealed record Note(Point At, string Text) : Layer
{
    /// <summary>Whether the words name the point, and so stand beside it, wherever there is room.</summary>
    public bool IsBeside { get; init; }
}
