using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Makes the panels of results over a plane.</summary>
internal static class PlanePanel
{
    private const double StripAspect = 0.14;

    /// <summary>A panel whose axes are the plane's, named with the model's symbols. That of a line is a strip.</summary>
    public static Panel Of(Plane plane, Model model, params IReadOnlyList<Layer> layers) => plane.IsLine
        ? new(PanelAxis.Of(plane.X, model), new PanelAxis("", plane.Y.Low, plane.Y.High) { IsBlank = true }, layers) { Aspect = StripAspect }
        : new(PanelAxis.Of(plane.X, model), PanelAxis.Of(plane.Y, model), layers);

    /// <summary>The labels of a result as a layer; <paramref name="regionOf"/> gets each label and its share of the cells.</summary>
    public static LabelRaster Raster<TLabel>(Plane plane, ReducedLabels<TLabel> labels, Func<TLabel, double, Region> regionOf) =>
        new(Extent.Of(plane), labels.Width, labels.Height, labels.Pixels, [.. labels.Labels.Select(count => regionOf(count.Label, (double)count.Cells / plane.Cells))]);
}
