using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Draws mode maps.</summary>
public static class ModeFigures
{
    /// <summary>The map with its legend, the periods written inside its large regions, and its settings in the caption.</summary>
    public static Figure ToFigure(this ModeMap map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return Of(map.Result, Reduce(map.Result, CancellationToken.None), withMarks: true);
    }

    internal static ReducedLabels<ModeLabel> Reduce(PlaneResult result, CancellationToken cancellationToken) =>
        ReducedLabels.Of(result, ModeMap.Labelling, Figure.MostCells, Figure.MostCells, cancellationToken);

    internal static LabelRaster RasterOf(PlaneResult result, ReducedLabels<ModeLabel> labels, bool withMarks)
    {
        IReadOnlyList<string> groups = result.Header.Model.Groups;
        return PlanePanel.Raster(result.Plane, labels, (label, share) =>
            withMarks ? ModeRegions.Of(label, groups, share) : ModeRegions.Of(label, groups, share) with { Mark = null });
    }

    internal static Figure Of(PlaneResult result, ReducedLabels<ModeLabel> labels, bool withMarks)
    {
        Model model = result.Header.Model;
        return new Figure(PlanePanel.Of(result.Plane, model, RasterOf(result, labels, withMarks)))
        {
            Caption = Captions.Of(result.Header, model) + Captions.Extinction(labels.Labels.Select(count => count.Label), model.Groups),
        };
    }
}
