using GpuDynamics.Threads;

namespace GpuDynamics.Figures;

/// <summary>A pair of axes and what is drawn between them, the first layer lowest.</summary>
internal sealed record Panel(PanelAxis X, PanelAxis Y, IReadOnlyList<Layer> Layers)
{
    public string? Title { get; init; }

    /// <summary>The letter by which a caption refers to the panel.</summary>
    public string? Letter { get; init; }

    /// <summary>Height over width. Without it a raster keeps its cells square, and any other panel is 0.62.</summary>
    public double? Aspect { get; init; }

    /// <summary>The threads of the engine whose result it shows, which also paint it.</summary>
    public Scheduler? Scheduler { get; init; }

    /// <summary>a to z, then aa, ab and so on.</summary>
    public static string LetterOf(int index) => (index >= 26 ? LetterOf((index / 26) - 1) : "") + (char)('a' + (index % 26));

    /// <summary>This panel with further layers on top.</summary>
    public Panel Under(IEnumerable<Layer> layers) => this with { Layers = [.. Layers, .. layers] };
}

/// <summary>One axis of a panel. An end that is not given is fitted to the layers.</summary>
/// <param name="Label">The text as it is shown; <see cref="Symbols"/> makes it from a name.</param>
/// <param name="Low">The value at the left or lower edge.</param>
/// <param name="High">The value at the right or upper edge.</param>
internal sealed record PanelAxis(string Label, double? Low = null, double? High = null)
{
    /// <summary>Whether ticks stand at whole numbers only, as for steps.</summary>
    public bool WholeNumbers { get; init; }

    /// <summary>Whether it measures nothing, as across a strip, and so has no ticks.</summary>
    public bool IsBlank { get; init; }

    /// <summary>Whether the ends were fitted to the panel's data and not chosen, so that an overlay may widen them.</summary>
    public bool IsFitted { get; init; }

    /// <summary>The axis of a scanned parameter, or of the initial value of a state.</summary>
    public static PanelAxis Of(Axis axis, Model model) => new(Captions.SymbolOf(model, model.DeclaredName(axis.Name)), axis.Low, axis.High);
}

/// <summary>A point in the units of a panel's axes.</summary>
internal readonly record struct Point(double X, double Y)
{
    /// <summary>Lifts the pen in a <see cref="Line"/>, as every point that is not finite does.</summary>
    public static Point Gap => new(double.NaN, double.NaN);

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);
}

/// <summary>A rectangle in the units of a panel's axes.</summary>
internal readonly record struct Extent(double Left, double Right, double Bottom, double Top)
{
    public static Extent Of(Plane plane) => new(plane.X.Low, plane.X.High, plane.Y.Low, plane.Y.High);
}
